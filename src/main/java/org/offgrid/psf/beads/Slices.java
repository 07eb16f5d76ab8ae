package org.offgrid.psf.beads;

import java.util.Arrays;
import java.util.function.ObjIntConsumer;
import org.offgrid.image.Box;
import org.offgrid.movie.Movie;
import org.offgrid.movie.Pixels;

/** Reads one stack, in which hot pixels, cosmic rays and gaps get their neighbours' values. */
final class Slices {
  /** No objective makes a pixel stand out from its neighbours by this many times their contrast. */
  private static final double SPECK = 8;

  /** Nor from the slices before and after by this many times the contrast there. */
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
  void forEach(ObjIntConsumer<Image> action) {
    Image current = read(0);
    Image before = null;
    for (int slice = 0; slice < count; slice++) {
      Image after = slice + 1 < count ? read(slice + 1) : before;
      mendFlashes(current, before == null ? after : before, after);
      action.accept(current, slice);
      before = current;
      current = after;
    }
    isRead = true;
  }

  private Image read(int slice) {
    tick.run();
    Image image = new Image(width, height);
    Pixels.copy(stacks.plane(field, slice), new Box().set(0, 0, width, height), image.values, 0);
    fillGaps(image);
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++) {
        int i = y * width + x;
        if (isRead && specks[i] > 1 + HOT * count || isSpeck(image, x, y)) {
          specks[i] += (short) (isRead ? 0 : 1);
          image.values[i] = between(image, x, y);
        }
      }
    }
    return image;
  }

  /** A cubic through the neighbours in the row, and one in the column. */
  private static double between(Image image, int x, int y) {
    return ring(image, x, y, 1) / 3 - ring(image, x, y, 2) / 12;
  }

  private static double ring(Image image, int x, int y, int distance) {
    return image.at(x - distance, y)
        + image.at(x + distance, y)
        + image.at(x, y - distance)
        + image.at(x, y + distance);
  }

  private static void fillGaps(Image image) {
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

  private static boolean isSpeck(Image image, int x, int y) {
    double value = image.at(x, y);
    double beside = Math.max(image.at(x - 1, y), image.at(x + 1, y));
    if (value <= beside) {
      return false;
    }
    beside = Math.max(beside, Math.max(image.at(x, y - 1), image.at(x, y + 1)));
    double limit = beside - (value - beside) / SPECK;
    return value > beside && image.isWithin(x, y, limit, Double.POSITIVE_INFINITY);
  }

  private void mendFlashes(Image image, Image before, Image after) {
    for (int i = 0; i < image.values.length; i++) {
      double usual = Math.max(before.values[i], after.values[i]);
      double slack = (image.values[i] - usual) / FLASH;
      if (slack > 0
          && before.isWithin(i % width, i / width, usual - slack, usual + slack)
          && after.isWithin(i % width, i / width, usual - slack, usual + slack)) {
        image.values[i] = (before.values[i] + after.values[i]) / 2;
      }
    }
  }
}
