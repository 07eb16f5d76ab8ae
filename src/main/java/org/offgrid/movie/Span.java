package org.offgrid.movie;

import java.util.Arrays;

/** Successive frames, counted from 0. Immutable. */
public final class Span {
  public final int first;

  /** The first frame after them. */
  public final int end;

  public Span(int first, int end) {
    this.first = first;
    this.end = end;
  }

  /**
   * The one that holds a frame, where a movie is cut into about equal spans of at most some length.
   */
  public static Span holding(int frame, int movieFrames, int longest) {
    long count = ((long) movieFrames + longest - 1) / longest;
    long index = ((frame + 1) * count - 1) / movieFrames;
    return new Span((int) (index * movieFrames / count), (int) ((index + 1) * movieFrames / count));
  }

  public int length() {
    return end - first;
  }

  /** At most so many frames at even steps, with the first and the last among them. */
  public int[] samples(int most) {
    int count = Math.min(most, length());
    int[] frames = new int[count];
    Arrays.setAll(
        frames,
        i ->
            first
                + (int) Math.round(count == 1 ? length() / 2 : i * (length() - 1.0) / (count - 1)));
    return frames;
  }

  /** From -1 at the first frame to 1 at the last, and no further beyond them. */
  public double time(int frame) {
    return Math.max(-1, Math.min((2.0 * (frame - first) + 1) / length() - 1, 1));
  }
}
