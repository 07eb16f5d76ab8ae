package org.offgrid.optics;

import java.util.Arrays;
import org.offgrid.kernel.KernelChoice;
import org.offgrid.kernel.Kernels;
import org.offgrid.kernel.Window;
import org.offgrid.solver.Box;
import org.offgrid.solver.Layout;

/** A Gaussian spot as the product of two short vectors: along x and along y. */
final class GaussianSpot implements Spot {
  private final Layout layout;
  private final Box support = new Box();
  private final AxisFactor across;
  private final AxisFactor down;
  private final Window window;

  /** The products of two spots' values and slopes along y: vv, vs, sv and ss. */
  private final double[][] rowProducts;

  /** By factor and column. */
  private final double[][] sums;

  GaussianSpot(PixelProfile profile, double pixelSize, Layout layout) {
    this.layout = layout;
    across = new AxisFactor(profile, pixelSize, layout.width);
    down = new AxisFactor(profile, pixelSize, layout.height);
    window = new Window(layout.width);
    rowProducts = new double[4][profile.taps()];
    sums = new double[4][profile.taps() + Kernels.PADDING];
  }

  @Override
  public void moveTo(double x, double y, double shape) {
    across.moveTo(x);
    down.moveTo(y);
    support.set(across.first, down.first, across.first + across.count, down.first + down.count);
  }

  @Override
  public Box support() {
    return support;
  }

  @Override
  public void addTo(double[] signal, int start, double amplitude) {
    KernelChoice.current()
        .addProduct(across.values, down.values, amplitude, signal, windowAt(start));
  }

  private Window windowAt(int start) {
    return window.set(start + down.first * layout.width + across.first, across.count, down.count);
  }

  @Override
  public void correlate(double[] signal, int start, double[] products) {
    KernelChoice.current().sumTwice(signal, windowAt(start), down.values, down.slopes, sums);
    double[] plain = sums[0];
    double[] sloped = sums[1];
    double[] values = across.values;
    double[] slopes = across.slopes;
    double value = 0;
    double byX = 0;
    double byY = 0;
    for (int i = 0, end = across.count; i < end; i++) {
      value += plain[i] * values[i];
      byX += plain[i] * slopes[i];
      byY += sloped[i] * values[i];
    }
    products[0] = value;
    products[1] = byX;
    products[2] = byY;
  }

  @Override
  public void correlateBends(double[] signal, int start, double[] products) {
    across.bend();
    down.bend();
    KernelChoice.current().sumFourTimes(signal, windowAt(start), down.all, sums);
    Arrays.fill(products, 0, 3, 0);
    for (int i = 0; i < across.count; i++) {
      products[0] += sums[0][i] * across.bends[i];
      products[1] += sums[1][i] * across.slopes[i];
      products[2] += sums[2][i] * across.values[i];
    }
  }

  @Override
  public void gram(Spot otherSpot, double[] weights, int start, double[] products) {
    GaussianSpot other = (GaussianSpot) otherSpot;
    int left = Math.max(support.left, other.support.left);
    int top = Math.max(support.top, other.support.top);
    int columns = Math.min(support.right, other.support.right) - left;
    int rows = Math.min(support.bottom, other.support.bottom) - top;
    multiplyRows(other.down, top, rows);
    if (weights == null) {
      for (int i = 0; i < sums.length; i++) {
        Arrays.fill(sums[i], Kernels.total(rowProducts[i], rows));
      }
    } else {
      window.set(start + top * layout.width + left, columns, rows);
      KernelChoice.current().sumFourTimes(weights, window, rowProducts, sums);
    }
    sumAcross(other.across, left, columns, products);
  }

  private void multiplyRows(AxisFactor theirs, int top, int rows) {
    double[] valueValue = rowProducts[0];
    double[] valueSlope = rowProducts[1];
    double[] slopeValue = rowProducts[2];
    double[] slopeSlope = rowProducts[3];
    int mine = top - down.first;
    int other = top - theirs.first;
    for (int i = 0; i < rows; i++) {
      double value = down.values[mine + i];
      double slope = down.slopes[mine + i];
      double theirValue = theirs.values[other + i];
      double theirSlope = theirs.slopes[other + i];
      valueValue[i] = value * theirValue;
      valueSlope[i] = value * theirSlope;
      slopeValue[i] = slope * theirValue;
      slopeSlope[i] = slope * theirSlope;
    }
  }

  /** A sum's name has this spot's component and then the other's: value, x slope or y slope. */
  private void sumAcross(AxisFactor theirs, int left, int columns, double[] products) {
    double[] valueValue = sums[0];
    double[] valueSlope = sums[1];
    double[] slopeValue = sums[2];
    double[] slopeSlope = sums[3];
    int mine = left - across.first;
    int other = left - theirs.first;
    double vv = 0;
    double vx = 0;
    double vy = 0;
    double xv = 0;
    double xx = 0;
    double xy = 0;
    double yv = 0;
    double yx = 0;
    double yy = 0;
    for (int i = 0; i < columns; i++) {
      double value = across.values[mine + i];
      double slope = across.slopes[mine + i];
      double theirValue = theirs.values[other + i];
      double theirSlope = theirs.slopes[other + i];
      double both = value * theirValue;
      double theirsSloped = value * theirSlope;
      double mineSloped = slope * theirValue;
      vv += both * valueValue[i];
      vx += theirsSloped * valueValue[i];
      vy += both * valueSlope[i];
      xv += mineSloped * valueValue[i];
      xx += slope * theirSlope * valueValue[i];
      xy += mineSloped * valueSlope[i];
      yv += both * slopeValue[i];
      yx += theirsSloped * slopeValue[i];
      yy += both * slopeSlope[i];
    }
    products[0] = vv;
    products[1] = vx;
    products[2] = vy;
    products[3] = xv;
    products[4] = xx;
    products[5] = xy;
    products[6] = yv;
    products[7] = yx;
    products[8] = yy;
  }
}
