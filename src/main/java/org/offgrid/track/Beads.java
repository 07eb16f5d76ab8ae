package org.offgrid.track;

import java.util.BitSet;
import java.util.List;
import org.offgrid.Progress;
import org.offgrid.math.Quantiles;
import org.offgrid.table.Frames;
import org.offgrid.table.Spots;

/**
 * The emitters that stay on far longer than the typical one, such as beads and dirt. The pairs of
 * their rows outnumber those of all molecules, so they would take over any correlation.
 */
public final class Beads {
  /** In nm: how far one may seem to move between frames. */
  private static final double STEP = 75;

  private static final int LEAST_ROWS = 20;
  private static final double LEAST_SHARE_OF_FRAMES = 0.025;
  private static final int TIMES_THE_TYPICAL = 10;

  private final BitSet rows = new BitSet();
  private final int count;

  public Beads(Spots spots, Frames frames, Progress progress) {
    Tracks all =
        Linker.within(
            new NearLinks(spots, STEP, Double.POSITIVE_INFINITY, Track.GAP, true),
            frames,
            progress);
    double typical = Quantiles.of(all.count(), all::length).median();
    double least = Math.max(TIMES_THE_TYPICAL * typical, LEAST_SHARE_OF_FRAMES * frames.count());
    List<Track> tracks = all.longOnes(spots, frames, Math.max(LEAST_ROWS, (int) least));
    count = tracks.size();
    for (Track track : tracks) {
      for (int i = 0; i < track.size(); i++) {
        rows.set(track.row(i));
      }
    }
  }

  public int rowCount() {
    return rows.cardinality();
  }

  public boolean holds(int row) {
    return rows.get(row);
  }

  @Override
  public String toString() {
    return count == 1
        ? "the " + rowCount() + " rows of an emitter that stays on, such as a bead"
        : "the " + rowCount() + " rows of " + count + " emitters that stay on, such as beads";
  }
}
