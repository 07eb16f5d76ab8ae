package org.offgrid.optics;

import java.util.Arrays;
import org.offgrid.solver.Atom;
import org.offgrid.solver.Box;
import org.offgrid.solver.Layout;

/** A spot as the product of three short vectors: along x, along y, and across the planes. */
final class TirfAtom implements Atom {
  /** The step in nm of the finite difference that gives the shares' second derivative. */
  private static final double DEPTH_STEP = 0.5;

  private static final double[] UNIT_WEIGHT = {1};

  private final DepthProfile depth;
  private final Layout layout;
  private final boolean hasDepth;
  private final Box support = new Box();
  private final AxisFactor across;
  private final AxisFactor down;
  private final double[] shares;
  private final double[] shareSlopes;
  private double z;

  private final AxisProducts columns;
  private final AxisProducts rows;
  private final double[] lateral = new double[9];
  private final double[] higherShares;
  private final double[] higherSlopes;

  TirfAtom(TirfOperator operator) {
    depth = operator.depth;
    layout = operator.layout();
    hasDepth = depth.hasDepth();
    across = new AxisFactor(operator.profile, operator.pixelSize, layout.width);
    down = new AxisFactor(operator.profile, operator.pixelSize, layout.height);
    columns = new AxisProducts(operator.profile.taps());
    rows = new AxisProducts(operator.profile.taps());
    shares = depth.shares(0);
    shareSlopes = new double[layout.planes];
    higherShares = new double[layout.planes];
    higherSlopes = new double[layout.planes];
  }

  @Override
  public void moveTo(double[] position) {
    across.moveTo(position[0]);
    down.moveTo(position[1]);
    support.set(across.first, down.first, across.first + across.count, down.first + down.count);
    if (hasDepth) {
      z = position[2];
      depth.shares(z, shares, shareSlopes);
    }
  }

  @Override
  public Box support() {
    return support;
  }

  @Override
  public void addTo(double[] signal, double amplitude) {
    for (int plane = 0; plane < shares.length; plane++) {
      addToPlane(signal, corner(plane), amplitude * shares[plane]);
    }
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

  private int corner(int plane) {
    return layout.index(across.first, down.first, plane);
  }

  @Override
  public void correlate(double[] signal, double[] products) {
    double value = 0;
    double byX = 0;
    double byY = 0;
    double byZ = 0;
    for (int plane = 0; plane < shares.length; plane++) {
      correlatePlane(signal, corner(plane), across.slopes, down.values, down.slopes);
      value += shares[plane] * lateral[0];
      byX += shares[plane] * lateral[1];
      byY += shares[plane] * lateral[2];
      byZ += shareSlopes[plane] * lateral[0];
    }
    products[0] = value;
    products[1] = byX;
    products[2] = byY;
    if (hasDepth) {
      products[3] = byZ;
    }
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
  public void gram(Atom otherAtom, double[] weights, double[] products) {
    TirfAtom other = (TirfAtom) otherAtom;
    int components = hasDepth ? 4 : 3;
    Arrays.fill(products, 0, components * components, 0);
    if (!support.overlaps(other.support)) {
      return;
    }
    columns.set(across, other.across);
    rows.set(down, other.down);
    if (weights == null) {
      // The sums along the axes then part, and all planes share them.
      columns.collapse();
      rows.collapse();
      lateralGram(UNIT_WEIGHT, 0, hasDepth ? lateral : products);
    }
    for (int plane = 0; plane < shares.length; plane++) {
      if (weights != null) {
        int corner = layout.index(columns.first, rows.first, plane);
        lateralGram(weights, corner, hasDepth ? lateral : products);
      }
      if (hasDepth) {
        addPlane(other, plane, products);
      }
    }
  }

  private void addPlane(TirfAtom other, int plane, double[] products) {
    double both = shares[plane] * other.shares[plane];
    for (int i = 0; i < 3; i++) {
      products[4 * i] += both * lateral[3 * i];
      products[4 * i + 1] += both * lateral[3 * i + 1];
      products[4 * i + 2] += both * lateral[3 * i + 2];
      products[4 * i + 3] += shares[plane] * other.shareSlopes[plane] * lateral[3 * i];
      products[12 + i] += shareSlopes[plane] * other.shares[plane] * lateral[i];
    }
    products[15] += shareSlopes[plane] * other.shareSlopes[plane] * lateral[0];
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

  @Override
  public boolean correlateSecondOrder(double[] signal, double[] products) {
    int dimension = hasDepth ? 3 : 2;
    across.bend();
    down.bend();
    if (hasDepth) {
      depth.shares(z + DEPTH_STEP, higherShares, higherSlopes);
    }
    Arrays.fill(products, 0, dimension * dimension, 0);
    for (int plane = 0; plane < shares.length; plane++) {
      correlatePlane(signal, corner(plane), across.bends, down.values, down.bends);
      products[0] += shares[plane] * lateral[1];
      products[dimension + 1] += shares[plane] * lateral[2];
      correlatePlane(signal, corner(plane), across.slopes, down.values, down.slopes);
      products[1] += shares[plane] * lateral[3];
      if (hasDepth) {
        products[2] += shareSlopes[plane] * lateral[1];
        products[5] += shareSlopes[plane] * lateral[2];
        products[8] += (higherSlopes[plane] - shareSlopes[plane]) / DEPTH_STEP * lateral[0];
      }
    }
    products[dimension] = products[1];
    if (hasDepth) {
      products[6] = products[2];
      products[7] = products[5];
    }
    return true;
  }
}
