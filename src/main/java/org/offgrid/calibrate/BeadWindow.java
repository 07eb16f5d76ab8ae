package org.offgrid.calibrate;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.offgrid.image.HotPixels;
import org.offgrid.image.Plane;
import org.offgrid.math.CurveFit;
import org.offgrid.math.Quantiles;
import org.offgrid.psf.beads.Blob;
import org.offgrid.simulate.Footprint;

/**
 * The disc of pixels around a peak, and the fit of a Gaussian on a tilted background to it. The fit
 * is unweighted, so it needs no camera values. Lengths are in pixels from the peak's pixel.
 */
final class BeadWindow {
  /** In PSF widths: short of an Airy pattern's first ring, which would pass for background. */
  private static final double RADIUS = 3.3;

  /** No plane's light is trusted to better than this share of the bead's. */
  private static final double LEAST_ERROR = 1e-4;

  private final Blob peak;
  private final double guess;
  private final int reach;
  private final int[] xs;
  private final int[] ys;

  BeadWindow(Blob peak, double sigma) {
    this.peak = peak;
    guess = sigma;
    double radius = Math.max(2.4, RADIUS * sigma);
    reach = (int) radius;
    int side = 2 * reach + 1;
    int[] disc =
        IntStream.range(0, side * side)
            .filter(i -> Math.hypot(i % side - reach, i / side - reach) <= radius)
            .toArray();
    xs = Arrays.stream(disc).map(i -> i % side - reach).toArray();
    ys = Arrays.stream(disc).map(i -> i / side - reach).toArray();
  }

  boolean fitsIn(Plane image) {
    return Math.min(peak.x, peak.y) >= reach
        && peak.x + reach < image.width
        && peak.y + reach < image.height;
  }

  /** Whether a pixel of any plane is at that plane's ceiling. */
  boolean reaches(Plane[] planes, double[] ceilings) {
    return IntStream.range(0, planes.length)
        .anyMatch(k -> Arrays.stream(cut(planes[k])).anyMatch(value -> value >= ceilings[k]));
  }

  private double[] cut(Plane image) {
    double[] values = new double[xs.length];
    Arrays.setAll(values, i -> image.at(peak.x + xs[i], peak.y + ys[i]));
    return values;
  }

  /** Fits the shape to the sum of the planes, then each plane's light. Empty if it is no bead. */
  Optional<Bead> measure(Plane sum, Plane[] planes, int frame, double pixelSize) {
    double[] data = cut(sum);
    double floor = Arrays.stream(data).min().getAsDouble();
    double top = Arrays.stream(data).max().getAsDouble() - floor;
    if (HotPixels.isHot(
        sum,
        peak.x,
        peak.y,
        Math.sqrt(
            Quantiles.of(data.length - 1, i -> Math.pow(data[i + 1] - data[i], 2) / 2).median()))) {
      return Optional.empty();
    }
    double light = 2 * Math.PI * guess * guess * top;
    double[] start = {0.5, 0.5, guess, light, floor, 0, 0};
    return CurveFit.of(p -> residuals(p, data), start, new double[] {1, 1, 1, light, top, top, top})
        .map(CurveFit::parameters)
        .filter(p -> Math.hypot(p[0] - 0.5, p[1] - 0.5) < 1 + guess / 2)
        .filter(p -> p[2] > 0.4 && p[2] < 2 * reach && p[3] > 0)
        .map(p -> bead(p, residuals(p, data), planes, frame, pixelSize))
        .filter(bead -> bead.total > 0);
  }

  /** The parameters are x, y, width, light, and the background's level and two slopes. */
  private double[] residuals(double[] p, double[] data) {
    double[] residuals = spot(p);
    for (int i = 0; i < data.length; i++) {
      residuals[i] = data[i] - (p[3] * residuals[i] + p[4] + p[5] * xs[i] + p[6] * ys[i]);
    }
    return residuals;
  }

  private double[] spot(double[] p) {
    double sigma = Math.max(0.1, p[2]);
    Footprint across = new Footprint(p[0], sigma, -reach, reach + 1);
    Footprint down = new Footprint(p[1], sigma, -reach, reach + 1);
    double[] spot = new double[xs.length];
    Arrays.setAll(spot, i -> across.at(xs[i]) * down.at(ys[i]));
    return spot;
  }

  private Bead bead(double[] p, double[] residuals, Plane[] planes, int frame, double pixelSize) {
    double[] spot = spot(p);
    RealMatrix design = new Array2DRowRealMatrix(xs.length, 4);
    for (int i = 0; i < xs.length; i++) {
      design.setRow(i, new double[] {spot[i], 1, xs[i], ys[i]});
    }
    DecompositionSolver solver = new QRDecomposition(design).getSolver();
    RealMatrix inverse = solver.getInverse();
    double[] counts = new double[planes.length];
    double[] errors = new double[planes.length];
    for (int k = 0; k < planes.length; k++) {
      double[] data = cut(planes[k]);
      double[] coefficients = inverse.operate(data);
      double[] model = design.operate(coefficients);
      // Each pixel's own residual stands for its noise, which no camera value is needed for.
      double variance = Math.pow(LEAST_ERROR * p[3], 2);
      for (int i = 0; i < data.length; i++) {
        variance += Math.pow(inverse.getEntry(0, i) * (data[i] - model[i]), 2);
      }
      counts[k] = coefficients[0];
      errors[k] = Math.sqrt(variance);
    }
    double x = (peak.x + p[0]) * pixelSize;
    double y = (peak.y + p[1]) * pixelSize;
    return new Bead(frame, x, y, p[2] * pixelSize, elongation(p, spot, residuals), counts, errors);
  }

  /** Projects the residuals on the two ways in which a round spot can stretch. */
  private double elongation(double[] p, double[] spot, double[] residuals) {
    double upright = 0;
    double diagonal = 0;
    double norm = 0;
    for (int i = 0; i < spot.length; i++) {
      double u = (xs[i] + 0.5 - p[0]) / p[2];
      double v = (ys[i] + 0.5 - p[1]) / p[2];
      upright += residuals[i] * spot[i] * (u * u - v * v);
      diagonal += residuals[i] * spot[i] * 2 * u * v;
      norm += Math.pow(spot[i] * (u * u + v * v), 2) / 2;
    }
    return 2 * Math.hypot(upright, diagonal) / (norm * p[3]);
  }
}
