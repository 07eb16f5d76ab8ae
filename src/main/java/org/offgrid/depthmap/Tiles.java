package org.offgrid.depthmap;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Future;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.offgrid.Workers;
import org.offgrid.image.Box;
import org.offgrid.movie.Movie;
import org.offgrid.movie.Patch;
import org.offgrid.solver.Layout;

/** Shares a sweep among the threads, in tiles of one size. It holds one sweep at a time. */
final class Tiles {
  /** Pixels that a height draws on: the reach of the smoothing and of its choice. */
  static final int MARGIN = 24;

  private static final int SIDE = 320;
  private static final int SIDE_WITH_MANY_PLANES = 160;
  private static final int MANY_PLANES = 16;

  private final Workers workers;
  private final Layout layout;
  private final ThreadLocal<Tile> tile;
  private final Sweep sweep;

  Tiles(Sweep sweep, Workers workers, Layout layout, Supplier<Tile> maker) {
    this.sweep = sweep;
    this.layout = layout;
    this.workers = workers;
    tile = ThreadLocal.withInitial(maker);
  }

  static Layout layoutFor(Movie movie) {
    int side = movie.planes() > MANY_PLANES ? SIDE_WITH_MANY_PLANES : SIDE;
    return new Layout(fitted(side, movie.width()), fitted(side, movie.height()), movie.planes());
  }

  /** The least side that needs no more tiles than the greatest does. */
  private static int fitted(int greatest, int whole) {
    int count = (whole - 1) / (greatest - 2 * MARGIN) + 1;
    return whole <= greatest ? whole : (whole - 1) / count + 1 + 2 * MARGIN;
  }

  /**
   * Calls the work with each loaded tile and the part of the image that it answers for.
   *
   * @param margin pixels that the tile has around that part, except at the image's edge
   * @param unit the parts start at multiples of this
   */
  void forEach(Movie movie, int frame, int margin, int unit, BiConsumer<Tile, Box> work) {
    List<RandomAccessibleInterval<? extends RealType<?>>> planes = sweep.read(movie, frame);
    int across = stride(layout.width, movie.width(), margin, unit);
    int down = stride(layout.height, movie.height(), margin, unit);
    List<Future<Box>> tasks = new ArrayList<>();
    for (int y = 0; y < movie.height(); y += down) {
      for (int x = 0; x < movie.width(); x += across) {
        Box own = new Box();
        own.set(x, y, Math.min(x + across, movie.width()), Math.min(y + down, movie.height()));
        int left = Math.max(0, Math.min(x - margin, movie.width() - layout.width));
        int top = Math.max(0, Math.min(y - margin, movie.height() - layout.height));
        Box box = new Box().set(left, top, left + layout.width, top + layout.height);
        tasks.add(
            workers.submit(
                () -> {
                  tile.get().load(Patch.of(planes, box));
                  work.accept(tile.get(), own);
                  return own;
                }));
      }
    }
    tasks.forEach(workers::await);
  }

  private static int stride(int side, int whole, int margin, int unit) {
    return side == whole ? whole : (side - 2 * margin) / unit * unit;
  }

  /** The sweep that was read last, which several passes use in turn. */
  static final class Sweep {
    private Movie movie;
    private int frame;
    private List<RandomAccessibleInterval<? extends RealType<?>>> planes;

    List<RandomAccessibleInterval<? extends RealType<?>>> read(Movie wanted, int wantedFrame) {
      if (planes == null || movie != wanted || frame != wantedFrame) {
        // Two sweeps need not fit in memory.
        planes = null;
        planes = Patch.read(wanted, wantedFrame);
        movie = wanted;
        frame = wantedFrame;
      }
      return planes;
    }
  }
}
