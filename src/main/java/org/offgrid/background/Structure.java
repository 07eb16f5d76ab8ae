package org.offgrid.background;

import org.offgrid.movie.Span;

/**
 * The background of one patch through one scene, in counts above the pedestal. It may have any
 * shape, and each measurement is a low polynomial in time. Immutable.
 */
public final class Structure {

  private final Span span;

  /** By power of the span's time, and measurement. */
  final float[][] terms;

  /** By pixel: the standard deviation of the amplitude that its errors give a spot. */
  final float[] errors;

  Structure(Span span, float[][] terms, float[] errors) {
    this.span = span;
    this.terms = terms;
    this.errors = errors;
  }

  /** Writes it as it is in a frame. */
  public void draw(int frame, float[] target) {
    float time = (float) span.time(frame);
    int size = terms[0].length;
    System.arraycopy(terms[terms.length - 1], 0, target, 0, size);
    for (int power = terms.length - 2; power >= 0; power--) {
      float[] term = terms[power];
      for (int i = 0; i < size; i++) {
        target[i] = target[i] * time + term[i];
      }
    }
    for (int i = 0; i < size; i++) {
      target[i] = target[i] > 0 ? target[i] : 0;
    }
  }

  /** By measurement: the least of its start, its middle and its end. */
  float[] darkest() {
    float[] least = new float[terms[0].length];
    float[] other = new float[least.length];
    draw((span.first + span.end) / 2, least);
    for (int frame : new int[] {span.first, span.end - 1}) {
      draw(frame, other);
      for (int i = 0; i < least.length; i++) {
        least[i] = Math.min(least[i], other[i]);
      }
    }
    return least;
  }
}
