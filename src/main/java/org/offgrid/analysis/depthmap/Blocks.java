package org.offgrid.analysis.depthmap;

import java.util.BitSet;
import java.util.stream.IntStream;
import org.offgrid.movie.Movie;
import org.offgrid.solver.Box;

/** A sweep averaged over small squares, in counts for each pixel under the mean illumination. */
final class Blocks {
  private static final double SIDE_NM = 400;
  private static final int LEAST_SIDE = 3;
  private static final int MOST_SIDE = 16;
  private static final int MOST_ACROSS = 512;

  /** In pixels. */
  final int side;

  final int columns;
  final int rows;

  /** By plane, row and column. */
  final float[][][] levels;

  /** The sum over the planes, and its standard error. NaN where no pixel could be used. */
  final float[][] total;

  final float[][] noise;

  private Blocks(Movie movie, int side) {
    this.side = side;
    columns = (movie.width() + side - 1) / side;
    rows = (movie.height() + side - 1) / side;
    levels = new float[movie.planes()][rows][columns];
    total = new float[rows][columns];
    noise = new float[rows][columns];
  }

  /** Averages the pixels that the mask of the whole image holds. Null holds all. */
  static Blocks of(Tiles tiles, Movie movie, int frame, double pixelSize, BitSet mask) {
    long side = Math.max(LEAST_SIDE, Math.min(Math.round(SIDE_NM / pixelSize), MOST_SIDE));
    int longest = Math.max(movie.width(), movie.height());
    Blocks blocks = new Blocks(movie, (int) Math.max(side, (longest - 1) / MOST_ACROSS + 1));
    tiles.forEach(
        movie,
        frame,
        0,
        blocks.side,
        (tile, own) -> {
          for (int y = own.top; mask != null && y < own.bottom; y++) {
            for (int x = own.left; x < own.right; x++) {
              tile.usable[y - tile.box.top][x - tile.box.left] *=
                  mask.get(y * movie.width() + x) ? 1 : 0;
            }
          }
          blocks.add(tile, own);
        });
    return blocks;
  }

  boolean has(int column, int row) {
    return column >= 0 && row >= 0 && column < columns && row < rows && noise[row][column] > 0;
  }

  boolean hasAny() {
    return IntStream.range(0, rows * columns).anyMatch(i -> has(i % columns, i / columns));
  }

  /** A rough height in nm of the light that a block has above the background. */
  double height(Backdrop backdrop, ShareTable table, int column, int row) {
    double signal = 0;
    double rankSum = 0;
    for (int k = 0; k < levels.length; k++) {
      double light = levels[k][row][column] - backdrop.levels[k][row][column];
      signal += light;
      rankSum += table.ranks[k] * light;
    }
    return table.height(table.rowOfRank(rankSum / signal));
  }

  private void add(Tile tile, Box own) {
    Box square = new Box();
    for (int y = own.top; y < own.bottom; y += side) {
      for (int x = own.left; x < own.right; x += side) {
        square.set(
            x - tile.box.left,
            y - tile.box.top,
            Math.min(x + side, own.right) - tile.box.left,
            Math.min(y + side, own.bottom) - tile.box.top);
        average(tile, square, x / side, y / side);
      }
    }
  }

  private void average(Tile tile, Box square, int column, int row) {
    float variance = 0;
    for (int plane = 0; plane < levels.length; plane++) {
      float counts = 0;
      float dark = 0;
      float light = 0;
      for (int y = square.top; y < square.bottom; y++) {
        float[] usable = tile.usable[y];
        float[] countsRow = tile.counts[plane][y];
        float[] lightRow = tile.light[plane][y];
        float[] pedestal = tile.pedestal[y];
        for (int x = square.left; x < square.right; x++) {
          counts += usable[x] * countsRow[x];
          dark += usable[x] * pedestal[x];
          light += usable[x] * lightRow[x];
        }
      }
      levels[plane][row][column] = counts / light;
      total[row][column] += counts / light;
      variance += (Math.max(counts, 0) + dark) / (light * light);
    }
    noise[row][column] = (float) Math.sqrt(variance);
  }
}
