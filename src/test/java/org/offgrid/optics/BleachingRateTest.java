package org.offgrid.optics;

import static org.junit.Assert.assertEquals;

import java.util.Arrays;
import java.util.Random;
import org.junit.Test;

/** The one estimator of bleaching. */
public class BleachingRateTest {
  private static double[] losses(double share, int count) {
    Random random = new Random(1);
    return random
        .doubles(count)
        .map(any -> -Math.log(1 - share) + 0.004 * random.nextGaussian())
        .toArray();
  }

  @Test
  public void emittersThatTurnOffHaveNoSay() {
    double[] losses = losses(0.03, 200);
    Arrays.fill(losses, 0, 30, 0.8);
    assertEquals(0.03, new BleachingRate(losses, 0).ifClear(0), 0.001);
  }

  @Test
  public void noiseAndFewPairsShowNone() {
    assertEquals(0, new BleachingRate(losses(0, 200), 0).ifClear(0), 0);
    assertEquals(0, new BleachingRate(losses(0.03, 4), 0).ifClear(0), 0);
    assertEquals(0, new BleachingRate(losses(0.03, 9), 0.1).ifClear(0), 0);
  }
}
