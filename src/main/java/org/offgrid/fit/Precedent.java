package org.offgrid.fit;

import org.offgrid.background.FittedSurface;
import org.offgrid.solver.Seeds;

/** What the fit of a patch found, from which that of the next frame can start. Immutable. */
public final class Precedent {
  final FittedSurface surface;
  final Seeds seeds;

  Precedent(FittedSurface surface, Seeds seeds) {
    this.surface = surface;
    this.seeds = seeds;
  }
}
