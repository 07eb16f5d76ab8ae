package org.offgrid.render;

import java.util.Arrays;
import org.offgrid.Progress;
import org.offgrid.image.GaussianBlur;
import org.offgrid.table.Column;
import org.offgrid.table.Precision;
import org.offgrid.table.Spots;

/** Draws rows of a table on given pixels, each as one unit of signal. It changes no row. */
public final class Brush {
  /** In nm. A row that is less certain than this is drawn no wider. */
  private static final double WIDEST_UNCERTAINTY = 100;

  // An enlarged spot's sigma is these shares of the picture's side or of the spots' spacing.
  private static final double SHARE_OF_SIDE = 1 / 250.0;
  private static final double SHARE_OF_SPACING = 1 / 12.0;

  /** In pixels. Narrower spots would flicker as a picture moves. */
  private static final double LEAST_ON_SCREEN = 0.5;

  /** Pixels that a sketch may stamp one spot at a time. */
  private static final double MOST_STAMPED = 4e6;

  private static final double STAMP_OVERHEAD = 50;

  /** The level of a colour channel that is all on. */
  private static final int FULL = 255;

  private final Spots spots;
  private final Precision[] precision;
  private Trails trails;
  private final double[] blur = {Double.NaN, Double.NaN, Double.NaN};

  /** Null draws in gray. */
  ColourScale colours;

  /** Null draws no tracks. */
  public Brush with(Trails tracks) {
    trails = tracks;
    return this;
  }

  void drawTrails(int[] rows, Picture picture) {
    if (trails != null && picture.view == View.TOP) {
      trails.draw(rows, picture);
    }
  }

  public Brush(Spots spots, ColourScale colours) {
    this.colours = colours;
    this.spots = spots;
    Precision lateral = new Precision(spots, 0);
    precision = new Precision[] {lateral, lateral, new Precision(spots, 2)};
  }

  /**
   * A picture for the screen, enlarged as by {@link Renderer#enlarge}. Where spots are too many to
   * be drawn at once, all take the typical width. Safe on several threads.
   */
  public Picture sketch(int[] rows, View view, Ruler across, Ruler along) {
    int[] seen = near(near(rows, view.across, across), view.along, along);
    Picture picture =
        new Picture(view, new Ruler[] {across, along, new Ruler(0, across.step, 1)}, colours);
    double least = Math.max(LEAST_ON_SCREEN, visibleSigma(seen.length, across, along));
    double wide = Math.max(least, typicalSigma(view.across) / across.step);
    double tall = Math.max(least, typicalSigma(view.along) / along.step);
    double footprint = 4 * Spread.REACH * Spread.REACH * wide * tall + STAMP_OVERHEAD;
    if (seen.length * footprint <= MOST_STAMPED || seen.length < 1000) {
      draw(seen, picture, least, Progress.SILENT);
    } else {
      count(seen, picture);
      // A pixel's own width adds a twelfth to the variance.
      GaussianBlur blur =
          new GaussianBlur(
              Math.sqrt(wide * wide + 1.0 / 12), Math.sqrt(tall * tall + 1.0 / 12), Spread.REACH);
      Arrays.stream(picture.planes).forEach(plane -> blur.apply(plane, across.count()));
    }
    drawTrails(seen, picture);
    return picture;
  }

  /** In pixels: the sigma at which so many spots can be seen when the whole picture is on view. */
  static double visibleSigma(int count, Ruler across, Ruler along) {
    double spacing = Math.sqrt(across.pixels * along.pixels / Math.max(1, count));
    return Math.min(
        SHARE_OF_SIDE * Math.max(across.pixels, along.pixels), SHARE_OF_SPACING * spacing);
  }

  void blur(double lateral, double axial) {
    Arrays.setAll(blur, axis -> axis < 2 ? lateral : axial);
  }

  boolean followsUncertainty() {
    return Double.isNaN(blur[0]);
  }

  ColourScale colours() {
    return colours;
  }

  /** In nm. */
  double typicalSigma(int axis) {
    return sigma(axis, precision[axis].typical());
  }

  /** Spots without a given blur get a sigma of at least so many pixels. */
  void draw(int[] rows, Picture picture, double leastSigma, Progress progress) {
    View view = picture.view;
    Spread across = new Spread(picture.across);
    Spread along = new Spread(picture.along);
    Spread slices = new Spread(picture.slices);
    for (int i = 0; i < rows.length; i++) {
      progress.stepRow(i, rows.length);
      int row = rows[i];
      if (view != View.TOP && spots.isUnsteady(row)) {
        continue;
      }
      place(across, view.across, row, leastSigma * picture.across.step);
      place(along, view.along, row, leastSigma * picture.along.step);
      if (view == View.STACK) {
        place(slices, 2, row, 0);
        for (int k = 0; k < slices.count; k++) {
          stamp(picture, slices.first + k, across, along, slices.shares[k]);
        }
      } else {
        for (int plane = 0; plane < picture.planes.length; plane++) {
          stamp(picture, plane, across, along, level(plane, row));
        }
      }
    }
  }

  /** The rows whose spots can reach the pixels of one axis. */
  private int[] near(int[] rows, int axis, Ruler ruler) {
    double margin = Spread.REACH * typicalSigma(axis);
    return new Bounds(axis, ruler.start - margin, ruler.end() + margin).select(spots, rows);
  }

  private void count(int[] rows, Picture picture) {
    boolean isSide = picture.view.isSide();
    Column across = spots.axis(picture.view.across);
    Column along = spots.axis(picture.view.along);
    double perAcross = 1 / picture.across.step;
    double perAlong = 1 / picture.along.step;
    int width = picture.across.count();
    int height = picture.along.count();
    // A pixel's channels lie together, so that a row costs one trip to memory.
    int channels = picture.planes.length;
    float[] sums = new float[channels * width * height];
    for (int row : rows) {
      double x = (across.get(row) - picture.across.start) * perAcross;
      double y = (along.get(row) - picture.along.start) * perAlong;
      if (x >= 0 && x < width && y >= 0 && y < height && !(isSide && spots.isUnsteady(row))) {
        int at = channels * ((isSide ? height - 1 - (int) y : (int) y) * width + (int) x);
        if (colours == null) {
          sums[at] += FULL;
        } else {
          int rgb = colours.palette.tabulated(colours.share(spots, row));
          sums[at] += rgb >> 16;
          sums[at + 1] += rgb >> 8 & FULL;
          sums[at + 2] += rgb & FULL;
        }
      }
    }
    for (int channel = 0; channel < channels; channel++) {
      for (int pixel = 0; pixel < width * height; pixel++) {
        picture.planes[channel][pixel] = sums[channels * pixel + channel] / FULL;
      }
    }
  }

  private float level(int channel, int row) {
    return colours == null ? 1 : (float) colours.palette.level(channel, colours.share(spots, row));
  }

  private void place(Spread spread, int axis, int row, double least) {
    double sigma = sigma(axis, precision[axis].of(row));
    spread.place(
        spots.axis(axis).get(row), Double.isNaN(blur[axis]) ? Math.max(sigma, least) : sigma);
  }

  private double sigma(int axis, double uncertainty) {
    return Double.isNaN(blur[axis]) ? Math.min(uncertainty, WIDEST_UNCERTAINTY) : blur[axis];
  }

  private static void stamp(Picture picture, int index, Spread across, Spread along, float signal) {
    float[] plane = picture.planes[index];
    boolean isSide = picture.view.isSide();
    for (int j = 0; j < along.count; j++) {
      int line = isSide ? along.shares.length - 1 - along.first - j : along.first + j;
      int start = line * across.shares.length + across.first;
      float lineSignal = signal * along.shares[j];
      for (int i = 0; i < across.count; i++) {
        plane[start + i] += lineSignal * across.shares[i];
      }
    }
  }
}
