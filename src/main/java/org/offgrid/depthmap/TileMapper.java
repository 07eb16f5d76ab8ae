package org.offgrid.depthmap;

import org.offgrid.image.Box;

/** One thread's way from a loaded tile to its part of the maps. */
final class TileMapper {
  private final Tile tile;
  private final Signal signal;
  private final PixelFit fit;
  private final HeightSmoother smoother;
  private final ShareTable table;
  private final double significance;
  private final float photonsPerCount;

  /** The smoothing is in pixels; NaN chooses it. */
  TileMapper(
      Tile tile, ShareTable table, double smoothing, double significance, double photonsPerCount) {
    this.tile = tile;
    this.table = table;
    this.significance = significance;
    this.photonsPerCount = (float) photonsPerCount;
    signal = new Signal(tile);
    fit = new PixelFit(tile, signal);
    smoother = new HeightSmoother(tile, smoothing);
  }

  /** Heights are not yet held to their bounds. */
  void map(BlockBackground backdrop, Box own, DepthMap map) {
    Box inner = tile.within(own);
    boolean isAny = signal.find(backdrop, table, significance);
    if (isAny) {
      fit.run(table);
      smoother.run(fit, signal.level, inner);
    }
    for (int y = inner.top; y < inner.bottom; y++) {
      int start = (tile.box.top + y) * map.width + tile.box.left;
      for (int x = inner.left; x < inner.right; x++) {
        float counts = 0;
        for (float[][] plane : tile.counts) {
          counts += plane[y][x];
        }
        boolean hasHeight = isAny && fit.information[y][x] > 0;
        map.photons[start + x] = tile.usable[y][x] > 0 ? counts * photonsPerCount : Float.NaN;
        map.z[start + x] = hasHeight ? smoother.height[y][x] : Float.NaN;
        map.error[start + x] = hasHeight ? smoother.error[y][x] : Float.NaN;
        map.misfit[start + x] = hasHeight ? fit.misfit[y][x] : Float.NaN;
      }
    }
  }
}
