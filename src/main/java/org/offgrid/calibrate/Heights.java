package org.offgrid.calibrate;

/** The heights of a list of beads, which may hang on a few unknown lengths. All are in nm. */
interface Heights {
  double[] of(double[] unknowns);

  /** Where the fit of the unknowns starts. */
  default double[] guess() {
    return new double[0];
  }
}
