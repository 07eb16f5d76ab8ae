package org.offgrid.run;

import org.offgrid.Progress;
import org.offgrid.table.RunColumns;

/** A localization that is ready to run: of one view, or of all. */
public interface Localizing {
  RunColumns columns();

  /** Runs to the end, or until canceled. The frames that the sink has taken are complete. */
  Summary execute(Progress progress, FrameSink sink);
}
