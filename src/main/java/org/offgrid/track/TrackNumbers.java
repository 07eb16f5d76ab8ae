package org.offgrid.track;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.offgrid.math.PointIndex;
import org.offgrid.table.Link;
import org.offgrid.table.Localization;

/**
 * Numbers the tracks in the order in which they begin, and joins their pieces across the borders of
 * tiles and blocks. Each row's {@link Link} tells where its fit saw the row before it.
 */
public final class TrackNumbers implements RowStage {
  /** A track's rows are at most so many frames apart. */
  public static final int LONGEST_LINK = LikelyLinks.GAP + 1;

  /** Two fits place one row within this many PSF widths of each other, beyond its uncertainty. */
  private static final double SAME_SPOT_WIDTHS = 0.3;

  private final int firstWanted;
  private final double width;
  private final TreeMap<Integer, PointIndex<Entry>> recent = new TreeMap<>();
  private long count;

  /** For a PSF of a width in nm. Tracks count from the first wanted frame. */
  public TrackNumbers(int firstWanted, double width) {
    this.firstWanted = firstWanted;
    this.width = width;
  }

  @Override
  public int lead() {
    return BlockFitter.MARGIN + LONGEST_LINK;
  }

  @Override
  public List<Localization> next(int frame, List<Localization> rows) {
    recent.headMap(frame - LONGEST_LINK).clear();
    List<Entry> entries = rows.stream().map(Entry::new).collect(Collectors.toList());
    List<Localization> numbered = new ArrayList<>();
    for (Entry entry : entries) {
      Entry earlier = earlierOf(entry.row);
      if (earlier != null) {
        earlier.isContinued = true;
        entry.number = earlier.number;
        Link theirs = earlier.row.link();
        Link own = entry.row.link();
        // A burst that an earlier block saw to this frame keeps the position found there.
        if (theirs.block < own.block && theirs.last >= frame && own.first <= earlier.row.frame()) {
          entry.row = entry.row.placedAs(earlier.row).linkedBy(theirs);
        }
      }
      entry.number = entry.number == 0 && frame >= firstWanted ? ++count : entry.number;
      numbered.add(entry.row.inTrack(entry.number).linkedBy(null));
    }
    recent.put(frame, new PointIndex<>(entries, entry -> entry.x, entry -> entry.y, width));
    numbered.sort(Comparator.comparingDouble(Localization::y));
    return numbered;
  }

  private Entry earlierOf(Localization row) {
    Localization seen = row.link().earlier;
    if (seen == null || !recent.containsKey(seen.frame())) {
      return null;
    }
    Entry nearest = null;
    double least = SAME_SPOT_WIDTHS * width + 3 * seen.uncertaintyXy();
    for (Entry entry : recent.get(seen.frame()).near(new Entry(seen))) {
      double distance = Math.hypot(entry.x - seen.x(), entry.y - seen.y());
      nearest = distance < least ? entry : nearest;
      least = Math.min(least, distance);
    }
    return nearest == null || nearest.isContinued ? null : nearest;
  }

  /** A row of a recent frame. */
  private static final class Entry {
    // As its own fit found it.
    final double x;
    final double y;

    Localization row;
    long number;
    boolean isContinued;

    Entry(Localization row) {
      this.row = row;
      x = row.x();
      y = row.y();
    }
  }
}
