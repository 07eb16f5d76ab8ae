package org.offgrid.optics;

import java.util.Arrays;
import java.util.List;
import org.offgrid.solver.Box;
import org.offgrid.solver.DataTerm;
import org.offgrid.solver.Layout;
import org.offgrid.solver.Peak;
import org.offgrid.solver.Search;

/**
 * The coarse search on the pixel grid and at a few depths. The residual is whitened first, so that
 * one separable filter gives correlations in units of their noise.
 */
final class TirfSearch implements Search {
  /** The cosine between the shares at neighbouring search depths. */
  private static final double DEPTH_LIKENESS = 0.93;

  private static final int DEPTH_SAMPLES = 64;

  private final TirfOperator operator;
  private final Layout layout;
  private final MatchedFilter filter;
  private final double[] depths;
  private final double[][] shares;
  private final double[][] whitened;
  private final double[] mixed;
  private final double[] best;
  private final byte[] bestDepth;
  private final Box padded = new Box();

  TirfSearch(TirfOperator operator) {
    this.operator = operator;
    layout = operator.layout();
    int pixels = layout.width * layout.height;
    filter = new MatchedFilter(operator.profile.sigma(), pixels);
    depths = searchDepths(operator.depth, operator.maxDepth);
    shares = new double[depths.length][];
    for (int i = 0; i < depths.length; i++) {
      shares[i] = operator.depth.shares(depths[i]);
    }
    whitened = new double[1][pixels];
    mixed = new double[pixels];
    best = new double[pixels];
    bestDepth = new byte[pixels];
  }

  /** The middles of the depth ranges within which atoms are alike. */
  private static double[] searchDepths(DepthProfile depth, double maxDepth) {
    double[] turned = new double[DEPTH_SAMPLES + 1];
    for (int i = 1; i <= DEPTH_SAMPLES; i++) {
      double[] lower = depth.shares(maxDepth * (i - 1) / DEPTH_SAMPLES);
      turned[i] = turned[i - 1] + angle(lower, depth.shares(maxDepth * i / DEPTH_SAMPLES));
    }
    int count = Math.max(1, (int) Math.ceil(turned[DEPTH_SAMPLES] / Math.acos(DEPTH_LIKENESS)));
    double[] depths = new double[count];
    for (int i = 0, sample = 0; i < count; i++) {
      while (turned[sample] < turned[DEPTH_SAMPLES] * (i + 0.5) / count) {
        sample++;
      }
      depths[i] = maxDepth * sample / DEPTH_SAMPLES;
    }
    return depths;
  }

  private static double angle(double[] first, double[] second) {
    double cross = 0;
    double firstSquares = 0;
    double secondSquares = 0;
    for (int k = 0; k < first.length; k++) {
      cross += first[k] * second[k];
      firstSquares += first[k] * first[k];
      secondSquares += second[k] * second[k];
    }
    return Math.acos(Math.min(1, cross / Math.sqrt(firstSquares * secondSquares)));
  }

  @Override
  public void findPeaks(DataTerm term, Box region, double floor, List<Peak> peaks) {
    int margin = filter.radius() + 1;
    padded.set(
        Math.max(0, region.left - margin),
        Math.max(0, region.top - margin),
        Math.min(layout.width, region.right + margin),
        Math.min(layout.height, region.bottom + margin));
    int count = padded.area();
    for (int depth = 0; depth < depths.length; depth++) {
      whiten(term, shares[depth]);
      filter.apply(mixed, padded.width(), padded.height(), depth == 0 ? best : mixed);
      if (depth == 0) {
        Arrays.fill(bestDepth, 0, count, (byte) 0);
        continue;
      }
      for (int i = 0; i < count; i++) {
        if (mixed[i] > floor / 2 && mixed[i] > best[i]) {
          best[i] = mixed[i];
          bestDepth[i] = (byte) depth;
        }
      }
    }
    for (int y = region.top; y < region.bottom; y++) {
      int row = (y - padded.top) * padded.width() - padded.left;
      for (int x = region.left; x < region.right; x++) {
        if (best[row + x] > floor && isPeak(x, y, row + x)) {
          peaks.add(peakAt(x, y, row + x));
        }
      }
    }
  }

  /** Sums the planes as an emitter with the given shares lights them, in units of the noise. */
  private void whiten(DataTerm term, double[] planeShares) {
    double[] score = term.score();
    double[] weights = term.weights();
    double[] variance = whitened[0];
    int width = padded.width();
    int count = padded.area();
    Arrays.fill(mixed, 0, count, 0);
    Arrays.fill(variance, 0, count, Double.MIN_NORMAL);
    for (int plane = 0; plane < layout.planes; plane++) {
      double share = planeShares[plane];
      for (int y = padded.top; y < padded.bottom; y++) {
        int from = layout.index(padded.left, y, plane);
        int to = (y - padded.top) * width;
        for (int i = 0; i < width; i++) {
          mixed[to + i] += share * score[from + i];
          variance[to + i] += share * share * (weights == null ? 1 : weights[from + i]);
        }
      }
    }
    for (int i = 0; i < count; i++) {
      mixed[i] /= Math.sqrt(variance[i]);
    }
  }

  /** Of equal neighbours the first in reading order wins, so a plateau gives one peak. */
  private boolean isPeak(int x, int y, int at) {
    int width = padded.width();
    for (int dy = y > padded.top ? -1 : 0; dy <= (y + 1 < padded.bottom ? 1 : 0); dy++) {
      for (int dx = x > padded.left ? -1 : 0; dx <= (x + 1 < padded.right ? 1 : 0); dx++) {
        int other = at + dy * width + dx;
        if (other < at ? best[other] >= best[at] : best[other] > best[at]) {
          return false;
        }
      }
    }
    return true;
  }

  private Peak peakAt(int x, int y, int at) {
    double[] position = new double[operator.domain().dimension()];
    boolean innerX = x > padded.left && x + 1 < padded.right;
    boolean innerY = y > padded.top && y + 1 < padded.bottom;
    position[0] = (x + 0.5 + (innerX ? vertex(at, 1) : 0)) * operator.pixelSize;
    position[1] = (y + 0.5 + (innerY ? vertex(at, padded.width()) : 0)) * operator.pixelSize;
    if (position.length == 3) {
      position[2] = depths[bestDepth[at]];
    }
    return new Peak(position, best[at]);
  }

  /** The top of the parabola through a peak and its two neighbours, in pixels from the peak. */
  private double vertex(int at, int stride) {
    double before = best[at - stride];
    double after = best[at + stride];
    return (after - before) / (2 * (2 * best[at] - before - after));
  }
}
