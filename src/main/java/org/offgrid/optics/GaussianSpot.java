package org.offgrid.optics;

import java.util.Arrays;
import org.offgrid.solver.Box;
import org.offgrid.solver.Layout;

/** A Gaussian spot as the product of two short vectors: along x and along y. */
final class GaussianSpot implements Spot {
  private static final double[] UNIT_WEIGHT = {1};

  private final Layout layout;
  private final Box support = new Box();
  private final AxisFactor across;
  private final AxisFactor down;
  private final AxisProducts columns;
  private final AxisProducts rows;
  private final double[] lateral = new double[4];

  GaussianSpot(PixelProfile profile, double pixelSize, Layout layout) {
    this.layout = layout;
    across = new AxisFactor(profile, pixelSize, layout.width);
    down = new AxisFactor(profile, pixelSize, layout.height);
    columns = new AxisProducts(profile.taps());
    rows = new AxisProducts(profile.taps());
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
    addToPlane(signal, corner(start), amplitude);
  }

  /**
   * Rows go in pairs here and below: on so few pixels, starting a loop costs as much as its body.
   */
  private void addToPlane(double[] signal, int corner, double amplitude) {
    double[] values = across.values;
    for (int row = 0; row < down.count; row += 2) {
      boolean paired = row + 1 < down.count;
      int at = corner + row * layout.width;
      int next = paired ? at + layout.width : at;
      double upper = amplitude * down.values[row];
      double lower = paired ? amplitude * down.values[row + 1] : 0;
      for (int i = 0, end = across.count; i < end; i++) {
        signal[at + i] += upper * values[i];
        signal[next + i] += lower * values[i];
      }
    }
  }

  private int corner(int start) {
    return start + layout.index(across.first, down.first, 0);
  }

  @Override
  public void correlate(double[] signal, int start, double[] products) {
    correlatePlane(signal, corner(start), across.slopes, down.values, down.slopes);
    System.arraycopy(lateral, 0, products, 0, 3);
  }

  @Override
  public void correlateBends(double[] signal, int start, double[] products) {
    across.bend();
    down.bend();
    correlatePlane(signal, corner(start), across.bends, down.values, down.bends);
    products[0] = lateral[1];
    products[2] = lateral[2];
    correlatePlane(signal, corner(start), across.slopes, down.values, down.slopes);
    products[1] = lateral[3];
  }

  /** Writes to {@code lateral} the products with values * y0, x1 * y0, values * y1 and x1 * y1. */
  private void correlatePlane(double[] signal, int corner, double[] x1, double[] y0, double[] y1) {
    double[] x0 = across.values;
    double plain = 0;
    double byX = 0;
    double byY = 0;
    double byBoth = 0;
    for (int row = 0; row < down.count; row += 2) {
      int second = Math.min(row + 1, down.count - 1);
      int at = corner + row * layout.width;
      int next = corner + second * layout.width;
      double upper0 = 0;
      double upper1 = 0;
      double lower0 = 0;
      double lower1 = 0;
      for (int i = 0, end = across.count; i < end; i++) {
        upper0 += signal[at + i] * x0[i];
        upper1 += signal[at + i] * x1[i];
        lower0 += signal[next + i] * x0[i];
        lower1 += signal[next + i] * x1[i];
      }
      lower0 *= second - row;
      lower1 *= second - row;
      plain += upper0 * y0[row] + lower0 * y0[second];
      byX += upper1 * y0[row] + lower1 * y0[second];
      byY += upper0 * y1[row] + lower0 * y1[second];
      byBoth += upper1 * y1[row] + lower1 * y1[second];
    }
    lateral[0] = plain;
    lateral[1] = byX;
    lateral[2] = byY;
    lateral[3] = byBoth;
  }

  @Override
  public void gram(Spot otherSpot, double[] weights, int start, double[] products) {
    GaussianSpot other = (GaussianSpot) otherSpot;
    columns.set(across, other.across);
    rows.set(down, other.down);
    if (weights == null) {
      // The sums along the axes then part.
      columns.collapse();
      rows.collapse();
      lateralGram(UNIT_WEIGHT, 0, products);
    } else {
      lateralGram(weights, start + layout.index(columns.first, rows.first, 0), products);
    }
  }

  /** The products of value, x slope and y slope with the other atom's, in one plane. */
  private void lateralGram(double[] weights, int corner, double[] sums) {
    AxisProducts x = columns;
    AxisProducts y = rows;
    Arrays.fill(sums, 0, 9, 0);
    for (int row = 0; row < y.count; row++) {
      int at = corner + row * layout.width;
      double valueValue = 0;
      double valueSlope = 0;
      double slopeValue = 0;
      double slopeSlope = 0;
      for (int i = 0; i < x.count; i++) {
        double weight = weights[at + i];
        valueValue += weight * x.valueValue[i];
        valueSlope += weight * x.valueSlope[i];
        slopeValue += weight * x.slopeValue[i];
        slopeSlope += weight * x.slopeSlope[i];
      }
      sums[0] += y.valueValue[row] * valueValue;
      sums[1] += y.valueValue[row] * valueSlope;
      sums[2] += y.valueSlope[row] * valueValue;
      sums[3] += y.valueValue[row] * slopeValue;
      sums[4] += y.valueValue[row] * slopeSlope;
      sums[5] += y.valueSlope[row] * slopeValue;
      sums[6] += y.slopeValue[row] * valueValue;
      sums[7] += y.slopeValue[row] * valueSlope;
      sums[8] += y.slopeSlope[row] * valueValue;
    }
  }
}
