package org.offgrid.psf;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.offgrid.image.Box;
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

  /** All of an image. Only to be read. */
  final Box whole;

  private final Resampler resampler;
  private final CoreCut cut;
  private final boolean isCore;
  private final double[] shares;
  private final AtomicReferenceArray<Slice> slices;

  /** Holds the core, or else the skirt. */
  PhaseTable(Resampler resampler, CoreCut cut, boolean isCore) {
    this.resampler = resampler;
    this.cut = cut;
    this.isCore = isCore;
    steps = resampler.steps;
    side = (resampler.side - 1) / steps;
    whole = new Box().set(0, 0, side, side);
    shares = new double[resampler.side];
    Arrays.setAll(shares, i -> cut.share((double) i / steps - side / 2.0));
    slices = new AtomicReferenceArray<>(resampler.samples.count());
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
  float[] image(int slice, int phaseX, int phaseY) {
    return slice(slice).images[phaseY * (steps + 1) + phaseX];
  }

  /** The part of a slice's images that holds nearly all of their slopes. Only to be read. */
  Box heart(int slice) {
    return slice(slice).heart;
  }

  private Slice slice(int index) {
    Slice known = slices.get(index);
    return known != null ? known : make(index);
  }

  private Slice make(int index) {
    double[][] fine = resampler.read(index);
    for (int y = 0; y < fine.length; y++) {
      keepPart(fine[y], cut.rimLevel(index), shares[y]);
    }
    float[][] images = deal(fine);
    Slice slice =
        new Slice(images, isCore ? InnerSupport.of(images[steps / 2 * (steps + 2)], side) : whole);
    slices.set(index, slice);
    return slice;
  }

  private void keepPart(double[] line, double level, double share) {
    for (int x = 0; x < line.length; x++) {
      double core = line[x] > level ? (line[x] - level) * share * shares[x] : 0;
      line[x] = isCore ? core : line[x] - core;
    }
  }

  private float[][] deal(double[][] fine) {
    float[][] images = new float[(steps + 1) * (steps + 1)][side * side + Kernels.PADDING];
    for (int phase = 0; phase < images.length; phase++) {
      for (int row = 0; row < side; row++) {
        int y = (row + 1) * steps - phase / (steps + 1);
        dealRow(fine[y], steps - phase % (steps + 1), images[phase], row * side);
      }
    }
    return images;
  }

  private void dealRow(double[] line, int first, float[] image, int at) {
    for (int column = 0, x = first; column < side; column++, x += steps) {
      image[at + column] = (float) line[x];
    }
  }

  /** The images of all phases, x fastest. */
  private static final class Slice {
    final float[][] images;
    final Box heart;

    Slice(float[][] images, Box heart) {
      this.images = images;
      this.heart = heart;
    }
  }
}
