package org.offgrid.depthmap;

import java.util.BitSet;
import org.offgrid.movie.Movie;

/** A movie with all that is needed to read its sweeps as blocks. */
final class BlockReader {
  final Movie movie;
  final Tiles tiles;

  /** Without bleaching, which is enough to compare the heights of blocks. */
  final ShareTable table;

  private final double pixelSize;

  BlockReader(Movie movie, Tiles tiles, ShareTable table, double pixelSize) {
    this.movie = movie;
    this.tiles = tiles;
    this.table = table;
    this.pixelSize = pixelSize;
  }

  Blocks blocks(int frame) {
    return blocks(movie, frame, null);
  }

  /** Of any stack of the movie's size, within a mask or, if that is null, whole. */
  Blocks blocks(Movie stack, int frame, BitSet mask) {
    return Blocks.of(tiles, stack, frame, pixelSize, mask);
  }
}
