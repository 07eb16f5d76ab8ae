package org.offgrid.background;

/**
 * Sizes up the difference between two backgrounds by what it does to a spot: in standard deviations
 * of its amplitude. All arrays are by plane and cell.
 */
final class Shifts {
  /** A change all over the patch counts this many times its size: it goes on, round after round. */
  private static final double WIDESPREAD = 4;

  /** The pixels that a spot's amplitude rests on. */
  final double spotArea;

  private final double spotCells;
  private final double pedestal;

  /** For a PSF whose width is given in pixels. */
  Shifts(double sigma, double cellArea, double pedestal) {
    spotArea = 4 * Math.PI * sigma * sigma;
    spotCells = spotArea / cellArea;
    this.pedestal = pedestal;
  }

  /** In one cell, or all over the patch. */
  double largest(double[][] first, double[][] second, double[][] information) {
    double largest = 0;
    for (int i = 0; i < first[0].length; i++) {
      double squares = 0;
      for (int plane = 0; plane < first.length; plane++) {
        double change = first[plane][i] - second[plane][i];
        squares += change * change * information[plane][i];
      }
      largest = squares > largest ? squares : largest;
    }
    return Math.max(Math.sqrt(largest * spotCells), widespread(first, second, information));
  }

  /** By the root mean square over the cells. */
  double widespread(double[][] first, double[][] second, double[][] information) {
    double squares = 0;
    for (int plane = 0; plane < first.length; plane++) {
      for (int i = 0; i < first[0].length; i++) {
        double change = first[plane][i] - second[plane][i];
        squares += change * change * information[plane][i];
      }
    }
    return WIDESPREAD * Math.sqrt(squares / first[0].length * spotCells);
  }

  /** Of each plane's mean alone. */
  double ofMeans(double[][] first, double[][] second, double[][] information) {
    double squares = 0;
    for (int plane = 0; plane < first.length; plane++) {
      double sum = 0;
      double total = Double.MIN_NORMAL;
      for (int i = 0; i < first[0].length; i++) {
        sum += (first[plane][i] - second[plane][i]) * information[plane][i];
        total += information[plane][i];
      }
      squares += sum * sum / total;
    }
    return WIDESPREAD * Math.sqrt(squares / first[0].length * spotCells);
  }

  /** In the cell where the first lies furthest above the second. */
  double largestRise(double[][] first, double[][] second) {
    double largest = 0;
    for (int i = 0; i < first[0].length; i++) {
      double squares = 0;
      for (int plane = 0; plane < first.length; plane++) {
        double rise = Math.max(0, first[plane][i] - second[plane][i]);
        squares += rise * rise / (Math.max(0, first[plane][i]) + pedestal);
      }
      largest = squares > largest ? squares : largest;
    }
    return Math.sqrt(largest * spotArea);
  }
}
