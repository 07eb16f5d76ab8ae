package org.offgrid.psf;

import org.offgrid.image.Box;

/**
 * The image of one photon in one plane. Its <em>components</em> are that image and its derivatives
 * by x, by y and, if the PSF has {@link Psf#shapes}, by the shape. A signal holds planes one after
 * the other, and {@code start} is the index at which the wanted one begins. For use on the thread
 * that made it.
 */
public interface Spot {
  /** x and y are in nm. The shape is unused if the PSF has only one. */
  void moveTo(double x, double y, double shape);

  /** The same, but after a short way the spot may be extrapolated from where it has been. */
  default void stepTo(double x, double y, double shape) {
    moveTo(x, y, shape);
  }

  /** While sketched, a spot may leave out its faint rim. That does for a guess, not for a fit. */
  default void setSketched(boolean sketched) {}

  /** From the next move on, a Gaussian of about this variance in nm² blurs it. */
  void setBlur(double blur);

  double mostBlur();

  /** The pixels outside which all components are zero. Valid until the next move. */
  Box support();

  void addTo(float[] signal, int start, double amplitude);

  /** Adds the faint, far light that {@link #addTo} leaves out, for a spot at any place. */
  default void addSkirt(
      double x, double y, double shape, float[] signal, int start, double amplitude) {}

  /** Writes the inner product of a signal with each component. */
  void correlate(float[] signal, int start, double[] products);

  /**
   * Writes the inner products with the second derivatives by xx, xy and yy, and if there is a shape
   * s by xs, ys and ss. Rough values do.
   */
  void correlateBends(float[] signal, int start, double[] products);

  /**
   * Writes the weighted inner product of component i with the other spot's component j at {@code
   * products[i * components + j]}.
   *
   * @param other a spot of the same PSF, layout and strength whose support overlaps, or this one
   */
  default void gram(Spot other, float[] weights, int start, double[] products) {
    meet(other);
    gramOfMeeting(weights, start, products);
  }

  /**
   * The part of {@link #gram} that all planes share. It holds until any spot of this thread is used
   * again.
   */
  void meet(Spot other);

  /** The rest, for one plane. */
  void gramOfMeeting(float[] weights, int start, double[] products);
}
