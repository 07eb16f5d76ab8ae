package org.offgrid.kernel;

/** Four weighted sums over the planes of a signal. Mutable. */
public final class PlaneMix {
  /** By sum and plane. */
  public final float[][] weights;

  /** From one plane to the next. */
  final int stride;

  public PlaneMix(int planes, int stride) {
    weights = new float[4][planes];
    this.stride = stride;
  }
}
