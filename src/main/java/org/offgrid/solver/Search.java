package org.offgrid.solver;

import java.util.List;
import org.offgrid.image.Box;

/** The coarse search of OP-COMP: where an atom correlates best with the residual. */
public interface Search {
  /**
   * Adds the local maxima of the normalized correlation, {@code <score, atom> / |atom|} in the
   * term's weighted norm. Rough values do, since the solver refines and judges each peak.
   *
   * @param region the measurements on which the peaks' atoms are centred
   * @param floor the least correlation of interest
   */
  void findPeaks(DataTerm term, Box region, double floor, List<Peak> peaks);

  /** The share of a peak's correlation that it is sure to see. */
  default double leastShare() {
    return 0.85;
  }
}
