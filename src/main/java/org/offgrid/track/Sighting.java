package org.offgrid.track;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.offgrid.fit.Clump;
import org.offgrid.solver.Spike;

/** A separate spot of a trial fit, measured in each plane on its own. */
final class Sighting {
  /** The steps that a measurement allows for, in spreads. */
  static final double WIDE_STEP = 0.5;

  // In spreads: spikes this near are one clump of light, and the edge cuts a spot this near to it.
  private static final double CLUMP = 3;
  private static final double EDGE = 2;

  private static final int MOST_SPIKES = 8;

  // Signal-to-noise ratios: of a spot worth measuring, and of a plane that shows where it is.
  private static final double LEAST_STRENGTH = 7;
  private static final double LEAST_PLANE_STRENGTH = 4;

  /** The chi-square that one more spike gains from noise alone, and with room to spare. */
  private static final double GAIN_OF_SPIKE = 4;

  private static final double TOLERANCE = 0.2;

  /** In pixels of the whole image. */
  final double x;

  final double y;
  final PlaneCounts planes;

  /** In nm, by axis and plane. */
  final double[][] places;

  /** One over the variance of a plane's place along an axis; 0 where the plane is too dark. */
  final double[] placeWeights;

  /** Of its motion's chi-square, no more than this is beyond what steady spots can explain. */
  final double mostEvidence;

  /** The spot of the other sweep of a pair at the same place: whether there is one, and which. */
  boolean continued;

  Sighting partner;

  private Sighting(FittedField field, Emitter emitter, double mostEvidence) {
    this.mostEvidence = mostEvidence;
    x = field.inImage(0, emitter.centre(0));
    y = field.inImage(1, emitter.centre(1));
    planes = field.alone(emitter);
    places = new double[2][field.planes];
    placeWeights = new double[field.planes];
    for (int k = 0; k < field.planes; k++) {
      double counts = emitter.counts[k];
      if (counts > LEAST_PLANE_STRENGTH * Math.sqrt(planes.variances[k])) {
        double variance = 0;
        for (int axis = 0; axis < 2; axis++) {
          // One more step, without the prior that draws the places together.
          double own = field.variance(emitter, k, 1 + axis);
          places[axis][k] =
              emitter.places[axis][k] + field.score(emitter, k, 1 + axis) * own / counts;
          variance += own / 2;
        }
        placeWeights[k] = counts * counts / variance;
      }
    }
  }

  double[] light(Conditions conditions) {
    return conditions.light(placeWeights.length, x, y);
  }

  /** Measures each clump of the field's spikes that one emitter explains as well as they do. */
  static List<Sighting> in(FittedField field) {
    List<Sighting> found = new ArrayList<>();
    for (Clump linked : Clump.linked(field.steady.estimate(), CLUMP * field.spread)) {
      List<Spike> clump = linked.members;
      if (clump.size() <= MOST_SPIKES && isClear(field, clump)) {
        Sighting sighting = measure(field, clump);
        if (sighting != null && sighting.planes.strength() > LEAST_STRENGTH) {
          found.add(sighting);
        }
      }
    }
    return found;
  }

  private static boolean isClear(FittedField field, List<Spike> clump) {
    double pixel = field.instrument.pixelSize();
    for (Spike spike : clump) {
      double x = spike.position(0);
      double y = spike.position(1);
      double across = Math.min(x, field.layout.width * pixel - x);
      double down = Math.min(y, field.layout.height * pixel - y);
      if (Math.min(across, down) < EDGE * field.spread
          || field.steady.exposure.isIgnored(x / pixel, y / pixel)) {
        return false;
      }
    }
    return true;
  }

  /** Null if the clump is more than one emitter. The field is left as it was. */
  private static Sighting measure(FittedField field, List<Spike> clump) {
    List<Emitter.Part> parts = new ArrayList<>();
    double steadyLoss = field.loss();
    boolean onBound = false;
    for (Spike spike : clump) {
      parts.add(field.partOf(spike));
      field.draw(spike, -1);
      onBound |= spike.position(2) <= 0 || spike.position(2) >= field.highest[Emitter.Z];
    }
    Emitter emitter = Emitter.joining(field, parts);
    field.draw(emitter, 1);
    new Group(field, Collections.singletonList(emitter)).descend(TOLERANCE);
    double gain = 2 * (steadyLoss - field.loss()) + GAIN_OF_SPIKE * (clump.size() - 1);
    // Two spots at different heights look like one that moves, but seldom lie at the range's ends.
    double evidence = clump.size() == 1 || onBound ? Double.POSITIVE_INFINITY : gain;
    Sighting sighting = gain > -GAIN_OF_SPIKE ? new Sighting(field, emitter, evidence) : null;
    field.draw(emitter, -1);
    for (Spike spike : clump) {
      field.draw(spike, 1);
    }
    field.loss();
    return sighting;
  }
}
