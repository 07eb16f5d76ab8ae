package org.offgrid.psf.pupil;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.offgrid.math.Matrices;

/**
 * What is known of a microscope's pupil, and of where its objective stands. Lengths are in nm.
 * Immutable.
 */
public final class PupilModel {
  // The parameters.
  /** Of the objective towards the sample, from where the coverslip is sharp. */
  public static final int TRAVEL = 0;

  /** The variance of a Gaussian that stands for vibration and the band of wavelengths. */
  public static final int BLUR = 1;

  /**
   * The amplitude's logarithm falls by these with the radius to the powers 2, 4 and 16, and with x
   * and y.
   */
  public static final int DARKENING = 2;

  /** The share of what the pupil leaves of the beads that the PSF holds. */
  public static final int KEPT = 7;

  /** How far beads move along x and y for each nm of z, beside what the pupil explains. */
  public static final int LEAN = 8;

  /** The RMS of each {@link Aberration}. */
  public static final int ABERRATIONS = 10;

  /** How many {@link #fieldTerms} there are. */
  public static final int TERMS = 5;

  /** For each aberration that changes across the field, the factor on each of those. */
  public static final int FIELD = ABERRATIONS + Aberration.values().length;

  public static final int PARAMETERS = FIELD + TERMS * Aberration.IN_FIELD;

  public final Pupil pupil;

  private final double[] values;

  /** The transmission of a phase mask, or null. */
  private final float[] mask;

  public PupilModel(Lens lens) {
    this(new Pupil(lens), new double[PARAMETERS], null);
  }

  public PupilModel(Pupil pupil, double[] values, float[] mask) {
    this.pupil = pupil;
    this.values = values.clone();
    this.mask = mask;
  }

  public double get(int parameter) {
    return values[parameter];
  }

  public double get(Aberration mode) {
    return values[ABERRATIONS + mode.ordinal()];
  }

  public double[] values() {
    return values.clone();
  }

  /** Only to be read. */
  public Optional<float[]> mask() {
    return Optional.ofNullable(mask);
  }

  public PupilModel with(int parameter, double value) {
    PupilModel other = new PupilModel(pupil, values, mask);
    other.values[parameter] = value;
    return other;
  }

  /** The same optics, with a sample of another index. */
  public PupilModel in(double sampleIndex) {
    Lens lens = pupil.lens;
    return new PupilModel(
        new Pupil(new Lens(lens.aperture, lens.emission, lens.glassIndex, sampleIndex)),
        values,
        mask);
  }

  /** Here and below, a place in the field is from -1 to 1 along x and y. */
  public PupilModel at(double u, double v) {
    PupilModel there = new PupilModel(pupil, values, mask);
    for (int mode = 0; mode < Aberration.IN_FIELD; mode++) {
      there.values[ABERRATIONS + mode] += changeAt(mode, u, v);
    }
    return there;
  }

  /** The powers of a place up to the second, each with a mean of zero. */
  static double[] fieldTerms(double u, double v) {
    return new double[] {u, v, u * u - 1 / 3.0, u * v, v * v - 1 / 3.0};
  }

  private double changeAt(int mode, double u, double v) {
    return Matrices.dot(
        fieldTerms(u, v),
        Arrays.copyOfRange(values, FIELD + TERMS * mode, FIELD + TERMS * (mode + 1)));
  }

  /**
   * The RMS by which the wavefront changes from the field's middle to its edge along x (axis 0) or
   * y, on the worse side.
   */
  public double change(int axis) {
    return DoubleStream.of(-1, 1)
        .map(
            side ->
                Math.sqrt(
                    IntStream.range(0, Aberration.IN_FIELD)
                        .mapToDouble(
                            mode ->
                                Math.pow(
                                    changeAt(mode, side * (1 - axis), side * axis)
                                        - changeAt(mode, 0, 0),
                                    2))
                        .sum()))
        .max()
        .getAsDouble();
  }

  /** Whether it changes across the field. */
  public boolean varies() {
    return Arrays.stream(values, FIELD, PARAMETERS).anyMatch(factor -> factor != 0);
  }

  public PupilModel sameEverywhere() {
    return new PupilModel(pupil, Arrays.copyOf(Arrays.copyOf(values, FIELD), PARAMETERS), mask);
  }

  /** The height of the focal plane above the coverslip. */
  public double focus() {
    return pupil.focalShift * values[TRAVEL];
  }

  public float[] transmission() {
    Aberration[] modes = Aberration.values();
    float[] smooth =
        pupil.transmission(
            (x, y) -> {
              double square = x * x + y * y;
              double eighth = square * square * square * square;
              return -square * (values[DARKENING] + square * values[DARKENING + 1])
                  - values[DARKENING + 2] * eighth * eighth
                  - values[DARKENING + 3] * x
                  - values[DARKENING + 4] * y;
            },
            (x, y) -> {
              double path = 0;
              for (Aberration mode : modes) {
                path += get(mode) * mode.at(x, y);
              }
              return 2 * Math.PI * path / pupil.lens.emission;
            });
    return mask == null ? smooth : Pupil.product(smooth, mask);
  }
}
