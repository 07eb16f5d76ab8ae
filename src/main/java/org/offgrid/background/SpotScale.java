package org.offgrid.background;

import org.apache.commons.math3.util.MathArrays;
import org.offgrid.image.Plane;

/**
 * Reads an image as a spot would: the amplitude of the spot that its curvature passes for, at each
 * pixel. A level or a slope passes for none.
 */
public final class SpotScale {
  /** In PSF widths: the surroundings whose clutter speaks for a place. */
  private static final double AROUND_WIDTHS = 4;

  /** The variance of such an amplitude, over that of a pixel's noise. */
  public final double noiseGain;

  private final int width;
  private final double sigma;
  private final double gain;

  /** For images of a width in pixels, and a PSF whose width is given in pixels. */
  public SpotScale(int width, double sigma) {
    this.width = width;
    this.sigma = sigma;
    // A difference of Gaussians of one and two widths keeps 0.3 of a spot's peak, and 0.45 of the
    // variance that the narrower one leaves of noise.
    gain = 2 * Math.PI * sigma * sigma / 0.3;
    noiseGain = gain * gain * 0.45 / (4 * Math.PI * sigma * sigma);
  }

  /** NaN pixels are passed over. */
  public double[] amplitudes(double[] image) {
    return MathArrays.scale(gain, new Plane(width, image).bandPassed(sigma, 2 * sigma).values);
  }

  /** Local means. NaN pixels are passed over. */
  public double[] around(double[] image) {
    return new Plane(width, image).blurred(AROUND_WIDTHS * sigma).values;
  }

  /** The squares of the amplitudes. */
  public double[] power(double[] image) {
    double[] amplitudes = amplitudes(image);
    return MathArrays.ebeMultiply(amplitudes, amplitudes);
  }

  /** Means over about one spot. */
  public double[] near(double[] image) {
    return new Plane(width, image).blurred(sigma).values;
  }
}
