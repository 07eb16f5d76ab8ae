package org.offgrid.bench;

import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.apache.commons.math3.stat.StatUtils;
import org.offgrid.Progress;
import org.offgrid.calibrate.CoverslipBeads;
import org.offgrid.calibrate.RaisedBeads;
import org.offgrid.localize.Setup;
import org.offgrid.math.Quantiles;
import org.offgrid.optics.Coverslip;
import org.offgrid.simulate.Microscopes;
import org.offgrid.simulate.Scene;
import org.offgrid.simulate.Simulation;
import org.offgrid.simulate.TrueEmitter;
import org.offgrid.table.Table;

/** Prints the table of docs/calibrate.md: the errors of the bead modes on 40 random microscopes. */
public final class CalibrationAccuracy {
  private static final int MICROSCOPES = 40;

  private final Quantiles widths = new Quantiles();
  private final Quantiles gains = new Quantiles();
  private final Quantiles depths = new Quantiles();
  private final Quantiles scatters = new Quantiles();

  private CalibrationAccuracy() {}

  public static void main(String[] arguments) {
    CalibrationAccuracy errors = new CalibrationAccuracy();
    Random random = new Random(1);
    for (int seed = 0; seed < MICROSCOPES; seed++) {
      Setup truth = microscope(random, seed % 3 == 0 ? Microscopes.emccd() : Microscopes.tirf());
      Setup known =
          Setup.builder()
              .pixelSize(truth.pixelSize().getAsDouble())
              .wavelength(truth.wavelength().getAsDouble())
              .angles(truth.angles())
              .build();
      Scene scene = new Scene().unevenBackground(true).seed(seed);
      errors.onTheGlass(truth, known, scene);
      Setup scattering = truth.toBuilder().scatterFraction(0.15 * random.nextDouble()).build();
      errors.raised(scattering, known, scene, seed % 2 == 0);
    }
    System.out.println("value, median error, largest error");
    print("psfSigma (%)", errors.widths, 100);
    print("planeGains, worst plane (%)", errors.gains, 100);
    print("depths, worst plane (%)", errors.depths, 100);
    print("scatterFraction", errors.scatters, 1);
  }

  private static Setup microscope(Random random, Setup camera) {
    int planes = 2 + random.nextInt(7);
    double[] angles = new double[planes];
    for (int k = 0; k < planes; k++) {
      angles[k] = 62.3 + 10.0 * k / (planes - 1);
    }
    return camera.toBuilder()
        .angles(angles)
        .planeGains(random.doubles(planes, 0.7, 1.3).toArray())
        .wavelength(488 + random.nextInt(160))
        .pixelSize(65 + random.nextInt(96))
        .psfSigma(105 + random.nextInt(50))
        .build();
  }

  private void onTheGlass(Setup truth, Setup known, Scene scene) {
    Scene beads = scene.sample(Scene.Sample.BEADS).size(128, 128).spots(30).photons(30_000);
    Simulation stack = new Simulation(truth, beads.frames(2).background(40));
    Setup found = CoverslipBeads.calibrate(stack, known, Progress.SILENT).setup();
    widths.add(Math.abs(found.psfSigma().getAsDouble() / truth.psfSigma().getAsDouble() - 1));
    double worst = 0;
    for (int k = 0; k < truth.planes(); k++) {
      double gain = truth.planeGains()[k] / StatUtils.mean(truth.planeGains());
      worst = Math.max(worst, Math.abs(found.planeGains()[k] / gain - 1));
    }
    gains.add(worst);
  }

  private void raised(Setup truth, Setup known, Scene scene, boolean isOnSphere) {
    // The sphere is 350 nm high at the middle of the field's edge.
    double radius = Math.pow(80 * truth.pixelSize().getAsDouble(), 2) / 700;
    Scene beads =
        scene
            .sample(isOnSphere ? Scene.Sample.SPHERE : Scene.Sample.RAISED)
            .sphereRadius(radius)
            .depthShare(1.2)
            .size(160, 160)
            .frames(1)
            .spots(70)
            .photons(60_000)
            .photonSpread(0.1);
    Simulation stack = new Simulation(truth, beads);
    Setup found =
        (isOnSphere
                ? RaisedBeads.fromSphere(stack, known, radius, Progress.SILENT)
                : RaisedBeads.fromTable(stack, known, heights(stack.emitters(0)), Progress.SILENT))
            .setup();
    Coverslip coverslip =
        new Coverslip(truth.wavelength().getAsDouble(), truth.glassIndex(), truth.sampleIndex(), 1);
    double worst = 0;
    for (int k = 0; k < truth.planes(); k++) {
      worst =
          Math.max(worst, Math.abs(found.depths()[k] * coverslip.decayRate(truth.angles()[k]) - 1));
    }
    // An infinite depth must count, and quantiles pass over what is not finite.
    depths.add(Math.min(worst, Float.MAX_VALUE));
    scatters.add(Math.abs(found.scatterFraction() - truth.scatterFraction()));
  }

  private static Table heights(List<TrueEmitter> beads) {
    return new Table("heights")
        .with("x [nm]", beads.stream().mapToDouble(TrueEmitter::x).toArray())
        .with("y [nm]", beads.stream().mapToDouble(TrueEmitter::y).toArray())
        .with("z [nm]", beads.stream().mapToDouble(TrueEmitter::z).toArray());
  }

  private static void print(String value, Quantiles errors, double unit) {
    System.out.printf(
        Locale.ROOT, "%s, %.2g, %.2g%n", value, unit * errors.median(), unit * errors.quantile(1));
  }
}
