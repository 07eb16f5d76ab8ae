package org.offgrid.psf.pupil;

import java.util.Arrays;
import java.util.function.IntFunction;
import org.apache.commons.math3.util.FastMath;
import org.offgrid.Workers;
import org.offgrid.math.Matrices;
import org.offgrid.psf.PsfSamples;

/**
 * Draws a pupil's PSF as a camera's pixels see it, for molecules in the sample or for a bead on the
 * coverslip. z is in nm from the focus: a molecule's height, or how far the objective stands short
 * of a bead.
 */
public final class Imager {
  /** With so many samples in a period, an image has two for its finest wave. */
  static final int PERIOD = 4 * Diffraction.PUPIL_RADIUS;

  /** In nm: the farthest that the PSF's samples lie apart. */
  private static final double ACROSS = 55;

  private static final ThreadLocal<Diffraction> OPTICS =
      ThreadLocal.withInitial(() -> new Diffraction(PERIOD));

  public final double pixelSize;

  /** In pixels. */
  public final int radius;

  final int oversampling;

  /** NaN for molecules. */
  private final double beadHeight;

  private final double beadBlur;

  /** What the pupil leaves of the beads, by their z. Null for none. */
  private final PsfSamples leftover;

  private Imager(
      double pixelSize,
      int radius,
      int oversampling,
      double beadHeight,
      double beadBlur,
      PsfSamples leftover) {
    this.pixelSize = pixelSize;
    this.radius = radius;
    this.oversampling = oversampling;
    this.beadHeight = beadHeight;
    this.beadBlur = beadBlur;
    this.leftover = leftover;
  }

  /** The leftover may be null. */
  public static Imager ofMolecules(double pixelSize, int radius, PsfSamples leftover) {
    int oversampling = oversampling(pixelSize);
    return new Imager(
        pixelSize,
        radius,
        oversampling,
        Double.NaN,
        0,
        leftover == null ? null : leftover.resampled(pixelSize, radius, oversampling));
  }

  /** Of a bead whose centre is so high, and whose own light has a diameter. */
  public static Imager ofBeads(double pixelSize, int radius, double height, double diameter) {
    return new Imager(
        pixelSize, radius, oversampling(pixelSize), height, diameter * diameter / 20, null);
  }

  public static int oversampling(double pixelSize) {
    return (int) Math.max(2, Math.min(4, Math.ceil(pixelSize / ACROSS)));
  }

  /** In pixels: the largest radius that a pupil's image does not repeat within. */
  public static int mostRadius(Pupil pupil, double pixelSize) {
    return (int) (0.45 * PERIOD * pupil.step(PERIOD) / pixelSize);
  }

  /** So many slices from a z on. */
  public PsfSamples draw(PupilModel model, double first, double step, int count) {
    return draw(model, first, step, count, null);
  }

  /** The same side by side, unless the workers are null. */
  public PsfSamples draw(PupilModel model, double first, double step, int count, Workers workers) {
    float[] transmission = model.transmission();
    float[][] filter = filter(model, oversampling);
    IntFunction<float[]> slice = index -> slice(model, transmission, filter, first + index * step);
    float[][] slices = new float[count][];
    Arrays.setAll(slices, workers == null ? slice : workers.map(count, slice)::get);
    return new PsfSamples(pixelSize, oversampling, PsfSamples.Axis.HEIGHT, first, step, slices);
  }

  float[][] fields(PupilModel model, double z) {
    return Double.isNaN(beadHeight)
        ? model.pupil.fields(model.focus() + z, model.get(PupilModel.TRAVEL))
        : model.pupil.fields(beadHeight, beadHeight / model.pupil.focalShift - z);
  }

  static Diffraction optics() {
    return OPTICS.get();
  }

  private float[] slice(PupilModel model, float[] transmission, float[][] filter, double z) {
    float[] slice = gather(filter, Pupil.image(fields(model, z), transmission, optics()));
    if (leftover != null) {
      double beadZ = z / model.pupil.focalShift;
      double outside = Math.max(0, Math.max(leftover.first - beadZ, beadZ - leftover.last()));
      double share = model.get(PupilModel.KEPT) * Math.exp(-Math.pow(outside / (4 * ACROSS), 2));
      Matrices.add(
          slice,
          (float) share,
          leftover.at(Math.max(leftover.first, Math.min(beadZ, leftover.last()))));
    }
    return slice;
  }

  /** From a diffracted image to samples, row by row. */
  static float[] gather(float[][] filter, float[][] image) {
    float[][] rows = Matrices.times(filter, Matrices.transposed(Matrices.times(filter, image)));
    float[] samples = new float[rows.length * rows.length];
    for (int y = 0; y < rows.length; y++) {
      System.arraycopy(rows[y], 0, samples, y * rows.length, rows.length);
    }
    return samples;
  }

  /**
   * For each of so many samples a pixel along an axis, the share of each diffracted one that a
   * pixel there gathers.
   */
  float[][] filter(PupilModel model, int perPixel) {
    double period = PERIOD * model.pupil.step(PERIOD);
    float[][] waves = new float[PERIOD][PERIOD];
    float[][] gathered = new float[2 * radius * perPixel + 1][PERIOD];
    for (int m = 0; m < PERIOD / 2; m++) {
      double angle = Math.PI * m * pixelSize / period;
      double gain =
          pixelSize
              / period
              * (m == 0 ? 1 : 2 * Math.sin(angle) / angle)
              * Math.exp(
                  -2 * Math.pow(Math.PI * m / period, 2) * (model.get(PupilModel.BLUR) + beadBlur));
      for (int n = 0; n < PERIOD; n++) {
        waves[2 * m][n] = (float) FastMath.cos(2 * Math.PI * (m * n % PERIOD) / PERIOD);
        waves[2 * m + 1][n] = (float) FastMath.sin(2 * Math.PI * (m * n % PERIOD) / PERIOD);
      }
      for (int i = 0; i < gathered.length; i++) {
        double phase = 2 * angle * (i - radius * perPixel) / perPixel;
        gathered[i][2 * m] = (float) (gain * FastMath.cos(phase));
        gathered[i][2 * m + 1] = (float) (gain * FastMath.sin(phase));
      }
    }
    return Matrices.times(gathered, waves);
  }
}
