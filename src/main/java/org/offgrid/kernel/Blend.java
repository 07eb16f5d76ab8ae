package org.offgrid.kernel;

/**
 * A weighted sum of values at even distances in an array: a filter, or a mix of planes. Mutable.
 */
public final class Blend {
  /** So many values are worked at a time by plain Java, which stay in the nearest cache. */
  static final int CHUNK = 2048;

  final float[] factors;
  int count;
  int step;
  private float[][] scratch;

  public Blend(double... factors) {
    this.factors = new float[factors.length];
    count = factors.length;
    for (int i = 0; i < count; i++) {
      this.factors[i] = (float) factors[i];
    }
  }

  /** Sets the distance from each term to the next. */
  public Blend every(int distance) {
    step = distance;
    return this;
  }

  /** Uses only so many of the factors. */
  public Blend first(int terms) {
    count = terms;
    return this;
  }

  float[] scratch(int which, int length) {
    if (scratch == null || scratch[0].length < length) {
      scratch = new float[3][length];
    }
    return scratch[which];
  }
}
