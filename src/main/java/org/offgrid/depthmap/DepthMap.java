package org.offgrid.depthmap;

/** The maps of one sweep, row after row. All but the photons are NaN where there is no signal. */
public final class DepthMap {
  public final int width;
  public final int height;

  /** The height above the coverslip in nm. */
  public final float[] z;

  /** Above the background, summed over the planes and not smoothed. NaN for an unusable pixel. */
  public final float[] photons;

  /** The standard error of z in nm. */
  public final float[] error;

  /** A reduced chi-square: near 1 where one height explains the planes. NaN with two planes. */
  public final float[] misfit;

  DepthMap(int width, int height) {
    this.width = width;
    this.height = height;
    z = new float[width * height];
    photons = new float[z.length];
    error = new float[z.length];
    misfit = new float[z.length];
  }
}
