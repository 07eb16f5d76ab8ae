package org.offgrid.depthmap;

import java.util.BitSet;
import net.imglib2.Interval;
import org.offgrid.InputException;
import org.offgrid.Warnings;
import org.offgrid.movie.Movie;
import org.offgrid.movie.Region;

/** Where the background of a depth map comes from. One serves one run. */
public abstract class BackgroundSource {
  private BackgroundSource() {}

  /** The space beside the cell, found anew in each sweep. */
  public static BackgroundSource outside() {
    return new Automatic();
  }

  /** No light but the sample's. */
  public static BackgroundSource none() {
    return new BackgroundSource() {
      @Override
      BlockBackground of(BlockReader sweeps, int frame, Blocks blocks) {
        return new BlockBackground(blocks);
      }

      @Override
      void report(double photons, Warnings warnings) {
        warnings.inform("Background: none. All light above cameraOffset counts as the sample's.");
      }
    };
  }

  /** The mean of a region, in each plane of each sweep. */
  public static BackgroundSource in(Region region) {
    return new InRegion(region);
  }

  /** The mean sweep of a stack with no sample. */
  public static BackgroundSource blank(Movie blank) {
    return new Blank(blank);
  }

  /** Throws if the source does not suit the movie. */
  void check(Movie movie) {}

  /** The background of a frame, whose blocks are given. */
  abstract BlockBackground of(BlockReader sweeps, int frame, Blocks blocks);

  /** Notes that the background last asked for went into a map. */
  void count() {}

  /** Says what was used, given its typical photons in a pixel over all planes. */
  abstract void report(double photons, Warnings warnings);

  private static final class Automatic extends BackgroundSource {
    private static final double NOTABLE_SHARE = 0.05;

    private static final double NOTABLE_UNEVENNESS = 0.15;

    private Outside last;
    private int uneven;
    private int sweeps;
    private int filled;
    private double backgroundShares;
    private double smoothShares;

    @Override
    BlockBackground of(BlockReader movie, int frame, Blocks blocks) {
      last = new Outside(blocks, movie.table);
      return last.backdrop == null ? new BlockBackground(blocks) : last.backdrop;
    }

    @Override
    void count() {
      sweeps++;
      uneven += last.unevenness > NOTABLE_UNEVENNESS ? 1 : 0;
      // A sweep without a usable pixel has no shares.
      filled += last.backdrop == null && !Double.isNaN(last.backgroundShare) ? 1 : 0;
      backgroundShares += last.backdrop == null ? 0 : last.backgroundShare;
      smoothShares += last.backdrop == null ? 0 : last.smoothShare;
    }

    @Override
    void report(double photons, Warnings warnings) {
      if (backgroundShares > 0) {
        warnings.inform(
            "Background: %.1f photons in a pixel over all planes, from outside the cell (%.0f%% of"
                + " the field).",
            photons, 100 * backgroundShares / (sweeps - filled));
      }
      if (filled > 0) {
        warnings.warn(
            "The cell fills the field%s, so no background could be found outside it and none was"
                + " subtracted. Any background, or an error of cameraOffset, shifts the heights:"
                + " give a blank stack, or a region as background.",
            filled < sweeps ? " in " + filled + " of " + sweeps + " sweeps" : "");
      }
      if (2 * uneven > sweeps) {
        warnings.warn(
            "The background is uneven, and strong beside the cell's light. Under the cell it is"
                + " interpolated, so heights may be off: give illumination or a blank stack.");
      }
      if (smoothShares > NOTABLE_SHARE * sweeps) {
        warnings.warn(
            "In %.0f%% of the field the light rises smoothly, with no edge. It was taken for the"
                + " cell's glow and left empty, except where it lies above the cell. Glow also"
                + " covers the cell, and evens out its heights. If that light is the sample's, or"
                + " the cell fills the field, give a blank stack, a region as background, or"
                + " background=none.",
            100 * smoothShares / sweeps);
      }
    }
  }

  private static final class InRegion extends BackgroundSource {
    private static final int LEAST_PIXELS = 25;
    private static final int ENOUGH_PIXELS = 200;

    private final Region region;
    private final BitSet mask = new BitSet();

    InRegion(Region region) {
      this.region = region;
    }

    @Override
    void check(Movie movie) {
      Interval box = region.bounds();
      for (long y = Math.max(0, box.min(1)); y <= box.max(1) && y < movie.height(); y++) {
        for (long x = Math.max(0, box.min(0)); x <= box.max(0) && x < movie.width(); x++) {
          mask.set((int) (y * movie.width() + x), region.contains((int) x, (int) y));
        }
      }
      if (mask.cardinality() < LEAST_PIXELS) {
        throw new InputException(
            "The region for the background has "
                + mask.cardinality()
                + " pixels within the image, and needs "
                + LEAST_PIXELS
                + ".");
      }
    }

    @Override
    BlockBackground of(BlockReader sweeps, int frame, Blocks blocks) {
      int width = sweeps.movie.width();
      int[][] pixels = new int[blocks.rows][blocks.columns];
      mask.stream().forEach(i -> pixels[i / width / blocks.side][i % width / blocks.side]++);
      BlockBackground backdrop =
          BlockBackground.meanOf(sweeps.blocks(sweeps.movie, frame, mask), pixels);
      if (Double.isNaN(backdrop.total(0, 0)) && blocks.hasAny()) {
        throw new InputException(
            "The region for the background has no usable pixel in frame " + (frame + 1) + ".");
      }
      return backdrop;
    }

    @Override
    void report(double photons, Warnings warnings) {
      warnings.inform(
          "Background: %.1f photons in a pixel over all planes, from the region given (%d pixels).",
          photons, mask.cardinality());
      if (mask.cardinality() < ENOUGH_PIXELS) {
        warnings.warn(
            "The noise of so small a region shifts all heights together, which their standard"
                + " errors leave out. Give background %d pixels or more.",
            ENOUGH_PIXELS);
      }
    }
  }

  private static final class Blank extends BackgroundSource {
    private static final int MOST_SWEEPS = 16;

    private final Movie blank;
    private BlockBackground backdrop;

    Blank(Movie blank) {
      this.blank = blank;
    }

    @Override
    void check(Movie movie) {
      if (blank.width() != movie.width() || blank.height() != movie.height()) {
        throw new InputException(
            String.format(
                "blank is %s x %s pixels, but the stack is %s x %s.",
                blank.width(), blank.height(), movie.width(), movie.height()));
      }
    }

    @Override
    BlockBackground of(BlockReader sweeps, int frame, Blocks unused) {
      if (backdrop == null) {
        backdrop = read(sweeps, 0);
        for (int i = 1; i < Math.min(blank.frames(), MOST_SWEEPS); i++) {
          backdrop.blend(read(sweeps, i), 1f / (i + 1));
        }
      }
      return backdrop;
    }

    private BlockBackground read(BlockReader sweeps, int frame) {
      Blocks blocks = sweeps.blocks(blank, frame, null);
      if (!blocks.hasAny()) {
        throw new InputException(
            "Sweep " + (frame + 1) + " of blank has no usable pixel. It must be in camera counts.");
      }
      float[][] weights = new float[blocks.rows][blocks.columns];
      for (int row = 0; row < blocks.rows; row++) {
        for (int column = 0; column < blocks.columns; column++) {
          weights[row][column] = blocks.has(column, row) ? 1 : 0;
        }
      }
      return BlockBackground.through(blocks, weights);
    }

    @Override
    void report(double photons, Warnings warnings) {
      warnings.inform(
          "Background: %.1f photons in a pixel over all planes, from the blank stack.", photons);
    }
  }
}
