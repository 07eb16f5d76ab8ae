package org.offgrid.calibrate;

import static org.offgrid.calibrate.Calibration.errors;
import static org.offgrid.calibrate.Calibration.finding;
import static org.offgrid.calibrate.Calibration.percent;
import static org.offgrid.calibrate.Calibration.rounded;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.apache.commons.math3.stat.StatUtils;
import org.offgrid.Progress;
import org.offgrid.camera.Illumination;
import org.offgrid.localize.Setup;
import org.offgrid.math.Quantiles;
import org.offgrid.movie.Movie;
import org.offgrid.optics.DepthProfile;
import org.offgrid.table.Chart;

/** Measures {@code psfSigma} and {@code planeGains} from beads that lie on the coverslip. */
public final class CoverslipBeads {
  /** A relative standard error above this does not keep a value within 2%. */
  private static final double ERROR_LIMIT = 0.01;

  private static final int LEAST_BEADS = 5;

  private final Setup setup;
  private final Progress progress;
  private final List<String> findings = new ArrayList<>();

  private CoverslipBeads(Setup setup, Progress progress) {
    this.setup = setup;
    this.progress = progress;
  }

  /** The setup gives the pixel size and the planes. No camera value is needed. */
  public static Calibration calibrate(Movie movie, Setup setup, Progress progress) {
    return calibrate(movie, setup, Illumination.EVEN, progress);
  }

  /** The same under uneven light. */
  public static Calibration calibrate(
      Movie movie, Setup setup, Illumination light, Progress progress) {
    return new CoverslipBeads(setup, progress)
        .from(BeadSurvey.of(movie, setup, light, true, progress));
  }

  private Calibration from(BeadSurvey survey) {
    findings.add(finding("psfSigma", survey.sigma()) + errors(survey.sigmaError()));
    double error = survey.sigmaError() / survey.sigma();
    Setup.Builder result = setup.toBuilder().psfSigma(rounded(survey.sigma()));
    if (setup.planes() > 1 && setup.model() == Setup.Model.PAPER) {
      progress.warn("model = paper has no planeGains, so only psfSigma is measured.");
    } else if (setup.planes() > 1) {
      error = Math.max(error, measureGains(onTheGlass(survey.beads), result));
    }
    if (survey.beads.size() < LEAST_BEADS) {
      progress.warn("So few beads cannot be checked against each other. Image more beads.");
    } else if (error > ERROR_LIMIT) {
      progress.warn(
          "The standard error reaches " + percent(error) + ". Image more beads, or brighter ones.");
    }
    return new Calibration(result.build(), findings, chart(survey));
  }

  /** Leaves out beads that float or lie on dirt, which share their light differently. */
  private List<Bead> onTheGlass(List<Bead> beads) {
    double[] usual = perPlane(k -> Quantiles.of(beads, bead -> bead.share(k)).median());
    ToDoubleFunction<Bead> distance =
        bead -> StatUtils.sum(perPlane(k -> Math.abs(bead.share(k) - usual[k])));
    double scatter = Quantiles.of(beads, distance).median();
    if (scatter > 0.04 && scatter > 3 * Quantiles.of(beads, bead -> bead.noise).median()) {
      progress.warn(
          "The beads share their light among the planes in different ways. They may lie at"
              + " different heights, or the illumination pattern may change with the angle: give illumination.");
    }
    return beads.stream()
        .filter(bead -> distance.applyAsDouble(bead) <= 3.5 * scatter + 1e-6)
        .collect(Collectors.toList());
  }

  /** Returns the largest relative standard error. */
  private double measureGains(List<Bead> beads, Setup.Builder result) {
    double total = beads.stream().mapToDouble(bead -> bead.total).sum();
    double[] shares = perPlane(k -> beads.stream().mapToDouble(b -> b.counts[k]).sum() / total);
    double[] errors = new double[shares.length];
    for (int k = 0; k < shares.length; k++) {
      double squares = 0;
      for (Bead bead : beads) {
        double miss = bead.counts[k] - shares[k] * bead.total;
        squares += beads.size() < LEAST_BEADS ? bead.errors[k] * bead.errors[k] : miss * miss;
      }
      errors[k] = Math.sqrt(squares) / total / shares[k];
      if (!(errors[k] >= 0 && errors[k] < 0.3)) {
        throw BeadSurvey.tooDim(k);
      }
    }
    // The setup's own profile holds whatever else lights a plane: I(θ) with angles, not with
    // depths.
    DepthProfile plain = setup.toBuilder().planeGains().build().depthProfile();
    double[] gains = gains(shares, plain);
    if (range(gains) > 1.5 * range(gains(shares, plain.reversed()))) {
      progress.warn(
          "The gains would be more alike with the angles reversed. Check that angles are in the"
              + " order of acquisition.");
    }
    result.planeGains(rounded(gains));
    findings.add(finding("planeGains", gains) + errors(perPlane(k -> gains[k] * errors[k])));
    return StatUtils.max(errors);
  }

  /** With a mean of 1. */
  private double[] gains(double[] shares, DepthProfile profile) {
    double[] expected = profile.shares(0);
    double[] gains = perPlane(k -> shares[k] / expected[k]);
    double mean = StatUtils.mean(gains);
    return perPlane(k -> gains[k] / mean);
  }

  private static double range(double[] values) {
    return StatUtils.max(values) / StatUtils.min(values);
  }

  private double[] perPlane(IntToDoubleFunction value) {
    return Calibration.tabulate(setup.planes(), value);
  }

  private static Chart chart(BeadSurvey survey) {
    double[] light = Bead.each(survey.beads, bead -> bead.total);
    double[] ends = {StatUtils.min(light), StatUtils.max(light)};
    return new Chart("Bead widths", "Brightness (counts)", "Sigma (nm)")
        .points("used", 0, light, Bead.each(survey.beads, bead -> bead.sigma))
        .add(
            Chart.Mark.CROSSES,
            "left out",
            1,
            Bead.each(survey.clumps, bead -> bead.total),
            Bead.each(survey.clumps, bead -> bead.sigma))
        .line("psfSigma", 0, ends, new double[] {survey.sigma(), survey.sigma()});
  }
}
