package org.offgrid.psf.pupil;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.offgrid.math.Matrices;

/**
 * One emitter that a PSF is fitted to, with a square window of pixels for each image of it: one for
 * a molecule, and several slices for a bead. Each image has its own light and background.
 */
public final class Cutout {
  /** x and y in pixels from the centre of the middle one, and z in nm from the focus. */
  public final double[] position;

  // Its place in the field, from -1 to 1.
  public final double u;
  public final double v;

  public final int radius;
  public final List<double[]> images = new ArrayList<>();

  /** One over each pixel's variance. */
  public final List<double[]> weights = new ArrayList<>();

  /** By how much each image's z exceeds the position's. */
  final List<Double> offsets = new ArrayList<>();

  /** What it counts for: less if it fits badly, as a pair does. */
  double share = 1;

  public Cutout(double[] position, double u, double v, int radius) {
    this.position = position;
    this.u = u;
    this.v = v;
    this.radius = radius;
  }

  public Cutout add(double[] image, double[] pixelWeights, double offset) {
    images.add(image);
    weights.add(pixelWeights);
    offsets.add(offset);
    return this;
  }

  /**
   * How far the centre of a window's pixel lies from the emitter along x (axis 0) or y, in pixels.
   */
  public double offset(int pixel, int axis) {
    int side = 2 * radius + 1;
    return (axis == 0 ? pixel % side : pixel / side) - radius - position[axis];
  }

  int freedom() {
    return (int)
        Math.max(
            1,
            weights.stream().flatMapToDouble(Arrays::stream).filter(weight -> weight > 0).count()
                - 2L * images.size()
                - 3);
  }

  /** The chi-square of a pixel that a level alone would leave. */
  public double energy() {
    return IntStream.range(0, images.size())
            .mapToDouble(
                i ->
                    Matrices.products(
                        weights.get(i), 1, Matrices.filled(images.get(i).length, 1), images.get(i))[
                        0][0])
            .sum()
        / freedom();
  }
}
