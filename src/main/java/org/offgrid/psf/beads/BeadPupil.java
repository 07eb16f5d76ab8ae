package org.offgrid.psf.beads;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.offgrid.Workers;
import org.offgrid.math.Matrices;
import org.offgrid.math.WeightedLine;
import org.offgrid.movie.Span;
import org.offgrid.psf.PsfSamples;
import org.offgrid.psf.pupil.Aberration;
import org.offgrid.psf.pupil.Cutout;
import org.offgrid.psf.pupil.Imager;
import org.offgrid.psf.pupil.Lens;
import org.offgrid.psf.pupil.MaskRetrieval;
import org.offgrid.psf.pupil.MeasuredPupil;
import org.offgrid.psf.pupil.PupilFit;
import org.offgrid.psf.pupil.PupilModel;

/**
 * Fits a pupil to beads: first to their average, with a mask if the aberrations do not explain
 * that, and then to each.
 */
final class BeadPupil {
  /** In nm: the height of a usual bead's centre, and how far its light is fitted. */
  private static final double USUAL_HEIGHT = 50;

  private static final double REACH = 2500;

  /** So many slices of the average are fitted, and about so many of all beads. */
  private static final int SLICES = 15;

  private static final int IMAGES = 400;

  /**
   * A mask is tried if the aberrations miss this share of the average, and kept if it misses so
   * much less.
   */
  private static final double MASK_MISFIT = 0.12;

  private static final double MASK_GAIN = 0.7;

  /** In nm RMS. */
  private static final double ABERRATION_PRIOR = 50;

  private static final double FIELD_PRIOR = 20;

  final MeasuredPupil result;

  /** The share of the beads' average that the pupil misses, as a root mean square. */
  final double misfit;

  /** The pupil's images on the grid of the average, and that average about the same centre. */
  final PsfSamples drawn;

  final PsfSamples centred;

  private final PsfSamples average;
  private final Workers workers;
  private final int radius;
  private final double height;

  /**
   * The average has the beads' own blur taken out. The field is the stack's width and height in
   * pixels.
   */
  BeadPupil(
      Lens lens,
      PsfSamples average,
      BeadConsensus consensus,
      Sampling sampling,
      double beadSize,
      int[] field,
      Workers workers) {
    this.average = average;
    this.workers = workers;
    PupilModel start = new PupilModel(lens);
    int whole = average.side / 2 / average.oversampling;
    radius =
        Math.min(
            Math.min(whole, (int) (REACH / average.pixelSize)),
            Imager.mostRadius(start.pupil, average.pixelSize) - 2);
    height = beadSize > 0 ? beadSize / 2 : USUAL_HEIGHT;
    Cutout mean = cutoutOfAverage();
    PupilModel model = fitAverage(start, mean);
    List<Cutout> beads = cutouts(consensus, sampling, mean.position, field);
    PupilFit fit = newFit(model, beads, beadSize);
    double[] priors = priors(model);
    model =
        (beads.size() > PupilModel.TERMS + 1
                ? fit.fitWithField(model, priors, FIELD_PRIOR)
                : fit.fit(model, priors))
            .model;
    PupilFit placed =
        newFit(model, Collections.singletonList(mean), 0)
            .fit(model, new double[PupilModel.PARAMETERS]);
    misfit = Math.sqrt(placed.misfit() / mean.energy());
    drawn = drawAverage(model, Imager.ofBeads(average.pixelSize, whole, height, 0), beads);
    centred = centred(model, mean.position);
    double shift = model.pupil.focalShift;
    result =
        new MeasuredPupil(
            model,
            new double[] {field[0] * average.pixelSize, field[1] * average.pixelSize},
            leftover(),
            new double[] {shift * average.first, shift * average.last()},
            Double.NaN);
  }

  private PsfSamples drawAverage(PupilModel model, Imager imager, List<Cutout> beads) {
    int[] chosen = new Span(0, beads.size()).samples(model.varies() ? 9 : 1);
    float[][] slices = new float[average.count()][average.side * average.side];
    for (int bead : chosen) {
      PsfSamples own =
          imager.draw(
              model.at(beads.get(bead).u, beads.get(bead).v),
              average.first,
              average.step,
              slices.length,
              workers);
      IntStream.range(0, slices.length)
          .forEach(index -> Matrices.add(slices[index], 1f / chosen.length, own.slice(index)));
    }
    return new PsfSamples(
        average.pixelSize, average.oversampling, average.axis, average.first, average.step, slices);
  }

  private PupilModel fitAverage(PupilModel start, Cutout mean) {
    List<Cutout> one = Collections.singletonList(mean);
    PupilFit plain = newFit(start, one, 0).fit(start, priors(start));
    if (plain.misfit() < MASK_MISFIT * MASK_MISFIT * mean.energy()) {
      return plain.model;
    }
    double[] position = mean.position.clone();
    Arrays.fill(mean.position, 0);
    PupilModel masked =
        MaskRetrieval.of(
            start, Imager.ofBeads(average.pixelSize, radius, height, 0), mean, workers);
    PupilFit free = newFit(masked, one, 0).fit(masked, priors(masked));
    if (free.misfit() < MASK_GAIN * MASK_GAIN * plain.misfit()) {
      return free.model;
    }
    System.arraycopy(position, 0, mean.position, 0, position.length);
    return plain.model;
  }

  private PupilFit newFit(PupilModel start, List<Cutout> cutouts, double diameter) {
    double margin = 2 * USUAL_HEIGHT;
    return new PupilFit(
        start,
        Imager.ofBeads(average.pixelSize, radius + 2, height, diameter),
        cutouts,
        average.first - margin,
        average.last() + margin,
        workers);
  }

  /** A mask holds the higher aberrations itself. */
  private static double[] priors(PupilModel model) {
    double[] priors = new double[PupilModel.PARAMETERS];
    priors[PupilModel.BLUR] = USUAL_HEIGHT * USUAL_HEIGHT;
    Arrays.fill(priors, PupilModel.LEAN, PupilModel.ABERRATIONS, 0.1);
    Arrays.fill(priors, PupilModel.DARKENING, PupilModel.KEPT, model.mask().isPresent() ? 0 : 0.5);
    Arrays.fill(
        priors,
        PupilModel.ABERRATIONS,
        model.mask().isPresent() ? PupilModel.ABERRATIONS + Aberration.IN_FIELD : PupilModel.FIELD,
        ABERRATION_PRIOR);
    return priors;
  }

  private Cutout cutoutOfAverage() {
    Cutout mean = new Cutout(new double[3], 0, 0, radius);
    double unfaded = Sampling.UNFADED * (average.side / 2) / average.oversampling;
    int side = 2 * radius + 1;
    for (int index : new Span(0, average.count()).samples(SLICES)) {
      double[] image = average.window(average.slice(index), 0, 0, radius);
      double floor = 0.05 * StatUtils.max(image);
      double[] weights = new double[image.length];
      // So large that the misfit, and not any noise, sets the priors' weight.
      Arrays.setAll(
          weights,
          i ->
              Math.hypot(i % side - radius, i / side - radius) > unfaded
                  ? 0
                  : 1e9 / (Math.max(0, image[i]) + floor));
      mean.add(image, weights, average.first + index * average.step);
    }
    return mean;
  }

  private List<Cutout> cutouts(
      BeadConsensus consensus, Sampling sampling, double[] origin, int[] field) {
    List<Cutout> cutouts = new ArrayList<>();
    double[] centre = sampling.centre(sampling.focus);
    double slices = Math.abs(sampling.sliceOf(average.last()) - sampling.sliceOf(average.first));
    int stride = (int) Math.ceil(consensus.beads().size() * slices / IMAGES);
    for (BeadImages bead : consensus.beads()) {
      double own = sampling.zOf(sampling.focus - bead.z);
      Cutout cutout =
          new Cutout(
              new double[] {
                bead.x + centre[0] + origin[0], bead.y + centre[1] + origin[1], own + origin[2]
              },
              (2 * bead.blob.x + 1.0) / field[0] - 1,
              (2 * bead.blob.y + 1.0) / field[1] - 1,
              radius);
      double[][] residuals = bead.residuals(consensus.model());
      DoubleUnaryOperator variance = DepthCheck.variance(bead, residuals);
      for (int s = cutouts.size() % stride; s < residuals.length; s += stride) {
        double z = sampling.zOf(s - bead.z);
        if (residuals[s] != null && z >= average.first && z <= average.last()) {
          double[] weights = new double[bead.mask.length];
          for (int i = 0; i < weights.length; i++) {
            weights[i] =
                bead.mask[i] / variance.applyAsDouble(bead.windows[s][i] - residuals[s][i]);
          }
          cutout.add(middle(bead.windows[s]), middle(weights), z - own);
        }
      }
      cutouts.add(cutout);
    }
    return cutouts;
  }

  private double[] middle(double[] window) {
    int whole = (int) Math.round(Math.sqrt(window.length));
    int side = 2 * radius + 1;
    double[] part = new double[side * side];
    Arrays.setAll(
        part, i -> window[(i / side + whole / 2 - radius) * whole + i % side + whole / 2 - radius]);
    return part;
  }

  private PsfSamples centred(PupilModel model, double[] origin) {
    PsfSamples fine =
        new PsfSamples(
            average.pixelSize / average.oversampling,
            1,
            average.axis,
            0,
            1,
            new float[][] {average.slice(0)});
    float[][] slices = new float[average.count()][average.side * average.side];
    for (int index = 0; index < slices.length; index++) {
      double z = average.first + index * average.step;
      double[] move = new double[2];
      Arrays.setAll(
          move,
          axis ->
              -(origin[axis] + z * model.get(PupilModel.LEAN + axis) / average.pixelSize)
                  * average.oversampling);
      double[] moved =
          fine.window(
              average.at(Math.max(average.first, Math.min(z - origin[2], average.last()))),
              move[0],
              move[1],
              average.side / 2);
      for (int i = 0; i < moved.length; i++) {
        slices[index][i] = (float) moved[i];
      }
    }
    return new PsfSamples(
        average.pixelSize, average.oversampling, average.axis, average.first, average.step, slices);
  }

  /**
   * The average gets the pupil's scale and level, since beads show neither their far light nor
   * their background.
   */
  private PsfSamples leftover() {
    int side = average.side;
    float[][] slices = new float[average.count()][side * side];
    double[] fade = new double[side * side];
    Arrays.setAll(
        fade,
        i ->
            Sampling.fade(
                Math.hypot(i % side - side / 2, i / side - side / 2)
                    / (side / 2)
                    / Sampling.UNFADED));
    for (int index = 0; index < slices.length; index++) {
      float[] beads = centred.slice(index);
      float[] pupil = drawn.slice(index);
      WeightedLine line = new WeightedLine();
      IntStream.range(0, fade.length).forEach(i -> line.add(pupil[i], beads[i], fade[i]));
      double level = line.at(0);
      double light = line.slope();
      for (int i = 0; i < fade.length && light > 0; i++) {
        slices[index][i] = (float) (fade[i] * ((beads[i] - level) / light - pupil[i]));
      }
    }
    return new PsfSamples(
        average.pixelSize, average.oversampling, average.axis, average.first, average.step, slices);
  }
}
