package org.offgrid.track;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.offgrid.Progress;
import org.offgrid.table.Column;
import org.offgrid.table.Frames;
import org.offgrid.table.Spots;
import org.offgrid.table.Table;
import org.offgrid.text.Names;

/** The tracks of a table's rows, in the order in which they begin. Each row is in one. */
public final class Tracks {
  /** Track after track, each in order of frame. */
  private final int[] rows;

  private final int[] starts;
  private final int[] indices;

  /** Takes for each row the one before it in its track, or -1. */
  Tracks(Frames frames, int[] previous) {
    indices = new int[previous.length];
    int[] lengths = new int[previous.length + 1];
    int count = 0;
    for (int index = 0; index < frames.count(); index++) {
      for (int row : frames.rows(index)) {
        indices[row] = previous[row] < 0 ? count++ : indices[previous[row]];
        lengths[indices[row] + 1]++;
      }
    }
    starts = Arrays.copyOf(lengths, count + 1);
    Arrays.parallelPrefix(starts, Integer::sum);
    rows = new int[previous.length];
    int[] next = starts.clone();
    for (int index = 0; index < frames.count(); index++) {
      for (int row : frames.rows(index)) {
        rows[next[indices[row]]++] = row;
      }
    }
  }

  /** Those of the table's column. If it has none, its rows are linked and it gets one. */
  public static Tracks of(Spots spots, Progress progress) {
    Frames frames = new Frames(spots);
    return listedIn(spots, frames)
        .orElseGet(
            () -> {
              if (!spots.hasFrames()) {
                throw spots.table().error("tracks need a frame column.");
              }
              Tracks linked = Linker.byLikelihood(spots, frames, progress);
              spots
                  .table()
                  .with(
                      "track",
                      Arrays.stream(linked.indices).mapToDouble(index -> index + 1).toArray());
              progress.inform(
                  "The rows were linked into " + Names.count(linked.count(), "track") + ".");
              return linked;
            });
  }

  /** Ours, TrackMate's or trackpy's. Null if there is none. */
  public static Column column(Table table) {
    return Stream.of("track", "track_id", "particle")
        .map(table::lookUp)
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  /** As the table's own column has them. A row with no number there is a track of its own. */
  public static Optional<Tracks> listedIn(Spots spots, Frames frames) {
    Column column = column(spots.table());
    if (column == null) {
      return Optional.empty();
    }
    int[] previous = new int[spots.size()];
    Map<Double, Integer> last = new HashMap<>();
    for (int index = 0; index < frames.count(); index++) {
      for (int row : frames.rows(index)) {
        Integer before = column.get(row) >= 0 ? last.put(column.get(row), row) : null;
        previous[row] = before == null ? -1 : before;
      }
    }
    return Optional.of(new Tracks(frames, previous));
  }

  public int count() {
    return starts.length - 1;
  }

  public int length(int index) {
    return starts[index + 1] - starts[index];
  }

  public Track get(int index) {
    return new Track(Arrays.copyOfRange(rows, starts[index], starts[index + 1]));
  }

  /** For each row, the one before it in its track, or -1. */
  public int[] previousRows() {
    int[] previous = new int[rows.length];
    for (int i = 0; i < rows.length; i++) {
      previous[rows[i]] = i == starts[indices[rows[i]]] ? -1 : rows[i - 1];
    }
    return previous;
  }

  /** For each row, the first of its track. */
  public int[] firstRows() {
    return Arrays.stream(indices).map(index -> rows[starts[index]]).toArray();
  }

  /** The emitters that are seen so many times, and that stay on for most of that while. */
  public List<Track> longOnes(Spots spots, Frames frames, int leastRows) {
    return IntStream.range(0, count())
        .filter(index -> length(index) >= leastRows)
        .mapToObj(this::get)
        .filter(track -> track.isMostlyOn(spots, frames))
        .collect(Collectors.toList());
  }
}
