package org.offgrid.fit;

import java.util.List;
import org.offgrid.background.LearnedBackground;
import org.offgrid.background.Trouble;
import org.offgrid.movie.Patch;
import org.offgrid.solver.Monitor;
import org.offgrid.solver.StopReason;
import org.offgrid.table.Localization;

/** Fits patches of one size, one after the other, on one thread. */
public interface Fitter {
  /** Finds the spots of a patch, which replace those of the last one. */
  StopReason fit(Patch patch, Monitor monitor);

  /**
   * The same, for a fitter that follows emitters into the same patch of the sweeps before and
   * after. Either of those may be null.
   */
  default StopReason fitBetween(Patch earlier, Patch patch, Patch later, Monitor monitor) {
    return fit(patch, monitor);
  }

  /** Adds the spots of the last patch, in the whole image's coordinates. */
  void report(int frame, List<Localization> rows);

  /** Has the next fits start from what other frames have shown of the background. */
  default void startFrom(LearnedBackground learned) {}

  /** What the last fit found. Null if no fit can start from that. */
  default Precedent precedent() {
    return null;
  }

  /** Has the next fit, and only that, start from what another found. Null starts afresh. */
  default void resume(Precedent precedent) {}

  /** What the last fit expects of each measurement of its patch, in camera units. */
  float[] model();

  /** The same without the spots. */
  float[] background();

  /** Of the last fit. */
  default Trouble trouble() {
    return Trouble.NONE;
  }
}
