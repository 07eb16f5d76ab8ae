package org.offgrid.fit;

import java.util.List;
import org.offgrid.background.Baseline;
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

  /** Has the next fits start from the background of another frame, or from their own if null. */
  default void startFrom(Baseline baseline) {}

  /** What the last patch's background tells of later frames'. May be null. */
  default Baseline baseline() {
    return null;
  }

  /** Adds the spots of the last patch, in the whole image's coordinates. */
  void report(int frame, List<Localization> rows);

  /** What the last fit expects at a measurement of its patch, in camera units. */
  double modelAt(int index);
}
