package org.offgrid.psf;

import org.offgrid.kernel.KernelKind;
import org.offgrid.optics.DepthProfile;
import org.offgrid.solver.Atom;
import org.offgrid.solver.Layout;

/** A round Gaussian, the same at all heights. */
public final class GaussianPsf implements Psf {
  /** The windows to choose from, in widths. Brighter spots have tails that reach further. */
  private static final double[] WINDOWS = {3.3, 4.2, 5.4};

  /** A tail may be cut where it is this share of the background's noise. */
  private static final double NEGLIGIBLE_TAIL = 0.5;

  private static final double REACH_WIDTHS = 8;

  private final double sigma;
  private final double pixelSize;

  /** For each window and then for noiseless data, once it is needed. */
  private final PixelProfile[] profiles = new PixelProfile[WINDOWS.length + 1];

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
  public KernelKind kernelKind(boolean noiseless) {
    return KernelKind.of(noiseless, false);
  }

  @Override
  public double reach() {
    return REACH_WIDTHS * sigma;
  }

  @Override
  public Spot newSpot(Layout layout, double strength) {
    return new GaussianSpot(profile(strength), pixelSize, layout);
  }

  @Override
  public Atom newAtom(Layout layout, DepthProfile depth, double strength) {
    return Double.isInfinite(strength)
        ? new ExactGaussian(profile(strength), pixelSize, depth, layout)
        : Psf.super.newAtom(layout, depth, strength);
  }

  @Override
  public int windowSide(double strength) {
    return profile(strength).taps();
  }

  private synchronized PixelProfile profile(double strength) {
    boolean exact = Double.isInfinite(strength);
    int window = exact ? WINDOWS.length : window(strength);
    if (profiles[window] == null) {
      double pixels = sigma / pixelSize;
      profiles[window] =
          exact ? PixelProfile.exact(pixels) : PixelProfile.windowed(pixels, WINDOWS[window]);
    }
    return profiles[window];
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
