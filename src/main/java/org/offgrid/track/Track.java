package org.offgrid.track;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.offgrid.table.Frames;
import org.offgrid.table.Spots;

/** The rows that show one emitter over many frames, in order of frame. */
public final class Track {
  /** For how many frames a track goes on without a row. */
  public static final int GAP = 20;

  /** The share of its own span in which an emitter must be seen. Blinks chain up by chance too. */
  private static final double LEAST_PRESENCE = 1.0 / 3;

  private final int[] rows;
  private int filled;

  private Track(int[] rows) {
    this.rows = rows;
  }

  /**
   * The emitters that are seen so many times, and that stay on for most of that while.
   *
   * @param first what {@link Linker#firstRows} found
   */
  public static List<Track> longOnes(Spots spots, Frames frames, int[] first, int leastRows) {
    int[] lengths = lengths(first);
    Track[] byFirstRow = new Track[first.length];
    List<Track> tracks = new ArrayList<>();
    for (int index = 0; index < frames.count(); index++) {
      for (int row : frames.rows(index)) {
        if (first[row] == row && lengths[row] >= leastRows) {
          byFirstRow[row] = new Track(new int[lengths[row]]);
          tracks.add(byFirstRow[row]);
        }
        Track track = byFirstRow[first[row]];
        if (track != null) {
          track.rows[track.filled++] = row;
        }
      }
    }
    tracks.removeIf(track -> track.size() < LEAST_PRESENCE * track.span(spots, frames));
    return tracks;
  }

  /** For each row, the number of rows of the emitter that is first seen in it. */
  static int[] lengths(int[] first) {
    int[] lengths = new int[first.length];
    Arrays.stream(first).forEach(row -> lengths[row]++);
    return lengths;
  }

  public int size() {
    return rows.length;
  }

  public int row(int index) {
    return rows[index];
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

  private int span(Spots spots, Frames frames) {
    return frames.indexOf(spots.frame(lastRow())) - frames.indexOf(spots.frame(rows[0])) + 1;
  }
}
