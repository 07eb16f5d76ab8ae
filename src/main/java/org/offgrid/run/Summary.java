package org.offgrid.run;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.offgrid.setup.Settings;
import org.offgrid.solver.StopReason;

/** How a run went. */
public final class Summary {
  private final Settings setup;
  private final int framesDone;
  private final long localizationCount;
  private final List<String> warnings;
  private final StopReason stopReason;

  Summary(
      Settings setup,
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
  public Settings setup() {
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
