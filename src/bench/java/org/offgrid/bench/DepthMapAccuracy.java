package org.offgrid.bench;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.offgrid.Progress;
import org.offgrid.depthmap.DepthMap;
import org.offgrid.depthmap.DepthMapRun;
import org.offgrid.depthmap.DepthMapper;
import org.offgrid.movie.Pixels;
import org.offgrid.simulate.Microscopes;
import org.offgrid.simulate.Scene;
import org.offgrid.simulate.Simulation;

/** Prints the table of docs/depthmap.md: Depth Map's errors on Simulate's membrane. */
public final class DepthMapAccuracy {
  /** Pixels with fewer photons are not scored. */
  private static final double LEAST_PHOTONS = 100;

  private DepthMapAccuracy() {}

  public static void main(String[] args) {
    System.out.println(
        "| Angles | Photons of a pixel at the coverslip | Pixels with a height | RMS error | Bias | Error / standard error |\n|---|---|---|---|---|---|");
    measure(4, 2500);
    measure(13, 600);
  }

  private static void measure(int planes, int photons) {
    double[] angles =
        IntStream.range(0, planes).mapToDouble(i -> 62 + 11.0 * i / (planes - 1)).toArray();
    Simulation cell =
        new Simulation(
            Microscopes.tirf().toBuilder().angles(angles).build(),
            new Scene().sample(Scene.Sample.MEMBRANE).size(256, 256).frames(1).photons(photons));
    double[] heights = Pixels.plane(cell.heights().get(), 0, 0).values;
    double[] light = Pixels.plane(cell.heights().get(), 0, 1).values;
    int[] lit =
        IntStream.range(0, light.length)
            .filter(i -> light[i] > LEAST_PHOTONS && !Double.isNaN(heights[i]))
            .toArray();
    try (DepthMapRun run = new DepthMapper(cell, cell.setup().settings()).start(Progress.SILENT)) {
      DepthMap map = run.next();
      int[] scored = Arrays.stream(lit).filter(i -> !Float.isNaN(map.z[i])).toArray();
      double[] errors = Arrays.stream(scored).mapToDouble(i -> map.z[i] - heights[i]).toArray();
      double[] ratios =
          Arrays.stream(scored).mapToDouble(i -> (map.z[i] - heights[i]) / map.error[i]).toArray();
      System.out.printf(
          Locale.ROOT,
          "| %d | %d | %.1f%% | %.1f nm | %.1f nm | %.1f |%n",
          planes,
          photons,
          100.0 * scored.length / lit.length,
          Math.sqrt(StatUtils.sumSq(errors) / errors.length),
          StatUtils.mean(errors),
          Math.sqrt(StatUtils.sumSq(ratios) / ratios.length));
    }
  }
}
