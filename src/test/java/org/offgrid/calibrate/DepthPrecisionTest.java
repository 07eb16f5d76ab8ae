package org.offgrid.calibrate;

import static org.junit.Assert.assertEquals;
import static org.offgrid.Refusals.assertRefused;

import java.util.Collections;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.Test;
import org.offgrid.localize.Setup;
import org.offgrid.movie.Pixels;
import org.offgrid.simulate.Microscopes;
import org.offgrid.simulate.Scene;
import org.offgrid.simulate.Simulation;
import org.offgrid.simulate.TrueEmitter;

/** The bound on z against a closed form, and against the simulator's own Fisher matrix. */
public class DepthPrecisionTest {
  private static final int SIDE = 25;

  @Test
  public void twoPlanesWithNoBackgroundAreABinomialExperiment() {
    Setup setup = Setup.builder().depths(300, 100).readNoise(0).build();
    double rate = 1 / 100.0 - 1 / 300.0;
    for (double z : new double[] {0, 150, 400}) {
      double share = 1 / (1 + Math.exp(-rate * z));
      double expected = 1 / (rate * Math.sqrt(1000 * share * (1 - share)));
      assertEquals(expected, new DepthPrecision(setup, 0).at(z, 1000), 1e-4 * expected);
    }
  }

  @Test
  public void agreesWithTheFullFisherMatrixOnManyMicroscopes() {
    for (int seed = 0; seed < 6; seed++) {
      Setup setup = Lab.microscope(seed).toBuilder().scatterFraction(0.02 * seed).build();
      double middle = 12.3 * setup.pixelSize().getAsDouble();
      double[] point = {middle, middle, 30 * seed, 3000};
      double[] backgrounds = Scene.backgrounds(setup.depthProfile(), 15);
      double[] photons = photons(setup, point, 0, 0);
      double read = setup.readNoise().getAsDouble() / setup.emGain();
      RealMatrix jacobian = new Array2DRowRealMatrix(photons.length, 4);
      for (int j = 0; j < 4; j++) {
        double[] stepped = photons(setup, point, j, 0.1);
        for (int i = 0; i < photons.length; i++) {
          double mean = photons[i] + backgrounds[i / (SIDE * SIDE)];
          double noise = Math.sqrt((setup.emGain() > 1 ? 2 : 1) * mean + read * read);
          jacobian.setEntry(i, j, (stepped[i] - photons[i]) / 0.1 / noise);
        }
      }
      double bound =
          Math.sqrt(MatrixUtils.inverse(jacobian.transpose().multiply(jacobian)).getEntry(2, 2));
      assertEquals(bound, new DepthPrecision(setup, 15).at(point[2], 3000), 0.01 * bound);
    }
  }

  private static double[] photons(Setup setup, double[] point, int axis, double step) {
    double[] p = point.clone();
    p[axis] += step;
    Setup ideal =
        setup.toBuilder().noiseless(true).cameraOffset(0).photonsPerAdu(1).emGain(1).build();
    Scene scene = new Scene().size(SIDE, SIDE).spots(0);
    Simulation image =
        new Simulation(
            ideal, scene.place(Collections.singletonList(new TrueEmitter(p[0], p[1], p[2], p[3]))));
    double[] photons = new double[image.planes() * SIDE * SIDE];
    for (int k = 0; k < image.planes(); k++) {
      System.arraycopy(Pixels.plane(image, 0, k).values, 0, photons, k * SIDE * SIDE, SIDE * SIDE);
    }
    return photons;
  }

  @Test
  public void warnsWhereScatteredLightMakesHeightsAmbiguous() {
    Lab lab = new Lab();
    Setup.Builder setup =
        Setup.builder().depths(Double.POSITIVE_INFINITY, 80).scatterFraction(0.15);
    new DepthPrecision(setup.build(), 10).result(4000, lab);
    assertEquals(Collections.emptyList(), lab.warnings);
    // The ratio of these two planes peaks at 255.5 nm.
    new DepthPrecision(setup.depths(300, 80).build(), 10).result(4000, lab);
    lab.assertWarned("Above 255 nm");
  }

  @Test
  public void refusesSetupsThatGiveNoDepth() {
    assertRefused(() -> new DepthPrecision(Microscopes.flat(), 10), "two angles");
    Setup alike = Setup.builder().depths(100, 100).build();
    assertRefused(() -> new DepthPrecision(alike, 10).result(4000, new Lab()), "too alike");
  }
}
