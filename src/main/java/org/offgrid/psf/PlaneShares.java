package org.offgrid.psf;

import org.offgrid.optics.DepthProfile;

/** An atom's share of its photons in each plane, with the derivatives by its height in nm. */
final class PlaneShares {
  /** The step in nm of the finite difference that gives the second derivative. */
  private static final double STEP = 0.5;

  final double[] shares;
  final double[] slopes;
  final DepthProfile depth;
  private double z;

  PlaneShares(DepthProfile depth) {
    this.depth = depth;
    shares = new double[depth.planes()];
    slopes = new double[shares.length];
  }

  void moveTo(double height) {
    z = height;
    depth.shares(z, shares, slopes);
  }

  double[] bends() {
    double[] bends = new double[shares.length];
    depth.shares(z + STEP, new double[shares.length], bends);
    for (int plane = 0; plane < bends.length; plane++) {
      bends[plane] = (bends[plane] - slopes[plane]) / STEP;
    }
    return bends;
  }
}
