package org.offgrid.fiji;

import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import ij.ImagePlus;
import ij.ImageStack;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import org.junit.Test;
import org.offgrid.Progress;
import org.offgrid.io.ImageSource;
import org.offgrid.simulate.Microscopes;

/** Sweeps of four angles against 2D movies, from the brightness of their planes. */
public class SweepCheckTest {
  private final Random noise = new Random(1);

  @Test
  public void sweepsRepeatEvenAsTheyBleach() {
    assertTrue(
        repeats(
            plane ->
                100 + (20 - 4 * (plane % 4)) * Math.exp(-plane / 200.0) + noise.nextGaussian()));
  }

  @Test
  public void aFlatMovieDoesNotWhetherItBlinksOrBleaches() {
    assertFalse(repeats(plane -> 120 + noise.nextGaussian()));
    assertFalse(repeats(plane -> 100 + 500 * Math.exp(-plane / 200.0)));
    assertFalse(repeats(plane -> 100));
  }

  private static boolean repeats(IntToDoubleFunction level) {
    ImageStack stack = new ImageStack(1, 1);
    for (int plane = 0; plane < 200; plane++) {
      stack.addSlice(null, new float[] {(float) level.applyAsDouble(plane)});
    }
    try (ImageSource source = ImageSource.of(new ImagePlus("movie", stack))) {
      return SweepCheck.repeats(source.movie(Microscopes.tirf().settings(), Progress.SILENT));
    }
  }
}
