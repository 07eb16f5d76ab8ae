package org.offgrid.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.offgrid.fit.Instrument;
import org.offgrid.image.Box;
import org.offgrid.movie.Movie;
import org.offgrid.setup.Keys;
import org.offgrid.solver.Layout;

/**
 * Cuts a frame into overlapping tiles of one size, which are fitted independently. The cut depends
 * on the image alone, never on the threads, so that the table does not either.
 */
final class Tiling {
  /** Bounds a thread's memory to about 15 MB. */
  private static final int MAX_MEASUREMENTS = 320_000;

  private static final int MAX_SIDE = 280;

  final Layout layout;
  final List<Tile> tiles = new ArrayList<>();

  /** Covers {@code wanted}, a box within the movie's frames. */
  Tiling(Movie movie, Box wanted, Instrument instrument) {
    int margin = (int) Math.ceil(instrument.psf.reach() / instrument.pixelSize());
    int side = (int) Math.min(MAX_SIDE, Math.sqrt((double) MAX_MEASUREMENTS / movie.planes()));
    side = Math.max(side, 6 * margin);
    if (instrument.setup.get(Keys.NOISELESS)) {
      // Exact recovery feels an edge at any distance, so it takes the frame whole.
      margin = Math.max(movie.width(), movie.height());
      side = Integer.MAX_VALUE;
    }
    Cuts across = new Cuts(wanted.left, wanted.right, movie.width(), margin, side);
    Cuts down = new Cuts(wanted.top, wanted.bottom, movie.height(), margin, side);
    layout = new Layout(across.size, down.size, movie.planes());
    for (int j = 0; j < down.count; j++) {
      for (int i = 0; i < across.count; i++) {
        int left = across.start(i);
        int top = down.start(j);
        tiles.add(
            new Tile(
                new Box().set(left, top, left + across.size, top + down.size),
                new Box().set(across.seam(i), down.seam(j), across.seam(i + 1), down.seam(j + 1))));
      }
    }
  }

  /** A frame's planes from the cores of its tiles' values. NaN where no core lies. */
  float[][] join(List<double[]> values, Movie movie) {
    float[][] planes = new float[layout.planes][movie.width() * movie.height()];
    for (int plane = 0; plane < planes.length; plane++) {
      Arrays.fill(planes[plane], Float.NaN);
      for (int i = 0; i < tiles.size(); i++) {
        Tile tile = tiles.get(i);
        for (int y = tile.core.top; y < tile.core.bottom; y++) {
          for (int x = tile.core.left; x < tile.core.right; x++) {
            int index = layout.index(x - tile.box.left, y - tile.box.top, plane);
            planes[plane][y * movie.width() + x] = (float) values.get(i)[index];
          }
        }
      }
    }
    return planes;
  }

  /** The pixels that are fitted together, and those among them whose spots this tile reports. */
  static final class Tile {
    final Box box;
    final Box core;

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
