package org.offgrid.psf;

import org.offgrid.kernel.Factor;
import org.offgrid.kernel.KernelChoice;
import org.offgrid.kernel.Window;

/** One lateral factor of a Gaussian spot in floats. Derivatives are by position in nm. */
final class AxisFactor extends AxisSpan {
  private final Factor factor;
  final float[] values;
  final float[] slopes;

  /** The second derivatives, once {@link #bend} has run. */
  final float[] bends;

  /** Those three, as the four factors that a kernel takes. */
  final float[][] all;

  private final Window rows;
  private final float slopeScale;
  private float argument;

  /* The pixels without the window's rim, up to but without the last. */
  int heartFirst;
  int heartEnd;

  AxisFactor(PixelProfile profile, double pixelSize, int pixels) {
    super(profile, pixelSize, pixels);
    factor = new Factor(profile.taps());
    values = factor.values;
    slopes = factor.slopes;
    bends = new float[profile.taps()];
    all = new float[][] {values, slopes, bends, bends};
    rows = new Window(profile.taps());
    slopeScale = (float) (profile.phases * pixelsPerNm);
  }

  void moveTo(double nanometres) {
    place(nanometres);
    double phase = profile.phase(centre);
    int interval = Math.min((int) phase, profile.phases - 1);
    argument = (float) (phase - interval);
    rows.start = 4 * interval * rows.stride + skipped;
    factor.count = count;
    // Where the image's edge cuts the window, its rim may be all that shows.
    boolean isWhole = count == profile.taps();
    heartFirst = first + (isWhole ? (int) (centre - 0.5 * (profile.heartTaps - 1)) : 0);
    heartEnd = heartFirst + (isWhole ? profile.heartTaps : count);
    KernelChoice.current().evaluate(profile.roughCubics, rows, argument, slopeScale, factor);
  }

  void bend() {
    float[] cubics = profile.roughCubics;
    float scale = 2 * slopeScale * slopeScale;
    for (int i = 0, at = rows.start + 2 * rows.stride; i < count; i++, at++) {
      bends[i] = scale * (cubics[at] + 3 * argument * cubics[at + rows.stride]);
    }
  }

  /** As {@link Kernels#multiply}, on so many pixels from a given one. */
  void multiply(AxisFactor other, int pixel, int pixels, float[][] products) {
    KernelChoice.current()
        .multiply(factor, pixel - first, other.factor, pixel - other.first, pixels, products);
  }
}
