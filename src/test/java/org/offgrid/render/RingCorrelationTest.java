package org.offgrid.render;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.Test;
import org.offgrid.Progress;
import org.offgrid.table.Tables;

/** The resolution is that of the molecules. */
public class RingCorrelationTest {
  @Test
  public void beadsThatStayOrBlinkOrBleachDoNotFlatterIt() {
    Random random = new Random(3);
    double[] molecules = random.doubles(2 * 400, 0, 10_000).toArray();
    List<double[]> rows = new ArrayList<>();
    for (int i = 0; i < 4000; i++) {
      int molecule = 2 * random.nextInt(400);
      rows.add(row(random, i / 4, molecules[molecule], molecules[molecule + 1], 10));
    }
    for (int frame = 0; frame < 1000; frame++) {
      rows.add(row(random, frame, 1000, 1000, 2));
      if (random.nextBoolean()) {
        rows.add(row(random, frame, 3000, 1000, 2));
      }
      if (frame < 150) {
        rows.add(row(random, frame, 5000, 1000, 2));
      }
    }
    double expected = 2 * Math.PI * 10 / Math.sqrt(Math.log(30));
    double found =
        RingCorrelation.of(Tables.spots("frame,x,y", rows), Progress.SILENT).resolution();
    assertEquals(expected, found, 0.06 * expected);
  }

  private static double[] row(Random random, int frame, double x, double y, double error) {
    return new double[] {
      frame, x + error * random.nextGaussian(), y + error * random.nextGaussian()
    };
  }

  @Test
  public void pointsThatAreSeenInOneBurstHaveNoResolution() {
    Random random = new Random(1);
    List<double[]> rows = new ArrayList<>();
    for (int burst = 0; burst < 3000; burst++) {
      double x = 6400 * random.nextDouble();
      double y = 6400 * random.nextDouble();
      for (int frame = burst / 20; frame < burst / 20 + 4; frame++) {
        rows.add(
            new double[] {frame + 1, x + 5 * random.nextGaussian(), y + 5 * random.nextGaussian()});
      }
    }
    assertFalse(
        RingCorrelation.of(Tables.spots("frame,x [nm],y [nm]", rows), Progress.SILENT).resolution()
            < 150);
  }
}
