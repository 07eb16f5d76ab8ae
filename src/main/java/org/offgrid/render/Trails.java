package org.offgrid.render;

import java.util.Arrays;
import java.util.BitSet;
import org.offgrid.table.Frames;
import org.offgrid.table.Spots;
import org.offgrid.track.Tracks;

/** The steps of a table's tracks, as lines in a picture. Safe on several threads. */
public final class Trails {
  /** A line's brightness, as a share of the picture's white. */
  private static final double LEVEL = 0.5;

  private final Spots spots;
  private int[] previous;

  public Trails(Spots spots) {
    this.spots = spots;
  }

  /** For each row, the one before it in its track or -1. Empty if the table has no tracks. */
  public synchronized int[] previous() {
    if (previous == null) {
      previous =
          Tracks.listedIn(spots, new Frames(spots)).map(Tracks::previousRows).orElse(new int[0]);
    }
    return previous;
  }

  /** Joins those of the rows that follow each other, under their spots. */
  void draw(int[] rows, Picture picture) {
    int[] before = previous();
    BitSet shown = new BitSet();
    Arrays.stream(rows).forEach(shown::set);
    float level = (float) (LEVEL * picture.white());
    for (int row : rows) {
      if (row < before.length && before[row] >= 0 && shown.get(before[row])) {
        line(before[row], row, picture, level);
      }
    }
  }

  private void line(int from, int to, Picture picture, float level) {
    double x = (spots.x(from) - picture.across.start) / picture.across.step;
    double y = (spots.y(from) - picture.along.start) / picture.along.step;
    double dx = (spots.x(to) - spots.x(from)) / picture.across.step;
    double dy = (spots.y(to) - spots.y(from)) / picture.along.step;
    int width = picture.across.count();
    int height = picture.along.count();
    // A step within two pixels lies under its spots.
    int steps = (int) Math.min(Math.max(Math.abs(dx), Math.abs(dy)), 4.0 * (width + height));
    int rgb =
        steps < 2 || picture.colours == null
            ? 0xffffff
            : picture.colours.palette.tabulated(picture.colours.share(spots, to));
    for (int step = 1; step < steps; step++) {
      double column = x + dx * step / steps;
      double line = y + dy * step / steps;
      for (int plane = 0;
          plane < picture.planes.length
              && column >= 0
              && column < width
              && line >= 0
              && line < height;
          plane++) {
        int at = (int) line * width + (int) column;
        picture.planes[plane][at] =
            Math.max(picture.planes[plane][at], level * (rgb >> 16 - 8 * plane & 0xff) / 255);
      }
    }
  }
}
