package org.offgrid.psf.pupil;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.offgrid.Workers;
import org.offgrid.math.Matrices;
import org.offgrid.math.WeightedLine;

/**
 * Finds a phase mask from a bead's images through the focus, by Gerchberg and Saxton's iteration
 * with momentum: each image's fields are scaled to the measured light, and taken back to the pupil.
 */
public final class MaskRetrieval {
  /** Each start gets so many iterations, and the best so many more. */
  private static final int TRIAL = 25;

  private static final int ITERATIONS = 80;
  private static final double MOMENTUM = 0.9;

  /** Light under this share of an image's peak is mostly background and noise. */
  private static final double FLOOR = 0.03;

  private final Cutout bead;
  private final float[][] filter;
  private final float[][] spreading;
  private final List<float[][]> fields;
  private final float[] power = new float[2 * Pupil.SIDE * Pupil.SIDE];

  /** By image, as of its last pull: the share of its squared light that is not explained. */
  private final double[] misfits;

  private MaskRetrieval(PupilModel start, Imager imager, Cutout bead) {
    this.bead = bead;
    filter = imager.filter(start, 1);
    spreading = Matrices.transposed(filter);
    fields =
        bead.offsets.stream()
            .map(z -> imager.fields(start, bead.position[2] + z))
            .collect(Collectors.toList());
    misfits = new double[fields.size()];
    for (float[][] slice : fields) {
      for (int f = 0; f < slice.length; f++) {
        for (int i = 0; i < power.length; i++) {
          power[i] +=
              Pupil.MULTIPLICITY[f]
                  * (slice[f][i] * slice[f][i] + slice[f][i ^ 1] * slice[f][i ^ 1]);
        }
      }
    }
  }

  /**
   * The model with a mask in place of its aberrations. The bead lies in the middle of windows of
   * the imager's radius.
   */
  public static PupilModel of(PupilModel start, Imager imager, Cutout bead, Workers workers) {
    MaskRetrieval retrieval = new MaskRetrieval(start, imager, bead);
    float[] best = null;
    double least = Double.POSITIVE_INFINITY;
    // The iteration keeps a mask's parity, and is slow to change the sense of its vortices.
    for (int charge = -1; charge <= 1; charge++) {
      int turns = charge;
      float[] mask = start.pupil.transmission((x, y) -> 0, (x, y) -> turns * Math.atan2(y, x));
      double misfit = retrieval.iterate(mask, TRIAL, workers);
      best = best == null || misfit < least ? mask : best;
      least = Math.min(least, misfit);
    }
    retrieval.iterate(best, ITERATIONS, workers);
    return new PupilModel(start.pupil, new double[PupilModel.PARAMETERS], best)
        .with(PupilModel.BLUR, start.get(PupilModel.BLUR));
  }

  private double iterate(float[] mask, int iterations, Workers workers) {
    float[] velocity = new float[mask.length];
    for (int iteration = 0; iteration < iterations; iteration++) {
      float[] sum = new float[mask.length];
      workers
          .map(fields.size(), slice -> pull(slice, mask))
          .forEach(pull -> Matrices.add(sum, 1, pull));
      for (int i = 0; i < mask.length; i++) {
        velocity[i] = (float) (MOMENTUM * velocity[i] + (power[i] > 0 ? sum[i] / power[i] : 0));
        mask[i] += velocity[i];
      }
    }
    return StatUtils.mean(misfits);
  }

  /** The change of the transmission that one image asks for, times the power of its fields. */
  private float[] pull(int slice, float[] mask) {
    Diffraction optics = Imager.optics();
    float[][] own = fields.get(slice);
    float[][] gains = gains(slice, Imager.gather(filter, Pupil.image(own, mask, optics)));
    float[] pull = new float[mask.length];
    float[] back = new float[mask.length];
    for (int f = 0; f < own.length; f++) {
      optics.toImage(Pupil.product(own[f], mask));
      for (int x = 0; x < optics.period; x++) {
        for (int i = 0; i < 2 * optics.period; i++) {
          optics.field[x][i] *= gains[x][i / 2];
        }
      }
      optics.toPupil(back);
      float weight = (float) Pupil.MULTIPLICITY[f] / (optics.period * optics.period);
      for (int i = 0; i < pull.length; i += 2) {
        pull[i] += weight * (own[f][i] * back[i] + own[f][i + 1] * back[i + 1]);
        pull[i + 1] += weight * (own[f][i] * back[i + 1] - own[f][i + 1] * back[i]);
      }
    }
    return pull;
  }

  /** By how much each diffracted sample's amplitude is to grow, as a share. */
  private float[][] gains(int slice, float[] drawn) {
    double[] data = bead.images.get(slice);
    WeightedLine line = new WeightedLine();
    IntStream.range(0, data.length)
        .forEach(i -> line.add(drawn[i], data[i], bead.weights.get(slice)[i]));
    // By the sums, since a poor model explains too little of the light.
    double light = line.meanY() / line.meanX();
    double level = line.slope() > 0.7 * light ? line.at(0) : 0;
    light -= level / line.meanX();
    double floor = FLOOR * StatUtils.max(data);
    double missed = 0;
    float[][] ratios = new float[filter.length][filter.length];
    for (int i = 0; i < data.length; i++) {
      missed +=
          bead.weights.get(slice)[i] > 0 ? Math.pow(data[i] - level - light * drawn[i], 2) : 0;
      double ratio = (Math.max(data[i] - level, -floor / 2) + floor) / (light * drawn[i] + floor);
      ratios[i / ratios.length][i % ratios.length] =
          bead.weights.get(slice)[i] > 0 ? (float) Math.sqrt(ratio) - 1 : 0;
    }
    misfits[slice] = missed / Matrices.dot(data, data);
    return Matrices.times(spreading, Matrices.transposed(Matrices.times(spreading, ratios)));
  }
}
