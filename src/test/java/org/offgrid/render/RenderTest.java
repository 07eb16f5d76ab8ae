package org.offgrid.render;

import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.offgrid.Refusals.assertRefused;

import java.awt.Color;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.Test;
import org.offgrid.Progress;
import org.offgrid.table.Spots;
import org.offgrid.table.Tables;

/** Pictures and resolutions against closed forms. */
public class RenderTest {
  private static final Bounds[] ALL = {
    new Bounds(0, null, null), new Bounds(1, null, null), new Bounds(2, null, null)
  };

  @Test
  public void aHistogramCountsEachRowInItsPixel() {
    Spots spots = Tables.spots("x,y", 5, 5, 9.9, 0, 20, 15);
    Picture picture = new Renderer(spots, View.TOP, ALL).blur(0, 0).render(10, Progress.SILENT);
    assertArrayEquals(new float[] {2, 0, 0, 0, 0, 1}, picture.planes[0], 0);
  }

  @Test
  public void aGaussianHasTheRowsPlaceWidthAndUnitSum() {
    Spots spots = Tables.spots("x,y,uncertainty", -503.3, 1000, 20);
    Picture picture = new Renderer(spots, View.TOP, ALL).render(4, Progress.SILENT);
    double[] moments = new double[3];
    for (int i = 0; i < picture.planes[0].length; i++) {
      double offset = picture.across.start + 4 * (i % picture.across.count() + 0.5) + 503.3;
      for (int order = 0; order < moments.length; order++) {
        moments[order] += picture.planes[0][i] * Math.pow(offset, order);
      }
    }
    assertEquals(1, moments[0], 1e-5);
    assertEquals(0, moments[1], 0.01);
    assertEquals(20, Math.sqrt(moments[2]), 0.1);
  }

  @Test
  public void depthRunsUpASideViewAndThroughAStack() {
    Spots spots = Tables.spots("x,y,z", 5, 5, 5, 15, 5, 25);
    assertArrayEquals(
        new float[] {0, 1, 0, 0, 1, 0},
        new Renderer(spots, View.XZ, ALL).blur(0, 0).render(10, Progress.SILENT).planes[0],
        0);
    assertArrayEquals(
        new float[][] {{1, 0}, {0, 1}},
        new Renderer(spots, View.STACK, ALL)
            .blur(0, 0)
            .sliceStep(20)
            .render(10, Progress.SILENT)
            .planes);
  }

  @Test
  public void theLowestRowIsBlueAndTheHighestRed() {
    Spots spots = Tables.spots("x,y,z", 5, 5, 0, 25, 5, 400);
    int[] canvas = new int[3];
    new Renderer(spots, View.TOP, ALL)
        .blur(0, 0)
        .colourByDepth(null, null)
        .render(10, Progress.SILENT)
        .paint(canvas, 3, 1);
    assertArrayEquals(new int[] {Color.HSBtoRGB(0.62f, 0.85f, 1) & 0xffffff, 0, 0xff2626}, canvas);
  }

  @Test
  public void aPictureTooLargeNamesAPixelSize() {
    Renderer renderer = new Renderer(Tables.spots("x,y", 0, 0, 1e7, 1e7), View.TOP, ALL).blur(0, 0);
    assertRefused(() -> renderer.render(1, Progress.SILENT), "10000001 x 10000001", "pixelSize=");
  }

  /** With n sightings a molecule on average, each off by s, it is 2 pi s / sqrt(ln 3n). */
  @Test
  public void ringCorrelationGivesTheKnownResolution() {
    Random random = new Random(6);
    double[] molecules = random.doubles(2 * 4000, 0, 60_000).toArray();
    for (double error : new double[] {2, 15}) {
      List<double[]> rows = new ArrayList<>();
      for (int i = 0; i < 40_000; i++) {
        int molecule = 2 * random.nextInt(4000);
        double x = molecules[molecule] + error * random.nextGaussian();
        rows.add(new double[] {i / 40, x, molecules[molecule + 1] + error * random.nextGaussian()});
      }
      double expected = 2 * Math.PI * error / Math.sqrt(Math.log(30));
      double found =
          RingCorrelation.of(Tables.spots("frame,x,y", rows), Progress.SILENT).resolution();
      assertEquals(expected, found, 0.04 * expected);
    }
  }
}
