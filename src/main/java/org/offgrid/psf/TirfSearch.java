package org.offgrid.psf;

import java.util.List;
import org.apache.commons.math3.util.MathArrays;
import org.offgrid.image.Box;
import org.offgrid.kernel.Blend;
import org.offgrid.kernel.KernelChoice;
import org.offgrid.kernel.Kernels;
import org.offgrid.kernel.Window;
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
  private final Blend[] shares;
  private final Blend[] squaredShares;
  private final float[] mixedWeights;
  private final int[] strong;
  private final Window under;
  private final Box padded = new Box();
  private float[] correlation;

  /** Filters with a Gaussian of the given width in nm. */
  TirfSearch(TirfOperator operator, double width) {
    this.operator = operator;
    layout = operator.layout();
    filter = new MatchedFilter(width / operator.psf.pixelSize());
    depths = SearchDepths.of(operator.depth, operator.maxDepth);
    shares = new Blend[depths.length];
    squaredShares = new Blend[depths.length];
    int pixels = layout.width * layout.height;
    for (int i = 0; i < depths.length; i++) {
      double[] plain = operator.depth.shares(depths[i]);
      shares[i] = new Blend(plain).every(pixels);
      squaredShares[i] = new Blend(MathArrays.ebeMultiply(plain, plain)).every(pixels);
    }
    mixedWeights = Kernels.padded(layout.planes > 1 ? pixels : 0);
    strong = new int[pixels];
    under = new Window(layout.width);
  }

  @Override
  public void findPeaks(DataTerm term, Box region, double floor, List<Peak> peaks) {
    int margin = filter.radius + 1;
    padded.set(
        Math.max(0, region.left - margin),
        Math.max(0, region.top - margin),
        Math.min(layout.width, region.right + margin),
        Math.min(layout.height, region.bottom + margin));
    float[] score = term.roughScore(padded);
    for (int depth = 0; depth < depths.length; depth++) {
      correlate(score, shares[depth]);
      scan(term.weights(), depth, region, floor, peaks);
    }
  }

  private void correlate(float[] score, Blend mix) {
    correlation = filter.start(padded.width(), padded.height());
    for (int y = padded.top; y < padded.bottom; y++) {
      int from = layout.index(padded.left, y, 0);
      int at = filter.index(0, y - padded.top);
      if (layout.planes == 1) {
        System.arraycopy(score, from, correlation, at, padded.width());
      } else {
        KernelChoice.current().blend(mix, score, from, correlation, at, padded.width());
      }
    }
    filter.filter();
  }

  /** The weights change slowly, so the one under an atom's centre stands for all of them. */
  private void scan(float[] weights, int depth, Box region, double floor, List<Peak> peaks) {
    Kernels kernels = KernelChoice.current();
    int stride = filter.stride();
    Window window = new Window(stride);
    window.set(
        filter.index(region.left - padded.left, region.top - padded.top),
        region.width(),
        region.height());
    under.set(layout.index(region.left, region.top, 0), region.width(), region.height());
    float[] variances = layout.planes == 1 ? weights : mixUnder(weights, depth);
    int count =
        kernels.listPeaks(correlation, window, variances, under, (float) (floor * floor), strong);
    for (int k = 0; k < count; k++) {
      int i = strong[k];
      if (isOnlyPeak(i)) {
        int x = region.left + (i - window.start) % stride;
        int y = region.top + (i - window.start) / stride;
        float variance = variances[layout.index(x, y, 0)];
        // On a pixel of no weight the strength is unknown, so that peak comes last.
        double strength = variance > 0 ? correlation[i] / Math.sqrt(variance) : floor;
        peaks.add(new Peak(positionAt(i, x, y, depth), strength));
      }
    }
  }

  /** The weights of all planes together, within {@link #under}. */
  private float[] mixUnder(float[] weights, int depth) {
    Kernels kernels = KernelChoice.current();
    for (int row = 0, at = under.start; row < under.rows; row++, at += under.stride) {
      kernels.blend(squaredShares[depth], weights, at, mixedWeights, at, under.columns);
    }
    return mixedWeights;
  }

  /** Of equal neighbours the first in reading order wins, so a plateau gives one peak. */
  private boolean isOnlyPeak(int i) {
    float value = correlation[i];
    int above = i - filter.stride();
    int below = i + filter.stride();
    return correlation[i - 1] < value
        && correlation[above] < value
        && correlation[above - 1] < value
        && correlation[above + 1] < value
        && correlation[below - 1] <= value
        && correlation[below + 1] <= value;
  }

  private double[] positionAt(int i, int x, int y, int depth) {
    double[] position = new double[operator.domain().dimension()];
    position[0] = centre(i, 1, x, layout.width);
    position[1] = centre(i, filter.stride(), y, layout.height);
    if (operator.depth.hasDepth()) {
      position[2] = depths[depth];
    }
    return position;
  }

  /** In nm along one axis. */
  private double centre(int i, int step, int pixel, int pixels) {
    boolean inner = pixel > 0 && pixel + 1 < pixels;
    double offset =
        inner ? vertex(correlation[i - step], correlation[i], correlation[i + step]) : 0;
    return (pixel + 0.5 + offset) * operator.psf.pixelSize();
  }

  /** The top of the parabola through a peak and its two neighbours, in pixels from the peak. */
  static double vertex(double before, double peak, double after) {
    return (after - before) / (2 * (2 * peak - before - after));
  }
}
