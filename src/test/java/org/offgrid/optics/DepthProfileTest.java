package org.offgrid.optics;

import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;

import org.junit.Test;

/** The depth models against values computed apart from this code. */
public class DepthProfileTest {
  private static final Coverslip COVERSLIP = new Coverslip(640, 1.518, 1.333, 0.75);
  private static final double[] ANGLES = {62, 67.5, 73};

  @Test
  public void evanescentFieldWithGainsAndScatter() {
    DepthProfile profile = DepthProfile.evanescent(COVERSLIP, ANGLES, new double[] {1, 2, 3}, 0.1);
    assertArrayEquals(
        new double[] {0.4758880772, 0.3151687380, 0.2089431848}, profile.shares(150), 1e-9);
  }

  @Test
  public void papersOperatorHasNoSquareRoot() {
    assertArrayEquals(
        new double[] {0.4414034130, 0.3171283869, 0.2414682001},
        DepthProfile.paper(COVERSLIP, ANGLES).shares(150),
        1e-9);
  }

  @Test
  public void anInfiniteDepthIsAWidefieldPlane() {
    double[] depths = {Double.POSITIVE_INFINITY, 100};
    DepthProfile profile = DepthProfile.measured(depths, new double[] {1, 1}, 0);
    assertEquals(1 / (1 + Math.exp(-1)), profile.shares(100)[0], 1e-12);
    assertEquals((1 + Math.exp(-1)) / 2, profile.brightness(100), 1e-12);
    assertArrayEquals(new double[] {1, 0}, profile.shares(1e6), 0);
  }
}
