package org.offgrid.postprocess;

import java.util.Optional;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.postprocess.drift.Drift;
import org.offgrid.table.Spots;
import org.offgrid.track.Linker;

/** Filters a table, corrects its drift and merges its repeats. Each step is off until it is set. */
public final class Postprocessing {
  /** In nm. */
  public static final double FIDUCIAL_STEP = 100;

  /** What the drift is measured on. */
  public enum DriftSource {
    LOCALIZATIONS,
    FIDUCIALS
  }

  private String filter;
  private DriftSource driftFrom;
  private double fiducialStep = FIDUCIAL_STEP;
  private boolean merge;
  private double mergeDistance = Double.NaN;
  private double mergeDepth = Double.NaN;
  private int mergeGap;
  private String keepMerged;

  /** The {@link Filter} that rows must pass. Null or blank for all. */
  public Postprocessing filter(String condition) {
    filter = condition;
    return this;
  }

  /** Null leaves the drift in. */
  public Postprocessing drift(DriftSource source) {
    driftFrom = source;
    return this;
  }

  /** How far a fiducial may move between frames, in nm. */
  public Postprocessing fiducialStep(double step) {
    fiducialStep = step;
    return this;
  }

  public Postprocessing merge(boolean isOn) {
    merge = isOn;
    return this;
  }

  /** How far apart repeats may be, in nm. NaN follows from the rows' uncertainties. */
  public Postprocessing mergeWithin(double lateral, double axial) {
    mergeDistance = lateral;
    mergeDepth = axial;
    return this;
  }

  /** For how many frames a molecule may be dark between repeats. */
  public Postprocessing mergeGap(int frames) {
    mergeGap = frames;
    return this;
  }

  /** The {@link Filter} that merged rows must pass. Null or blank for all. */
  public Postprocessing keepMerged(String condition) {
    keepMerged = condition;
    return this;
  }

  /**
   * Changes the table in place; {@link Spots#copy} keeps the original. A fault in a condition is
   * found before any work. Returns the drift that was subtracted.
   */
  public Optional<Drift> apply(Spots spots, Progress progress) {
    check(spots);
    Optional<Drift> drift = Optional.empty();
    // Fiducials are followed before the filter, which may well be meant to remove them.
    if (driftFrom == DriftSource.FIDUCIALS) {
      drift = Drift.fromFiducials(spots, fiducialStep, progress);
    }
    Filter.apply("filter", filter, spots.table());
    if (driftFrom == DriftSource.LOCALIZATIONS) {
      drift = Drift.fromLocalizations(spots, progress);
    }
    drift.ifPresent(found -> found.subtractFrom(spots));
    if (merge) {
      Merging.apply(spots, new Linker(spots, mergeDistance, mergeDepth, mergeGap, false), progress);
      Filter.apply("keepMerged", keepMerged, spots.table());
    }
    return drift;
  }

  /** Rehearses the conditions on a table with the same columns and no rows. */
  private void check(Spots spots) {
    Spots empty = spots.select(new int[0]);
    Filter.apply("filter", filter, empty.table());
    if (merge) {
      Merging.addDetections(empty.table());
      Filter.apply("keepMerged", keepMerged, empty.table());
    } else if (!Filter.isBlank(keepMerged)) {
      throw new InputException("keepMerged needs merge=true. Otherwise use filter.");
    }
  }
}
