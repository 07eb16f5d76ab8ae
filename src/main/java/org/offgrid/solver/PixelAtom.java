package org.offgrid.solver;

import java.util.Arrays;
import org.offgrid.kernel.Kernels;

/**
 * An atom in floats, for {@link PoissonLikelihood}. Signals come from {@link Layout#newSignal}, and
 * products are laid out as in {@link DataTerm}.
 */
public interface PixelAtom extends Atom {
  /** Adds {@code amplitude} times the atom to a signal. */
  void addTo(float[] signal, double amplitude);

  /** Slow, and no more exact. */
  @Override
  default void addTo(double[] signal, double amplitude) {
    float[] image = Kernels.padded(signal.length);
    addTo(image, amplitude);
    Arrays.setAll(signal, i -> signal[i] + image[i]);
  }

  /**
   * Adds what an atom at some position has beyond its components: light too faint to steer a fit,
   * which the solver leaves to a {@link Criterion} to put into the model between descents.
   */
  void addSkirt(double[] position, float[] signal, double amplitude);

  void correlate(float[] signal, double[] products);

  void gram(PixelAtom other, float[] weights, double[] products);

  void correlateSecondOrder(float[] signal, double[] products);
}
