package org.offgrid.solver;

import java.util.Arrays;
import java.util.List;
import org.offgrid.kernel.Kernels;

/**
 * Moves all spikes of a block at once, again and again. A block that covers noiseless measurements
 * keeps its own image, so that a move renders each atom once, not once to erase it and once to draw
 * it.
 */
final class BlockMover {
  private final Estimate estimate;
  private final double[] position;
  private double[] image = new double[0];
  private List<Spike> block;
  private boolean keepsImage;

  BlockMover(Estimate estimate) {
    this.estimate = estimate;
    position = new double[estimate.domain.dimension()];
  }

  /** Starts on a block, which nothing else may change until the last move. */
  void begin(List<Spike> spikes) {
    block = spikes;
    Layout layout = estimate.operator.layout();
    long area = 0;
    for (Spike spike : block) {
      area += spike.atom.support().area();
    }
    keepsImage = estimate.term instanceof LeastSquares && area > 2L * layout.width * layout.height;
    if (keepsImage) {
      image = image.length > 0 ? image : new double[layout.size() + Kernels.PADDING];
      Arrays.fill(image, 0);
      render(image);
    }
  }

  /** Sets the parameters of one spike after the other, commits, and returns the loss's change. */
  double moveTo(double[] parameters) {
    for (int i = 0; i < block.size(); i++) {
      int at = i * estimate.parameters;
      System.arraycopy(parameters, at + 1, position, 0, position.length);
      if (keepsImage) {
        estimate.moveUnrendered(block.get(i), parameters[at], position);
      } else {
        estimate.move(block.get(i), parameters[at], position);
      }
    }
    if (keepsImage) {
      replaceImage();
    }
    return estimate.commit();
  }

  private void render(double[] target) {
    for (Spike spike : block) {
      spike.atom.addTo(target, spike.amplitude);
    }
  }

  /** Nothing is pending, so the new image can be drawn right there. */
  private void replaceImage() {
    double[] pending = ((LeastSquares) estimate.term).pending();
    render(pending);
    double[] last = image;
    for (int i = 0; i < last.length; i++) {
      double drawn = pending[i];
      pending[i] = drawn - last[i];
      last[i] = drawn;
    }
  }
}
