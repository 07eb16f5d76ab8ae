package org.offgrid.render;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.table.Spots;
import org.offgrid.text.Numbers;
import org.offgrid.track.Tracks;

/** Draws each row of a table as one unit of signal: in one pixel, or as a Gaussian. */
public final class Renderer {
  private static final int MOST_SLICES = 10_000;
  private static final double MOST_PIXELS = 5e8;
  private static final double LONGEST_SIDE = 1e6;
  private static final double SHARE_OF_FREE_MEMORY = 0.6;

  /** For each pixel, the colour picture and its copy for the screen or a file. */
  private static final int DISPLAY_BYTES = 8;

  private final Spots spots;
  private final View view;
  private final Bounds[] bounds;
  private final DoubleSummaryStatistics[] extents;
  private final Brush brush;
  private double sliceStep = 50;
  private boolean isEnlarged;

  /** Drops the table's rows outside the bounds of x, y and z. */
  public Renderer(Spots spots, View view, Bounds... bounds) {
    if (view != View.TOP && !spots.hasDepth()) {
      throw spots.table().error("there are no depths, so view must be top.");
    }
    this.spots = spots;
    this.view = view;
    this.bounds = bounds.clone();
    Arrays.stream(bounds).forEach(range -> range.crop(spots));
    extents =
        Arrays.stream(bounds)
            .map(range -> range.extent(spots))
            .toArray(DoubleSummaryStatistics[]::new);
    brush = new Brush(spots, null);
  }

  /** Standard deviations in nm. 0 makes a histogram, and NaN takes each row's uncertainty. */
  public Renderer blur(double lateral, double axial) {
    brush.blur(lateral, axial);
    return this;
  }

  /** The thickness of a stack's slices, in nm. */
  public Renderer sliceStep(double step) {
    sliceStep = step;
    return this;
  }

  /** Whether spots that are too few and small to be seen are drawn wider than their uncertainty. */
  public Renderer enlarge(boolean isOn) {
    isEnlarged = isOn;
    return this;
  }

  /** With the depths of the first and the last colour. Null follows the bounds, or the data. */
  public Renderer colourByDepth(Double low, Double high) {
    if (!spots.hasDepth()) {
      throw spots.table().error("there are no depths to color by.");
    }
    if (view == View.STACK) {
      throw new InputException("A stack is gray. Give color=depth with another view.");
    }
    brush.colours = ColourScale.of(spots).between(bounds[2].min, bounds[2].max).between(low, high);
    return this;
  }

  /** By any column, between two of its values. Null follows the data. */
  public Renderer colourBy(String column, Double low, Double high) {
    if (view == View.STACK) {
      throw new InputException("A stack is gray. Give colors with another view.");
    }
    brush.colours = ColourScale.of(spots, column).between(low, high);
    return this;
  }

  /** For the colours that have been chosen, if any. */
  public Renderer palette(Palette palette) {
    brush.colours = brush.colours == null ? null : brush.colours.with(palette);
    return this;
  }

  /** Whether a view from the top joins the rows of each track. */
  public Renderer trails(boolean isOn) {
    if (isOn && Tracks.column(spots.table()) == null) {
      throw spots
          .table()
          .error(
              "trails needs a column of tracks. Localize with emitters=moving, or link the rows with Postprocess's tracks.");
    }
    brush.with(isOn ? new Trails(spots) : null);
    return this;
  }

  public Picture render(double pixelSize, Progress progress) {
    requireRoom(pixelSize);
    Picture picture = new Picture(view, rulers(pixelSize), brush.colours);
    double least = isEnlarged ? Brush.visibleSigma(spots.size(), picture.across, picture.along) : 0;
    if (least * pixelSize > brush.typicalSigma(view.across) && brush.followsUncertainty()) {
      progress.inform(
          "To be seen, spots are drawn with a sigma of at least "
              + Numbers.exact(Numbers.round(least * pixelSize, 2))
              + " nm.");
    }
    int[] rows = IntStream.range(0, spots.size()).toArray();
    brush.draw(rows, picture, least, progress);
    brush.drawTrails(rows, picture);
    return picture;
  }

  private Ruler[] rulers(double pixelSize) {
    return new Ruler[] {
      ruler(view.across, pixelSize),
      ruler(view.along, pixelSize),
      view == View.STACK ? ruler(2, sliceStep) : new Ruler(0, pixelSize, 1)
    };
  }

  private Ruler ruler(int axis, double step) {
    double margin = Spread.REACH * brush.typicalSigma(axis);
    return bounds[axis].ruler(extents[axis], step, margin);
  }

  private void requireRoom(double pixelSize) {
    Ruler[] asked = rulers(pixelSize);
    if (asked[2].pixels > MOST_SLICES) {
      throw new InputException(
          "The stack would have more than the limit of "
              + MOST_SLICES
              + " slices. Raise zStep, or give zMin and zMax.");
    }
    if (fits(asked, room())) {
      return;
    }
    // Garbage from reading the table counts as used until it is collected.
    System.gc();
    double room = room();
    if (fits(asked, room)) {
      return;
    }
    // The advice leaves slack, so that it also holds in the next run.
    double fitting = pixelSize;
    do {
      fitting = Numbers.round(1.1 * fitting, 2);
    } while (fitting < 1e12 && !fits(rulers(fitting), 0.9 * room));
    throw new InputException(
        String.format(
            "A picture of %s x %s%s pixels is too large for memory. pixelSize=%s would fit, or draw"
                + " a part with xMin, xMax, yMin and yMax.",
            Numbers.exact(asked[0].pixels),
            Numbers.exact(asked[1].pixels),
            view == View.STACK ? " x " + asked[2].count() : "",
            Numbers.exact(fitting)));
  }

  private boolean fits(Ruler[] rulers, double bytes) {
    double pixels = rulers[0].pixels * rulers[1].pixels;
    double planes = brush.colours != null ? 3 : rulers[2].pixels;
    return pixels <= MOST_PIXELS
        && Math.max(rulers[0].pixels, rulers[1].pixels) <= LONGEST_SIDE
        && pixels * (Float.BYTES * planes + DISPLAY_BYTES) <= bytes;
  }

  private static double room() {
    Runtime java = Runtime.getRuntime();
    return SHARE_OF_FREE_MEMORY * (java.maxMemory() - java.totalMemory() + java.freeMemory());
  }
}
