package org.offgrid.psf.pupil;

import java.util.Arrays;
import org.apache.commons.math3.util.CombinatoricsUtils;

/**
 * The Zernike modes that a pupil is fitted with, each of unit RMS. Tilt and defocus are an
 * emitter's position.
 */
public enum Aberration {
  ASTIGMATISM(2, 2, "astigmatism"),
  ASTIGMATISM_OBLIQUE(2, -2, "oblique astigmatism"),
  COMA_X(3, 1, "coma along x"),
  COMA_Y(3, -1, "coma along y"),
  SPHERICAL(4, 0, "spherical"),
  TREFOIL_X(3, 3, "trefoil along x"),
  TREFOIL_Y(3, -3, "trefoil along y"),
  SECOND_ASTIGMATISM(4, 2, "second astigmatism"),
  SECOND_ASTIGMATISM_OBLIQUE(4, -2, "second oblique astigmatism"),
  SECOND_SPHERICAL(6, 0, "second spherical"),
  SECOND_COMA_X(5, 1, "second coma along x"),
  SECOND_COMA_Y(5, -1, "second coma along y"),
  TETRAFOIL(4, 4, "tetrafoil"),
  TETRAFOIL_OBLIQUE(4, -4, "oblique tetrafoil");

  /** So many of the first change across the field. */
  public static final int IN_FIELD = 4;

  public final String words;

  /** A cosine of the angle if positive, and else a sine. */
  private final int turns;

  /** Of the radial polynomial over its lowest power, by falling power of the squared radius. */
  private final double[] terms;

  Aberration(int order, int turns, String words) {
    this.words = words;
    this.turns = turns;
    int half = (order - Math.abs(turns)) / 2;
    // A positive astigmatism makes the spots above the focus wide along x.
    double norm = (order == 2 ? -1 : 1) * Math.sqrt((turns == 0 ? 1 : 2) * (order + 1));
    terms = new double[half + 1];
    Arrays.setAll(
        terms,
        k ->
            norm
                * Math.pow(-1, k)
                * CombinatoricsUtils.binomialCoefficient(order - k, k)
                * CombinatoricsUtils.binomialCoefficient(order - 2 * k, half - k));
  }

  /** At a point of the unit disc. */
  double at(double x, double y) {
    double radial = 0;
    for (double term : terms) {
      radial = radial * (x * x + y * y) + term;
    }
    double cos = 1;
    double sin = 0;
    for (int i = 0; i < Math.abs(turns); i++) {
      double turned = cos * x - sin * y;
      sin = sin * x + cos * y;
      cos = turned;
    }
    return radial * (turns < 0 ? sin : cos);
  }
}
