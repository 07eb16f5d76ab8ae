package org.offgrid.psf;

import java.util.stream.DoubleStream;
import org.offgrid.optics.DepthProfile;
import org.offgrid.solver.Atom;
import org.offgrid.solver.Domain;
import org.offgrid.solver.Layout;
import org.offgrid.solver.Operator;
import org.offgrid.solver.Search;

/**
 * The microscope: a PSF whose photons are shared among the planes by the emitter's height. A
 * position is x and y, then z if there are several planes, and then the shape if the PSF has
 * several, all in nm. Amplitudes are totals over all planes.
 */
public final class TirfOperator implements Operator {
  /** An emitter this many PSF widths outside the image still lights its edge. */
  private static final double OUTSIDE_WIDTHS = 2;

  final Psf psf;
  final DepthProfile depth;
  final double maxDepth;
  private final double strength;
  private final double reach;
  private final Layout layout;
  private final Domain domain;

  /**
   * Describes frames of the given size in pixels.
   *
   * @param strength as in {@link Psf#newSpot}
   * @param maxDepth the greatest height in nm; unused with one plane
   */
  public TirfOperator(
      int width, int height, Psf psf, double strength, DepthProfile depth, double maxDepth) {
    this.psf = psf;
    this.strength = strength;
    this.depth = depth;
    this.maxDepth = maxDepth;
    layout = new Layout(width, height, depth.planes());
    reach = psf.windowSide(strength) * psf.pixelSize();
    double outside = OUTSIDE_WIDTHS * psf.spread();
    DoubleStream.Builder lower = DoubleStream.builder().add(-outside).add(-outside);
    DoubleStream.Builder upper =
        DoubleStream.builder()
            .add(width * psf.pixelSize() + outside)
            .add(height * psf.pixelSize() + outside);
    DoubleStream.Builder scale = DoubleStream.builder().add(psf.spread()).add(psf.spread());
    // Spots above one another never stop overlapping, so a whole range counts as one width.
    if (depth.hasDepth()) {
      lower.add(0);
      upper.add(maxDepth);
      scale.add(maxDepth);
    }
    if (psf.shapes().isPresent()) {
      Shapes shapes = psf.shapes().get();
      lower.add(shapes.lowest);
      upper.add(shapes.highest);
      scale.add(shapes.highest - shapes.lowest);
    }
    domain = new Domain(lower.build().toArray(), upper.build().toArray(), scale.build().toArray());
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
    return reach;
  }

  @Override
  public boolean hasShapeAxis() {
    return psf.shapes().isPresent();
  }

  @Override
  public Atom newAtom() {
    return psf.newAtom(layout, depth, strength);
  }

  @Override
  public Search newSearch() {
    return psf.newSearch(this);
  }
}
