package org.offgrid.optics;

import org.offgrid.solver.Operator;

/** A round Gaussian, the same at all heights. */
public final class GaussianPsf implements Psf {
  /** The windows to choose from, in widths. Brighter spots have tails that reach further. */
  private static final double[] WINDOWS = {3.3, 4.2, 5.4};

  /** A tail may be cut where it is this share of the background's noise. */
  private static final double NEGLIGIBLE_TAIL = 0.5;

  private static final double REACH_WIDTHS = 8;

  private final double sigma;
  private final double pixelSize;

  /** Both are in nm. */
  public GaussianPsf(double sigma, double pixelSize) {
    this.sigma = sigma;
    this.pixelSize = pixelSize;
  }

  @Override
  public double pixelSize() {
    return pixelSize;
  }

  @Override
  public double width() {
    return sigma;
  }

  @Override
  public double reach() {
    return REACH_WIDTHS * sigma;
  }

  @Override
  public Operator operator(
      int width, int height, DepthProfile depth, double maxDepth, double strength) {
    PixelProfile profile =
        Double.isInfinite(strength)
            ? PixelProfile.exact(sigma / pixelSize)
            : PixelProfile.windowed(sigma / pixelSize, WINDOWS[window(strength)]);
    return new TirfOperator(width, height, pixelSize, profile, depth, maxDepth);
  }

  @Override
  public double strengthServed(double strength) {
    return strengthOf(WINDOWS[window(strength)]);
  }

  private static int window(double strength) {
    int window = 0;
    while (window < WINDOWS.length - 1 && strengthOf(WINDOWS[window]) < strength) {
      window++;
    }
    return window;
  }

  private static double strengthOf(double widths) {
    return NEGLIGIBLE_TAIL * NEGLIGIBLE_TAIL * Math.expm1(widths * widths);
  }
}
