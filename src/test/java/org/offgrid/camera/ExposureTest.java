package org.offgrid.camera;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.Test;
import org.offgrid.image.Box;
import org.offgrid.localize.Setup;
import org.offgrid.movie.Patch;
import org.offgrid.movie.Pixels;
import org.offgrid.simulate.Microscopes;
import org.offgrid.simulate.Scene;
import org.offgrid.simulate.Simulation;
import org.offgrid.solver.Layout;

/** Camera units become counts whose variance is their mean. */
public class ExposureTest {
  private static final Box BOX = new Box().set(0, 0, 96, 96);

  @Test
  public void countsHaveTheVarianceOfTheirMeanOnEveryCamera() {
    for (Setup microscope : new Setup[] {Microscopes.flat(), Microscopes.emccd()}) {
      Simulation movie = new Simulation(microscope, new Scene().size(96, 96).spots(0));
      Camera camera =
          new CameraEstimator(movie.setup().settings(), null, FixedPattern.NONE).given();
      Exposure exposure =
          new Exposure(new Layout(96, 96, movie.planes()), camera, null, new Defects(96));
      exposure.load(Patch.of(Patch.read(movie, 0), BOX, 0));
      double[] counts =
          IntStream.range(0, BOX.area()).mapToDouble(i -> exposure.term.counts()[i]).toArray();
      assertEquals(1, StatUtils.variance(counts) / StatUtils.mean(counts), 0.06);
      assertEquals(
          Pixels.plane(movie, 0, 0).values[77], exposure.toAdu(exposure.term.counts())[77], 0.01);
    }
  }

  @Test
  public void whatCannotBeTrueCarriesNoWeightAndIsCounted() {
    Random random = new Random(1);
    double[] adu =
        IntStream.range(0, BOX.area()).mapToDouble(i -> 150 + random.nextInt(30)).toArray();
    adu[5] = Double.NaN;
    adu[6] = 0;
    adu[7] = 65_535;
    Defects defects = new Defects(96);
    Exposure exposure =
        new Exposure(new Layout(96, 96, 1), new Camera(100, 0.46, 1.5, 1), null, defects);
    exposure.load(Patch.of(adu, BOX, 0));
    assertEquals(
        "[5, 6, 7]",
        Arrays.toString(IntStream.range(0, adu.length).filter(exposure::isIgnored).toArray()));
    assertTrue(defects.describe(), defects.describe().contains("1 dead, 1 NaN, 1 saturated"));
  }
}
