package org.offgrid.psf.beads;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.offgrid.math.Matrices;
import org.offgrid.math.Quantiles;

/**
 * The beads that agree with each other, and their model. It grows from the sharpest beads, because
 * a pair or a clump is a blurred copy of a single one.
 */
final class BeadConsensus {
  /** Slices whose contrast is under this share of the best show too little to be of use. */
  private static final double FADED = 0.02;

  /** A bead may miss the model by this many times the usual misfit. */
  private static final double TOLERANCE = 2.5;

  /** Misfits that always pass: if there are beads enough to know the usual one, and if not. */
  private static final double HARMLESS = 0.03;

  private static final double PLAUSIBLE = 0.1;
  private static final int ENOUGH = 3;

  /** Beyond this, a bead is unlike the model even if all are. */
  private static final double WORST = 0.3;

  private final Runnable tick;
  private List<BeadImages> beads;
  private BeadModel model;

  private BeadConsensus(
      List<BeadImages> seeds,
      List<BeadImages> candidates,
      Waves waves,
      double step,
      Runnable tick) {
    this.tick = tick;
    beads = seeds;
    double[] contrasts = new double[beads.get(0).windows.length - 1];
    beads.forEach(bead -> Matrices.add(contrasts, 1, bead.contrasts()));
    candidates.forEach(bead -> bead.z = middle(bead.contrasts(), 0.5) - middle(contrasts, 0.5));
    model = BeadModel.dark(waves, knots(contrasts, step));
    refine(3);
    for (int pass = 0; pass < 4 && candidates.size() > 1; pass++) {
      List<BeadImages> agreeing = agreeing(candidates, pass == 0 ? 4 : 1);
      boolean isSettled = agreeing.equals(beads);
      beads = agreeing;
      refine(1);
      if (isSettled) {
        break;
      }
    }
    model = smoothed();
  }

  /**
   * Runs {@code tick} between steps.
   *
   * @param step between slices, in nm
   */
  static BeadConsensus of(List<BeadImages> candidates, Waves waves, double step, Runnable tick) {
    List<BeadImages> copies =
        candidates.stream().map(BeadImages::copy).collect(Collectors.toList());
    BeadConsensus first = new BeadConsensus(sharpest(copies), copies, waves, step, tick);
    if (2 * first.beads.size() >= candidates.size()) {
      return first;
    }
    // The sharpest may have been no beads, so the rest get their turn.
    List<BeadImages> rest = new ArrayList<>(candidates);
    first.beads.forEach(used -> rest.removeIf(bead -> bead.blob == used.blob));
    BeadConsensus second = new BeadConsensus(sharpest(rest), candidates, waves, step, tick);
    return second.beads.size() > first.beads.size() + 1 ? second : first;
  }

  List<BeadImages> beads() {
    return beads;
  }

  BeadModel model() {
    return model;
  }

  /** The centre of what stands above a share of the highest value, as an index. */
  static double middle(double[] values, double share) {
    double level = share * Quantiles.of(values).quantile(1);
    double sum = 0;
    double moment = 0;
    for (int i = 0; i < values.length; i++) {
      sum += Math.max(0, values[i] - level);
      moment += i * Math.max(0, values[i] - level);
    }
    return sum > 0 ? moment / sum : (values.length - 1) / 2.0;
  }

  private static List<BeadImages> sharpest(List<BeadImages> candidates) {
    double sharp =
        Quantiles.of(candidates, BeadImages::sharpness)
            .ranked((int) Math.ceil(0.75 * (candidates.size() - 1)));
    return candidates.stream()
        .filter(b -> b.sharpness() == sharp || Math.abs(b.sharpness() / sharp - 1.1) < 0.17)
        .collect(Collectors.toList());
  }

  private static Knots knots(double[] contrasts, double step) {
    double level = FADED * Quantiles.of(contrasts).quantile(1);
    double least = Math.max(MeasuredPsf.LEAST_SLICES, MeasuredPsf.LEAST_REACH / step);
    int first = 0;
    int last = contrasts.length;
    while (last - first > least && contrasts[first] < level) {
      first++;
    }
    while (last - first > least && contrasts[last - 1] < level) {
      last--;
    }
    return new Knots(first, last, step);
  }

  /** Averages and aligns in turn. */
  private void refine(int rounds) {
    for (int round = 0; round < rounds; round++) {
      tick.run();
      model = new BeadAverage(beads, model).model();
      beads.forEach(bead -> bead.align(model));
    }
  }

  private BeadModel smoothed() {
    tick.run();
    BeadAverage average = new BeadAverage(beads, model);
    BeadModel raw = average.model();
    return WienerFilter.of(raw, average.noise(raw));
  }

  private List<BeadImages> agreeing(List<BeadImages> candidates, int steps) {
    // The noise in an average of few beads would count against all the others.
    BeadModel judge = beads.size() < ENOUGH ? smoothed() : model;
    double[] misfits = new double[candidates.size()];
    for (int b = 0; b < misfits.length; b++) {
      tick.run();
      BeadImages bead = candidates.get(b);
      for (int step = beads.contains(bead) ? steps : 0; step < steps; step++) {
        bead.align(judge);
      }
      misfits[b] = bead.misfit(judge);
    }
    double usual = Quantiles.of(beads, bead -> misfits[candidates.indexOf(bead)]).median();
    double limit = Math.max(TOLERANCE * usual, beads.size() < ENOUGH ? PLAUSIBLE : HARMLESS);
    limit = Math.max(Math.min(WORST, limit), Arrays.stream(misfits).min().orElse(0));
    List<BeadImages> agreeing = new ArrayList<>();
    for (int b = 0; b < misfits.length; b++) {
      if (misfits[b] <= limit) {
        agreeing.add(candidates.get(b));
      }
    }
    return agreeing;
  }
}
