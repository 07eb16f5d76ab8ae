package org.offgrid.track;

import java.util.List;
import org.offgrid.camera.Defects;
import org.offgrid.camera.Exposure;
import org.offgrid.math.NormalEquations;
import org.offgrid.movie.Patch;
import org.offgrid.psf.Spot;

/**
 * The sweep before or after a field's. An emitter that turns on early in a sweep, or off late in
 * it, only seems lower or higher; but it is dark in the exposures next to that sweep.
 */
final class AdjacentSweep {
  /** Exposures further from the sweep are looked at until a spot would stand out this clearly. */
  private static final double CLEAR = 6;

  /** Light of so many standard deviations shows that the emitter was on. */
  private static final double SEEN = 2.5;

  /** Less than this share of its usual light may be the error of a fit. */
  private static final double LEAST_SHARE = 0.02;

  /** A pixel that differs by more standard deviations says nothing of the background. */
  private static final double BACKGROUND_DEVIATIONS = 3;

  private final FittedField field;
  private final boolean before;
  private final Exposure exposure;
  private final double[] products = new double[16];

  AdjacentSweep(FittedField field, boolean before, int imageWidth) {
    this.field = field;
    this.before = before;
    exposure =
        new Exposure(
            field.layout, field.instrument.camera, field.instrument.maps, new Defects(imageWidth));
  }

  /** Reads the patch, and keeps its weighted difference from the field's model as its score. */
  void load(Patch patch) {
    exposure.load(patch);
    float[] counts = exposure.term.counts();
    float[] trust = exposure.term.trust();
    float[] score = exposure.term.score();
    float[] model = field.terms.get(0).model();
    float[] weights = field.terms.get(0).weights();
    for (int plane = 0; plane < field.planes; plane++) {
      int start = field.start(plane);
      int end = field.start(plane + 1);
      double sum = 0;
      double weight = Double.MIN_NORMAL;
      for (int i = start; i < end; i++) {
        double difference = counts[i] - model[i];
        if (difference * difference * weights[i] < BACKGROUND_DEVIATIONS * BACKGROUND_DEVIATIONS) {
          sum += trust[i] * weights[i] * difference;
          weight += trust[i] * weights[i];
        }
      }
      float rise = (float) (sum / weight);
      for (int i = start; i < end; i++) {
        score[i] = trust[i] * weights[i] * (counts[i] - model[i] - rise);
      }
    }
  }

  /** Whether the first of some neighbouring emitters was on where this sweep meets the field's. */
  boolean showsFirstOf(List<Emitter> near) {
    double expected = 0;
    double seen = 0;
    for (int i = 0; i < field.planes && expected < CLEAR * CLEAR; i++) {
      int plane = before ? field.planes - 1 - i : i;
      NormalEquations changes = changesOfCounts(near, plane);
      double change = changes.step(0)[0];
      double[] first = new double[near.size()];
      first[0] = 1;
      double usual = near.get(0).counts[plane];
      double weight = usual / changes.variance(first);
      expected += weight * usual;
      seen += weight * (usual + change);
    }
    double noise = Math.sqrt(expected);
    return seen >= Math.max(LEAST_SHARE * expected, Math.min(SEEN * noise, expected / 2));
  }

  private NormalEquations changesOfCounts(List<Emitter> near, int plane) {
    NormalEquations equations = new NormalEquations(near.size());
    for (int i = 0; i < near.size(); i++) {
      Spot spot = near.get(i).spot(plane);
      spot.correlate(exposure.term.score(), field.start(plane), products);
      equations.descent[i] = products[0];
      for (int j = 0; j <= i; j++) {
        Spot other = near.get(j).spot(plane);
        if (spot.support().overlaps(other.support())) {
          spot.gram(other, field.terms.get(0).weights(), field.start(plane), products);
          equations.add(i, j, products[0]);
        }
      }
      equations.add(i, i, Math.pow(near.get(i).scale(near.get(i).slot(0)), -2));
    }
    return equations;
  }
}
