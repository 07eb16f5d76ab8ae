package org.offgrid.psf.beads;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * The sines and cosines across a bead's window that an objective can pass. A PSF made of them has
 * an exact value at any offset, and may hold finer detail than one image's pixels resolve.
 */
final class Waves {
  /** In nm: the finest period of NA 1.49 in green light. */
  private static final double FINEST_PERIOD = 170;

  /** In cycles a pixel. A pixel's own area blurs away what is finer. */
  private static final double PIXEL_LIMIT = 0.95;

  /** In nm. */
  final double pixelSize;

  /** The window's pixels along one axis. */
  final int side;

  /** Waves along one axis. */
  final int count;

  /** The highest frequency, in cycles a pixel. */
  final double limit;

  Waves(int radius, double pixelSize) {
    this.pixelSize = pixelSize;
    side = 2 * radius + 1;
    limit = Math.min(PIXEL_LIMIT, pixelSize / FINEST_PERIOD);
    count = 2 * (int) Math.ceil(limit * side) + 1;
  }

  /** In cycles a pixel. */
  double frequency(int wave) {
    return (double) ((wave + 1) / 2) / side;
  }

  /** A function of the frequency in any direction, for each pair of waves. */
  double[] radial(DoubleUnaryOperator function) {
    double[] values = new double[count * count];
    Arrays.setAll(
        values,
        i -> function.applyAsDouble(Math.hypot(frequency(i / count), frequency(i % count))));
    return values;
  }

  /** The waves at the window's pixels, for a bead this far past the middle one. */
  double[][] atPixels(double offset) {
    return at(-(side / 2) - offset, 1, side);
  }

  /** How {@link #atPixels} grows with the offset. */
  double[][] slopes(double offset) {
    double[][] values = atPixels(offset);
    double[][] slopes = new double[side][count];
    for (int i = 0; i < side; i++) {
      for (int wave = 1; wave < count; wave += 2) {
        double rate = 2 * Math.PI * frequency(wave);
        slopes[i][wave] = rate * values[i][wave + 1];
        slopes[i][wave + 1] = -rate * values[i][wave];
      }
    }
    return slopes;
  }

  /** A row for each of some evenly spaced places. Over the window each wave has a norm of 1. */
  double[][] at(double first, double step, int places) {
    double[][] values = new double[places][count];
    for (int i = 0; i < places; i++) {
      values[i][0] = Math.sqrt(1.0 / side);
      for (int wave = 1; wave < count; wave += 2) {
        double phase = 2 * Math.PI * frequency(wave) * (first + i * step);
        values[i][wave] = Math.sqrt(2.0 / side) * Math.cos(phase);
        values[i][wave + 1] = Math.sqrt(2.0 / side) * Math.sin(phase);
      }
    }
    return values;
  }
}
