package org.offgrid.psf.pupil;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.apache.commons.math3.util.FastMath;
import org.offgrid.math.Matrices;

/**
 * The light of a freely rotating dipole in the back focal plane of an aplanatic objective, and the
 * image that it forms. Each point of the pupil is a plane wave that has crossed the coverslip by
 * Fresnel's laws; past the critical angle it is evanescent in the sample. A <em>transmission</em>
 * is what the optics then do to each point: a complex factor, row by row. Immutable.
 */
public final class Pupil {
  /** Of a transmission. */
  public static final int SIDE = Diffraction.PUPIL_SIDE;

  /**
   * The fields of dipoles along x, y and z in two polarizations are five, for that of x along y
   * equals that of y along x. This is how often each counts.
   */
  static final int[] MULTIPLICITY = {1, 1, 2, 1, 1};

  /** In nm. The near field grows no more below this height. */
  private static final double DEEPEST = -100;

  public final Lens lens;

  /**
   * How far the focal plane rises for each nm that the objective moves: the ratio at which their
   * phases cancel best over the waves that travel in the sample.
   */
  public final double focalShift;

  final List<Wave> waves = new ArrayList<>();

  public Pupil(Lens lens) {
    this.lens = lens;
    int radius = Diffraction.PUPIL_RADIUS;
    SimpleRegression phases = new SimpleRegression();
    for (int row = -radius; row <= radius; row++) {
      for (int column = -radius; column <= radius; column++) {
        double inside = Math.min(1, radius + 0.5 - Math.hypot(row, column));
        if (inside > 0) {
          waves.add(new Wave(row, column, inside));
        }
      }
    }
    waves.stream()
        .filter(wave -> wave.decay == 0)
        .forEach(wave -> phases.addData(wave.inSample, wave.inGlass));
    focalShift = lens.glassIndex == lens.sampleIndex ? 1 : phases.getSlope();
  }

  /** The distance in nm between the samples of an image that has so many along an axis. */
  double step(int period) {
    return Diffraction.PUPIL_RADIUS * lens.emission / (period * lens.aperture);
  }

  /**
   * With the logarithm of the amplitude and the phase in radians, each by x and y in the unit disc.
   */
  float[] transmission(DoubleBinaryOperator brightening, DoubleBinaryOperator phase) {
    float[] transmission = new float[2 * SIDE * SIDE];
    for (Wave wave : waves) {
      double size = Math.exp(brightening.applyAsDouble(wave.x, wave.y));
      double angle = phase.applyAsDouble(wave.x, wave.y);
      transmission[wave.at] = (float) (size * Math.cos(angle));
      transmission[wave.at + 1] = (float) (size * Math.sin(angle));
    }
    return transmission;
  }

  /**
   * The five fields of an emitter, before the transmission.
   *
   * @param height of the emitter above the coverslip
   * @param travel of the objective towards the sample, from its focus on the coverslip
   */
  float[][] fields(double height, double travel) {
    float[][] fields = new float[MULTIPLICITY.length][2 * SIDE * SIDE];
    for (Wave wave : waves) {
      double size = wave.decay == 0 ? 1 : Math.exp(-wave.decay * Math.max(DEEPEST, height));
      double phase = wave.inSample * height - wave.inGlass * travel;
      double cos = size * FastMath.cos(phase);
      double sin = size * FastMath.sin(phase);
      for (int f = 0; f < fields.length; f++) {
        Complex field = wave.fields[f];
        fields[f][wave.at] = (float) (field.getReal() * cos - field.getImaginary() * sin);
        fields[f][wave.at + 1] = (float) (field.getReal() * sin + field.getImaginary() * cos);
      }
    }
    return fields;
  }

  /** The share of the collected light on each sample, laid out as {@link Diffraction#field}. */
  static float[][] image(float[][] fields, float[] transmission, Diffraction optics) {
    float[][] passed = new float[fields.length][];
    double power = 0;
    for (int f = 0; f < fields.length; f++) {
      passed[f] = product(fields[f], transmission);
      power += MULTIPLICITY[f] * Matrices.squares(passed[f]);
    }
    float[][] image = new float[optics.period][optics.period];
    for (int f = 0; f < fields.length; f++) {
      optics.toImage(passed[f]);
      optics.addIntensity(MULTIPLICITY[f] / power, image);
    }
    return image;
  }

  /** Of complex values, one by one. */
  static float[] product(float[] one, float[] other) {
    float[] product = new float[one.length];
    for (int i = 0; i < one.length; i += 2) {
      product[i] = one[i] * other[i] - one[i + 1] * other[i + 1];
      product[i + 1] = one[i] * other[i + 1] + one[i + 1] * other[i];
    }
    return product;
  }

  /** One point of the pupil. */
  final class Wave {
    /** Of its real part in a transmission. */
    final int at;

    // In the unit disc.
    final double x;
    final double y;

    /** Along the axis, in radians a nm. */
    final double inGlass;

    final double inSample;
    final double decay;
    final Complex[] fields;

    /** {@code inside} is the share of the point's cell that the rim leaves open. */
    Wave(int down, int across, double inside) {
      int radius = Diffraction.PUPIL_RADIUS;
      at = 2 * ((down + radius) * SIDE + across + radius);
      double distance = Math.hypot(down, across);
      double cos = distance == 0 ? 1 : across / distance;
      double sin = distance == 0 ? 0 : down / distance;
      double rho = Math.min(1, distance / radius);
      x = rho * cos;
      y = rho * sin;

      // Index times sine is the same in both media; these are index times cosine.
      double glass = lens.glassIndex;
      double sample = lens.sampleIndex;
      double lateral = rho * lens.aperture;
      double below = Math.sqrt(glass * glass - lateral * lateral);
      Complex above = new Complex(sample * sample - lateral * lateral).sqrt();
      double wavenumber = 2 * Math.PI / lens.emission;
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
