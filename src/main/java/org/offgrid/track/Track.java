package org.offgrid.track;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.offgrid.table.Frames;
import org.offgrid.table.Spots;

/** The rows that show one emitter over many frames, in order of frame. */
public final class Track {
  /** For how many frames a track goes on without a row. */
  public static final int GAP = 20;

  /** The share of its own span in which an emitter must be seen. Blinks chain up by chance too. */
  private static final double LEAST_PRESENCE = 1.0 / 3;

  private final int[] rows;

  Track(int[] rows) {
    this.rows = rows;
  }

  public int size() {
    return rows.length;
  }

  public int row(int index) {
    return rows[index];
  }

  public IntStream rows() {
    return Arrays.stream(rows);
  }

  public int lastRow() {
    return rows[rows.length - 1];
  }

  /** This track, and then a later one. */
  public Track followedBy(Track later) {
    int[] both = Arrays.copyOf(rows, size() + later.size());
    System.arraycopy(later.rows, 0, both, size(), later.size());
    return new Track(both);
  }

  boolean isMostlyOn(Spots spots, Frames frames) {
    int span = frames.indexOf(spots.frame(lastRow())) - frames.indexOf(spots.frame(rows[0])) + 1;
    return size() >= LEAST_PRESENCE * span;
  }
}
