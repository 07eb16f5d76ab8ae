package org.offgrid.movie;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;
import static org.offgrid.Refusals.assertRefused;

import java.util.StringJoiner;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.type.numeric.integer.IntType;
import net.imglib2.view.Views;
import org.junit.Test;
import org.offgrid.Refusals.Warnings;
import org.offgrid.localize.SetupTest;

/** Which planes make which frame. Each plane of these images holds its own index. */
public class MoviesTest {
  private final Warnings warnings = new Warnings();

  @Test
  public void clearCasesNeedNoKey() {
    assertEquals("0", frames("", "auto"));
    assertEquals("0|1|2", frames("", "auto", 3));
    assertEquals("0 1|2 3|4 5", frames("90 200", "auto", 6));
    assertEquals("0 1|2 3|4 5", frames("90 200", "auto", 2, 3));
    assertEquals("0 1|2 3|4 5", frames("90 200", "auto", 2, 1, 3));
    assertEquals("0 3|1 4|2 5", frames("90 200", "auto", 3, 2, 1));
    assertTrue(warnings.heard.isEmpty());
  }

  @Test
  public void theKeySettlesTheRest() {
    assertEquals("0 1|2 3", frames("90 200", "channels", 2, 2, 1));
    assertEquals("0 2|1 3", frames("90 200", "slices", 2, 2, 1));
    assertEquals("0 2|1 3", frames("90 200", "frames", 2, 2));
    assertEquals("0 1|2 3", frames("90 200", "frames", 4));
    assertEquals("0 3|1 4|2 5|6 9|7 10|8 11", frames("90 200", "frames", 3, 4));
    assertEquals("0 1|2 3|4 5", frames("90 200", "interleaved", 3, 2));
    assertEquals("0|1|2|3", frames("", "interleaved", 2, 2));
    assertTrue(warnings.heard.isEmpty());
  }

  @Test
  public void asManyFramesAsAnglesAreTakenForTimeWithAWarning() {
    assertEquals("0 1|2 3", frames("90 200", "auto", 2, 2));
    warnings.assertOne("angleAxis=slices");
  }

  @Test
  public void anglesOnFramesAreFoundWithAWarning() {
    assertEquals("0 3|1 4|2 5", frames("90 200", "auto", 3, 2));
    warnings.assertOne("angleAxis=frames");
  }

  @Test
  public void aHyperstackWithoutAnglesIs2dWithAWarning() {
    assertEquals("0|1|2|3", frames("", "auto", 2, 2));
    warnings.assertOne("no angles");
  }

  @Test
  public void whatCannotBeSettledIsRefused() {
    assertRefused(() -> frames("90 200", "auto", 5), "5 planes", "divide", "2 depths");
    assertRefused(() -> frames("90 200", "auto", 3, 5), "15 planes", "divide");
    assertRefused(() -> frames("90 200", "auto", 2, 2, 3), "angleAxis");
    assertRefused(() -> frames("90 200", "auto", 4, 3), "angleAxis");
    assertRefused(() -> frames("90 200", "channels", 1, 2, 3), "2 slices x 3 frames");
    assertRefused(() -> Movies.of(ArrayImgs.ints(5), SetupTest.of().settings()), "dimensions");
  }

  @Test
  public void framesPastTheLimitsAreRefused() {
    FrameLimits.requireFrame(2048, 2048, 4, 256L << 20);
    assertRefused(() -> FrameLimits.requireFrame(0, 0, 1), "empty");
    assertRefused(() -> FrameLimits.requireFrame(40_000, 10, 1), "32768");
    assertRefused(() -> FrameLimits.requireFrame(30_000, 30_000, 1), "limit");
    assertRefused(() -> FrameLimits.requireFrame(4096, 4096, 16, 256L << 20), "256 MB", "-Xmx");
  }

  private String frames(String depths, String angleAxis, long... lengths) {
    long[] size = new long[2 + lengths.length];
    long[] origin = new long[size.length];
    for (int d = 0; d < size.length; d++) {
      size[d] = d < 2 ? 1 : lengths[d - 2];
      origin[d] = 10 + d;
    }
    RandomAccessibleInterval<IntType> image = ArrayImgs.ints(size);
    int index = 0;
    for (IntType value : Views.flatIterable(image)) {
      value.set(index++);
    }
    Movie movie =
        Movies.of(
            Views.translate(image, origin),
            SetupTest.of("depths=" + depths, "angleAxis=" + angleAxis).settings(),
            warnings);
    StringJoiner frames = new StringJoiner("|");
    for (int frame = 0; frame < movie.frames(); frame++) {
      StringJoiner planes = new StringJoiner(" ");
      for (int plane = 0; plane < movie.planes(); plane++) {
        planes.add(movie.plane(frame, plane).getAt(0, 0).toString());
      }
      frames.add(planes.toString());
    }
    return frames.toString();
  }
}
