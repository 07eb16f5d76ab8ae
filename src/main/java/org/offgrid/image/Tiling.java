package org.offgrid.image;

import java.util.ArrayList;
import java.util.List;

/**
 * Cuts a frame into overlapping tiles of one size, which are fitted independently. The cut depends
 * on the image alone, never on the threads, so that the table does not either.
 */
public final class Tiling {

  // Of each tile, in pixels.
  public final int width;
  public final int height;
  public final List<Tile> tiles = new ArrayList<>();

  /**
   * Covers {@code wanted} with tiles that have a margin around their cores, within the whole image.
   */
  public Tiling(Box whole, Box wanted, int margin, int mostSide) {
    Cuts across = new Cuts(wanted.left, wanted.right, whole.right, margin, mostSide);
    Cuts down = new Cuts(wanted.top, wanted.bottom, whole.bottom, margin, mostSide);
    width = across.size;
    height = down.size;
    for (int j = 0; j < down.count; j++) {
      for (int i = 0; i < across.count; i++) {
        int left = across.start(i);
        int top = down.start(j);
        tiles.add(
            new Tile(
                new Box().set(left, top, left + width, top + height),
                new Box().set(across.seam(i), down.seam(j), across.seam(i + 1), down.seam(j + 1))));
      }
    }
  }

  /** The pixels that are fitted together, and those among them that this tile answers for. */
  public static final class Tile {
    public final Box box;
    public final Box core;

    Tile(Box box, Box core) {
      this.box = box;
      this.core = core;
    }
  }

  /** The tiles along one axis. */
  private static final class Cuts {
    final int count;
    final int size;
    private final int from;
    private final int to;
    private final int first;
    private final int length;

    Cuts(int from, int to, int extent, int margin, int side) {
      this.from = from;
      this.to = to;
      first = Math.max(0, from - margin);
      length = Math.min(extent, to + margin) - first;
      count = length <= side ? 1 : ceilDivide(length - 2 * margin, side - 2 * margin);
      size = ceilDivide(length + 2 * margin * (count - 1), count);
    }

    int start(int index) {
      return first + (count == 1 ? 0 : (int) ((long) index * (length - size) / (count - 1)));
    }

    int seam(int index) {
      if (index == 0 || index == count) {
        return index == 0 ? from : to;
      }
      return (start(index - 1) + size + start(index)) / 2;
    }

    private static int ceilDivide(int dividend, int divisor) {
      return (dividend + divisor - 1) / divisor;
    }
  }
}
