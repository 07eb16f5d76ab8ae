package org.offgrid.psf.pupil;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.offgrid.Workers;
import org.offgrid.math.ChiSquare;
import org.offgrid.math.NormalEquations;
import org.offgrid.math.Quantiles;
import org.offgrid.psf.PsfSamples;
import org.offgrid.psf.PupilPsf;

/**
 * Fits a pupil's parameters to beads or molecules, together with their positions, by damped
 * Gauss-Newton steps. Each parameter has a normal prior about where it starts.
 */
public final class PupilFit {
  /** In nm, between the slices of the PSF and of its derivatives. */
  private static final double SLICE = 60;

  private static final double SLOPE_SLICE = 120;

  /** A cutout that fits so many times worse than a good one counts less and less. */
  private static final double OUTLIER = 1.25;

  /** In log-likelihood for each parameter. */
  private static final double TOLERANCE = 1;

  /** The derivatives are drawn anew once the wavefront has changed by so many nm. */
  private static final double STALE = 10;

  private static final int MOST_STEPS = 14;

  /** In nm. The pupil has hardly any light that is finer than this. */
  private static final double LEAST_BLUR = -25 * 25;

  public PupilModel model;

  private final Imager imager;
  private final List<Cutout> cutouts;
  private final Workers workers;
  private final PsfSamples[] slopes = new PsfSamples[PupilModel.PARAMETERS];
  private final double lowest;
  private final double highest;
  private PupilModel drawnAt;
  private Sensitivity last;
  private double[] misfits;
  private double noise = 1;
  private NormalEquations equations;
  private int[] free = new int[0];

  /** The cutouts' images lie between two values of z, and the fit moves their positions. */
  public PupilFit(
      PupilModel start,
      Imager imager,
      List<Cutout> cutouts,
      double lowest,
      double highest,
      Workers workers) {
    model = start;
    this.imager = imager;
    this.cutouts = cutouts;
    this.workers = workers;
    this.lowest = lowest;
    this.highest = highest;
  }

  /**
   * Puts each molecule at the z that fits it best of all, and returns the typical chi-square of a
   * pixel.
   */
  public double place() {
    Sensitivity psf = sensitivity(model);
    misfits =
        workers.map(cutouts.size(), i -> place(cutouts.get(i), psf)).stream()
            .mapToDouble(misfit -> misfit)
            .toArray();
    return misfit();
  }

  private double place(Cutout cutout, Sensitivity psf) {
    double least = Double.POSITIVE_INFINITY;
    double[] trial = cutout.position.clone();
    for (trial[2] = lowest; trial[2] <= highest; trial[2] += 1.5 * SLICE) {
      double misfit = psf.misfit(cutout, trial);
      cutout.position[2] = misfit < least ? trial[2] : cutout.position[2];
      least = Math.min(least, misfit);
    }
    for (int i = 0; i < 3; i++) {
      NormalEquations own = new NormalEquations(3);
      addTo(own, psf.products(cutout, new int[0]), 0, 3, 1);
      trial = moved(cutout, own.step(0.01), 0);
      double misfit = psf.misfit(cutout, trial);
      if (misfit < least) {
        System.arraycopy(trial, 0, cutout.position, 0, 3);
        least = misfit;
      }
    }
    return least;
  }

  /** The mean chi-square of a pixel, without the worst quarter of the cutouts. */
  public double misfit() {
    return IntStream.range(0, misfits.length)
        .mapToDouble(i -> misfits[i] / cutouts.get(i).freedom())
        .sorted()
        .limit((3L * misfits.length + 3) / 4)
        .average()
        .orElse(Double.NaN);
  }

  /**
   * Descends.
   *
   * @param priors for each parameter, how far it may lie from the centre's. 0 holds it. A second
   *     fit may free only changes across the field in addition
   */
  public PupilFit fit(PupilModel centre, double[] priors) {
    release(priors);
    double damping = 1e-3;
    for (int i = 0; i < MOST_STEPS && damping < 10; i++) {
      boolean isFresh = drawSlopes();
      assemble(centre, priors);
      double before = loss(model, misfits, centre, priors);
      double gain = Double.NEGATIVE_INFINITY;
      while (!(gain > 0) && damping < 10) {
        gain = before - tryStep(equations.step(damping), before, centre, priors);
        damping = gain > 0 ? damping / 10 : 30 * Math.max(damping, 1e-3);
      }
      if (gain < TOLERANCE * free.length + before * 1e-4 && (isFresh || gain > 0)) {
        break;
      }
    }
    return this;
  }

  /** The standard error of a parameter that the last fit had free. */
  public double error(int parameter) {
    double[] gradient = new double[equations.size];
    gradient[3 * cutouts.size() + Arrays.binarySearch(free, parameter)] = 1;
    return Math.sqrt(equations.variance(gradient));
  }

  private Sensitivity sensitivity(PupilModel of) {
    if (last == null || last.model != of) {
      last = new Sensitivity(of, there -> draw(there, SLICE, workers), slopes);
    }
    return last;
  }

  private PsfSamples draw(PupilModel of, double step, Workers by) {
    return imager.draw(of, lowest - step, step, 3 + (int) Math.ceil((highest - lowest) / step), by);
  }

  /** Returns whether it has drawn them, by finite differences. */
  private boolean drawSlopes() {
    double change = drawnAt == null ? STALE : Math.abs(model.focus() - drawnAt.focus()) / STALE;
    for (int mode = 0; drawnAt != null && mode < Aberration.values().length; mode++) {
      change =
          Math.hypot(
              change,
              model.get(Aberration.values()[mode]) - drawnAt.get(Aberration.values()[mode]));
    }
    if (change < STALE) {
      return false;
    }
    drawnAt = model;
    int[] drawn =
        Arrays.stream(free)
            .filter(
                parameter ->
                    parameter < PupilModel.LEAN
                        || parameter >= PupilModel.ABERRATIONS && parameter < PupilModel.FIELD)
            .toArray();
    PsfSamples base = draw(model, SLOPE_SLICE, workers);
    List<PsfSamples> differences =
        workers.map(
            drawn.length,
            i -> {
              double step =
                  drawn[i] == PupilModel.BLUR
                      ? 50
                      : drawn[i] == PupilModel.TRAVEL || drawn[i] >= PupilModel.ABERRATIONS
                          ? 1
                          : 0.01;
              PsfSamples moved =
                  draw(model.with(drawn[i], model.get(drawn[i]) + step), SLOPE_SLICE, null);
              for (int index = 0; index < moved.count(); index++) {
                float[] slice = moved.slice(index);
                for (int at = 0; at < slice.length; at++) {
                  slice[at] = (float) ((slice[at] - base.slice(index)[at]) / step);
                }
              }
              return moved;
            });
    IntStream.range(0, drawn.length).forEach(i -> slopes[drawn[i]] = differences.get(i));
    return true;
  }

  private void assemble(PupilModel centre, double[] priors) {
    Sensitivity psf = sensitivity(model);
    List<double[][]> products =
        workers.map(cutouts.size(), i -> psf.products(cutouts.get(i), free));
    misfits = products.stream().mapToDouble(own -> own[own.length - 1][own.length - 1]).toArray();
    noise =
        Math.max(
            1, Quantiles.of(misfits.length, i -> misfits[i] / cutouts.get(i).freedom()).median());
    int shared = 3 * cutouts.size();
    equations =
        new NormalEquations(
            IntStream.range(0, shared + free.length)
                .map(row -> row < shared ? row - row % 3 : 0)
                .toArray());
    for (int i = 0; i < misfits.length; i++) {
      // Beyond a good one's, by what noise alone seldom adds.
      double excess = misfits[i] / cutouts.get(i).freedom() / noise / OUTLIER;
      cutouts.get(i).share = excess > 1 ? Math.pow(excess, -4) : 1;
      addTo(equations, products.get(i), 3 * i, shared, cutouts.get(i).share / noise);
    }
    for (int j = 0; j < free.length; j++) {
      double weight = Math.pow(priors[free[j]], -2);
      equations.add(shared + j, shared + j, weight);
      equations.descent[shared + j] += weight * (centre.get(free[j]) - model.get(free[j]));
      equations.held[shared + j] =
          free[j] == PupilModel.BLUR
              && model.get(free[j]) <= LEAST_BLUR
              && equations.descent[shared + j] < 0;
    }
  }

  private static void addTo(
      NormalEquations sums, double[][] products, int own, int shared, double weight) {
    int last = products.length - 1;
    for (int a = 0; a < last; a++) {
      int row = a < 3 ? own + a : shared + a - 3;
      sums.descent[row] += weight * products[a][last];
      for (int b = 0; b <= a; b++) {
        sums.add(row, b < 3 ? own + b : shared + b - 3, weight * products[a][b]);
      }
      // A position that the data do not tell stays within about a pixel and a depth of focus.
      sums.add(row, row, a < 2 ? 1 : a == 2 ? Math.pow(4 * SLICE, -2) : 0);
    }
  }

  private double[] moved(Cutout cutout, double[] step, int at) {
    double[] position = cutout.position.clone();
    Arrays.setAll(position, axis -> position[axis] + step[at + axis]);
    position[2] = Math.max(lowest, Math.min(position[2], highest));
    return position;
  }

  /** Takes the step if it lowers the loss, and returns the loss that it gives. */
  private double tryStep(double[] step, double before, PupilModel centre, double[] priors) {
    PupilModel next = stepped(step);
    Sensitivity psf = sensitivity(next);
    double[] left =
        workers
            .map(
                cutouts.size(), i -> psf.misfit(cutouts.get(i), moved(cutouts.get(i), step, 3 * i)))
            .stream()
            .mapToDouble(misfit -> misfit)
            .toArray();
    double loss = loss(next, left, centre, priors);
    if (loss < before) {
      model = next;
      misfits = left;
      for (int i = 0; i < left.length; i++) {
        System.arraycopy(moved(cutouts.get(i), step, 3 * i), 0, cutouts.get(i).position, 0, 3);
      }
    }
    return loss;
  }

  private double loss(PupilModel of, double[] left, PupilModel centre, double[] priors) {
    return (IntStream.range(0, left.length)
                .mapToDouble(i -> cutouts.get(i).share * left[i] / noise)
                .sum()
            + Arrays.stream(free)
                .mapToDouble(
                    parameter ->
                        Math.pow(
                            (of.get(parameter) - centre.get(parameter)) / priors[parameter], 2))
                .sum())
        / 2;
  }

  /**
   * Then fits the change across the field too, if a first step shows one that is both certain and
   * large enough to matter.
   */
  public PupilFit fitWithField(PupilModel centre, double[] priors, double fieldPrior) {
    double[] wider = priors.clone();
    for (int term = 0; term < PupilModel.PARAMETERS - PupilModel.FIELD; term++) {
      // A bend is rarer than a slope.
      wider[PupilModel.FIELD + term] = term % PupilModel.TERMS < 2 ? fieldPrior : fieldPrior / 3;
    }
    if (!model.varies()) {
      fit(centre, priors);
      release(wider);
      assemble(centre, wider);
      double[] step = equations.step(0);
      PupilModel changed = stepped(step);
      if (equations.promise(step)
              < TOLERANCE * free.length
                  + ChiSquare.limit(PupilModel.PARAMETERS - PupilModel.FIELD, 4)
          || Math.hypot(changed.change(0), changed.change(1)) < PupilPsf.SLIGHT_CHANGE) {
        return this;
      }
    }
    return fit(centre, wider);
  }

  private void release(double[] priors) {
    free = IntStream.range(0, priors.length).filter(parameter -> priors[parameter] > 0).toArray();
  }

  private PupilModel stepped(double[] step) {
    PupilModel next = model;
    for (int j = 0; j < free.length; j++) {
      next = next.with(free[j], next.get(free[j]) + step[3 * cutouts.size() + j]);
    }
    return next.with(PupilModel.BLUR, Math.max(LEAST_BLUR, next.get(PupilModel.BLUR)));
  }
}
