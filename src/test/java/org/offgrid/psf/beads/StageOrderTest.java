package org.offgrid.psf.beads;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import java.util.Arrays;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import net.imglib2.img.array.ArrayImgs;
import org.junit.Test;
import org.offgrid.Progress;
import org.offgrid.Refusals;
import org.offgrid.movie.Movie;
import org.offgrid.movie.Movies;
import org.offgrid.movie.Pixels;
import org.offgrid.psf.PsfSamples;
import org.offgrid.psf.pupil.Objective;
import org.offgrid.simulate.Microscopes;
import org.offgrid.simulate.Scene;
import org.offgrid.simulate.Simulation;

/** Bead stacks as people take them give the PSF of one even sweep, and a warning. */
public class StageOrderTest {
  private static final double STEP = 50;
  private static final Optics OPTICS = new Optics(110, new Objective(1.35).astigmatism(54));
  private static final Movie SWEEP = OPTICS.beads(STEP, 100, 1);
  private static final int SLICES = SWEEP.planes();

  private static void assertRight(int slices, IntUnaryOperator step, String warning) {
    Random noise = new Random(1);
    int side = SWEEP.width();
    double[][] counts = new double[slices][];
    for (int slice = 0; slice < slices; slice++) {
      counts[slice] =
          Arrays.stream(Pixels.plane(SWEEP, 0, step.applyAsInt(slice)).values)
              .map(value -> value + Math.sqrt(value) * noise.nextGaussian())
              .toArray();
    }
    Refusals.Warnings warnings = new Refusals.Warnings();
    Movie stack =
        Movies.of(
            side,
            SWEEP.height(),
            slices,
            1,
            (field, slice) -> ArrayImgs.doubles(counts[slice], side, SWEEP.height()));
    PsfSamples psf = new MeasuredPsf(stack, OPTICS.pixelSize, STEP, 100, warnings).samples();
    warnings.assertOne(warning);
    assertEquals(OPTICS.compare(psf, -350)[0], OPTICS.compare(psf, 350)[0], 15);
  }

  @Test
  public void aRangeOfSixMicrometresIsUsedAsFarAsItTellsZ() {
    Movie stack =
        new Simulation(
                Microscopes.flat().toBuilder().sampleIndex(1.518).build(),
                new Scene().zMin(-1450).zMax(1450),
                new Objective(1.35).astigmatism(54))
            .beadStack(100, 100);
    PsfSamples psf =
        new MeasuredPsf(withBlankEnds(stack), 100, 100, 100, Progress.SILENT).samples();
    assertTrue(psf.first + " to " + psf.last(), psf.first < -600 && psf.last() > 600);
  }

  @Test
  public void twoSweeps() {
    assertRight(2 * SLICES, slice -> slice % SLICES, "several sweeps");
  }

  @Test
  public void thereAndBack() {
    assertRight(2 * SLICES, slice -> Math.min(slice, 2 * SLICES - 1 - slice), "several sweeps");
  }

  @Test
  public void severalFramesAtEachStep() {
    for (int repeats : new int[] {2, 4}) {
      assertRight(repeats * SLICES, slice -> slice / repeats, repeats + " slices at each step");
    }
  }

  /** With 1.5 micrometres more at each end, in which the beads have faded away. */
  private static Movie withBlankEnds(Movie stack) {
    Movie held = Movies.held(stack);
    return Movies.of(
        stack.width(),
        stack.height(),
        stack.planes() + 30,
        1,
        (field, slice) ->
            slice >= 15 && slice < stack.planes() + 15
                ? held.plane(0, slice - 15)
                : ArrayImgs.doubles(
                    new Random(slice).doubles(stack.width() * stack.height(), 110, 130).toArray(),
                    stack.width(),
                    stack.height()));
  }
}
