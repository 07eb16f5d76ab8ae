package org.offgrid.depthmap;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.Future;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.offgrid.Workers;
import org.offgrid.image.Box;
import org.offgrid.image.Tiling;
import org.offgrid.movie.Movie;
import org.offgrid.movie.Patch;
import org.offgrid.solver.Layout;

/** Shares a movie's sweeps among the threads tile by tile. It holds one sweep at a time. */
final class BlockReader {
  /** Pixels that a height draws on: the reach of the smoothing and of its choice. */
  private static final int MARGIN = 24;

  private static final int SIDE = 320;
  private static final int SIDE_WITH_MANY_PLANES = 160;
  private static final int MANY_PLANES = 16;

  final Movie movie;

  /** Without bleaching, which is enough to compare the heights of blocks. */
  final ShareTable table;

  /** Of a tile. */
  final Layout layout;

  private final double pixelSize;
  private final Tiling tiling;
  private Workers workers;
  private ThreadLocal<Tile> tiles;

  // The sweep that was read last, which several passes use in turn.
  private Movie readStack;
  private int readFrame;
  private List<RandomAccessibleInterval<? extends RealType<?>>> planes;

  BlockReader(Movie movie, ShareTable table, double pixelSize) {
    this.movie = movie;
    this.table = table;
    this.pixelSize = pixelSize;
    Box whole = new Box().set(0, 0, movie.width(), movie.height());
    tiling =
        new Tiling(
            whole, whole, MARGIN, movie.planes() > MANY_PLANES ? SIDE_WITH_MANY_PLANES : SIDE);
    layout = new Layout(tiling.width, tiling.height, movie.planes());
  }

  /** Call once the camera is known, before any tile is needed. */
  void start(Workers threads, Supplier<Tile> newTile) {
    workers = threads;
    tiles = ThreadLocal.withInitial(newTile);
  }

  List<RandomAccessibleInterval<? extends RealType<?>>> read(Movie stack, int frame) {
    if (planes == null || readStack != stack || readFrame != frame) {
      // Two sweeps need not fit in memory.
      planes = null;
      planes = Patch.read(stack, frame);
      readStack = stack;
      readFrame = frame;
    }
    return planes;
  }

  Blocks blocks(int frame) {
    return blocks(movie, frame, null);
  }

  /** Of any stack of the movie's size, within a mask or, if that is null, whole. */
  Blocks blocks(Movie stack, int frame, BitSet mask) {
    return Blocks.of(this, stack, frame, pixelSize, mask);
  }

  /**
   * Calls the work with each loaded tile and the part of the image that it answers for.
   *
   * @param unit the parts start at multiples of this, which is at most twice the margin
   */
  void forEach(Movie stack, int frame, int unit, BiConsumer<Tile, Box> work) {
    List<RandomAccessibleInterval<? extends RealType<?>>> sweep = read(stack, frame);
    List<Future<Box>> tasks = new ArrayList<>();
    for (Tiling.Tile cut : tiling.tiles) {
      Box core = cut.core;
      Box own =
          new Box()
              .set(
                  rounded(core.left, unit, movie.width()),
                  rounded(core.top, unit, movie.height()),
                  rounded(core.right, unit, movie.width()),
                  rounded(core.bottom, unit, movie.height()));
      tasks.add(
          workers.submit(
              () -> {
                tiles.get().load(Patch.of(sweep, cut.box, frame));
                work.accept(tiles.get(), own);
                return own;
              }));
    }
    tasks.forEach(workers::await);
  }

  private static int rounded(int seam, int unit, int edge) {
    return seam == edge ? edge : (seam + unit / 2) / unit * unit;
  }
}
