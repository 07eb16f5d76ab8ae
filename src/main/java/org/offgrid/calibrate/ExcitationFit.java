package org.offgrid.calibrate;

import static org.offgrid.calibrate.Calibration.tabulate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.correlation.KendallsCorrelation;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.math.CurveFit;
import org.offgrid.math.Quantiles;

/**
 * Fits a {@link Excitation} to beads at known heights.
 *
 * <p>How a bead's light is shared among the planes is measured precisely, but tells little more
 * than the differences between the rates. What they have in common shows in how the beads dim with
 * height, which the beads' own differences in brightness blur. So these are two kinds of residual,
 * each with a scale found from the data, and beads that stand out lose weight as under Student's t.
 */
final class ExcitationFit {
  private static final int ROUNDS = 6;
  private static final double TAIL_FREEDOM = 4;

  /** High beads see mostly scattered light, so starts are also tried from the lowest percents. */
  private static final double[] START_PERCENTS = {100, 40, 15};

  /** In 1/nm: a field that reaches deeper than 5 µm is taken for widefield light. */
  private static final double LEAST_RATE = 1 / 5000.0;

  private static final double SLIGHT_SCATTER = 0.02;

  /** In 1/nm: the deepest plane's rate where neither the beads nor the setup tell it. */
  private static final double USUAL_RATE = 1 / 300.0;

  /** Whether higher beads are dimmer, as beads of one kind must be. */
  final boolean beadsDim;

  Excitation field;

  /** The standard error of each of the field's parameters; 0 for one that is held still. */
  double[] errors;

  /** The scatter of the beads' shares about the fit, over what their noise explains. */
  double shareScale = 1;

  private double brightnessScale = 0.3;
  private final List<Bead> beads;
  private final Heights heights;
  private final Progress progress;
  private final int planes;
  private final double[] weights;
  private final double[] scales;
  private final int[] firstOfAngle;
  private final int deepest;
  private final double expectedRate;

  /** A bead's brightness is one fact, however many frames show it. */
  private final double repeatWeight;

  /**
   * Fits at once.
   *
   * @param expectedRates in 1/nm: 0 holds a plane at widefield, and NaN is unknown
   * @param firstOfAngle for each plane, the first one with its angle, whose rate it shares
   */
  ExcitationFit(
      List<Bead> beads,
      Heights heights,
      double[] expectedRates,
      int[] firstOfAngle,
      Progress progress) {
    this.firstOfAngle = firstOfAngle;
    this.beads = beads;
    this.heights = heights;
    this.progress = progress;
    planes = expectedRates.length;
    weights = tabulate(beads.size(), b -> 1);
    double[] z = heights.of(heights.guess());
    double distinct = Bead.distinct(beads, z);
    repeatWeight = Math.sqrt(distinct / z.length);
    // Kendall's tau, three of its standard errors under zero.
    double trend = new KendallsCorrelation().correlation(z, Bead.each(beads, bead -> bead.total));
    beadsDim = trend < -Math.sqrt((4 * distinct + 10) / distinct / (distinct - 1));

    SimpleRegression[] lines = lines(z, 100);
    for (int k = 0; k < planes; k++) {
      if (!Double.isFinite(lines[k].getSlope())) {
        throw BeadSurvey.tooDim(k);
      }
    }
    deepest =
        IntStream.range(0, planes)
            .boxed()
            .max(Comparator.comparing(k -> lines[k].getSlope()))
            .get();
    expectedRate = Double.isNaN(expectedRates[deepest]) ? USUAL_RATE : expectedRates[deepest];
    double[] rateScales = tabulate(planes, k -> expectedRates[k] == 0 ? 0 : 0.01);
    double[] lengths = tabulate(heights.guess().length, i -> 1000);
    scales = Excitation.of(tabulate(planes, k -> 1), rateScales, 0.1, lengths).parameters;
    IntStream.range(0, planes)
        .filter(k -> firstOfAngle[k] != k)
        .forEach(k -> scales[planes + k] = 0);

    List<CurveFit> starts = new ArrayList<>();
    for (double percent : START_PERCENTS) {
      fit(start(lines(z, percent), rateScales)).ifPresent(starts::add);
    }
    accept(starts.stream().min(Comparator.comparingDouble(CurveFit::cost)));
    for (int round = 0; round < ROUNDS; round++) {
      reweigh();
      accept(fit(field));
    }
    while (holdOneAtItsBound()) {
      accept(fit(field));
    }
  }

  static InputException noFit() {
    return new InputException(
        "No evanescent field fits these beads. Check their heights, which are in nm.");
  }

  /** A straight line through each plane's logarithms, for the lowest percent of the beads. */
  private SimpleRegression[] lines(double[] z, double percent) {
    double top = StatUtils.percentile(z, percent);
    SimpleRegression[] lines = new SimpleRegression[planes];
    for (int k = 0; k < planes; k++) {
      lines[k] = new SimpleRegression();
      for (int b = 0; b < z.length; b++) {
        Bead bead = beads.get(b);
        if (z[b] <= top && bead.counts[k] > 2 * bead.errors[k]) {
          lines[k].addData(z[b], Math.log(bead.counts[k]));
        }
      }
    }
    return lines;
  }

  private Excitation start(SimpleRegression[] lines, double[] rateScales) {
    double shift = beadsDim ? 0 : expectedRate + lines[deepest].getSlope();
    double[] rates =
        tabulate(planes, k -> rateScales[k] == 0 ? 0 : Math.max(0, shift - lines[k].getSlope()));
    return Excitation.of(
        tabulate(planes, k -> lines[k].getIntercept()), rates, 0.05, heights.guess());
  }

  private Optional<CurveFit> fit(Excitation start) {
    return CurveFit.of(p -> residuals(new Excitation(planes, shared(p))), start.parameters, scales);
  }

  private void accept(Optional<CurveFit> fit) {
    field = new Excitation(planes, shared(fit.orElseThrow(ExcitationFit::noFit).parameters()));
    errors = shared(fit.get().errors());
  }

  /** Parameters or their errors, with the rate of an angle's first plane in its later ones. */
  private double[] shared(double[] values) {
    double[] shared = values.clone();
    for (int k = 0; k < planes; k++) {
      shared[planes + k] = values[planes + firstOfAngle[k]];
    }
    return shared;
  }

  private double[] residuals(Excitation trial) {
    progress.stopIfCanceled();
    double[] z = heights.of(trial.placement());
    double[] residuals = new double[z.length * (planes + 1) + 2];
    double meanBrightness = 0;
    for (int b = 0; b < z.length; b++) {
      double[] misses = trial.misses(beads.get(b), z[b]);
      meanBrightness += misses[planes] / z.length;
      standardize(misses, beads.get(b));
      misses[planes] *= repeatWeight;
      for (int i = 0; i <= planes; i++) {
        residuals[b * (planes + 1) + i] = weights[b] * misses[i];
      }
    }
    if (!beadsDim) {
      // With no word from the brightness, two loose priors settle what the shares leave open.
      residuals[residuals.length - 2] = meanBrightness;
      residuals[residuals.length - 1] =
          expectedRate == 0 ? 0 : 2 * (trial.rate(deepest) / expectedRate - 1);
    }
    return residuals;
  }

  private void standardize(double[] misses, Bead bead) {
    for (int k = 0; k < planes; k++) {
      misses[k] /= shareScale;
    }
    misses[planes] *= beadsDim ? 1 / Math.max(brightnessScale, bead.noise) : 0;
  }

  private void reweigh() {
    double[] z = heights.of(field.placement());
    double[][] misses = new double[z.length][];
    Arrays.setAll(misses, b -> field.misses(beads.get(b), z[b]));
    double usual = new ChiSquaredDistribution(null, planes - 1).inverseCumulativeProbability(0.5);
    double median =
        Quantiles.of(Arrays.asList(misses), miss -> StatUtils.sumSq(miss, 0, planes)).median();
    shareScale = Math.max(0.3, Math.sqrt(median / usual));
    brightnessScale =
        Math.max(0.02, Quantiles.of(Arrays.asList(misses), miss -> miss[planes]).spread());
    for (int b = 0; b < z.length; b++) {
      standardize(misses[b], beads.get(b));
      double distance = StatUtils.sumSq(misses[b]);
      weights[b] = Math.sqrt((TAIL_FREEDOM + planes - 1) / (TAIL_FREEDOM + distance));
    }
  }

  private boolean holdOneAtItsBound() {
    for (int i = field.scatterIndex(); i >= field.rateIndex(0); i--) {
      // Scatter that the beads do not show clearly would still make great heights ambiguous.
      double least =
          i == field.scatterIndex() ? Math.min(2 * errors[i], SLIGHT_SCATTER) : LEAST_RATE;
      if (scales[i] != 0 && field.parameters[i] < least) {
        field.parameters[i] = 0;
        scales[i] = 0;
        return true;
      }
    }
    return false;
  }
}
