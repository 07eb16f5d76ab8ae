package org.offgrid.psf;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import org.offgrid.kernel.Kernels;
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

  // A spot's own width, as multiples of the PSF's. What is wider passes for background.
  private static final double NARROWEST = 0.7;
  private static final double WIDEST = 3;
  private static final double WIDTH_STEP = 1.01;

  /** For each window and then for noiseless data. */
  private final List<BlurLadder<PixelProfile>> profiles = new ArrayList<>();

  private final ThreadLocal<float[][][]> scratch;

  /** Both are in nm. */
  public GaussianPsf(double sigma, double pixelSize) {
    this.sigma = sigma;
    this.pixelSize = pixelSize;
    for (double window : WINDOWS) {
      addLadder(pixels -> PixelProfile.windowed(pixels, window));
    }
    addLadder(PixelProfile::exact);
    scratch =
        ThreadLocal.withInitial(
            () ->
                new float[3][9]
                    [PixelProfile.mostTaps(WIDEST * WIDTH_STEP * sigma / pixelSize)
                        + Kernels.PADDING]);
  }

  private void addLadder(DoubleFunction<PixelProfile> ofPixels) {
    profiles.add(
        new BlurLadder<>(
            sigma,
            NARROWEST,
            WIDEST,
            WIDTH_STEP,
            blur -> ofPixels.apply(Math.sqrt(sigma * sigma + blur) / pixelSize)));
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
  public Spot newSpot(Layout layout, double strength) {
    return new GaussianSpot(profiles(strength), pixelSize, layout, scratch.get());
  }

  @Override
  public Atom newAtom(Layout layout, DepthProfile depth, double strength) {
    if (Double.isInfinite(strength)) {
      return new ExactGaussian(profiles(strength).nearest(0), pixelSize, depth, layout);
    }
    return depth.hasDepth()
        ? new GaussianTirfAtom((GaussianSpot) newSpot(layout, strength), depth, layout)
        : Psf.super.newAtom(layout, depth, strength);
  }

  @Override
  public int windowSide(double strength) {
    return profiles(strength).nearest(0).taps();
  }

  private BlurLadder<PixelProfile> profiles(double strength) {
    return profiles.get(Double.isInfinite(strength) ? WINDOWS.length : window(strength));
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
