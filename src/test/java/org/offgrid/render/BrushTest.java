package org.offgrid.render;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.Test;
import org.offgrid.Progress;
import org.offgrid.table.Spots;
import org.offgrid.table.Table;
import org.offgrid.table.Tables;

/** Pictures for the eye: sparse ones, dense ones, and rows whose z says nothing. */
public class BrushTest {
  private static final Bounds[] FIELD = {
    new Bounds(0, 0.0, 9600.0), new Bounds(1, 0.0, 9600.0), new Bounds(2, null, null)
  };

  @Test
  public void sixHundredRowsAreEnlargedUntilTheyShow() {
    assertTrue(litShare(false) < 0.005);
    assertTrue(litShare(true) > 0.04);
  }

  @Test
  public void aSketchOfManyRowsIsNearlyTheExactPicture() {
    Spots spots = scattered(50_000, 40);
    Ruler ruler = new Ruler(0, 32, 300);
    int[] rows = IntStream.range(0, spots.size()).toArray();
    Picture sketch = new Brush(spots, ColourScale.of(spots)).sketch(rows, View.TOP, ruler, ruler);
    Picture exact =
        new Renderer(spots, View.TOP, FIELD).colourByDepth(null, null).render(32, Progress.SILENT);
    for (int channel = 0; channel < 3; channel++) {
      double sum = 0;
      double miss = 0;
      for (int i = 0; i < exact.planes[channel].length; i++) {
        sum += exact.planes[channel][i];
        miss += Math.abs(sketch.planes[channel][i] - exact.planes[channel][i]);
      }
      assertEquals(0, miss / sum, 0.08);
    }
  }

  @Test
  public void anUnsteadyRowIsGrayAndCountsForNothingInZ() {
    Spots spots = Tables.spots("x,y,z,unsteady", 5, 5, -100, 0, 15, 5, 900, 1, 25, 5, 100, 0);
    Picture top =
        new Renderer(spots, View.TOP, FIELD)
            .blur(0, 0)
            .colourByDepth(null, null)
            .render(10, Progress.SILENT);
    assertEquals(-100, top.colours.low, 0);
    assertEquals(100, top.colours.high, 0);
    assertEquals(top.planes[0][1], top.planes[2][1], 0);
    float[] side =
        new Renderer(spots, View.XZ, FIELD).blur(0, 0).render(10, Progress.SILENT).planes[0];
    assertEquals(2, IntStream.range(0, side.length).mapToDouble(i -> side[i]).sum(), 0);
  }

  /** The share of pixels with at least a quarter of the full brightness. */
  private static double litShare(boolean isEnlarged) {
    int[] canvas = new int[960 * 960];
    new Renderer(scattered(600, 4), View.TOP, FIELD)
        .enlarge(isEnlarged)
        .render(10, Progress.SILENT)
        .paint(canvas, 960, Picture.GAMMA);
    return Arrays.stream(canvas).filter(rgb -> (rgb & 255) >= 64).count() / (double) canvas.length;
  }

  private static Spots scattered(int count, double uncertainty) {
    Random random = new Random(1);
    return Spots.of(
        new Table("spots")
            .with("x [nm]", random.doubles(count, 0, 9600).toArray())
            .with("y [nm]", random.doubles(count, 0, 9600).toArray())
            .with("z [nm]", random.doubles(count, -200, 200).toArray())
            .with("uncertainty [nm]", random.doubles(count).map(any -> uncertainty).toArray()));
  }
}
