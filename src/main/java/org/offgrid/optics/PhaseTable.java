package org.offgrid.optics;

import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.DoubleBinaryOperator;
import org.offgrid.kernel.Kernels;

/**
 * A part of a sampled PSF as ready images on the camera's pixels, for each slice and each sub-pixel
 * phase of the emitter. Slices are made when they are first needed. Thread-safe.
 */
final class PhaseTable {
  /** Pixels along each axis of an image. */
  final int side;

  /** Phases to a pixel. There is one more, which is the next pixel's first. */
  final int steps;

  private final Resampler resampler;
  private final double[] shares;
  private final AtomicReferenceArray<double[][]> slices;

  /** The part holds the given share of the PSF, as a function of the offsets in pixels. */
  PhaseTable(
      PsfSamples samples, double pixelSize, int side, int steps, DoubleBinaryOperator share) {
    this.side = side;
    this.steps = steps;
    resampler = new Resampler(samples, pixelSize, side, steps);
    int points = resampler.side;
    shares = new double[points * points];
    for (int i = 0; i < shares.length; i++) {
      shares[i] =
          share.applyAsDouble(
              (double) (i % points) / steps - side / 2.0,
              (double) (i / points) / steps - side / 2.0);
    }
    slices = new AtomicReferenceArray<>(samples.count());
  }

  /** The first pixel of the image around a centre. Pixel i spans [i, i + 1). */
  int firstPixel(double centre) {
    return (int) Math.floor(centre - 0.5 * (side - 1));
  }

  /** From 0 to {@link #steps}. */
  double phase(double centre) {
    return (centre - 0.5 * (side - 1) - firstPixel(centre)) * steps;
  }

  /** Only to be read. */
  double[] image(int slice, int phaseX, int phaseY) {
    double[][] images = slices.get(slice);
    if (images == null) {
      images = cut(resampler.read(slice));
      slices.set(slice, images);
    }
    return images[phaseY * (steps + 1) + phaseX];
  }

  private double[][] cut(double[][] fine) {
    double[][] images = new double[(steps + 1) * (steps + 1)][side * side + Kernels.PADDING];
    for (int phase = 0; phase < images.length; phase++) {
      for (int row = 0; row < side; row++) {
        int y = (row + 1) * steps - phase / (steps + 1);
        cutRow(fine[y], y * fine.length, steps - phase % (steps + 1), images[phase], row * side);
      }
    }
    return images;
  }

  private void cutRow(double[] line, int firstShare, int first, double[] image, int at) {
    for (int column = 0, x = first; column < side; column++, x += steps) {
      image[at + column] = line[x] * shares[firstShare + x];
    }
  }
}
