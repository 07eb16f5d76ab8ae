package org.offgrid.calibrate;

import static org.offgrid.calibrate.Calibration.errors;
import static org.offgrid.calibrate.Calibration.finding;
import static org.offgrid.calibrate.Calibration.percent;
import static org.offgrid.calibrate.Calibration.rounded;
import static org.offgrid.calibrate.Calibration.tabulate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.stat.StatUtils;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.camera.Illumination;
import org.offgrid.localize.Setup;
import org.offgrid.movie.Movie;
import org.offgrid.optics.Coverslip;
import org.offgrid.table.Chart;
import org.offgrid.table.Table;
import org.offgrid.text.Numbers;

/**
 * Measures {@code depths}, {@code scatterFraction} and the {@code planeGains} that go with them,
 * from beads at known heights. They replace the setup's angles.
 */
public final class RaisedBeads {
  private static final int LEAST_BEADS = 8;

  /** In nm. */
  private static final double LEAST_RANGE = 20;

  private static final double SURPRISING_RATIO = 1.5;
  private static final int CURVE_POINTS = 100;

  private final Setup setup;
  private final Progress progress;
  private final BeadSurvey survey;
  private final List<String> findings = new ArrayList<>();

  /** The movie has the planes. The setup's angles or depths, if any, are only a hint. */
  private RaisedBeads(
      Movie movie, Setup setup, Illumination light, boolean areStill, Progress progress) {
    if (movie.planes() < 2) {
      throw new InputException(
          "Depths need at least two planes a frame. Give angles, or their number as planes.");
    }
    this.setup = setup;
    this.progress = progress;
    survey = BeadSurvey.of(movie, setup, light, areStill, progress);
  }

  /** The table gives each bead's z, with its x and y, its frame, or both. */
  public static Calibration fromTable(Movie movie, Setup setup, Table table, Progress progress) {
    return fromTable(movie, setup, Illumination.EVEN, table, progress);
  }

  /** The same under uneven light. */
  public static Calibration fromTable(
      Movie movie, Setup setup, Illumination light, Table table, Progress progress) {
    HeightTable heights = new HeightTable(table, progress);
    RaisedBeads raised = new RaisedBeads(movie, setup, light, heights.isForAllFrames(), progress);
    double reach = 2 * Math.max(raised.survey.sigma(), setup.pixelSize().getAsDouble());
    List<Bead> listed = new ArrayList<>(raised.survey.beads);
    listed.removeIf(bead -> Double.isNaN(heights.of(bead, reach)));
    int unlisted = raised.survey.beads.size() - listed.size();
    if (unlisted > 0) {
      progress.warn(
          unlisted
              + " of the "
              + raised.survey.beads.size()
              + " bead images have no row in heights."
              + " Its x and y are in nm from the image's corner, and its frames count from 1.");
    }
    double[] z = Bead.each(listed, bead -> heights.of(bead, reach));
    return raised.fit(listed, unknowns -> z);
  }

  /** The beads stick to a sphere or lens of a radius in nm that rests on the coverslip. */
  public static Calibration fromSphere(Movie movie, Setup setup, double radius, Progress progress) {
    return fromSphere(movie, setup, Illumination.EVEN, radius, progress);
  }

  /** The same under uneven light. */
  public static Calibration fromSphere(
      Movie movie, Setup setup, Illumination light, double radius, Progress progress) {
    RaisedBeads raised = new RaisedBeads(movie, setup, light, true, progress);
    return raised.fit(raised.survey.beads, new Sphere(raised.survey.beads, radius));
  }

  private Calibration fit(List<Bead> beads, Heights heights) {
    if (beads.size() < LEAST_BEADS) {
      throw new InputException(
          "Depths need at least "
              + LEAST_BEADS
              + " bead images of known height, and there are "
              + beads.size()
              + ".");
    }
    double[] guessed = heights.of(heights.guess());
    double range = StatUtils.max(guessed) - StatUtils.min(guessed);
    if (range < LEAST_RANGE) {
      throw new InputException(
          "The beads' heights span only "
              + Numbers.brief(range)
              + " nm, too little to give depths. Heights and sphereRadius are in nm.");
    }
    int planes = beads.get(0).counts.length;
    ExcitationFit fit =
        new ExcitationFit(
            beads,
            heights,
            expectedRates(planes),
            BeadBleaching.firstOfAngle(setup, planes),
            progress);
    Excitation field = fit.field;
    double[] depths = tabulate(planes, k -> 1 / field.rate(k));
    if (StatUtils.min(depths) < 10
        || Double.isInfinite(StatUtils.min(depths))
        || field.scatterFraction() > 0.9) {
      throw ExcitationFit.noFit();
    }
    double[] errors =
        tabulate(
            planes,
            k -> field.rate(k) == 0 ? 0 : fit.errors[field.rateIndex(k)] * depths[k] * depths[k]);
    double meanGain = StatUtils.mean(tabulate(planes, field::gain));
    double[] gains = tabulate(planes, k -> field.gain(k) / meanGain);
    findings.add(finding("depths", depths) + errors(errors));
    double scatterError = fit.errors[field.scatterIndex()];
    findings.add(
        finding("scatterFraction", field.scatterFraction())
            + (scatterError > 0 ? errors(scatterError) : ""));
    findings.add(finding("planeGains", gains));
    if (field.placement().length > 0) {
      findings.add(finding("contact of the sphere: x, y (nm)", field.placement()));
    }
    warn(fit, StatUtils.max(tabulate(planes, k -> errors[k] / depths[k])));
    Setup.Builder result =
        setup.toBuilder()
            .model(Setup.Model.EVANESCENT)
            .angles()
            .depths(rounded(depths))
            .planeGains(rounded(gains))
            .scatterFraction(rounded(field.scatterFraction()));
    if (!setup.psfSigma().isPresent()) {
      result.psfSigma(rounded(survey.sigma()));
      findings.add(finding("psfSigma", survey.sigma()) + errors(survey.sigmaError()));
    }
    DepthPrecision.warnOfFold(result.build(), progress);
    return new Calibration(
        result.build(), findings, charts(beads, heights.of(field.placement()), fit));
  }

  private double[] expectedRates(int planes) {
    if (setup.planes() != planes) {
      return tabulate(planes, k -> Double.NaN);
    }
    if (setup.depths().length > 0) {
      return tabulate(planes, k -> 1 / setup.depths()[k]);
    }
    Coverslip coverslip =
        new Coverslip(setup.wavelength().getAsDouble(), setup.glassIndex(), setup.sampleIndex(), 1);
    // An angle that is nominally the critical one does not make a plane widefield for certain.
    return tabulate(planes, k -> Math.max(1e-3, coverslip.decayRate(setup.angles()[k])));
  }

  private void warn(ExcitationFit fit, double worstError) {
    int planes = fit.field.planes;
    double ratio =
        StatUtils.sum(expectedRates(planes)) / StatUtils.sum(tabulate(planes, fit.field::rate));
    if (Math.abs(Math.log(ratio)) > Math.log(SURPRISING_RATIO)) {
      progress.warn(
          "The depths are "
              + Numbers.fixed(ratio, 1)
              + " times those of the setup that was given."
              + " Check the heights' unit, and that sphereRadius is no diameter.");
    }
    if (fit.shareScale > 3) {
      progress.warn(
          "The beads scatter "
              + Numbers.fixed(fit.shareScale, 0)
              + " times as widely about the fit"
              + " as their noise explains. Check the heights and look at the plot. If the light is uneven, give illumination.");
    }
    if (!fit.beadsDim) {
      progress.warn(
          "Higher beads are not dimmer, so the depths rest on the ratios between planes alone."
              + " They serve for localizing, but each by itself may be far off.");
    } else if (worstError > 0.05) {
      progress.warn(
          "The depths' standard error reaches "
              + percent(worstError)
              + ". Image more beads, over a wider range of heights.");
    }
  }

  private static Chart[] charts(List<Bead> beads, double[] z, ExcitationFit fit) {
    Excitation field = fit.field;
    double top = StatUtils.max(z);
    double[] curve = tabulate(CURVE_POINTS + 1, i -> top * i / CURVE_POINTS);
    Chart shares = new Chart("Depth fit", "Height (nm)", "Share of a bead's light");
    for (int k = 0; k < beads.get(0).counts.length; k++) {
      int plane = k;
      shares.points(null, k, z, Bead.each(beads, bead -> bead.share(plane)));
      shares.line(
          "plane " + (k + 1),
          k,
          curve,
          Arrays.stream(curve)
              .mapToObj(field::light)
              .mapToDouble(l -> l[plane] / StatUtils.sum(l))
              .toArray());
    }
    Chart dimming =
        new Chart("Bead brightness", "Height (nm)", "Light in all planes (counts)")
            .points("beads", 0, z, Bead.each(beads, bead -> bead.total));
    if (fit.beadsDim) {
      dimming.line(
          "fit", 1, curve, Arrays.stream(curve).map(h -> StatUtils.sum(field.light(h))).toArray());
    }
    return new Chart[] {shares, dimming};
  }
}
