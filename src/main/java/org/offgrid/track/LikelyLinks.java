package org.offgrid.track;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.offgrid.table.Channels;
import org.offgrid.table.Frames;
import org.offgrid.table.Spots;

/**
 * Prices a link by the odds that the track before it and the one after it are one emitter, against
 * one that ends and another that begins. Each track has a belief about its own step size and its
 * {@link Trait}s. The later one's comes from the links of the round before.
 */
final class LikelyLinks implements Linker.Rule {
  static final int ROUNDS = 4;

  /** After so many it has used gaps and traits, and the rest only mends where tracks cross. */
  static final int FEWEST_ROUNDS = 2;

  /** For how many frames an emitter may be dark. */
  static final int GAP = 2;

  /**
   * The chance that an emitter changes its step size from one frame to the next, as when it docks.
   */
  private static final double SWITCHING = 0.01;

  private final Spots spots;
  private final Mobility mobility;
  private final Channels channels;
  private final List<Trait> traits;
  private final int sizes;
  private final int length;
  private final int gap;

  /**
   * By row, the belief from it and the later rows of its track: each step size's chance, and then
   * the traits.
   */
  private final float[][] futures;

  private final double[] densities;

  /** The chance that an emitter is dark in a frame, and that it ends. */
  private final double dark;

  private final double ending;
  private boolean isFresh;

  /** With no links yet, it goes by the steps between successive frames alone. */
  LikelyLinks(Spots spots, Frames frames, Mobility mobility, int[] previous) {
    this.spots = spots;
    this.mobility = mobility;
    channels = new Channels(spots.table());
    traits =
        previous == null ? Collections.emptyList() : Trait.of(spots, mobility.precision, previous);
    sizes = mobility.shares.length;
    length = sizes + 2 * traits.size();
    gap = previous == null ? 0 : GAP;
    densities = new double[sizes];
    futures = new float[spots.size()][];
    lookAhead(frames, previous);
    int gaps = 0;
    if (previous != null) {
      double[] counts = new double[sizes];
      for (int row = 0; row < previous.length; row++) {
        int apart = previous[row] < 0 ? 0 : spots.frame(row) - spots.frame(previous[row]);
        gaps += apart > 1 ? 1 : 0;
        for (int k = 0; k < sizes && apart == 1; k++) {
          counts[k] += futures[previous[row]][k];
        }
      }
      mobility.count(
          counts,
          spots.size() - (frames.count() == 0 ? 0 : frames.rows(frames.count() - 1).length));
      lookAhead(frames, previous);
    }
    double missing = 1 - mobility.lasting();
    dark =
        gap == 0
            ? 0
            : Math.min(
                missing / 2, gaps == 0 ? mobility.lasting() / 10 : (double) gaps / spots.size());
    ending = missing - dark;
  }

  @Override
  public double reach() {
    return mobility.reach(gap + 1);
  }

  @Override
  public int lookahead() {
    return isFresh ? 1 : gap + 1;
  }

  @Override
  public Linker.Trail start(int row) {
    return new Past(row);
  }

  private void lookAhead(Frames frames, int[] previous) {
    Arrays.fill(futures, null);
    for (int index = frames.count() - 1; index >= 0; index--) {
      for (int row : frames.rows(index)) {
        futures[row] = futures[row] == null ? learn(ignorance(), -1, row) : futures[row];
        if (previous != null && previous[row] >= 0) {
          futures[previous[row]] = learn(futures[row].clone(), row, previous[row]);
        }
      }
    }
  }

  private float[] ignorance() {
    float[] belief = new float[length];
    for (int k = 0; k < sizes; k++) {
      belief[k] = (float) mobility.shares[k];
    }
    for (int i = 0; i < traits.size(); i++) {
      traits.get(i).forget(belief, sizes + 2 * i);
    }
    return belief;
  }

  /** Takes a row into a belief whose last row is another, or -1. Returns the belief. */
  private float[] learn(float[] belief, int last, int row) {
    if (last >= 0) {
      mobility.densities(spots, last, row, densities);
      double total = Double.MIN_NORMAL;
      for (int k = 0; k < sizes; k++) {
        densities[k] *= belief[k];
        total += densities[k];
      }
      for (int k = 0; k < sizes; k++) {
        belief[k] =
            (float) ((1 - SWITCHING) * densities[k] / total + SWITCHING * mobility.shares[k]);
      }
    }
    for (int i = 0; i < traits.size(); i++) {
      traits
          .get(i)
          .learn(
              belief,
              sizes + 2 * i,
              row,
              last < 0 ? 0 : Math.abs(spots.frame(row) - spots.frame(last)));
    }
    return belief;
  }

  /** A track up to its last row. */
  private final class Past implements Linker.Trail {
    private final float[] belief;
    private int last;

    Past(int row) {
      belief = learn(ignorance(), -1, row);
      last = row;
    }

    @Override
    public double place(int axis) {
      return spots.axis(axis).get(last);
    }

    @Override
    public int gap() {
      return gap;
    }

    @Override
    public double cost(int row) {
      if (!channels.areSame(row, last)) {
        return 0;
      }
      int frames = spots.frame(row) - spots.frame(last);
      float[] future = futures[row];
      mobility.densities(spots, last, row, densities);
      double step = 0;
      for (int k = 0; k < sizes; k++) {
        step += densities[k] * belief[k] * future[k] / mobility.shares[k];
      }
      // As many emitters begin as end.
      double odds =
          mobility.lasting()
              * Math.pow(dark, frames - 1)
              * step
              / (ending * ending * mobility.density);
      for (int i = 0; i < traits.size() && odds > Mobility.RAREST; i++) {
        odds *= traits.get(i).odds(belief, sizes + 2 * i, future, sizes + 2 * i, frames);
      }
      return odds > 1 ? -Math.log(odds) : 0;
    }

    @Override
    public void add(int row) {
      learn(belief, last, row);
      last = row;
    }
  }

  /** Keeps what the links have taught of all emitters, and goes by the past of each alone. */
  void forgetLinks(Frames frames) {
    isFresh = true;
    lookAhead(frames, null);
  }
}
