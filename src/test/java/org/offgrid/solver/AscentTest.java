package org.offgrid.solver;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import java.util.Arrays;
import java.util.Random;
import org.junit.Test;
import org.offgrid.psf.GaussianPsf;
import org.offgrid.psf.TirfOperator;
import org.offgrid.simulate.Microscopes;

/** The climb from a coarse peak, on a clean residual and on one that a wrong spike has spoiled. */
public class AscentTest {
  private static final double[] TRUTH = {1600, 1500, 300};

  private static final double PHOTONS = 3000;
  private static final float BACKGROUND = 20;
  private static final Operator MICROSCOPE =
      new TirfOperator(
          32, 32, new GaussianPsf(186, 100), 1e6, Microscopes.paper().depthProfile(), 800);

  private final Estimate estimate = new Estimate(MICROSCOPE, oneSpot());
  private final Ascent ascent = new Ascent(estimate);

  private static PoissonLikelihood oneSpot() {
    PoissonLikelihood term = new PoissonLikelihood(MICROSCOPE.layout());
    int size = MICROSCOPE.layout().size();
    Arrays.fill(term.counts(), 0, size, BACKGROUND);
    Arrays.fill(term.model(), 0, size, BACKGROUND);
    Arrays.fill(term.trust(), 0, size, 1);
    PixelAtom atom = (PixelAtom) MICROSCOPE.newAtom();
    atom.moveTo(TRUTH);
    atom.addTo(term.counts(), PHOTONS);
    term.refresh(0, size);
    return term;
  }

  @Test
  public void reachesALoneSpike() {
    Spike spike = estimate.probe(new double[] {1720, 1430, 420});
    ascent.climb(spike, 0);
    assertEquals(0, Math.sqrt(estimate.domain.squaredWidths(spike.position, TRUTH)), 0.1);
  }

  @Test
  public void neverEndsBelowItsStart() {
    estimate.add(1.3 * PHOTONS, new double[] {1660, 1500, 200});
    Random random = new Random(1);
    int climbs = 0;
    for (int trial = 0; trial < 400; trial++) {
      Spike spike =
          estimate.probe(
              new double[] {
                1000 + random.nextInt(1000), 1000 + random.nextInt(1000), random.nextInt(800)
              });
      double start = correlation(spike);
      if (start > 0) {
        climbs++;
        assertTrue(ascent.climb(spike, 0) >= start);
        assertTrue(correlation(spike) >= 0.9 * start);
      }
    }
    assertTrue(climbs > 50);
  }

  private double correlation(Spike spike) {
    double[] products = new double[estimate.parameters];
    estimate.term.correlate(spike.atom, products);
    estimate.term.gram(spike.atom, spike.atom, spike.gram);
    return products[0] / spike.atomNorm();
  }
}
