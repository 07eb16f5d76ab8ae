package org.offgrid.fiji.explore;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import ij.ImagePlus;
import java.util.Arrays;
import org.junit.Test;
import org.offgrid.Progress;
import org.offgrid.fiji.SampleStack;
import org.offgrid.fiji.display.FrameFit;
import org.offgrid.io.ImageSource;
import org.offgrid.localize.Setup;
import org.offgrid.simulate.Microscopes;
import org.offgrid.simulate.TrueEmitter;
import org.offgrid.table.Spots;

/** The numbers behind "Why this z?". */
public class SpotFitTest {
  private static final Setup SETUP = Microscopes.tirf().toBuilder().pixelSize(100).build();

  @Test
  public void photonsAreTheTruthsAndResidualsAreNoise() {
    SpotFit fit = firstSpot(SETUP);
    TrueEmitter truth = SampleStack.SPOTS.get(fit.spot.x() < 1600 ? 0 : 1);
    double[] shares = SETUP.depthProfile().shares(truth.z());
    for (int plane = 0; plane < shares.length; plane++) {
      assertEquals(20_000 * shares[plane], fit.measured[plane], 4 * fit.errors[plane]);
      assertEquals(Math.sqrt(fit.measured[plane]), fit.errors[plane], fit.errors[plane] / 2);
    }
    double meanSquare =
        Arrays.stream(fit.residual)
            .flatMapToDouble(Arrays::stream)
            .map(r -> r * r)
            .average()
            .orElse(0);
    assertEquals(1, meanSquare, 0.25);
    assertTrue(worstMiss(fit) < 4);
  }

  @Test
  public void aWrongPlaneGainShowsAsPointsOffTheCurve() {
    SpotFit fit = firstSpot(SETUP.toBuilder().planeGains(1, 1.4, 1, 1).build());
    assertTrue(worstMiss(fit) > 6);
    assertTrue(fit.measured[1] < fit.fitted[1]);
  }

  private static double worstMiss(SpotFit fit) {
    double worst = 0;
    for (int plane = 0; plane < fit.errors.length; plane++) {
      worst =
          Math.max(worst, Math.abs(fit.measured[plane] - fit.fitted[plane]) / fit.errors[plane]);
    }
    return worst;
  }

  private static SpotFit firstSpot(Setup setup) {
    ImagePlus image = SampleStack.image(1);
    try (ImageSource source = ImageSource.of(image)) {
      FrameFit frame = FrameFit.of(source, setup, null, 1, null, Progress.SILENT).get();
      return new SpotFit(frame, Spots.of(frame.rows), 0);
    }
  }
}
