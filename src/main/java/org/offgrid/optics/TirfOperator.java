package org.offgrid.optics;

import org.offgrid.solver.Atom;
import org.offgrid.solver.Domain;
import org.offgrid.solver.Layout;
import org.offgrid.solver.Operator;
import org.offgrid.solver.Search;

/**
 * The MA-TIRF microscope: a Gaussian spot whose photons are shared among the planes by its height.
 * Positions are x, y and, with several planes, z, in nm. Amplitudes are totals over all planes.
 */
public final class TirfOperator implements Operator {
  /** An emitter this many PSF widths outside the image still lights its edge. */
  private static final double OUTSIDE_WIDTHS = 2;

  final PixelProfile profile;
  final DepthProfile depth;
  final double pixelSize;
  final double maxDepth;
  private final Layout layout;
  private final Domain domain;

  /**
   * Describes frames of the given size in pixels.
   *
   * @param pixelSize in nm
   * @param maxDepth the greatest height in nm; unused with one plane
   */
  public TirfOperator(
      int width,
      int height,
      double pixelSize,
      PixelProfile profile,
      DepthProfile depth,
      double maxDepth) {
    this.profile = profile;
    this.depth = depth;
    this.pixelSize = pixelSize;
    this.maxDepth = maxDepth;
    layout = new Layout(width, height, depth.planes());
    double sigma = profile.sigma() * pixelSize;
    double outside = OUTSIDE_WIDTHS * sigma;
    double right = width * pixelSize + outside;
    double bottom = height * pixelSize + outside;
    // Spots above one another never stop overlapping, so the whole depth counts as one width.
    domain =
        depth.hasDepth()
            ? new Domain(
                new double[] {-outside, -outside, 0},
                new double[] {right, bottom, maxDepth},
                new double[] {sigma, sigma, maxDepth})
            : new Domain(
                new double[] {-outside, -outside},
                new double[] {right, bottom},
                new double[] {sigma, sigma});
  }

  @Override
  public Domain domain() {
    return domain;
  }

  @Override
  public Layout layout() {
    return layout;
  }

  @Override
  public double reach() {
    return profile.taps() * pixelSize;
  }

  @Override
  public Atom newAtom() {
    return new TirfAtom(this);
  }

  @Override
  public Search newSearch() {
    return new TirfSearch(this);
  }
}
