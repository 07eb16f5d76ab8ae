package org.offgrid.psf;

import java.util.Optional;
import org.offgrid.image.Box;
import org.offgrid.optics.DepthProfile;
import org.offgrid.solver.Atom;
import org.offgrid.solver.Layout;
import org.offgrid.solver.Operator;
import org.offgrid.solver.Search;
import org.offgrid.table.Localization;

/**
 * The image of a point emitter on the camera's pixels. Lengths are in nm. Implementations are
 * immutable and shared between threads.
 */
public interface Psf {
  double pixelSize();

  /** The standard deviation of the Gaussian that is most like the sharpest spot's core. */
  double width();

  /** The width along x (axis 0) or y (axis 1) of a spot of some shape. */
  default double width(int axis, double shape) {
    return width();
  }

  /** The width of a typical spot as a whole, with all its lobes. */
  default double spread() {
    return width();
  }

  /** The range of the coordinate by which spots differ. Empty if they are all alike. */
  default Optional<Shapes> shapes() {
    return Optional.empty();
  }

  /** Whether a spot's shape gives its z. */
  default boolean tellsZ() {
    return shapes().filter(range -> range.areHeights).isPresent();
  }

  /**
   * Whether it holds the rings and the far light of real optics, as {@link Spot#addSkirt} draws.
   */
  default boolean hasSkirt() {
    return false;
  }

  /** The share of a spot's amplitude that light which it lacks can give to a false spot nearby. */
  default double strayShare() {
    return 0;
  }

  /** The quantile of a sparse stack's spots whose misfit says how far it can be trusted. */
  default double judgedQuantile() {
    return 0.5;
  }

  /** How far from an emitter its light can still move the fit of another. */
  double reach();

  /** The PSF for a part of the whole image. Parts that share one get the same object. */
  default Psf at(Box box) {
    return this;
  }

  /** The share of a spot's light that it may misplace at the edge of such a part. */
  default double zoneError() {
    return 0;
  }

  /** The widest part for which one serves. */
  default double zoneWidth() {
    return Double.POSITIVE_INFINITY;
  }

  /** A row that was fitted with it, less the error that its change within such a part causes. */
  default Localization corrected(Localization row, double shape, boolean givesZ) {
    return row;
  }

  /** What a PSF file would hold. Empty for a PSF that a formula gives. */
  default Optional<PsfSamples> samples() {
    return Optional.empty();
  }

  /**
   * A new spot for planes of the given layout.
   *
   * @param strength the largest squared signal-to-noise ratio of a pixel, which says where tails
   *     may be cut. Infinite for noiseless data
   */
  Spot newSpot(Layout layout, double strength);

  /** The same in all planes. For noiseless data it is an {@link ExactAtom}, if the PSF has one. */
  default Atom newAtom(Layout layout, DepthProfile depth, double strength) {
    Spot spot = newSpot(layout, strength);
    int components = shapes().isPresent() ? 4 : 3;
    return depth.hasDepth()
        ? new TirfAtom(spot, components, depth, layout)
        : new SpotAtom(spot, components - 1);
  }

  /** The most pixels that such a spot's support has along an axis. */
  int windowSide(double strength);

  /** A coarse search for an operator that has this PSF. */
  default Search newSearch(TirfOperator operator) {
    return new TirfSearch(operator, width());
  }

  /** The microscope with this PSF, for frames of the given size in pixels. */
  default Operator operator(
      int width, int height, DepthProfile depth, double maxDepth, double strength) {
    return new TirfOperator(width, height, this, strength, depth, maxDepth);
  }

  /** The greatest strength that the operator for the given one serves as well. */
  double strengthServed(double strength);
}
