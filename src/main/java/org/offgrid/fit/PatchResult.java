package org.offgrid.fit;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.offgrid.background.Trouble;
import org.offgrid.solver.StopReason;
import org.offgrid.table.Localization;

/** What the fit of one patch gave. */
public final class PatchResult {
  public final List<Localization> rows = new ArrayList<>();
  public final Set<Trouble> troubles = EnumSet.noneOf(Trouble.class);
  public StopReason reason = StopReason.TOLERANCE;

  // In camera units, with and without the spots. Null unless they were asked for.
  public float[] model;
  public float[] background;
}
