package org.offgrid.psf;

import java.util.ArrayList;
import java.util.List;
import org.offgrid.image.Box;
import org.offgrid.kernel.KernelChoice;
import org.offgrid.kernel.Kernels;
import org.offgrid.kernel.Stamp;
import org.offgrid.kernel.Window;
import org.offgrid.solver.DataTerm;
import org.offgrid.solver.Layout;
import org.offgrid.solver.Peak;
import org.offgrid.solver.Search;

/**
 * The coarse search for spots of many shapes. A Gaussian filter finds bright places, and each is
 * then taken for every lobe of every shape in turn, of which the best match counts.
 */
final class ShapeSearch implements Search {
  /** Every other shape is tried first. One between them gains little more than this over both. */
  private static final double NEIGHBOURS_LIKENESS = 0.88;

  private final TirfOperator operator;
  private final SampledPsf psf;
  private final Lobes lobes;
  private final TirfSearch bright;
  private final Placement placement;
  private final Stamp stamp;
  private final List<Peak> places = new ArrayList<>();
  private final float[][] sums;
  private Lobes.Lobe best;
  private double bestCorrelation;

  ShapeSearch(TirfOperator operator, SampledPsf psf, Lobes lobes) {
    this.operator = operator;
    this.psf = psf;
    this.lobes = lobes;
    bright = new TirfSearch(operator, lobes.filterWidth);
    placement = new Placement(psf.core, operator.layout());
    sums = new float[2][psf.core.side + Kernels.PADDING];
    stamp = Stamp.borrowing(psf.core.side);
  }

  @Override
  public void findPeaks(DataTerm term, Box region, double floor, List<Peak> peaks) {
    places.clear();
    bright.findPeaks(term, region, floor * lobes.efficiency, places);
    for (Peak place : places) {
      double z = operator.depth.hasDepth() ? place.position(2) : 0;
      double[] shares = operator.depth.shares(z);
      best = null;
      bestCorrelation = NEIGHBOURS_LIKENESS * floor;
      for (Lobes.Lobe lobe : lobes.all) {
        if (lobe.rank % 2 == lobes.firstRank) {
          consider(term, place, lobe, shares);
        }
      }
      int rank = best == null ? -2 : best.rank;
      for (Lobes.Lobe lobe : lobes.all) {
        if (Math.abs(lobe.rank - rank) == 1) {
          consider(term, place, lobe, shares);
        }
      }
      if (bestCorrelation > floor) {
        double[] position = new double[operator.domain().dimension()];
        position[0] = place.position(0) - best.x * psf.pixelSize();
        position[1] = place.position(1) - best.y * psf.pixelSize();
        position[2] = z;
        position[position.length - 1] = psf.shapeOf(best.slice);
        peaks.add(new Peak(position, bestCorrelation));
      }
    }
  }

  /** It matches the PSF itself, and between pixels. */
  @Override
  public double leastShare() {
    return 0.95;
  }

  private void consider(DataTerm term, Peak place, Lobes.Lobe lobe, double[] shares) {
    double x = place.position(0) / psf.pixelSize() - lobe.x;
    double y = place.position(1) / psf.pixelSize() - lobe.y;
    placement.moveRoughly(x, y, lobe.slice, stamp);
    double correlation = correlation(term, shares);
    if (correlation > bestCorrelation) {
      bestCorrelation = correlation;
      best = lobe;
    }
  }

  private double correlation(DataTerm term, double[] shares) {
    Layout layout = operator.layout();
    double product = 0;
    double square = Double.MIN_NORMAL;
    for (int plane = 0; plane < shares.length; plane++) {
      Window window = placement.align(stamp, placement.support, layout.index(0, 0, plane));

      KernelChoice.current()
          .match(stamp, term.roughScore(placement.support), term.weights(), window, sums);
      product += shares[plane] * Kernels.total(sums[0], window.columns);
      square += shares[plane] * shares[plane] * Kernels.total(sums[1], window.columns);
    }
    return product / Math.sqrt(square);
  }
}
