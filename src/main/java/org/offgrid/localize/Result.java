package org.offgrid.localize;

import java.util.Collections;
import java.util.List;
import org.offgrid.run.Summary;
import org.offgrid.solver.StopReason;
import org.offgrid.table.Localization;

/** What {@link Localizer} found. Immutable. */
public final class Result {
  private final List<Localization> localizations;
  private final Summary summary;

  Result(List<Localization> localizations, Summary summary) {
    this.localizations = Collections.unmodifiableList(localizations);
    this.summary = summary;
  }

  /** By frame, and within a frame from top to bottom. */
  public List<Localization> localizations() {
    return localizations;
  }

  /** The setup as it was used, with the values that were estimated. */
  public Setup setup() {
    return Setup.of(summary.setup());
  }

  /** Reasons to doubt the numbers, each with its likely cause. Empty if all is well. */
  public List<String> warnings() {
    return summary.warnings();
  }

  public StopReason stopReason() {
    return summary.stopReason();
  }
}
