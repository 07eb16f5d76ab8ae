package org.offgrid.depthmap;

import java.util.BitSet;
import java.util.stream.IntStream;
import org.offgrid.image.Box;
import org.offgrid.movie.Movie;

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
  static Blocks of(BlockReader tiles, Movie movie, int frame, double pixelSize, BitSet mask) {
    long side = Math.max(LEAST_SIDE, Math.min(Math.round(SIDE_NM / pixelSize), MOST_SIDE));
    int longest = Math.max(movie.width(), movie.height());
    Blocks blocks = new Blocks(movie, (int) Math.max(side, (longest - 1) / MOST_ACROSS + 1));
    tiles.forEach(
        movie,
        frame,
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
  double height(BlockBackground backdrop, ShareTable table, int column, int row) {
    double signal = 0;
    double rankSum = 0;
    for (int k = 0; k < levels.length; k++) {
      double light = levels[k][row][column] - backdrop.levels[k][row][column];
      signal += light;
      rankSum += table.ranks[k] * light;
    }
    return table.height(table.rowOfRank(rankSum / signal));
  }

  /** Sums down each column of pixels first, which is done on vectors. */
  private void add(Tile tile, Box own) {
    Box inner = tile.within(own);
    for (int top = inner.top; top < inner.bottom; top += side) {
      int bottom = Math.min(top + side, inner.bottom);
      int row = (top + tile.box.top) / side;
      float[] dark = columnSums(tile.pedestal, tile.usable, top, bottom);
      for (int plane = 0; plane < levels.length; plane++) {
        float[] counts = columnSums(tile.counts[plane], tile.usable, top, bottom);
        float[] light = columnSums(tile.light[plane], tile.usable, top, bottom);
        for (int left = inner.left, column = own.left / side; left < inner.right; column++) {
          int right = Math.min(left + side, inner.right);
          float sum = sum(counts, left, right);
          float scale = 1 / sum(light, left, right);
          levels[plane][row][column] = sum * scale;
          total[row][column] += sum * scale;
          noise[row][column] += (Math.max(sum, 0) + sum(dark, left, right)) * scale * scale;
          left = right;
        }
      }
      for (int column = own.left / side; column * side < own.right; column++) {
        noise[row][column] = (float) Math.sqrt(noise[row][column]);
      }
    }
  }

  private static float[] columnSums(float[][] image, float[][] usable, int top, int bottom) {
    float[] sums = new float[image[0].length];
    for (int y = top; y < bottom; y++) {
      float[] values = image[y];
      float[] weights = usable[y];
      for (int x = 0; x < sums.length; x++) {
        sums[x] += weights[x] * values[x];
      }
    }
    return sums;
  }

  private static float sum(float[] values, int from, int to) {
    float sum = 0;
    for (int x = from; x < to; x++) {
      sum += values[x];
    }
    return sum;
  }
}
