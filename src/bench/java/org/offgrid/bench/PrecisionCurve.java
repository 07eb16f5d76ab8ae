package org.offgrid.bench;

import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.special.Erf;
import org.offgrid.Progress;
import org.offgrid.evaluate.Score;
import org.offgrid.fiji.display.Charts;
import org.offgrid.localize.Setup;
import org.offgrid.run.Run;
import org.offgrid.simulate.Microscopes;
import org.offgrid.simulate.Scene;
import org.offgrid.simulate.Simulation;
import org.offgrid.simulate.TrueEmitter;
import org.offgrid.table.Chart;
import org.offgrid.table.Localization;

/** Plots the error against photons beside the Cramer-Rao bound. Argument: the PNG to write. */
public final class PrecisionCurve {
  private static final double[] PHOTONS = {300, 600, 1200, 3000, 10_000, 30_000, 100_000};
  private static final Setup SETUP = Microscopes.tirf();
  private static final double HEIGHT = 150;
  private static final double BACKGROUND = 10;
  private static final int PER_SIDE = 6;
  private static final double PITCH = 2100;
  private static final int FRAMES = 100;

  private PrecisionCurve() {}

  public static void main(String[] arguments) {
    double[][] errors = new double[2][PHOTONS.length];
    double[][] bounds = new double[2][PHOTONS.length];
    System.out.println("photons, true, false, error xy, bound xy, error z, bound z");
    for (int i = 0; i < PHOTONS.length; i++) {
      double[] measured = measure(PHOTONS[i]);
      RealMatrix bound = MatrixUtils.inverse(information(PHOTONS[i]));
      for (int axis = 0; axis < 2; axis++) {
        errors[axis][i] = measured[axis];
        bounds[axis][i] = Math.sqrt(bound.getEntry(2 * axis, 2 * axis));
      }
      System.out.printf(
          "%.0f, %.0f, %.0f, %.2f, %.2f, %.2f, %.2f%n",
          PHOTONS[i],
          measured[2],
          measured[3],
          errors[0][i],
          bounds[0][i],
          errors[1][i],
          bounds[1][i]);
    }
    Chart chart =
        new Chart("Error and Cram\u00e9r-Rao bound", "Photons in all planes", "RMS error (nm)")
            .points("z, measured", 1, PHOTONS, errors[1])
            .line("z, bound", 1, PHOTONS, bounds[1])
            .points("x or y, measured", 0, PHOTONS, errors[0])
            .line("x or y, bound", 0, PHOTONS, bounds[0]);
    Charts.save(Arrays.asList(chart.logX().logY()), Paths.get(arguments[0]));
  }

  /** The error along one lateral axis, the error in z, and the counts of true and false rows. */
  private static double[] measure(double photons) {
    Random random = new Random(1);
    List<TrueEmitter> emitters = new ArrayList<>();
    for (int i = 0; i < PER_SIDE * PER_SIDE; i++) {
      double x = (i % PER_SIDE + 0.5) * PITCH + 100 * random.nextDouble();
      double y = (i / PER_SIDE + 0.5) * PITCH + 100 * random.nextDouble();
      emitters.add(new TrueEmitter(x, y, HEIGHT, photons));
    }
    Scene scene = new Scene().size(126, 126).frames(FRAMES).spots(0).background(BACKGROUND);
    List<Localization> rows = new ArrayList<>();
    new Run(new Simulation(SETUP, scene.place(emitters)), SETUP.settings())
        .execute(Progress.SILENT, (frame, found) -> rows.addAll(found));
    double lateral = 0;
    double axial = 0;
    int matched = 0;
    for (Localization row : rows) {
      TrueEmitter truth =
          emitters.get((int) (row.y() / PITCH) * PER_SIDE + (int) (row.x() / PITCH));
      double distance = Math.hypot(row.x() - truth.x(), row.y() - truth.y());
      if (distance < Score.LATERAL) {
        lateral += distance * distance / 2;
        axial += Math.pow(row.z() - truth.z(), 2);
        matched++;
      }
    }
    return new double[] {
      Math.sqrt(lateral / matched), Math.sqrt(axial / matched), matched, rows.size() - matched
    };
  }

  /** Fisher's matrix for x, y, z and photons, by finite differences, the background being known. */
  private static RealMatrix information(double photons) {
    double[] backgrounds = Scene.backgrounds(SETUP.depthProfile(), BACKGROUND);
    double readVariance = Math.pow(SETUP.readNoise().getAsDouble(), 2);
    double[] at = {25, 25, HEIGHT, photons};
    RealMatrix information = MatrixUtils.createRealMatrix(4, 4);
    for (int plane = 0; plane < backgrounds.length; plane++) {
      for (int pixel = 0; pixel < 16 * 16; pixel++) {
        double expected = expected(at, plane, pixel);
        double noise = Math.sqrt(expected + backgrounds[plane] + readVariance);
        double[] slopes = new double[4];
        for (int p = 0; p < 4; p++) {
          double[] moved = at.clone();
          moved[p] += 0.01;
          slopes[p] = (expected(moved, plane, pixel) - expected) / 0.01 / noise;
        }
        RealMatrix column = MatrixUtils.createColumnRealMatrix(slopes);
        information = information.add(column.multiply(column.transpose()));
      }
    }
    return information;
  }

  private static double expected(double[] at, int plane, int pixel) {
    double share = SETUP.depthProfile().shares(at[2])[plane];
    return at[3] * share * along(pixel % 16 - 8, at[0]) * along(pixel / 16 - 8, at[1]);
  }

  private static double along(int pixel, double centre) {
    double size = SETUP.pixelSize().getAsDouble();
    double scale = Math.sqrt(2) * SETUP.psfSigma().getAsDouble();
    return Erf.erf((size * pixel - centre) / scale, (size * (pixel + 1) - centre) / scale) / 2;
  }
}
