package org.offgrid.job;

import static org.junit.Assert.assertEquals;
import static org.offgrid.Refusals.assertRefused;

import ij.IJ;
import ij.ImagePlus;
import org.junit.Test;
import org.offgrid.Progress;
import org.offgrid.io.ImageSource;
import org.offgrid.localize.Setup;
import org.offgrid.movie.Movie;
import org.offgrid.setup.Keys;
import org.offgrid.simulate.Microscopes;

/** Which axis of an image is z, and which holds the fields of view. */
public class BeadStacksTest {
  private static final Setup PLAIN = Setup.builder().build();

  /** Each plane holds its index in the stack. */
  private static Movie stacks(int channels, int slices, int frames, Setup setup) {
    ImagePlus image = IJ.createHyperStack("beads", 4, 4, channels, slices, frames, 16);
    for (int index = 0; index < image.getStackSize(); index++) {
      image.getStack().getProcessor(index + 1).add(index);
    }
    return new BeadStacks(ImageSource.of(image), setup, Progress.SILENT);
  }

  private static void assertLayout(Movie stacks, int fields, int slices, int thirdOfLastField) {
    assertEquals(fields, stacks.frames());
    assertEquals(slices, stacks.planes());
    assertEquals(thirdOfLastField, stacks.plane(fields - 1, 2).getAt(0, 0).getRealDouble(), 0);
  }

  @Test
  public void aSingleAxisIsZ() {
    assertLayout(stacks(1, 9, 1, PLAIN), 1, 9, 2);
    assertLayout(stacks(1, 1, 9, PLAIN), 1, 9, 2);
    assertLayout(stacks(1, 9, 1, PLAIN.toBuilder().firstFrame(2).lastFrame(8).build()), 1, 7, 3);
  }

  @Test
  public void framesAreFieldsUnlessSlicesAreAngles() {
    assertLayout(stacks(1, 9, 12, PLAIN), 12, 9, 101);
    assertLayout(stacks(1, 4, 9, Microscopes.tirf()), 4, 9, 11);
  }

  @Test
  public void coloursAreNotMixed() {
    assertRefused(() -> stacks(2, 9, 1, PLAIN), "channel");
    assertLayout(stacks(2, 9, 2, PLAIN.toBuilder().set(Keys.CHANNEL, 2L).build()), 2, 9, 23);
  }
}
