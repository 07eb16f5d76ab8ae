package org.offgrid.simulate;

import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexUtils;

/**
 * How a second view sees the sample: shifted, turned, scaled and bent, and in a split frame
 * mirrored.
 */
final class SecondView {
  /** In nm. */
  private static final Complex SHIFT = new Complex(180, -120);

  /** A scale of 1.004, and a turn of half a degree. */
  private static final Complex TURN = ComplexUtils.polar2Complex(1.004, Math.toRadians(0.5));

  /** In nm at the middle of an edge. It grows with the radius cubed. */
  private static final double BEND = 30;

  private final Complex middle;
  private final boolean isMirrored;

  /** For a field of this size in nm. */
  SecondView(double width, double height, boolean isMirrored) {
    middle = new Complex(width / 2, height / 2);
    this.isMirrored = isMirrored;
  }

  Complex of(double x, double y) {
    Complex way = new Complex(x, y).subtract(middle);
    double half = Math.max(middle.getReal(), middle.getImaginary());
    Complex seen = way.multiply(TURN.add(BEND / half * Math.pow(way.abs() / half, 2)));
    return (isMirrored ? seen.conjugate().negate() : seen).add(middle).add(SHIFT);
  }
}
