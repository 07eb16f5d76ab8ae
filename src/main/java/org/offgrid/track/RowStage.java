package org.offgrid.track;

import java.util.List;
import org.offgrid.table.Localization;

/** A step that a run's rows pass through, frame by frame and in order. */
public interface RowStage {
  /** So many frames before the first wanted one must have passed through it. */
  int lead();

  /** By so many frames what it gives lags behind what it takes. */
  default int lag() {
    return 0;
  }

  /** Takes the rows of a frame counted from 1. */
  List<Localization> next(int frame, List<Localization> rows);
}
