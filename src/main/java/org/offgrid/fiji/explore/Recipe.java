package org.offgrid.fiji.explore;

import org.offgrid.Progress;
import org.offgrid.postprocess.Filter;
import org.offgrid.postprocess.Postprocessing;
import org.offgrid.table.Spots;

/** What the user has set in the window, as Postprocess takes it. Immutable. */
final class Recipe {
  static final Recipe NONE = new Recipe("", false, false);

  /** Blank for all rows. */
  final String filter;

  final boolean drift;
  final boolean merge;

  Recipe(String filter, boolean drift, boolean merge) {
    this.filter = filter;
    this.drift = drift;
    this.merge = merge;
  }

  /** Whether rows are changed, and not just left out. */
  boolean hasSteps() {
    return drift || merge;
  }

  int[] passing(Spots spots) {
    return Filter.rows("The condition", filter, spots.table());
  }

  /** Changes the table, and reports the drift that was found. */
  Spots applyTo(Spots spots, Progress progress) {
    new Postprocessing()
        .filter(filter)
        .drift(drift ? Postprocessing.DriftSource.LOCALIZATIONS : null)
        .merge(merge)
        .apply(spots, progress)
        .ifPresent(found -> progress.inform(found.toString()));
    return spots;
  }

  /** Adds Postprocess's keys. */
  MacroCall describe(MacroCall call) {
    return call.text("filter", filter).flag("drift", drift).flag("merge", merge);
  }
}
