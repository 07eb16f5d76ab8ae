package org.offgrid.psf.beads;

import java.util.Arrays;
import java.util.function.ObjIntConsumer;
import org.offgrid.image.HotPixels;
import org.offgrid.image.Plane;
import org.offgrid.movie.Movie;
import org.offgrid.movie.Pixels;

/** Reads one stack, in which hot pixels, cosmic rays and gaps get their neighbours' values. */
final class Slices {

  /** No bead stands out from the slices before and after by this many times the contrast there. */
  private static final double FLASH = 4;

  /** A pixel that is a speck in this share of the slices is hot, even where a bead hides that. */
  private static final double HOT = 0.04;

  final int width;
  final int height;
  final int count;

  private final Movie stacks;
  private final int field;
  private final Runnable tick;

  /** For each pixel, in how many slices the first reading found it a speck. */
  private final short[] specks;

  private boolean isRead;

  /** The field is a frame of the movie. Runs {@code tick} for each slice that is read. */
  Slices(Movie stacks, int field, Runnable tick) {
    this.stacks = stacks;
    this.field = field;
    this.tick = tick;
    width = stacks.width();
    height = stacks.height();
    count = stacks.planes();
    specks = new short[width * height];
  }

  /** Gives each slice in turn, with its index. */
  void forEach(ObjIntConsumer<Plane> action) {
    Plane current = read(0);
    Plane before = null;
    for (int slice = 0; slice < count; slice++) {
      Plane after = slice + 1 < count ? read(slice + 1) : before;
      mendFlashes(current, before == null ? after : before, after);
      action.accept(current, slice);
      before = current;
      current = after;
    }
    isRead = true;
  }

  private Plane read(int slice) {
    tick.run();
    Plane image = Pixels.plane(stacks, field, slice);
    fillGaps(image);
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++) {
        int i = y * width + x;
        if (isRead && specks[i] > 1 + HOT * count || HotPixels.isHot(image, x, y, 0)) {
          specks[i] += (short) (isRead ? 0 : 1);
          image.values[i] = between(image, x, y);
        }
      }
    }
    return image;
  }

  /** A cubic through the neighbours in the row, and one in the column. */
  private static double between(Plane image, int x, int y) {
    return ring(image, x, y, 1) / 3 - ring(image, x, y, 2) / 12;
  }

  private static double ring(Plane image, int x, int y, int distance) {
    return image.at(x - distance, y)
        + image.at(x + distance, y)
        + image.at(x, y - distance)
        + image.at(x, y + distance);
  }

  private static void fillGaps(Plane image) {
    double[] values = image.values;
    double previous = Arrays.stream(values).filter(Double::isFinite).findFirst().orElse(0);
    for (int i = 0; i < values.length; i++) {
      if (!Double.isFinite(values[i])) {
        double next = image.at(i % image.width + 1, i / image.width);
        values[i] = Double.isFinite(next) ? (previous + next) / 2 : previous;
      }
      previous = values[i];
    }
  }

  private void mendFlashes(Plane image, Plane before, Plane after) {
    for (int i = 0; i < image.values.length; i++) {
      double usual = Math.max(before.values[i], after.values[i]);
      double slack = (image.values[i] - usual) / FLASH;
      if (slack > 0
          && isWithin(before, i % width, i / width, usual - slack, usual + slack)
          && isWithin(after, i % width, i / width, usual - slack, usual + slack)) {
        image.values[i] = (before.values[i] + after.values[i]) / 2;
      }
    }
  }

  /** Whether the eight pixels two steps from one lie between two values. */
  private static boolean isWithin(Plane image, int x, int y, double low, double high) {
    for (int i = 0; i < 9; i++) {
      double value = image.at(x + 2 * (i % 3 - 1), y + 2 * (i / 3 - 1));
      if (i != 4 && (value < low || value > high)) {
        return false;
      }
    }
    return true;
  }
}
