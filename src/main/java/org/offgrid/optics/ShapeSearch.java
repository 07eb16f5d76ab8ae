package org.offgrid.optics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.offgrid.kernel.KernelChoice;
import org.offgrid.kernel.Kernels;
import org.offgrid.kernel.Stamp;
import org.offgrid.kernel.Window;
import org.offgrid.solver.Box;
import org.offgrid.solver.DataTerm;
import org.offgrid.solver.Layout;
import org.offgrid.solver.Peak;
import org.offgrid.solver.Search;

/**
 * The coarse search for spots of many shapes. A Gaussian filter finds bright places, and each is
 * then taken for every lobe of every shape in turn, of which the best match counts.
 */
final class ShapeSearch implements Search {
  private final TirfOperator operator;
  private final SampledPsf psf;
  private final Lobes lobes;
  private final TirfSearch bright;
  private final Placement placement;
  private final Stamp stamp;
  private final List<Peak> places = new ArrayList<>();
  private final float[][] sums;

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
      double[] position = new double[operator.domain().dimension()];
      position[2] = z;
      double best = floor;
      for (Lobes.Lobe lobe : lobes.all) {
        double x = place.position(0) / psf.pixelSize() - lobe.x;
        double y = place.position(1) / psf.pixelSize() - lobe.y;
        placement.moveRoughly(x, y, lobe.slice, stamp);
        double correlation = correlation(term, shares);
        if (correlation > best) {
          best = correlation;
          position[0] = x * psf.pixelSize();
          position[1] = y * psf.pixelSize();
          position[position.length - 1] = psf.shapeOf(lobe.slice);
        }
      }
      if (best > floor) {
        peaks.add(new Peak(position, best));
      }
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
