package org.offgrid.render;

import java.util.stream.DoubleStream;
import org.apache.commons.math3.util.KthSelector;

/** A rendered table: localizations per pixel, in slices or in the three colours of depth. */
public final class Picture {
  /** The usual brightness curve. */
  public static final double GAMMA = 0.7;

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

  /** Null for a gray picture. */
  public final ColourScale colours;

  /** Slices, or red, green and blue. Rows run from the top down. */
  public final float[][] planes;

  Picture(View view, Ruler[] rulers, ColourScale colours) {
    this.view = view;
    this.colours = colours;
    across = rulers[0];
    along = rulers[1];
    slices = rulers[2];
    planes = new float[isColoured() ? 3 : slices.count()][across.count() * along.count()];
  }

  public boolean isColoured() {
    return colours != null;
  }

  /** The value to show at full brightness. */
  public double white() {
    long lit = 0;
    for (float[] plane : planes) {
      for (float value : plane) {
        lit += value > LIT ? 1 : 0;
      }
    }
    int stride = (int) (lit / MOST_SAMPLES) | 1;
    DoubleStream.Builder sample = DoubleStream.builder();
    for (float[] plane : planes) {
      for (int i = 0; i < plane.length; i += stride) {
        if (plane[i] > LIT) {
          sample.add(plane[i]);
        }
      }
    }
    double[] values = sample.build().toArray();
    int rank = (int) Math.round((1 - SATURATED) * (values.length - 1));
    return values.length == 0 ? 1 : new KthSelector().select(values, null, rank);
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
}
