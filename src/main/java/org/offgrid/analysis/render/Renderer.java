package org.offgrid.analysis.render;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.analysis.Precision;
import org.offgrid.table.Numbers;
import org.offgrid.table.Spots;
import org.offgrid.table.Steps;

/** Draws each row of a table as one unit of signal: in one pixel, or as a Gaussian. */
public final class Renderer {
  /** In nm. A row that is less certain than this is drawn no wider. */
  private static final double WIDEST_UNCERTAINTY = 100;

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
  private final Precision[] precision = new Precision[3];
  private final double[] blur = {Double.NaN, Double.NaN, Double.NaN};
  private double sliceStep = 50;
  private boolean isColoured;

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
    Arrays.setAll(precision, axis -> new Precision(spots, axis));
  }

  /** Standard deviations in nm. 0 makes a histogram, and NaN takes each row's uncertainty. */
  public Renderer blur(double lateral, double axial) {
    Arrays.setAll(blur, axis -> axis < 2 ? lateral : axial);
    return this;
  }

  /** The thickness of a stack's slices, in nm. */
  public Renderer sliceStep(double step) {
    sliceStep = step;
    return this;
  }

  public Renderer colourByDepth() {
    if (!spots.hasDepth()) {
      throw spots.table().error("there are no depths to color by.");
    }
    if (view == View.STACK) {
      throw new InputException("A stack is gray. Give color=depth with another view.");
    }
    isColoured = true;
    return this;
  }

  public Picture render(double pixelSize, Progress progress) {
    requireRoom(pixelSize);
    double[] colours = isColoured ? bounds[2].colourRange(spots.axis(2)) : null;
    Picture picture = new Picture(view, rulers(pixelSize), colours);
    Spread across = new Spread(picture.across);
    Spread along = new Spread(picture.along);
    Spread slices = new Spread(picture.slices);
    for (int row = 0; row < spots.size(); row++) {
      Steps.row(progress, row, spots.size());
      place(across, view.across, row);
      place(along, view.along, row);
      if (isColoured) {
        double share = (spots.z(row) - colours[0]) / (colours[1] - colours[0]);
        for (int channel = 0; channel < 3; channel++) {
          stamp(picture.planes[channel], across, along, (float) DepthColours.level(channel, share));
        }
      } else if (view == View.STACK) {
        place(slices, 2, row);
        for (int i = 0; i < slices.count; i++) {
          stamp(picture.planes[slices.first + i], across, along, slices.shares[i]);
        }
      } else {
        stamp(picture.planes[0], across, along, 1);
      }
    }
    return picture;
  }

  private void place(Spread spread, int axis, int row) {
    spread.place(spots.axis(axis).get(row), sigma(axis, precision[axis].of(row)));
  }

  private double sigma(int axis, double uncertainty) {
    return Double.isNaN(blur[axis]) ? Math.min(uncertainty, WIDEST_UNCERTAINTY) : blur[axis];
  }

  private void stamp(float[] plane, Spread across, Spread along, float signal) {
    for (int j = 0; j < along.count; j++) {
      int line = view.isSide() ? along.shares.length - 1 - along.first - j : along.first + j;
      int start = line * across.shares.length + across.first;
      float lineSignal = signal * along.shares[j];
      for (int i = 0; i < across.count; i++) {
        plane[start + i] += lineSignal * across.shares[i];
      }
    }
  }

  private Ruler[] rulers(double pixelSize) {
    return new Ruler[] {
      ruler(view.across, pixelSize),
      ruler(view.along, pixelSize),
      view == View.STACK ? ruler(2, sliceStep) : new Ruler(0, pixelSize, 1)
    };
  }

  private Ruler ruler(int axis, double step) {
    double margin = Spread.REACH * sigma(axis, precision[axis].typical());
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
    double planes = isColoured ? 3 : rulers[2].pixels;
    return pixels <= MOST_PIXELS
        && Math.max(rulers[0].pixels, rulers[1].pixels) <= LONGEST_SIDE
        && pixels * (Float.BYTES * planes + DISPLAY_BYTES) <= bytes;
  }

  private static double room() {
    Runtime java = Runtime.getRuntime();
    return SHARE_OF_FREE_MEMORY * (java.maxMemory() - java.totalMemory() + java.freeMemory());
  }
}
