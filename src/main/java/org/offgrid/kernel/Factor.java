package org.offgrid.kernel;

/** A separable spot along one axis: its values and their derivatives, from its first pixel on. */
public final class Factor {
  public final float[] values;
  public final float[] slopes;
  public int count;

  public Factor(int most) {
    values = Kernels.padded(most);
    slopes = Kernels.padded(most);
  }
}
