package org.offgrid.run;

import java.util.ArrayList;
import java.util.List;
import org.offgrid.camera.Illumination;
import org.offgrid.fit.Instrument;
import org.offgrid.fit.NoisyFitter;
import org.offgrid.image.Box;
import org.offgrid.image.Tiling;
import org.offgrid.math.PointIndex;
import org.offgrid.movie.Movie;
import org.offgrid.movie.Region;
import org.offgrid.setup.Keys;
import org.offgrid.table.Localization;

/** Joins the rows of a frame's tiles, so that each spot in the wanted region appears once. */
final class Stitcher {
  /** Two tiles place one spot within this many PSF widths of each other. */
  private static final double SAME_SPOT_WIDTHS = 0.3;

  /** A spot this many standard errors outside the image may truly lie inside. */
  private static final double EDGE_ERRORS = 3;

  /** And so many PSF widths more for each unit of the PSF's relative error. */
  private static final double EDGE_PER_PSF_ERROR = 4;

  private final double pixelSize;
  private final double width;
  private final double height;
  private final double slack;
  private final double edgeSlack;
  private final Illumination light;
  private final Box wanted;
  private final Region region;

  /** The region may be null. */
  Stitcher(Movie movie, Instrument instrument, Illumination light, Box wanted, Region region) {
    this.light = light;
    this.wanted = wanted;
    this.region = region;
    pixelSize = instrument.pixelSize();
    width = movie.width() * pixelSize;
    height = movie.height() * pixelSize;
    // With half of it unseen, a spot that is not quite the PSF seems further out than it is.
    double edgeWidths =
        instrument.psf.hasSkirt()
            ? SAME_SPOT_WIDTHS
            : Math.min(SAME_SPOT_WIDTHS, EDGE_PER_PSF_ERROR * NoisyFitter.psfError(instrument));
    edgeSlack = (instrument.setup.get(Keys.NOISELESS) ? 1e-4 : edgeWidths) * instrument.psf.width();
    slack = SAME_SPOT_WIDTHS * instrument.psf.width();
  }

  /** Takes one list of rows for each tile, and returns the frame's rows from top to bottom. */
  List<Localization> join(List<Tiling.Tile> tiles, List<List<Localization>> found) {
    List<Localization> rows = new ArrayList<>();
    List<Claim> nearSeams = new ArrayList<>();
    for (int tile = 0; tile < tiles.size(); tile++) {
      for (Localization raw : found.get(tile)) {
        Localization row = intoImage(raw);
        double inside = row == null ? Double.NaN : insideSeams(row, tiles.get(tile).core);
        if (inside > slack) {
          rows.add(row);
        } else if (inside > -slack) {
          nearSeams.add(new Claim(row, tile, inside >= 0));
        }
      }
    }
    settle(nearSeams, rows);
    rows.sort((a, b) -> Double.compare(a.y(), b.y()));
    return rows;
  }

  /** Removes the rows that lie outside the region, or where the flat field is dark. */
  List<Localization> wantedOf(List<Localization> rows) {
    rows.removeIf(row -> !isWanted(row) || light.isDark(row.x() / pixelSize, row.y() / pixelSize));
    return rows;
  }

  /** Null for an emitter that is clearly outside the image, and only shines into it. */
  private Localization intoImage(Localization row) {
    double x = Math.max(0, Math.min(row.x(), width));
    double y = Math.max(0, Math.min(row.y(), height));
    double outside = Math.max(Math.abs(x - row.x()), Math.abs(y - row.y()));
    if (outside == 0) {
      return row;
    }
    return outside < Math.min(EDGE_ERRORS * row.uncertaintyXy(), row.sigma()) + edgeSlack
        ? row.movedTo(x, y)
        : null;
  }

  /** The distance in nm to the nearest seam between tiles; negative beyond it. */
  private double insideSeams(Localization row, Box core) {
    double far = Double.POSITIVE_INFINITY;
    double left = core.left == wanted.left ? far : row.x() - core.left * pixelSize;
    double right = core.right == wanted.right ? far : core.right * pixelSize - row.x();
    double top = core.top == wanted.top ? far : row.y() - core.top * pixelSize;
    double bottom = core.bottom == wanted.bottom ? far : core.bottom * pixelSize - row.y();
    return Math.min(Math.min(left, right), Math.min(top, bottom));
  }

  /** Keeps one of the claims to each spot on a seam, whichever side each tile saw it on. */
  private void settle(List<Claim> claims, List<Localization> rows) {
    PointIndex<Claim> index =
        new PointIndex<>(claims, claim -> claim.row.x(), claim -> claim.row.y(), slack);
    for (Claim claim : claims) {
      List<Claim> others = index.near(claim);
      others.removeIf(other -> other.tile == claim.tile);
      if (others.isEmpty() ? claim.owned : others.get(0).tile > claim.tile) {
        rows.add(claim.row);
      }
    }
  }

  private boolean isWanted(Localization row) {
    if (region == null) {
      return true;
    }
    int x = (int) (Math.min(row.x(), width - pixelSize / 2) / pixelSize);
    int y = (int) (Math.min(row.y(), height - pixelSize / 2) / pixelSize);
    return x >= wanted.left
        && x < wanted.right
        && y >= wanted.top
        && y < wanted.bottom
        && region.contains(x, y);
  }

  /** A spot near a seam, as one tile saw it. */
  private static final class Claim {
    final Localization row;
    final int tile;
    final boolean owned;

    Claim(Localization row, int tile, boolean owned) {
      this.row = row;
      this.tile = tile;
      this.owned = owned;
    }
  }
}
