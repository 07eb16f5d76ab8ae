package org.offgrid.background;

/** A fitted background in brief, from which that of a like frame can start. Immutable. */
public final class FittedSurface {
  /** Null if there was none. */
  final Structure structure;

  /** By plane: its level, and the one at which it alone would have had as much light. */
  final double[] levels;

  final double[] wholeLevels;

  /** By plane and cell: the mean counts of structure and surface together. */
  final double[][] counts;

  FittedSurface(Structure structure, double[] levels, double[] wholeLevels, double[][] counts) {
    this.structure = structure;
    this.levels = levels;
    this.wholeLevels = wholeLevels;
    this.counts = counts;
  }
}
