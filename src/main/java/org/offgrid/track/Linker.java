package org.offgrid.track;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.offgrid.Progress;
import org.offgrid.math.Assignment;
import org.offgrid.math.PointGrid;
import org.offgrid.table.Frames;
import org.offgrid.table.Spots;

/**
 * Links the rows that show one emitter in successive frames. Before each frame it cuts the links
 * that reach into it or beyond, and makes them anew by optimal assignment. A {@link Rule} prices
 * them.
 */
public final class Linker {
  static final int MOST_PER_CELL = 64;

  private final Spots spots;
  private final Frames frames;

  /** For each row, the one before it in its track, or -1. */
  private final int[] previous;

  /** What a link costs. */
  interface Rule {
    /** In nm. No longer link is considered. */
    double reach();

    /** How many frames after a cut compete for the tracks before it. */
    default int lookahead() {
      return 1;
    }

    Trail start(int row);
  }

  /** A track up to some frame. */
  interface Trail {
    /** Where it expects its emitter along x (axis 0) or y. */
    double place(int axis);

    /** For how many frames it may be dark. */
    int gap();

    /** Negative for a row that had better continue it than start a track. */
    double cost(int row);

    void add(int row);
  }

  /** Starts with no links. */
  Linker(Spots spots, Frames frames) {
    this.spots = spots;
    this.frames = frames;
    previous = new int[spots.size()];
    Arrays.fill(previous, -1);
  }

  /**
   * Follows emitters by likelihood, with what the table itself tells of their steps and brightness.
   */
  public static Tracks byLikelihood(Spots spots, Frames frames, Progress progress) {
    return byLikelihood(spots, frames, LikelyLinks.ROUNDS, progress);
  }

  static Tracks byLikelihood(Spots spots, Frames frames, int rounds, Progress progress) {
    Linker linker = new Linker(spots, frames);
    Mobility mobility = new Mobility(spots, frames);
    for (int round = 0; round < rounds; round++) {
      LikelyLinks rule =
          new LikelyLinks(spots, frames, mobility, round == 0 ? null : linker.previous);
      // The first links had no gaps, and what that has spoiled no single cut can mend.
      if (round == 1) {
        Arrays.fill(linker.previous, -1);
        rule.forgetLinks(frames);
      }
      linker.sweep(rule, progress);
    }
    return new Tracks(frames, linker.previous);
  }

  /** Links the rows that lie within some reach. */
  public static Tracks within(NearLinks reach, Frames frames, Progress progress) {
    Linker linker = new Linker(reach.spots, frames);
    linker.sweep(reach, progress);
    return new Tracks(frames, linker.previous);
  }

  private void sweep(Rule rule, Progress progress) {
    List<Head> heads = new ArrayList<>();
    for (int index = 0; index < frames.count(); index++) {
      progress.step(index, frames.count());
      long number = frames.number(index);
      heads.removeIf(head -> number - spots.frame(head.row) - 1 > head.trail.gap());
      int[] rows = frames.rows(index);
      int[] tails = cutBefore(index, rule.lookahead());
      Assignment assignment = assign(heads, tails, rule.reach());
      for (int i = 0; i < tails.length; i++) {
        Head head = assignment.columnOf(i) < 0 ? null : heads.get(assignment.columnOf(i));
        previous[tails[i]] = head == null ? -1 : head.row;
        if (i < rows.length && head == null) {
          heads.add(new Head(rule.start(rows[i]), rows[i]));
        } else if (i < rows.length) {
          head.trail.add(rows[i]);
          head.row = rows[i];
        }
      }
    }
  }

  /** The rows with which tracks go on after the cut. Those of its own frame come first. */
  private int[] cutBefore(int index, int lookahead) {
    long number = frames.number(index);
    IntStream.Builder tails = IntStream.builder();
    for (int i = index; i < frames.count() && frames.number(i) < number + lookahead; i++) {
      for (int row : frames.rows(i)) {
        if (previous[row] < 0 || spots.frame(previous[row]) < number) {
          tails.add(row);
        }
      }
    }
    return tails.build().toArray();
  }

  private Assignment assign(List<Head> heads, int[] tails, double reach) {
    PointGrid grid = new PointGrid(heads.size(), reach);
    for (int i = 0; i < heads.size(); i++) {
      grid.add(i, heads.get(i).trail.place(0), heads.get(i).trail.place(1));
    }
    Assignment assignment =
        new Assignment(
            tails.length,
            heads.size(),
            0,
            (tail, visitor) -> {
              int row = tails[tail];
              for (int i = grid.search(spots.x(row), spots.y(row), MOST_PER_CELL) - 1;
                  i >= 0;
                  i--) {
                Head head = heads.get(grid.found(i));
                boolean isOpen =
                    (long) spots.frame(row) - spots.frame(head.row) - 1 <= head.trail.gap();
                double cost = isOpen ? head.trail.cost(row) : 0;
                if (cost < 0) {
                  visitor.edge(grid.found(i), cost);
                }
              }
            });
    IntStream.range(0, tails.length).forEach(assignment::add);
    return assignment;
  }

  /** A track that may go on, with its last row. */
  private static final class Head {
    final Trail trail;
    int row;

    Head(Trail trail, int row) {
      this.trail = trail;
      this.row = row;
    }
  }
}
