package org.offgrid.optics;

import java.util.Optional;
import org.offgrid.solver.Operator;

/**
 * The image of a point emitter on the camera's pixels. Lengths are in nm. Implementations are
 * immutable and shared between threads.
 */
public interface Psf {
  double pixelSize();

  /** The standard deviation of the Gaussian that is most like the sharpest spot's core. */
  double width();

  /** How far from an emitter its light can still move the fit of another. */
  double reach();

  /** What a PSF file would hold. Empty for a PSF that a formula gives. */
  default Optional<PsfSamples> samples() {
    return Optional.empty();
  }

  /**
   * The microscope with this PSF, for frames of the given size in pixels. A position is x and y,
   * then the height if the planes tell it, and then any parameter of the spot's shape.
   *
   * @param strength the largest squared signal-to-noise ratio of a pixel, which says where tails
   *     may be cut. Infinite for noiseless data
   */
  Operator operator(int width, int height, DepthProfile depth, double maxDepth, double strength);

  /** The greatest strength that the operator for the given one serves as well. */
  double strengthServed(double strength);
}
