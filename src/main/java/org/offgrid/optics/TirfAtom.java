package org.offgrid.optics;

import java.util.Arrays;
import org.offgrid.solver.Atom;
import org.offgrid.solver.Box;
import org.offgrid.solver.Layout;

/** A spot as the product of three short vectors: along x, along y, and across the planes. */
final class TirfAtom implements Atom {
  /** The step in nm of the finite difference that gives the shares' second derivative. */
  private static final double DEPTH_STEP = 0.5;

  private final TirfOperator operator;
  private final Layout layout;
  private final int components;
  private final double pixelsPerNm;
  private final Box support = new Box();
  private final double[] alongX;
  private final double[] slopeX;
  private final double[] alongY;
  private final double[] slopeY;
  private final double[] shares;
  private final double[] shareSlopes;
  private final double[] lateral = new double[9];
  private final double[] scratch;
  private double x;
  private double y;
  private double z;

  /** The pixel under the first tap, which may lie outside the image. */
  private int originX;

  private int originY;

  TirfAtom(TirfOperator operator) {
    this.operator = operator;
    layout = operator.layout();
    components = operator.domain().dimension() + 1;
    pixelsPerNm = 1 / operator.pixelSize;
    int taps = operator.profile.taps();
    alongX = new double[taps];
    slopeX = new double[taps];
    alongY = new double[taps];
    slopeY = new double[taps];
    scratch = new double[4 * taps];
    shares = operator.depth.shares(0);
    shareSlopes = new double[layout.planes];
  }

  @Override
  public void moveTo(double[] position) {
    PixelProfile profile = operator.profile;
    x = position[0] * pixelsPerNm;
    y = position[1] * pixelsPerNm;
    originX = profile.firstPixel(x);
    originY = profile.firstPixel(y);
    profile.evaluate(x, pixelsPerNm, alongX, slopeX);
    profile.evaluate(y, pixelsPerNm, alongY, slopeY);
    support.set(
        Math.max(originX, 0),
        Math.max(originY, 0),
        Math.min(originX + alongX.length, layout.width),
        Math.min(originY + alongY.length, layout.height));
    if (components == 4) {
      z = position[2];
      operator.depth.shares(z, shares, shareSlopes);
    }
  }

  @Override
  public Box support() {
    return support;
  }

  @Override
  public void addTo(double[] signal, double amplitude) {
    int first = support.left - originX;
    int end = support.right - originX;
    for (int plane = 0; plane < shares.length; plane++) {
      double share = amplitude * shares[plane];
      for (int row = support.top; row < support.bottom; row++) {
        double factor = share * alongY[row - originY];
        int at = layout.index(originX, row, plane);
        for (int i = first; i < end; i++) {
          signal[at + i] += factor * alongX[i];
        }
      }
    }
  }

  @Override
  public void correlate(double[] signal, double[] products) {
    int first = support.left - originX;
    int end = support.right - originX;
    Arrays.fill(products, 0, components, 0);
    for (int plane = 0; plane < shares.length; plane++) {
      double value = 0;
      double byX = 0;
      double byY = 0;
      for (int row = support.top; row < support.bottom; row++) {
        int at = layout.index(originX, row, plane);
        double rowValue = 0;
        double rowSlope = 0;
        for (int i = first; i < end; i++) {
          rowValue += signal[at + i] * alongX[i];
          rowSlope += signal[at + i] * slopeX[i];
        }
        value += rowValue * alongY[row - originY];
        byX += rowSlope * alongY[row - originY];
        byY += rowValue * slopeY[row - originY];
      }
      products[0] += shares[plane] * value;
      products[1] += shares[plane] * byX;
      products[2] += shares[plane] * byY;
      if (components == 4) {
        products[3] += shareSlopes[plane] * value;
      }
    }
  }

  @Override
  public void gram(Atom otherAtom, double[] weights, double[] products) {
    TirfAtom other = (TirfAtom) otherAtom;
    Arrays.fill(products, 0, components * components, 0);
    if (!support.overlaps(other.support)) {
      return;
    }
    int left = Math.max(support.left, other.support.left);
    int count = Math.min(support.right, other.support.right) - left;
    for (int i = 0; i < count; i++) {
      int mine = left + i - originX;
      int theirs = left + i - other.originX;
      scratch[4 * i] = alongX[mine] * other.alongX[theirs];
      scratch[4 * i + 1] = alongX[mine] * other.slopeX[theirs];
      scratch[4 * i + 2] = slopeX[mine] * other.alongX[theirs];
      scratch[4 * i + 3] = slopeX[mine] * other.slopeX[theirs];
    }
    for (int plane = 0; plane < shares.length; plane++) {
      // Without weights every plane has the same lateral products.
      if (weights != null || plane == 0) {
        lateralGram(other, weights, left, count, plane);
      }
      double both = shares[plane] * other.shares[plane];
      for (int i = 0; i < 3; i++) {
        for (int j = 0; j < 3; j++) {
          products[i * components + j] += both * lateral[3 * i + j];
        }
      }
      if (components == 4) {
        for (int i = 0; i < 3; i++) {
          products[4 * i + 3] += shares[plane] * other.shareSlopes[plane] * lateral[3 * i];
          products[12 + i] += shareSlopes[plane] * other.shares[plane] * lateral[i];
        }
        products[15] += shareSlopes[plane] * other.shareSlopes[plane] * lateral[0];
      }
    }
  }

  /** The products of value, x slope and y slope with the other atom's, in one plane. */
  private void lateralGram(TirfAtom other, double[] weights, int left, int count, int plane) {
    double[] sums = lateral;
    Arrays.fill(sums, 0);
    int bottom = Math.min(support.bottom, other.support.bottom);
    for (int row = Math.max(support.top, other.support.top); row < bottom; row++) {
      int at = layout.index(left, row, plane);
      double valueValue = 0;
      double valueSlope = 0;
      double slopeValue = 0;
      double slopeSlope = 0;
      for (int i = 0; i < count; i++) {
        double weight = weights == null ? 1 : weights[at + i];
        valueValue += weight * scratch[4 * i];
        valueSlope += weight * scratch[4 * i + 1];
        slopeValue += weight * scratch[4 * i + 2];
        slopeSlope += weight * scratch[4 * i + 3];
      }
      double mine = alongY[row - originY];
      double mySlope = slopeY[row - originY];
      double theirs = other.alongY[row - other.originY];
      double theirSlope = other.slopeY[row - other.originY];
      sums[0] += mine * theirs * valueValue;
      sums[1] += mine * theirs * valueSlope;
      sums[2] += mine * theirSlope * valueValue;
      sums[3] += mine * theirs * slopeValue;
      sums[4] += mine * theirs * slopeSlope;
      sums[5] += mine * theirSlope * slopeValue;
      sums[6] += mySlope * theirs * valueValue;
      sums[7] += mySlope * theirs * valueSlope;
      sums[8] += mySlope * theirSlope * valueValue;
    }
  }

  @Override
  public boolean correlateSecondOrder(double[] signal, double[] products) {
    int dimension = components - 1;
    double[] bendX = new double[alongX.length];
    double[] bendY = new double[alongY.length];
    operator.profile.evaluateBends(x, pixelsPerNm, bendX);
    operator.profile.evaluateBends(y, pixelsPerNm, bendY);
    double[] higherSlopes = new double[shares.length];
    if (dimension == 3) {
      operator.depth.shares(z + DEPTH_STEP, new double[shares.length], higherSlopes);
    }
    Arrays.fill(products, 0, dimension * dimension, 0);
    for (int plane = 0; plane < shares.length; plane++) {
      double share = shares[plane];
      double shareBend = (higherSlopes[plane] - shareSlopes[plane]) / DEPTH_STEP;
      for (int row = support.top; row < support.bottom; row++) {
        int at = layout.index(originX, row, plane);
        double value = 0;
        double slope = 0;
        double bend = 0;
        for (int i = support.left - originX; i < support.right - originX; i++) {
          value += signal[at + i] * alongX[i];
          slope += signal[at + i] * slopeX[i];
          bend += signal[at + i] * bendX[i];
        }
        int j = row - originY;
        products[0] += share * bend * alongY[j];
        products[1] += share * slope * slopeY[j];
        products[dimension + 1] += share * value * bendY[j];
        if (dimension == 3) {
          products[2] += shareSlopes[plane] * slope * alongY[j];
          products[5] += shareSlopes[plane] * value * slopeY[j];
          products[8] += shareBend * value * alongY[j];
        }
      }
    }
    for (int i = 1; i < dimension; i++) {
      for (int j = 0; j < i; j++) {
        products[i * dimension + j] = products[j * dimension + i];
      }
    }
    return true;
  }
}
