package org.offgrid.fit;

import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.offgrid.solver.Domain;
import org.offgrid.solver.Estimate;
import org.offgrid.solver.Operator;
import org.offgrid.solver.PixelAtom;
import org.offgrid.solver.PoissonLikelihood;
import org.offgrid.solver.Spike;

/**
 * The far light of a patch's spots. It is faint and smooth, so it enters the model between
 * descents, as the background does, and the solver moves only the spots' cores.
 */
final class Skirts {
  // A skirt is drawn anew once its spot has changed by this share of its light, or of a width.
  private static final double AMPLITUDE_SHARE = 0.08;
  private static final double WIDTHS = 0.3;

  /** Up to this signal-to-noise ratio, those shares hold. */
  private static final double PLAIN_STRENGTH = 50;

  /** Skirts are smooth, so every so many pixels tell their change. */
  private static final int SAMPLE_STEP = 7;

  private final Estimate estimate;
  private final PoissonLikelihood term;
  private final Domain domain;
  private final PixelAtom pen;
  private final float[] change;
  private final Map<Spike, Drawn> drawn = new LinkedHashMap<>();
  private boolean changed;

  Skirts(Estimate estimate, PoissonLikelihood term, Operator operator) {
    this.estimate = estimate;
    this.term = term;
    domain = operator.domain();
    pen = (PixelAtom) operator.newAtom();
    change = operator.layout().newSignal();
  }

  /** Call once the model has been set anew. */
  void reset() {
    drawn.clear();
  }

  /**
   * Brings the model up to date. Returns that change as an RMS over the spots, in standard
   * deviations.
   */
  double update() {
    changed = false;
    for (Iterator<Map.Entry<Spike, Drawn>> all = drawn.entrySet().iterator(); all.hasNext(); ) {
      Map.Entry<Spike, Drawn> entry = all.next();
      if (!entry.getValue().serves(entry.getKey())) {
        draw(entry.getValue(), -1);
        all.remove();
      }
    }
    for (Spike spike : estimate.spikes()) {
      if (!drawn.containsKey(spike)) {
        drawn.put(spike, new Drawn(spike));
        draw(drawn.get(spike), 1);
      }
    }
    return changed ? Math.sqrt(apply() / Math.max(1, drawn.size())) : 0;
  }

  private void draw(Drawn skirt, int sign) {
    pen.setBlur(skirt.blur);
    pen.addSkirt(skirt.position, change, sign * skirt.amplitude);
    changed = true;
  }

  /** Returns the change's chi-square. */
  private double apply() {
    float[] weights = term.weights();
    float sum = 0;
    for (int i = 0; i < change.length; i += SAMPLE_STEP) {
      sum += change[i] * change[i] * weights[i];
    }
    term.shift(change, 0, change.length);
    Arrays.fill(change, 0);
    return SAMPLE_STEP * sum;
  }

  /** A spike as it was when its skirt was drawn. */
  private final class Drawn {
    final double amplitude;
    final double blur;
    final double[] position;

    Drawn(Spike spike) {
      amplitude = spike.amplitude();
      blur = spike.blur();
      position = spike.position();
    }

    boolean serves(Spike spike) {
      // The brighter a spot, the smaller the change that shows.
      double strictness = Math.max(1, amplitude * spike.atomNorm() / PLAIN_STRENGTH);
      boolean same =
          spike.isAlive()
              && spike.blur() == blur
              && strictness * Math.abs(spike.amplitude() - amplitude) < AMPLITUDE_SHARE * amplitude;
      for (int axis = 0; same && axis < position.length; axis++) {
        double widths = Math.abs(spike.position(axis) - position[axis]) / domain.scale(axis);
        same = strictness * widths < (axis < 2 ? WIDTHS : AMPLITUDE_SHARE);
      }
      return same;
    }
  }
}
