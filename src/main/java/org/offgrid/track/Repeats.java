package org.offgrid.track;

import java.util.Optional;
import java.util.stream.IntStream;
import org.offgrid.table.Column;
import org.offgrid.table.Frames;
import org.offgrid.table.Spots;

/**
 * The rows that repeat the position of a burst which was fitted as one, and so are no new
 * measurement. They have its track, its place and its uncertainty.
 */
public final class Repeats {
  /** For each row, the first of its burst. Null if the table has none. */
  private final int[] first;

  public Repeats(Spots spots, Frames frames) {
    Column errors = spots.uncertainty(0);
    Optional<Tracks> listed = errors == null ? Optional.empty() : Tracks.listedIn(spots, frames);
    int[] rows = listed.isPresent() ? IntStream.range(0, spots.size()).toArray() : null;
    int repeats = 0;
    for (int index = 0; listed.isPresent() && index < listed.get().count(); index++) {
      Track track = listed.get().get(index);
      for (int i = 1; i < track.size(); i++) {
        int row = track.row(i);
        int before = track.row(i - 1);
        if (errors.get(row) == errors.get(before)
            && Math.hypot(spots.x(row) - spots.x(before), spots.y(row) - spots.y(before))
                < errors.get(row) / 100) {
          rows[row] = rows[before];
          repeats++;
        }
      }
    }
    first = repeats > 0 ? rows : null;
  }

  public boolean holds(int row) {
    return firstOf(row) != row;
  }

  /** The row that a row repeats, or else itself. */
  public int firstOf(int row) {
    return first == null ? row : first[row];
  }
}
