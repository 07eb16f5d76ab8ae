package org.offgrid.kernel;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** The widest vectors of floats that the machine has and the padding allows. */
final class Lanes {
  static final VectorSpecies<Float> FLOATS =
      FloatVector.SPECIES_PREFERRED.length() > Kernels.PADDING
          ? FloatVector.SPECIES_512
          : FloatVector.SPECIES_PREFERRED;
  static final int COUNT = FLOATS.length();

  /** Read from {@link #inside}, it has ones in the lanes that lie in a window, and then zeros. */
  static final float[] ONES_THEN_ZEROS = new float[2 * Kernels.PADDING];

  static {
    Arrays.fill(ONES_THEN_ZEROS, 0, Kernels.PADDING, 1);
  }

  private Lanes() {}

  /** For the vector that starts at a column. */
  static int inside(Window window, int column) {
    return Math.max(0, Kernels.PADDING - window.columns + column);
  }
}
