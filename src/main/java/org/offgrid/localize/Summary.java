package org.offgrid.localize;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.offgrid.solver.StopReason;

/** How a run went. */
public final class Summary {
  private final Setup setup;
  private final int framesDone;
  private final long localizationCount;
  private final List<String> warnings;
  private final StopReason stopReason;

  Summary(
      Setup setup,
      int framesDone,
      long localizationCount,
      List<String> warnings,
      StopReason stopReason) {
    this.setup = setup;
    this.framesDone = framesDone;
    this.localizationCount = localizationCount;
    this.warnings = Collections.unmodifiableList(new ArrayList<>(warnings));
    this.stopReason = stopReason;
  }

  /** The setup as it was used, with the values that were estimated. */
  public Setup setup() {
    return setup;
  }

  public int framesDone() {
    return framesDone;
  }

  public long localizationCount() {
    return localizationCount;
  }

  public List<String> warnings() {
    return warnings;
  }

  public StopReason stopReason() {
    return stopReason;
  }

  public boolean isCanceled() {
    return stopReason == StopReason.CANCELED;
  }
}
