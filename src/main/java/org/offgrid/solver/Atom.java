package org.offgrid.solver;

import org.offgrid.image.Box;

/**
 * What an operator measures for one spike of unit amplitude, and its derivatives by position. The
 * atom and its d derivatives, in that order, are its d + 1 <em>components</em>. Their sums with
 * measurements are taken by a {@link DataTerm}, each kind of which has its kind of atom.
 */
public interface Atom {
  void moveTo(double[] position);

  /** The same, but after a short way the atom may be extrapolated from where it has been. */
  default void stepTo(double[] position) {
    moveTo(position);
  }

  /** While sketched, an atom may leave out its faint rim. That does for a guess, not for a fit. */
  default void setSketched(boolean sketched) {}

  /** From the next move on, it has about this {@link BlurPrior blur}, if it can be blurred. */
  default void setBlur(double blur) {}

  /** The largest blur that it can have. */
  default double mostBlur() {
    return 0;
  }

  /** The measurements outside which all components are zero. Valid until the next move. */
  Box support();

  /** Adds {@code amplitude} times the atom to a signal. */
  void addTo(double[] signal, double amplitude);
}
