package org.offgrid.run;

import java.util.List;
import org.offgrid.table.Localization;

/** Takes a run's rows as they are found, so that a long movie need not be held in memory. */
public interface FrameSink {
  /** Called for every frame, counted from 1, in order and on the thread that started the run. */
  void accept(int frame, List<Localization> rows);
}
