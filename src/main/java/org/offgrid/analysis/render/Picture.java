package org.offgrid.analysis.render;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.offgrid.analysis.ColumnQuantiles;

/** A rendered table: localizations per pixel, in slices or in the three colours of depth. */
public final class Picture {
  private static final int MOST_SAMPLES = 200_000;

  /** The share of the lit pixels that are shown at full brightness. */
  private static final double SATURATED = 0.005;

  /** Dimmer pixels hold only the far tails of spots, and do not count as lit. */
  private static final double LIT = 1e-4;

  public final View view;
  public final Ruler across;
  public final Ruler along;

  /** One slice, unless the view is a stack. */
  public final Ruler slices;

  /** The depths in nm of the first and the last colour. Null for a gray picture. */
  public final double[] colourRange;

  /** Slices, or red, green and blue. Rows run from the top down. */
  public final float[][] planes;

  Picture(View view, Ruler[] rulers, double[] colourRange) {
    this.view = view;
    this.colourRange = colourRange;
    across = rulers[0];
    along = rulers[1];
    slices = rulers[2];
    planes = new float[isColoured() ? 3 : slices.count()][across.count() * along.count()];
  }

  public boolean isColoured() {
    return colourRange != null;
  }

  /** The value to show at full brightness. */
  public double white() {
    long lit = Arrays.stream(planes).mapToLong(plane -> litPixels(plane).count()).sum();
    int stride = (int) (lit / MOST_SAMPLES) | 1;
    double white =
        ColumnQuantiles.of(
            Arrays.stream(planes)
                .flatMapToDouble(
                    plane ->
                        litPixels(plane).filter(i -> i % stride == 0).mapToDouble(i -> plane[i])),
            1 - SATURATED);
    return Double.isNaN(white) ? 1 : white;
  }

  /** Paints the top left of a canvas in 0xRRGGBB. A saturated pixel keeps its hue. */
  public void paint(int[] canvas, int canvasWidth, double gamma) {
    double white = white();
    for (int i = 0; i < planes[0].length; i++) {
      double red = planes[0][i];
      double green = isColoured() ? planes[1][i] : red;
      double blue = isColoured() ? planes[2][i] : red;
      double top = Math.max(red, Math.max(green, blue));
      if (top > 0) {
        double gain = 255 * Math.pow(Math.min(1, top / white), gamma) / top;
        canvas[i / across.count() * canvasWidth + i % across.count()] =
            level(gain * red) << 16 | level(gain * green) << 8 | level(gain * blue);
      }
    }
  }

  private static int level(double value) {
    return (int) (value + 0.5);
  }

  private static IntStream litPixels(float[] plane) {
    return IntStream.range(0, plane.length).filter(i -> plane[i] > LIT);
  }
}
