package org.offgrid.camera;

import java.util.BitSet;
import java.util.Locale;
import org.offgrid.InputException;
import org.offgrid.movie.Movie;
import org.offgrid.movie.Pixels;

/**
 * How each plane lights the field, from one sweep of an even layer of dye. A plane's light is
 * relative to its mean over the places that no plane leaves dark. Places are in pixels from the
 * image's top-left corner, so the first pixel's centre is (0.5, 0.5). Immutable.
 */
public final class Illumination {
  /** The same light everywhere. */
  public static final Illumination EVEN = new Illumination();

  /** With less light than this many times its noise, a plane is a dark frame. */
  private static final double LEAST_SIGNAL = 5;

  private static final double LEAST_LIT_SHARE = 0.05;

  /** Keeps a fit finite in the dark places, whose rows are dropped. */
  private static final double LEAST_LIGHT = 0.01;

  private final int width;
  private final int height;
  private final float[][] light;
  private final double[] errors;
  private final BitSet dark;

  private Illumination() {
    width = 1;
    height = 1;
    light = null;
    errors = null;
    dark = new BitSet();
  }

  /**
   * Reads a flat field for a stack of the given size.
   *
   * @param dye one sweep in camera counts, as the planes of one frame or as frames of one plane
   * @param offset the camera's, in ADU
   * @throws InputException if it does not fit the stack, or is saturated or mostly dark
   */
  public Illumination(Movie dye, double offset, int width, int height, int planes) {
    requireFit(dye, width, height, planes);
    this.width = width;
    this.height = height;
    DyePlane[] exposures = new DyePlane[planes];
    BitSet unlit = new BitSet();
    for (int plane = 0; plane < planes; plane++) {
      exposures[plane] =
          new DyePlane(Pixels.plane(dye, plane / dye.planes(), plane % dye.planes()), offset);
      requireExposed(exposures[plane], plane, offset);
      exposures[plane].mend(unlit);
    }
    BitSet doubtful = grown(unlit, DyePlane.largestRadius());
    int radius = 0;
    for (DyePlane exposure : exposures) {
      // Before the smoothing, which carries some darkness into the lit places.
      exposure.divideBy(meanOutside(unlit, exposure.values));
      radius = Math.max(radius, exposure.smooth(doubtful));
    }
    dark = grown(unlit, radius + 1);
    if (darkShare() > 1 - LEAST_LIT_SHARE) {
      throw error(
          "illumination is dark in %.0f%% of the field. It must show an even layer of dye.",
          100 * darkShare());
    }
    light = new float[planes][];
    errors = new double[planes];
    for (int plane = 0; plane < planes; plane++) {
      light[plane] = exposures[plane].values;
      errors[plane] = exposures[plane].error;
    }
  }

  /** Makes the checks that need no pixels, so that a wrong file is refused before any work. */
  public static void requireFit(Movie dye, int width, int height, int planes) {
    if (dye.width() != width || dye.height() != height) {
      throw error(
          "illumination is %d x %d pixels, but the stack is %d x %d. Record the dye with the same"
              + " crop and binning.",
          dye.width(), dye.height(), width, height);
    }
    long count = (long) dye.planes() * dye.frames();
    if (count != planes) {
      throw error(
          "illumination has %d plane%s, but a sweep has %d. It must hold one sweep of the dye, with"
              + " the same angles in the same order.",
          count, count == 1 ? "" : "s", planes);
    }
  }

  private static void requireExposed(DyePlane exposure, int plane, double offset) {
    if (!(exposure.level > LEAST_SIGNAL * exposure.noise && exposure.level > 0)) {
      throw error(
          "Plane %d of illumination is too dark: it holds hardly any light above the camera's"
              + " offset of %.0f. It must be in camera counts; record the dye with more light.",
          plane + 1, offset);
    }
    if (exposure.isSaturated) {
      throw error(
          "Plane %d of illumination is saturated. Record the dye with less light.", plane + 1);
    }
  }

  private static InputException error(String format, Object... values) {
    return new InputException(String.format(Locale.ROOT, format, values));
  }

  private static double meanOutside(BitSet unlit, float[] values) {
    double sum = 0;
    for (int i = 0; i < values.length; i++) {
      sum += unlit.get(i) ? 0 : values[i];
    }
    return sum / (values.length - unlit.cardinality());
  }

  private BitSet grown(BitSet pixels, int radius) {
    BitSet grown = new BitSet();
    for (int i = pixels.nextSetBit(0); i >= 0; i = pixels.nextSetBit(i + 1)) {
      int left = Math.max(0, i % width - radius);
      int right = Math.min(width, i % width + radius + 1);
      for (int y = Math.max(0, i / width - radius);
          y <= Math.min(i / width + radius, height - 1);
          y++) {
        grown.set(y * width + left, y * width + right);
      }
    }
    return grown;
  }

  public boolean isEven() {
    return light == null;
  }

  /** The relative light of a plane, counted from 0. Always positive. */
  public double at(int plane, double x, double y) {
    if (light == null) {
      return 1;
    }
    double across = Math.max(0, Math.min(x - 0.5, width - 1));
    double down = Math.max(0, Math.min(y - 0.5, height - 1));
    int column = (int) across;
    int row = (int) down;
    int corner = row * width + column;
    int right = column + 1 < width ? 1 : 0;
    int below = row + 1 < height ? width : 0;
    float[] values = light[plane];
    double upper = values[corner] + (across - column) * (values[corner + right] - values[corner]);
    double lower =
        values[corner + below]
            + (across - column) * (values[corner + below + right] - values[corner + below]);
    return Math.max(LEAST_LIGHT, upper + (down - row) * (lower - upper));
  }

  /** The standard error that the dye's own noise leaves in a plane's relative light. */
  public double error(int plane) {
    return light == null ? 0 : errors[plane];
  }

  /** Whether some plane has too little light at or beside a place to tell a height there. */
  public boolean isDark(double x, double y) {
    int column = (int) Math.max(0, Math.min(x, width - 1));
    int row = (int) Math.max(0, Math.min(y, height - 1));
    return dark.get(row * width + column);
  }

  /** The share of the field that is dark. */
  public double darkShare() {
    return (double) dark.cardinality() / (width * height);
  }
}
