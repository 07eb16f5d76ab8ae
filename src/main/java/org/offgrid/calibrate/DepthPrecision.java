package org.offgrid.calibrate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.util.MathArrays;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.localize.Setup;
import org.offgrid.optics.DepthProfile;
import org.offgrid.simulate.Footprint;
import org.offgrid.simulate.Microscopes;
import org.offgrid.simulate.Scene;
import org.offgrid.table.Chart;
import org.offgrid.text.Numbers;

/** The Cramér-Rao bound on the height of a lone emitter of unknown brightness. */
public final class DepthPrecision {
  private static final int STEPS = 100;
  private static final int STEPS_PER_LINE = 20;

  private final Setup given;
  private final Setup setup;
  private final DepthProfile profile;
  private final double[] backgrounds;

  /** The share of a spot's light in each pixel around it. */
  private final double[] spot;

  /**
   * Values that the setup leaves open are those of {@link Microscopes#flat()}.
   *
   * @param background photons in a pixel, averaged over the planes
   */
  public DepthPrecision(Setup given, double background) {
    if (given.planes() < 2) {
      throw new InputException("The precision in z needs at least two angles or depths.");
    }
    this.given = given;
    setup = Microscopes.completed(given);
    profile = setup.depthProfile();
    backgrounds = Scene.backgrounds(profile, background);
    double sigma = setup.psfSigma().getAsDouble() / setup.pixelSize().getAsDouble();
    int reach = (int) Math.ceil(5 * sigma);
    int side = 2 * reach + 1;
    // A quarter of a pixel off centre stands for the average position.
    Footprint axis = new Footprint(reach + 0.25, sigma, 0, side);
    spot = Calibration.tabulate(side * side, i -> axis.at(i % side) * axis.at(i / side));
  }

  /** The least standard error in nm at height z, for a total of photons over all planes. */
  public double at(double z, double photons) {
    double[] shares = new double[profile.planes()];
    double[] slopes = new double[profile.planes()];
    profile.shares(z, shares, slopes);
    double excess = setup.emGain() > 1 ? 2 : 1;
    double readVariance = Math.pow(setup.readNoise().getAsDouble() / setup.emGain(), 2);
    // By symmetry x and y are independent of the height and the photons.
    double heightHeight = 0;
    double heightPhotons = 0;
    double photonsPhotons = 0;
    for (int k = 0; k < shares.length; k++) {
      double weight = 0;
      for (double part : spot) {
        double variance = excess * (photons * shares[k] * part + backgrounds[k]) + readVariance;
        weight += variance > 0 ? part * part / variance : 0;
      }
      heightHeight += weight * slopes[k] * slopes[k];
      heightPhotons += weight * slopes[k] * shares[k];
      photonsPhotons += weight * shares[k] * shares[k];
    }
    double information = heightHeight - heightPhotons * heightPhotons / photonsPhotons;
    return information > 0 ? 1 / (photons * Math.sqrt(information)) : Double.POSITIVE_INFINITY;
  }

  /** Up to {@code maxDepth}: for so many photons at every height, and at height 0 only. */
  public Calibration result(double photons, Progress progress) {
    double[] z = Calibration.tabulate(STEPS + 1, i -> setup.maxDepth() * i / STEPS);
    double[] steady = Arrays.stream(z).map(h -> at(h, photons)).toArray();
    double[] dimming = Arrays.stream(z).map(h -> at(h, photons * profile.brightness(h))).toArray();
    if (!(steady[0] < 1e6)) {
      throw new InputException("These planes are too alike to give any depth.");
    }
    warnOfFold(setup, progress);
    List<String> lines = new ArrayList<>();
    lines.add(
        "Best z precision with pixelSize "
            + Numbers.brief(setup.pixelSize().getAsDouble())
            + ", psfSigma "
            + Numbers.brief(setup.psfSigma().getAsDouble())
            + " and readNoise "
            + Numbers.brief(setup.readNoise().getAsDouble())
            + ":");
    for (int i = 0; i <= STEPS; i += STEPS_PER_LINE) {
      lines.add(
          "at "
              + Numbers.brief(z[i])
              + " nm: "
              + nanometres(steady[i])
              + ", or "
              + nanometres(dimming[i])
              + " if emitters dim with height");
    }
    String count = Numbers.brief(photons) + " photons";
    Chart chart =
        new Chart("Best z precision", "Height (nm)", "Standard error in z (nm)")
            .line(count + " at every height", 0, z, useful(steady))
            .line(count + " at height 0, fewer above", 1, z, useful(dimming));
    return new Calibration(given, lines, chart);
  }

  /** Warns if, under {@code maxDepth}, the shares start to turn back to those of the coverslip. */
  static void warnOfFold(Setup setup, Progress progress) {
    DepthProfile profile = setup.depthProfile();
    double farthest = 0;
    for (int i = 1; i <= STEPS; i++) {
      double distance =
          MathArrays.distance(profile.shares(0), profile.shares(setup.maxDepth() * i / STEPS));
      if (distance < farthest - 1e-9) {
        progress.warn(
            "Above "
                + Numbers.fixed(setup.maxDepth() * (i - 1) / STEPS, 0)
                + " nm, scattered light makes emitters look like lower ones. Set maxDepth under that.");
        return;
      }
      farthest = distance;
    }
  }

  /** An error as large as the whole range of depths says nothing, and would flatten the plot. */
  private double[] useful(double[] errors) {
    double limit = Math.max(setup.maxDepth() / 2, 3 * errors[0]);
    return Arrays.stream(errors).map(error -> error < limit ? error : Double.NaN).toArray();
  }

  private static String nanometres(double value) {
    return value < 1e6 ? Numbers.exact(Numbers.round(value, 3)) + " nm" : "no depth";
  }
}
