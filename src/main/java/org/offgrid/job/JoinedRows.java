package org.offgrid.job;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.offgrid.InputException;
import org.offgrid.track.TrackNumbers;

/**
 * Gives the rows of a movie's parts the ids and tracks that they have in one table. Parts may
 * overlap.
 */
final class JoinedRows {
  long count;

  /** Negative if there is none. */
  private final int trackColumn;

  /** The frame and the track of the last rows that were passed on. */
  private final Deque<long[]> recent = new ArrayDeque<>();

  /** For the tracks of this part that may go on: the last frame, and the number in the whole. */
  private final Map<Long, long[]> tracks = new LinkedHashMap<>(16, 0.75f, true);

  private Iterator<long[]> repeated;
  private int lastFrame;
  private long trackCount;

  JoinedRows(String header) {
    trackColumn = Arrays.asList(header.split(",")).indexOf("\"track\"");
  }

  /** Empty for a row that the part before had too. */
  Optional<String> renumber(String row) {
    if (trackColumn < 0) {
      return Optional.of(++count + row.substring(row.indexOf(',')));
    }
    String[] cells = row.split(",", -1);
    long frame = Long.parseLong(cells[1]);
    long own = Long.parseLong(cells[trackColumn]);
    Iterator<long[]> oldest = tracks.values().iterator();
    while (oldest.hasNext() && oldest.next()[0] < frame - TrackNumbers.LONGEST_LINK) {
      oldest.remove();
    }
    if (frame <= lastFrame) {
      if (!repeated.hasNext()) {
        throw new InputException(
            "Two parts differ in the frames that they share. Delete the parts, and use one Java on all nodes.");
      }
      tracks.put(own, repeated.next());
      return Optional.empty();
    }
    long[] entry = {frame, tracks.containsKey(own) ? tracks.get(own)[1] : ++trackCount};
    tracks.put(own, entry);
    recent.add(entry);
    forgetUpTo(frame - TrackNumbers.LONGEST_LINK);
    cells[0] = Long.toString(++count);
    cells[trackColumn] = Long.toString(entry[1]);
    return Optional.of(String.join(",", cells));
  }

  /** Call after each part, with its last frame. */
  void endPart(int frame) {
    lastFrame = frame;
    tracks.clear();
    forgetUpTo(frame - TrackNumbers.LONGEST_LINK);
    repeated = new ArrayList<>(recent).iterator();
  }

  private void forgetUpTo(long frame) {
    while (!recent.isEmpty() && recent.peek()[0] <= frame) {
      recent.remove();
    }
  }
}
