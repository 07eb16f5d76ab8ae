package org.offgrid.psf;

import java.util.Arrays;
import org.offgrid.image.Box;
import org.offgrid.kernel.KernelChoice;
import org.offgrid.kernel.Kernels;
import org.offgrid.kernel.Window;
import org.offgrid.optics.DepthProfile;
import org.offgrid.solver.ExactAtom;
import org.offgrid.solver.Layout;

/**
 * The atom of noiseless data, in doubles: a product of three vectors, along x, along y and through
 * the planes. Without weights, so are its inner products.
 */
final class ExactGaussian implements ExactAtom {
  private final Layout layout;
  private final int dimension;
  private final Axis across;
  private final Axis down;
  private final PlaneShares planes;
  private final Box support = new Box();
  private final Window window;
  private final double[][] sums;

  /** By axis: the products of two atoms' values and slopes, as vv, vs, sv and ss. */
  private final double[][] factors = new double[3][4];

  ExactGaussian(PixelProfile profile, double pixelSize, DepthProfile depth, Layout layout) {
    this.layout = layout;
    dimension = depth.hasDepth() ? 3 : 2;
    across = new Axis(profile, pixelSize, layout.width);
    down = new Axis(profile, pixelSize, layout.height);
    planes = new PlaneShares(depth);
    window = new Window(layout.width);
    sums = new double[2][profile.taps() + Kernels.PADDING];
  }

  @Override
  public void moveTo(double[] position) {
    across.moveTo(position[0]);
    down.moveTo(position[1]);
    planes.moveTo(dimension == 3 ? position[2] : 0);
    support.set(across.first, down.first, across.first + across.count, down.first + down.count);
  }

  @Override
  public Box support() {
    return support;
  }

  private Window windowIn(int plane) {
    return window.set(layout.index(across.first, down.first, plane), across.count, down.count);
  }

  @Override
  public void addTo(double[] signal, double amplitude) {
    for (int plane = 0; plane < layout.planes; plane++) {
      double counts = amplitude * planes.shares[plane];
      KernelChoice.current()
          .addExactly(across.values, down.values, counts, signal, windowIn(plane));
    }
  }

  @Override
  public void correlate(double[] signal, double[] products) {
    Arrays.fill(products, 0, dimension + 1, 0);
    for (int plane = 0; plane < layout.planes; plane++) {
      KernelChoice.current().sumExactly(signal, windowIn(plane), down.values, down.slopes, sums);
      double value = 0;
      double byX = 0;
      double byY = 0;
      for (int i = 0; i < across.count; i++) {
        value += sums[0][i] * across.values[i];
        byX += sums[0][i] * across.slopes[i];
        byY += sums[1][i] * across.values[i];
      }
      products[0] += planes.shares[plane] * value;
      products[1] += planes.shares[plane] * byX;
      products[2] += planes.shares[plane] * byY;
      // A single plane has no slope.
      products[dimension] += planes.slopes[plane] * value;
    }
  }

  @Override
  public boolean correlateSecondOrder(double[] signal, double[] products) {
    double[] bendsAcross = across.bends();
    double[] bendsDown = down.bends();
    double[] bendsThrough = planes.bends();
    Arrays.fill(products, 0, dimension * dimension, 0);
    for (int plane = 0; plane < layout.planes; plane++) {
      double share = planes.shares[plane];
      KernelChoice.current().sumExactly(signal, windowIn(plane), down.values, down.slopes, sums);
      products[0] += share * sumAcross(0, bendsAcross);
      products[1] += share * sumAcross(1, across.slopes);
      if (dimension == 3) {
        products[2] += planes.slopes[plane] * sumAcross(0, across.slopes);
        products[5] += planes.slopes[plane] * sumAcross(1, across.values);
        products[8] += bendsThrough[plane] * sumAcross(0, across.values);
      }
      KernelChoice.current().sumExactly(signal, window, bendsDown, bendsDown, sums);
      products[dimension + 1] += share * sumAcross(0, across.values);
    }
    for (int i = 1; i < dimension; i++) {
      for (int j = 0; j < i; j++) {
        products[i * dimension + j] = products[j * dimension + i];
      }
    }
    return true;
  }

  private double sumAcross(int which, double[] factor) {
    double sum = 0;
    for (int i = 0; i < across.count; i++) {
      sum += sums[which][i] * factor[i];
    }
    return sum;
  }

  @Override
  public void gram(ExactAtom otherAtom, double[] products) {
    ExactGaussian other = (ExactGaussian) otherAtom;
    across.multiply(other.across, factors[0]);
    down.multiply(other.down, factors[1]);
    Arrays.fill(factors[2], 0);
    for (int k = 0; k < layout.planes; k++) {
      factors[2][0] += planes.shares[k] * other.planes.shares[k];
      factors[2][1] += planes.shares[k] * other.planes.slopes[k];
      factors[2][2] += planes.slopes[k] * other.planes.shares[k];
      factors[2][3] += planes.slopes[k] * other.planes.slopes[k];
    }
    for (int i = 0; i <= dimension; i++) {
      for (int j = 0; j <= dimension; j++) {
        products[i * (dimension + 1) + j] = factor(0, i, j) * factor(1, i, j) * factor(2, i, j);
      }
    }
  }

  /** Component i is the derivative along axis i - 1. */
  private double factor(int axis, int mine, int theirs) {
    return factors[axis][(mine == axis + 1 ? 2 : 0) + (theirs == axis + 1 ? 1 : 0)];
  }

  /** The spot along x or y, with derivatives by position in nm. */
  private static final class Axis extends AxisSpan {
    final double[] values;
    final double[] slopes;
    private final int taps;
    private int start;
    private double argument;

    Axis(PixelProfile profile, double pixelSize, int pixels) {
      super(profile, pixelSize, pixels);
      taps = profile.taps();
      values = new double[taps + Kernels.PADDING];
      slopes = new double[taps];
    }

    void moveTo(double nanometres) {
      place(nanometres);
      double phase = profile.phase(centre);
      int interval = Math.min((int) phase, profile.phases - 1);
      double t = phase - interval;
      argument = t;
      start = 4 * interval * taps + skipped;
      double[] cubics = profile.cubics;
      double slopeScale = profile.phases * pixelsPerNm;
      for (int i = 0, at = start; i < count; i++, at++) {
        double linear = cubics[at + taps];
        double square = cubics[at + 2 * taps];
        double cubic = cubics[at + 3 * taps] * t;
        values[i] = cubics[at] + t * (linear + t * (square + cubic));
        slopes[i] = slopeScale * (linear + t * (2 * square + 3 * cubic));
      }
    }

    double[] bends() {
      double scale = 2 * Math.pow(profile.phases * pixelsPerNm, 2);
      double[] bends = new double[taps];
      for (int i = 0, at = start + 2 * taps; i < count; i++, at++) {
        bends[i] = scale * (profile.cubics[at] + 3 * argument * profile.cubics[at + taps]);
      }
      return bends;
    }

    void multiply(Axis other, double[] products) {
      double vv = 0;
      double vs = 0;
      double sv = 0;
      double ss = 0;
      int end = Math.min(count, other.first + other.count - first);
      for (int i = Math.max(0, other.first - first), j = i + first - other.first;
          i < end;
          i++, j++) {
        vv += values[i] * other.values[j];
        vs += values[i] * other.slopes[j];
        sv += slopes[i] * other.values[j];
        ss += slopes[i] * other.slopes[j];
      }
      products[0] = vv;
      products[1] = vs;
      products[2] = sv;
      products[3] = ss;
    }
  }
}
