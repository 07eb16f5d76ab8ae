package org.offgrid.movie;

import static org.junit.Assert.assertEquals;

import net.imglib2.img.array.ArrayImgs;
import org.junit.Test;
import org.offgrid.image.Box;

/** Frames that do not fit are kept in bands. */
public class FrameCacheTest {
  private static final int SIDE = 40;
  private static final int TILE = 10;
  private static final int FRAMES = 20;

  private int reads;

  private final Movie movie =
      Movies.of(
          SIDE,
          SIDE,
          2,
          FRAMES,
          (frame, plane) -> {
            reads++;
            short[] counts = new short[SIDE * SIDE];
            for (int i = 0; i < counts.length; i++) {
              counts[i] = (short) (2000 * frame + 7 * plane + i);
            }
            return ArrayImgs.unsignedShorts(counts, SIDE, SIDE);
          });

  /**
   * Asks as a run does: tile by tile, and each in all frames. Returns how often a plane was read,
   * on average.
   */
  private double readsWithRoomFor(double frames) {
    FrameCache cache = new FrameCache(movie, frames * SIDE * SIDE * 2 * Short.BYTES);
    float[] values = new float[2 * TILE * TILE];
    for (int top = 0; top < SIDE; top += TILE) {
      for (int left = 0; left < SIDE; left += TILE) {
        for (int frame = 0; frame < FRAMES; frame++) {
          cache.patch(frame, new Box().set(left, top, left + TILE, top + TILE)).copyTo(values);
          assertEquals(2000 * frame + top * SIDE + left, values[0], 0);
          assertEquals(
              2000 * frame + 7 + (top + TILE - 1) * SIDE + left + TILE - 1,
              values[values.length - 1],
              0);
        }
      }
    }
    return reads / (2.0 * FRAMES);
  }

  @Test
  public void withRoomEachFrameIsReadOnce() {
    assertEquals(1, readsWithRoomFor(FRAMES + 1), 0);
  }

  @Test
  public void withLessItIsReadOnceForEachRowOfTiles() {
    assertEquals(SIDE / TILE, readsWithRoomFor(8), 0.2);
  }

  @Test
  public void withNoneItIsReadForEachTile() {
    assertEquals(16, readsWithRoomFor(0), 0);
  }
}
