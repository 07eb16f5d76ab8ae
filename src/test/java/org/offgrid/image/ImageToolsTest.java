package org.offgrid.image;

import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.Test;
import org.offgrid.math.Matrices;

/** Blurs, peaks, tiles, and the tests for bad pixels. */
public class ImageToolsTest {
  private static final int SIDE = 41;

  private final Random random = new Random(1);

  private Plane noise(double level, double deviation) {
    Plane plane = new Plane(SIDE, SIDE);
    Arrays.setAll(plane.values, i -> Math.rint(level + deviation * random.nextGaussian()));
    return plane;
  }

  private static Plane withSpot(Plane plane, double x, double y, double sigma, double peak) {
    for (int i = 0; i < plane.values.length; i++) {
      double distance = Math.hypot(i % SIDE - x, i / SIDE - y);
      plane.values[i] += Math.rint(peak * Math.exp(-distance * distance / (2 * sigma * sigma)));
    }
    return plane;
  }

  @Test
  public void aBlurKeepsTheLightAndHasItsWidths() {
    float[] image = new float[SIDE * SIDE];
    image[image.length / 2] = 1;
    GaussianBlur blur = new GaussianBlur(1.5, 3, 5);
    blur.apply(image, SIDE);
    double[] moments = new double[4];
    for (int i = 0; i < image.length; i++) {
      double[] terms = {1, Math.pow(i % SIDE - 20, 2), Math.pow(i / SIDE - 20, 2), image[i]};
      Matrices.add(moments, image[i], terms);
    }
    assertArrayEquals(new double[] {1, 2.25, 9, blur.squared().sum()}, moments, 1e-3);
  }

  @Test
  public void aPlanesBlurPassesOverNanAndTheEdge() {
    Plane plane = noise(700, 0);
    Arrays.fill(plane.values, 100, 130, Double.NaN);
    assertArrayEquals(Matrices.filled(SIDE * SIDE, 700), plane.blurred(2).values, 1e-3);
  }

  @Test
  public void aPlateauIsOnePeak() {
    Plane plane = withSpot(withSpot(noise(0, 0), 10.5, 10.5, 1.3, 100), 40, 30, 1.3, 50);
    assertArrayEquals(new int[] {10 * SIDE + 10, 30 * SIDE + 40}, plane.peaks(20));
    assertEquals(1, plane.peaks(60).length);
  }

  @Test
  public void onlyAPixelWithNoFlankIsHot() {
    Plane plane = withSpot(withSpot(noise(100, 5), 30, 30, 0.6, 20_000), 10, 30, 2, 300);
    plane.values[5 * SIDE] += 400;
    plane.values[12 * SIDE + 17] += 5000;
    assertArrayEquals(
        new int[] {5 * SIDE, 12 * SIDE + 17},
        IntStream.range(0, SIDE * SIDE)
            .filter(i -> HotPixels.isHot(plane, i % SIDE, i / SIDE, 5))
            .toArray());
  }

  @Test
  public void aCeilingShowsInASpotAndInEvenLight() {
    for (Plane plane : Arrays.asList(withSpot(noise(100, 5), 20, 20, 1.3, 9000), noise(2960, 50))) {
      assertEquals(Double.POSITIVE_INFINITY, Saturation.ceiling(plane), 0);
      Arrays.setAll(plane.values, i -> Math.min(plane.values[i], 3000));
      assertEquals(3000, Saturation.ceiling(plane), 0);
    }
  }

  @Test
  public void chanceMakesNoCeiling() {
    assertEquals(
        Double.POSITIVE_INFINITY, Saturation.ceiling(withSpot(noise(23, 0), 20, 20, 1.3, 1000)), 0);
    for (int trial = 0; trial < 100; trial++) {
      assertEquals(Double.POSITIVE_INFINITY, Saturation.ceiling(noise(100, 0.3 + 0.1 * trial)), 0);
    }
  }

  @Test
  public void coresCoverWhatIsWantedOnceAndHaveTheirMargins() {
    for (int trial = 0; trial < 50; trial++) {
      Box whole = new Box().set(0, 0, 40 + random.nextInt(400), 40 + random.nextInt(400));
      Box wanted =
          new Box()
              .set(
                  random.nextInt(20),
                  random.nextInt(20),
                  whole.right - random.nextInt(20),
                  whole.bottom);
      int[] owners = new int[whole.area()];
      for (Tiling.Tile tile : new Tiling(whole, wanted, 8, 64).tiles) {
        Box needed =
            new Box()
                .set(
                    tile.core.left - 8,
                    tile.core.top - 8,
                    tile.core.right + 8,
                    tile.core.bottom + 8);
        needed.clip(whole);
        assertEquals(tile.box.area(), tile.box.areaWith(needed));
        assertTrue(Math.max(tile.box.width(), tile.box.height()) <= 64);
        for (int i = 0; i < tile.core.area(); i++) {
          owners[
              (tile.core.top + i / tile.core.width()) * whole.right
                  + tile.core.left
                  + i % tile.core.width()]++;
        }
      }
      assertEquals(wanted.area(), Arrays.stream(owners).filter(count -> count == 1).count());
      assertEquals(wanted.area(), Arrays.stream(owners).sum());
    }
  }
}
