package org.offgrid.optics;

import java.util.Arrays;
import java.util.List;
import org.offgrid.kernel.KernelChoice;
import org.offgrid.solver.Box;
import org.offgrid.solver.DataTerm;
import org.offgrid.solver.Layout;
import org.offgrid.solver.Peak;
import org.offgrid.solver.Search;

/**
 * The coarse search on the pixel grid, at a few heights. A spot may give a peak at each of them;
 * once the strongest is added, the solver finds that the others have vanished.
 */
final class TirfSearch implements Search {
  private final TirfOperator operator;
  private final Layout layout;
  private final MatchedFilter filter;
  private final double[] depths;
  private final double[][] shares;
  private final double[][] squaredShares;
  private final double[] line;
  private final double[] variance;
  private final int[] strong;
  private final Box padded = new Box();

  // Three rows of the correlation around the one that is being searched.
  private double[] above;
  private double[] middle;
  private double[] below;

  /** Filters with a Gaussian of the given width in nm. */
  TirfSearch(TirfOperator operator, double width) {
    this.operator = operator;
    layout = operator.layout();
    filter = new MatchedFilter(width / operator.psf.pixelSize(), layout.width);
    depths = SearchDepths.of(operator.depth, operator.maxDepth);
    shares = new double[depths.length][];
    squaredShares = new double[depths.length][layout.planes];
    for (int i = 0; i < depths.length; i++) {
      shares[i] = operator.depth.shares(depths[i]);
      for (int plane = 0; plane < layout.planes; plane++) {
        squaredShares[i][plane] = shares[i][plane] * shares[i][plane];
      }
    }
    line = new double[layout.width];
    variance = new double[layout.width];
    strong = new int[layout.width + 1];
    above = new double[layout.width];
    middle = new double[layout.width];
    below = new double[layout.width];
  }

  @Override
  public void findPeaks(DataTerm term, Box region, double floor, List<Peak> peaks) {
    int margin = filter.radius() + 1;
    padded.set(
        Math.max(0, region.left - margin),
        Math.max(0, region.top - margin),
        Math.min(layout.width, region.right + margin),
        Math.min(layout.height, region.bottom + margin));
    for (int depth = 0; depth < depths.length; depth++) {
      filter.start(padded.width());
      for (int y = padded.top; y < region.bottom + margin; y++) {
        advance(term, depth, y);
        if (y - margin >= region.top) {
          scan(term, depth, y - margin, region, floor, peaks);
        }
      }
    }
  }

  /** Feeds a row to the filter, and takes the next row of the correlation from it. */
  private void advance(DataTerm term, int depth, int y) {
    if (y < layout.height) {
      mix(term.score(), shares[depth], y, filter.nextRow());
    } else {
      Arrays.fill(filter.nextRow(), 0);
    }
    double[] free = above;
    above = middle;
    middle = below;
    below = free;
    filter.filter(below);
  }

  /** Sums one row over the planes. Null stands for all ones. */
  private void mix(double[] values, double[] factors, int y, double[] target) {
    int width = padded.width();
    if (values != null && factors.length == 1) {
      System.arraycopy(values, layout.index(padded.left, y, 0), target, 0, width);
      return;
    }
    Arrays.fill(target, 0, width, 0);
    Arrays.fill(line, 0, values == null ? width : 0, 1);
    for (int plane = 0; plane < factors.length; plane++) {
      if (values != null) {
        System.arraycopy(values, layout.index(padded.left, y, plane), line, 0, width);
      }
      addScaled(line, factors[plane], target, width);
    }
  }

  private static void addScaled(double[] source, double factor, double[] target, int count) {
    for (int i = 0; i < count; i++) {
      target[i] += factor * source[i];
    }
  }

  /** The weights change slowly, so the one under an atom's centre stands for all of them. */
  private void scan(DataTerm term, int depth, int y, Box region, double floor, List<Peak> peaks) {
    mix(term.weights(), squaredShares[depth], y, variance);
    int end = region.right - padded.left;
    int count =
        KernelChoice.current()
            .listBeyond(middle, variance, floor * floor, region.left - padded.left, end, strong);
    for (int k = 0; k < count; k++) {
      int i = strong[k];
      if (middle[i] > 0 && isPeak(i, y)) {
        peaks.add(peakAt(i, y, depth, floor));
      }
    }
  }

  /** Of equal neighbours the first in reading order wins, so a plateau gives one peak. */
  private boolean isPeak(int i, int y) {
    double value = middle[i];
    int left = Math.max(i - 1, 0);
    int right = Math.min(i + 1, padded.width() - 1);
    return middle[right] <= value
        && (left == i || middle[left] < value)
        && (y == 0 || above[i] < value && above[left] < value && above[right] < value)
        && (y == layout.height - 1
            || below[i] <= value && below[left] <= value && below[right] <= value);
  }

  private Peak peakAt(int i, int y, int depth, double floor) {
    double[] position = new double[operator.domain().dimension()];
    boolean innerX = i > 0 && i + 1 < padded.width();
    boolean innerY = y > 0 && y + 1 < layout.height;
    double across = innerX ? vertex(middle[i - 1], middle[i], middle[i + 1]) : 0;
    double down = innerY ? vertex(above[i], middle[i], below[i]) : 0;
    position[0] = (padded.left + i + 0.5 + across) * operator.psf.pixelSize();
    position[1] = (y + 0.5 + down) * operator.psf.pixelSize();
    if (operator.depth.hasDepth()) {
      position[2] = depths[depth];
    }
    // On a pixel of no weight the strength is unknown, so that peak comes last.
    return new Peak(position, variance[i] > 0 ? middle[i] / Math.sqrt(variance[i]) : floor);
  }

  /** The top of the parabola through a peak and its two neighbours, in pixels from the peak. */
  static double vertex(double before, double peak, double after) {
    return (after - before) / (2 * (2 * peak - before - after));
  }
}
