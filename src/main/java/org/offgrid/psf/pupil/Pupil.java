package org.offgrid.psf.pupil;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.offgrid.InputException;
import org.offgrid.text.Numbers;

/**
 * The light of a freely rotating dipole in the back focal plane of an aplanatic objective, and the
 * image that it forms. Each point of the pupil is a plane wave that has crossed the coverslip by
 * Fresnel's laws; past the critical angle it is evanescent in the sample.
 */
public final class Pupil {
  /** Samples of an image along one side. The emitter lies on the middle one. */
  public static final int SIDE = 2 * Diffraction.IMAGE_RADIUS + 1;

  /**
   * The fields of dipoles along x, y and z in two polarizations are five, for that of x along y
   * equals that of y along x. This is how often each counts.
   */
  private static final int[] MULTIPLICITY = {1, 1, 2, 1, 1};

  /** A double helix is a row of phase vortices across the pupil, this many radii apart. */
  private static final double VORTEX_SPACING = 0.66;

  private static final int VORTICES_A_SIDE = 4;

  private final Objective objective;
  private final double glass;
  private final double sample;
  private final List<Wave> waves = new ArrayList<>();

  Pupil(Objective objective, double glassIndex, double sampleIndex) {
    if (objective.aperture >= glassIndex) {
      throw new InputException(
          "aperture must be under glassIndex, which is " + Numbers.brief(glassIndex) + ".");
    }
    this.objective = objective;
    glass = glassIndex;
    sample = sampleIndex;
    int radius = Diffraction.PUPIL_RADIUS;
    for (int row = -radius; row <= radius; row++) {
      for (int column = -radius; column <= radius; column++) {
        double inside = Math.min(1, radius + 0.5 - Math.hypot(row, column));
        if (inside > 0) {
          waves.add(new Wave(row, column, inside));
        }
      }
    }
  }

  /** All that the images depend on, to tell equal pupils. */
  static List<Object> identity(Objective lens, double glassIndex, double sampleIndex) {
    return Arrays.asList(
        lens.aperture,
        lens.emission,
        lens.astigmatism,
        lens.coma,
        lens.spherical,
        lens.helix,
        glassIndex,
        sampleIndex);
  }

  /** The distance between an image's samples in nm. */
  public double step() {
    return objective.emission / (Diffraction.SAMPLES_A_WAVE * objective.aperture);
  }

  /**
   * How far the focal plane rises for each nm that the objective moves: the ratio at which their
   * phases cancel best over the waves that travel in the sample.
   */
  public double focalShift() {
    SimpleRegression phases = new SimpleRegression();
    for (Wave wave : waves) {
      if (wave.decay == 0) {
        phases.addData(wave.inSample, wave.inGlass);
      }
    }
    return glass == sample ? 1 : phases.getSlope();
  }

  /**
   * The share of the collected light on each sample, row by row.
   *
   * @param height of the emitter above the coverslip; the near field grows no more below -100 nm
   * @param travel of the objective towards the sample, from its focus on the coverslip
   */
  float[] image(double height, double travel) {
    int side = 2 * Diffraction.PUPIL_RADIUS + 1;
    float[][][] real = new float[MULTIPLICITY.length][side][side];
    float[][][] imaginary = new float[MULTIPLICITY.length][side][side];
    double power = 0;
    for (Wave wave : waves) {
      double size = Math.exp(-wave.decay * Math.max(-100, height));
      double phase = wave.inSample * height - wave.inGlass * travel + wave.aberration;
      Complex turn = new Complex(size * Math.cos(phase), size * Math.sin(phase));
      for (int f = 0; f < MULTIPLICITY.length; f++) {
        Complex field = wave.fields[f].multiply(turn);
        double re = field.getReal();
        double im = field.getImaginary();
        real[f][wave.row][wave.column] = (float) re;
        imaginary[f][wave.row][wave.column] = (float) im;
        power += MULTIPLICITY[f] * (re * re + im * im);
      }
    }
    float[] image = new float[SIDE * SIDE];
    for (int f = 0; f < MULTIPLICITY.length; f++) {
      Diffraction.addIntensity(real[f], imaginary[f], MULTIPLICITY[f] / power, image);
    }
    return image;
  }

  /** The phase in radians that aberrations and the mask add, at a point of the unit disc. */
  private double aberration(double x, double y) {
    double square = x * x + y * y;
    double path =
        -objective.astigmatism * Math.sqrt(6) * (x * x - y * y)
            + objective.coma * Math.sqrt(8) * (3 * square - 2) * x
            + objective.spherical * Math.sqrt(5) * (6 * square * (square - 1) + 1);
    double phase = 2 * Math.PI * path / objective.emission;
    for (int k = -VORTICES_A_SIDE; objective.helix && k <= VORTICES_A_SIDE; k++) {
      phase += Math.atan2(y, x - k * VORTEX_SPACING);
    }
    return phase;
  }

  /** One point of the pupil. */
  private final class Wave {
    final int row;
    final int column;

    /** Along the axis, in radians a nm. */
    final double inGlass;

    final double inSample;
    final double decay;
    final double aberration;
    final Complex[] fields;

    /** {@code inside} is the share of the point's cell that the rim leaves open. */
    Wave(int down, int across, double inside) {
      int radius = Diffraction.PUPIL_RADIUS;
      row = down + radius;
      column = across + radius;
      double distance = Math.hypot(down, across);
      double cos = distance == 0 ? 1 : across / distance;
      double sin = distance == 0 ? 0 : down / distance;
      double rho = Math.min(1, distance / radius);
      aberration = aberration(rho * cos, rho * sin);

      // Index times sine is the same in both media; these are index times cosine.
      double lateral = rho * objective.aperture;
      double below = Math.sqrt(glass * glass - lateral * lateral);
      Complex above = new Complex(sample * sample - lateral * lateral).sqrt();
      double wavenumber = 2 * Math.PI / objective.emission;
      inGlass = wavenumber * below;
      inSample = wavenumber * above.getReal();
      decay = wavenumber * above.getImaginary();

      // Fresnel's coefficients over the cosine in the sample, with the sine condition's weight.
      double weight = inside * Math.sqrt(below);
      Complex s = above.add(below).reciprocal().multiply(weight);
      Complex p =
          above
              .multiply(glass * glass)
              .add(sample * sample * below)
              .reciprocal()
              .multiply(weight * glass);
      Complex lying = p.multiply(above);
      Complex upright = p.multiply(lateral);
      fields =
          new Complex[] {
            lying.multiply(cos * cos).add(s.multiply(sin * sin)),
            lying.multiply(sin * sin).add(s.multiply(cos * cos)),
            lying.subtract(s).multiply(sin * cos),
            upright.multiply(cos),
            upright.multiply(sin)
          };
    }
  }
}
