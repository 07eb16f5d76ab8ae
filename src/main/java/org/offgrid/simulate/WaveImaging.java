package org.offgrid.simulate;

import org.offgrid.math.Matrices;
import org.offgrid.psf.Spot;
import org.offgrid.psf.pupil.FocalSeries;

/**
 * Spots from wave optics. An image has no detail finer than its samples, so a windowed sinc gives
 * the light between them, and the integral of that gives the light in a pixel of any size.
 */
final class WaveImaging implements Imaging {
  /** The sinc's reach in samples, and its window's steepness: good to 1 in 2000. */
  private static final int REACH = 6;

  private static final double STEEPNESS = 6.5;
  private static final int STEPS_A_SAMPLE = 256;
  private static final double[] INTEGRAL = integralOfSinc();

  /** Three points on each axis with a ball's second and fourth moments, in its radii. */
  private static final double[] BALL_POINTS = {0, -Math.sqrt(3 / 7.0), Math.sqrt(3 / 7.0)};

  private static final double[] BALL_WEIGHTS = {16 / 30.0, 7 / 30.0, 7 / 30.0};

  private final FocalSeries series;
  private final double origin;
  private final double radius;
  private final double pixel;
  private final int width;
  private final int height;

  /**
   * Lengths are in nm.
   *
   * @param origin where in the series z is 0
   * @param diameter of the emitters
   */
  WaveImaging(
      FocalSeries series, double origin, double diameter, double pixel, int width, int height) {
    this.series = series;
    this.origin = origin;
    this.radius = diameter / 2;
    this.pixel = pixel;
    this.width = width;
    this.height = height;
  }

  @Override
  public Spot spot(double x, double y, double z) {
    return (plane, photons) -> add(plane, new Taps(x, width), new Taps(y, height), z, photons);
  }

  private void add(double[] plane, Taps across, Taps down, double z, double photons) {
    if (photons == 0 || across.weights.length == 0 || down.weights.length == 0) {
      return;
    }
    float[] image = new float[FocalSeries.SIDE * FocalSeries.SIDE];
    for (int i = 0; i < points(); i++) {
      series.addTo(image, origin + z + radius * BALL_POINTS[i], weight(i));
    }
    float[][] rows = new float[FocalSeries.SIDE][FocalSeries.SIDE];
    for (int row = 0; row < FocalSeries.SIDE; row++) {
      System.arraycopy(image, row * FocalSeries.SIDE, rows[row], 0, FocalSeries.SIDE);
    }
    for (int j = 0; j < down.weights.length; j++) {
      float[] line = new float[FocalSeries.SIDE];
      for (int tap = 0; tap < down.weights[j].length; tap++) {
        Matrices.add(line, down.weights[j][tap], rows[down.starts[j] + tap]);
      }
      int first = (down.from + j) * width + across.from;
      for (int i = 0; i < across.weights.length; i++) {
        plane[first + i] += photons * Math.max(0, across.sum(i, line));
      }
    }
  }

  private int points() {
    return radius == 0 ? 1 : BALL_POINTS.length;
  }

  private double weight(int point) {
    return radius == 0 ? 1 : BALL_WEIGHTS[point];
  }

  /** The share of a sample's light that falls before a distance from it, given in samples. */
  private static double before(double distance) {
    double at = (Math.max(-REACH, Math.min(REACH, distance)) + REACH) * STEPS_A_SAMPLE;
    int i = Math.min((int) at, INTEGRAL.length - 2);
    return INTEGRAL[i] + (at - i) * (INTEGRAL[i + 1] - INTEGRAL[i]);
  }

  private static double[] integralOfSinc() {
    double[] sums = new double[2 * REACH * STEPS_A_SAMPLE + 1];
    for (int i = 1; i < sums.length; i++) {
      double t = (i - 0.5) / STEPS_A_SAMPLE - REACH;
      double window = Math.exp(STEEPNESS * Math.sqrt(1 - t * t / (REACH * REACH)));
      sums[i] = sums[i - 1] + window * Math.sin(Math.PI * t) / t;
    }
    double total = sums[sums.length - 1];
    for (int i = 0; i < sums.length; i++) {
      sums[i] /= total;
    }
    return sums;
  }

  /** For each pixel of one axis that a spot reaches, the weights of the image's samples. */
  private final class Taps {
    final int from;
    final int[] starts;
    final float[][] weights;

    Taps(double centre, int size) {
      double step = series.step();
      double reach = FocalSeries.RADIUS * step;
      from = (int) Math.max(0, Math.min(size, (centre - reach) / pixel));
      int to = (int) Math.max(0, Math.min(size, (centre + reach) / pixel + 1));
      starts = new int[to - from];
      weights = new float[to - from][];
      for (int i = 0; i < starts.length; i++) {
        double left = ((from + i) * pixel - centre + reach) / step;
        double right = left + pixel / step;
        starts[i] = (int) Math.max(0, left - radius / step - REACH + 1);
        int end = (int) Math.min(FocalSeries.SIDE, right + radius / step + REACH + 1);
        weights[i] = new float[end - starts[i]];
        for (int tap = 0; tap < weights[i].length; tap++) {
          for (int point = 0; point < points(); point++) {
            double at = starts[i] + tap + radius / step * BALL_POINTS[point];
            weights[i][tap] += (float) (weight(point) * (before(right - at) - before(left - at)));
          }
        }
      }
    }

    float sum(int i, float[] line) {
      float[] taps = weights[i];
      float sum = 0;
      for (int tap = 0; tap < taps.length; tap++) {
        sum += taps[tap] * line[starts[i] + tap];
      }
      return sum;
    }
  }
}
