package org.offgrid.camera;

import java.util.Arrays;
import org.offgrid.math.Quantiles;
import org.offgrid.math.WeightedLine;
import org.offgrid.solver.Layout;

/**
 * The noise's variance against the level of light. The noise is read at the finest checkerboard
 * pattern, which optics cannot form, so neither spots nor an imperfect fit pass for it.
 */
public final class NoiseCurve {
  private static final double[] DIFFERENCE = {1, -4, 6, -4, 1};
  private static final double NORM = 70;
  private static final int STRIDE = 2;

  /** Neighbouring readings share pixels, which makes them worth this much less. */
  private static final double OVERLAP = 1.8;

  /** A squared reading is cut at this many variances, which costs Gaussian noise 0.3%. */
  private static final double CLIP = 10;

  /** Under one count, noise comes in rare steps that must be neither cut nor weighted up. */
  private static final double LEAST_VARIANCE = 1;

  /** Where a fit misses by more variances, as on a bead's rings, its error leaks into a reading. */
  private static final double MOST_MISFIT = 8;

  private static final int ITERATIONS = 6;

  private double[] levels = new double[1024];
  private double[] squares = new double[1024];

  /** The mean square of each reading's residual, without the part that the reading is. */
  private double[] misfits = new double[1024];

  private int size;

  /**
   * Takes readings from a patch.
   *
   * @param residual the data, or what a fit leaves of them; NaN where they carry no weight
   * @param level the expected value of each measurement
   * @param padding the part of the level that brings no noise
   */
  public void add(Layout layout, float[] residual, float[] level, double padding) {
    int side = DIFFERENCE.length;
    for (int plane = 0; plane < layout.planes; plane++) {
      for (int y = 0; y + side <= layout.height; y += STRIDE) {
        for (int x = 0; x + side <= layout.width; x += STRIDE) {
          read(residual, level, layout.index(x, y, plane), layout.width, padding);
        }
      }
    }
  }

  private void read(float[] residual, float[] level, int corner, int width, double padding) {
    double noise = 0;
    double mean = 0;
    double missed = 0;
    double energy = 0;
    for (int j = 0, i = corner; j < DIFFERENCE.length; j++, i += width) {
      double outer = residual[i] + residual[i + 4];
      noise +=
          DIFFERENCE[j] * (outer - 4 * (residual[i + 1] + residual[i + 3]) + 6 * residual[i + 2]);
      missed += outer + residual[i + 1] + residual[i + 2] + residual[i + 3];
      for (int k = i; k < i + DIFFERENCE.length; k++) {
        energy += residual[k] * residual[k];
      }
      double row = level[i] + level[i + 4] + 16 * (level[i + 1] + level[i + 3]) + 36 * level[i + 2];
      mean += DIFFERENCE[j] * DIFFERENCE[j] * row;
    }
    if (Double.isFinite(noise + mean)) {
      mean /= NORM * NORM;
      missed /= DIFFERENCE.length * DIFFERENCE.length;
      // Where the fit has clearly missed the level, the data know better.
      boolean wrong = residual != level && missed * missed > Math.max(mean, 1);
      double square = noise * noise / (NORM * NORM);
      double misfit = (energy - square) / (DIFFERENCE.length * DIFFERENCE.length) - missed * missed;
      add(mean - padding + (wrong ? missed : 0), square, misfit);
    }
  }

  private void add(double level, double square, double misfit) {
    if (size == levels.length) {
      levels = Arrays.copyOf(levels, 2 * size);
      squares = Arrays.copyOf(squares, 2 * size);
      misfits = Arrays.copyOf(misfits, 2 * size);
    }
    levels[size] = level;
    misfits[size] = misfit;
    squares[size++] = square;
  }

  public void addAll(NoiseCurve other) {
    for (int i = 0; i < other.size; i++) {
      add(other.levels[i], other.squares[i], other.misfits[i]);
    }
  }

  public int size() {
    return size;
  }

  /** The level and variance of the darker third of the readings, by medians. It has no slope. */
  public Line darkEnd() {
    Quantiles all = Quantiles.of(size, i -> levels[i]);
    double limit = all.quantile(1.0 / 3);
    double variance =
        Quantiles.of(size, i -> levels[i] <= limit ? squares[i] : Double.NaN).median()
            / Quantiles.MEDIAN_SQUARE;
    return new Line(all.quantile(1.0 / 6), variance, 0, Double.POSITIVE_INFINITY);
  }

  /** The line through readings in counts, where a rightly described camera gives the diagonal. */
  public Line fit() {
    Line line = new Line(1, 1, 1, Double.POSITIVE_INFINITY);
    for (int iteration = 0; iteration < ITERATIONS; iteration++) {
      Line next = refit(line);
      if (Math.abs(next.variance / line.at(next.level) - 1) + Math.abs(next.slope - line.slope)
          < 0.05) {
        return next;
      }
      line = next;
    }
    return line;
  }

  /** One step of weighted least squares, with the weights that the last line implies. */
  private Line refit(Line last) {
    WeightedLine line = new WeightedLine();
    double most = MOST_MISFIT * Math.max(1, typicalMisfit(last));
    for (int i = 0; i < size; i++) {
      double expected = Math.max(last.at(levels[i]), LEAST_VARIANCE);
      if (!(misfits[i] > most * expected)) {
        line.add(levels[i], Math.min(squares[i], CLIP * expected), 1 / (2 * expected * expected));
      }
    }
    return new Line(
        line.meanX(),
        Math.max(line.meanY(), 1e-9),
        line.slope(),
        Math.sqrt(OVERLAP * line.slopeVariance()));
  }

  /** Over the variance that a line expects. */
  private double typicalMisfit(Line line) {
    return Quantiles.sampling(
            size, 500, i -> misfits[i] / Math.max(line.at(levels[i]), LEAST_VARIANCE))
        .median();
  }

  /** Variance as a straight function of the level, given by its best known point and its slope. */
  public static final class Line {
    private static final double MOST_SLOPE_ERROR = 0.15;

    public final double level;
    public final double variance;
    public final double slope;
    final double slopeError;

    Line(double level, double variance, double slope, double slopeError) {
      this.level = level;
      this.variance = variance;
      this.slope = slope;
      this.slopeError = slopeError;
    }

    /** False where the light was too even to tell the slope. */
    public boolean hasSlope() {
      return slopeError < MOST_SLOPE_ERROR * slope;
    }

    /** True also where the slope is too rough to report, but better than a guess. */
    public boolean hintsAtSlope() {
      return slopeError < 3 * MOST_SLOPE_ERROR * slope;
    }

    /** How many times the variance exceeds that of Poisson counts. */
    public double dispersion() {
      return variance / level;
    }

    private double at(double other) {
      double trusted = slopeError < slope || Double.isInfinite(slopeError) ? slope : dispersion();
      return Math.max(variance + trusted * (other - level), 0.1 * Math.min(variance, other));
    }
  }
}
