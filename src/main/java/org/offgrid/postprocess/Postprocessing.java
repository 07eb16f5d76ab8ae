package org.offgrid.postprocess;

import java.util.Arrays;
import java.util.BitSet;
import java.util.IntSummaryStatistics;
import java.util.Optional;
import java.util.stream.IntStream;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.postprocess.drift.Drift;
import org.offgrid.table.Spots;
import org.offgrid.table.Table;
import org.offgrid.track.NearLinks;
import org.offgrid.track.Tracks;

/** Filters a table, corrects its drift, measures its tracks and merges its repeats. */
public final class Postprocessing {
  /** In nm. */
  public static final double FIDUCIAL_STEP = 100;

  /** What the drift is measured on. */
  public enum DriftSource {
    LOCALIZATIONS,
    FIDUCIALS
  }

  /** The {@link Filter} that rows must pass. Null or blank for all. */
  public final String filter;

  /** Null leaves the drift in. */
  public final DriftSource driftFrom;

  public final boolean merge;

  /** How far a fiducial may move between frames, in nm. */
  public double fiducialStep = FIDUCIAL_STEP;

  // How far apart repeats may be, in nm. NaN follows from the rows' uncertainties.
  public double mergeDistance = Double.NaN;
  public double mergeDepth = Double.NaN;

  /** For how many frames a molecule may be dark between repeats. */
  public int mergeGap;

  /** The {@link Filter} that merged rows must pass. Null or blank for all. */
  public String keepMerged;

  /** Whether the rows need tracks, and those are measured. */
  public boolean tracks;

  /**
   * The {@link Filter} on the table of tracks that a row's track must pass. Null or blank for all.
   */
  public String trackCondition;

  /** In seconds. NaN takes it from the table, if that has times. */
  public double frameTime = Double.NaN;

  /** Null adds no heights above one. */
  public Surface surface;

  public NearestRows nearest = NearestRows.NONE;

  /** Where rows are kept, once the drift is out. Null for everywhere. */
  public Outline region;

  /** The x and y in nm of the fiducials to follow, in turn. Empty follows all. */
  public double[] fiducialAt = new double[0];

  /** What {@link #apply} has subtracted. */
  public Optional<Drift> drift = Optional.empty();

  /** The first and the last frame that it saw. */
  public int[] movie;

  /** The {@link Filter} that rows must pass after all other steps. Null or blank for all. */
  public String keepLast;

  /** What {@link #apply} has measured of the tracks, or null. */
  public Table trackTable;

  public Postprocessing(String filter, DriftSource driftFrom, boolean merge) {
    this.filter = filter;
    this.driftFrom = driftFrom;
    this.merge = merge;
  }

  /** Whether rows are changed, and not just left out. */
  public boolean changesRows() {
    return driftFrom != null
        || merge
        || needsTracks()
        || surface != null
        || nearest != NearestRows.NONE
        || !Filter.isBlank(keepLast);
  }

  private boolean needsTracks() {
    return tracks || !Filter.isBlank(trackCondition);
  }

  /**
   * Changes the table in place; {@link Spots#copy} keeps the original. A fault in a condition is
   * found before any work. Returns the drift that was subtracted.
   */
  public Optional<Drift> apply(Spots spots, Progress progress) {
    measureMovie(spots);

    // The surface drifts along with the rows, so it is subtracted before the drift.
    if (surface != null) {
      surface.subtractFrom(spots, progress);
    }
    check(spots);
    // Fiducials are followed before the filter, which may well be meant to remove them.
    if (driftFrom == DriftSource.FIDUCIALS) {
      drift = Drift.fromFiducials(spots, fiducialStep, fiducialAt, progress);
    }
    Filter.apply("filter", filter, spots.table());
    if (driftFrom == DriftSource.LOCALIZATIONS) {
      drift = Drift.fromLocalizations(spots, progress);
    }
    drift.ifPresent(found -> found.subtractFrom(spots));
    if (needsTracks()) {
      measureTracks(spots, progress);
    }
    if (merge) {
      Merging.apply(
          spots, new NearLinks(spots, mergeDistance, mergeDepth, mergeGap, false), progress);
      Filter.apply("keepMerged", keepMerged, spots.table());
    }
    finish(spots, progress);
    if (region != null) {
      crop(spots, progress);
    }
    return drift;
  }

  /** Notes the frames and their time, as {@link #apply} does. */
  public void measureMovie(Spots spots) {
    IntSummaryStatistics frames =
        IntStream.range(0, spots.size()).map(spots::frame).summaryStatistics();
    movie = spots.size() == 0 ? new int[] {1, 0} : new int[] {frames.getMin(), frames.getMax()};
    frameTime = Double.isNaN(frameTime) ? TrackTable.frameTime(spots) : frameTime;
  }

  private void crop(Spots spots, Progress progress) {
    int[] inside = region.select(spots, IntStream.range(0, spots.size()).toArray());
    progress.inform(region.describe(spots, inside));
    BitSet kept = new BitSet();
    Arrays.stream(inside).forEach(kept::set);
    spots.table().retain(kept);
  }

  private void finish(Spots spots, Progress progress) {
    if (nearest != NearestRows.NONE) {
      nearest.measure(spots, progress);
    }
    Filter.apply("keepLast", keepLast, spots.table());
  }

  private void measureTracks(Spots spots, Progress progress) {
    Tracks all = Tracks.of(spots, progress);
    trackTable = TrackTable.of(spots, all, frameTime, movie);
    BitSet passing = new BitSet();
    BitSet rows = new BitSet();
    for (int index : Filter.rows("trackCondition", trackCondition, trackTable)) {
      passing.set(index);
      all.get(index).rows().forEach(rows::set);
    }
    trackTable.retain(passing);
    spots.table().retain(rows);
  }

  /** Rehearses the conditions on a table with the same columns and no rows. */
  private void check(Spots spots) {
    Spots empty = spots.select(new int[0]);
    Filter.apply("filter", filter, empty.table());
    if (needsTracks()) {
      measureTracks(empty, Progress.SILENT);
    }
    if (merge) {
      Merging.addDetections(empty.table());
      Filter.apply("keepMerged", keepMerged, empty.table());
    } else if (!Filter.isBlank(keepMerged)) {
      throw new InputException("keepMerged needs merge=true. Otherwise use filter.");
    }
    finish(empty, Progress.SILENT);
  }
}
