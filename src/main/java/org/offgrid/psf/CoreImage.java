package org.offgrid.psf;

import org.offgrid.image.Box;
import org.offgrid.kernel.Stamp;

/**
 * The core of a sampled PSF at one place, with its slopes. It is brought up to date only when it is
 * needed, since many a trial place never is.
 */
final class CoreImage {
  /** So far from a point, in the table's steps, its slopes are nearly as good as the table. */
  private static final double NEAR_CELLS = 0.5;

  /** In pixels and slices. */
  final double[] place = new double[3];

  private PhaseTable table;
  private final Simplex simplex;
  private final Stamp stamp;

  /** The nm in a pixel, twice, and in a slice. */
  private final double[] units;

  private final double[] cellsPerUnit;
  private final float[] way = new float[3];

  // Where the stamp shows the spot, and where it was last interpolated in whole, or NaN.
  private final double[] shown = new double[3];
  private final double[] anchor = {Double.NaN, 0, 0};
  private boolean lagging;
  private boolean sketched;

  CoreImage(SampledPsf psf) {
    table = psf.core;
    simplex = new Simplex(table.steps, psf.slices() - 1);
    stamp = new Stamp(psf.shapes().isPresent() ? 4 : 3, table.side);
    units = new double[] {psf.pixelSize(), psf.pixelSize(), psf.sliceStep};
    cellsPerUnit = new double[] {table.steps, table.steps, 1};
  }

  /** After a short way, the image is extrapolated. */
  void stepTo(double column, double row, double slice) {
    place[0] = column;
    place[1] = row;
    place[2] = slice;
    lagging = true;
  }

  /** The table has the size and the steps of the last. */
  void use(PhaseTable other) {
    table = other;
    lagging = true;
    forget();
  }

  /** Has the next image taken from the table, however short the way. */
  void forget() {
    anchor[0] = Double.NaN;
  }

  void setSketched(boolean sketch) {
    // Without an anchor, the stamp may lack the rows outside the heart.
    lagging |= sketched && Double.isNaN(anchor[0]);
    sketched = sketch;
  }

  /** What {@link #stamp} is sure to hold. */
  Box part() {
    return sketched ? heart() : table.whole;
  }

  Box heart() {
    return table.heart((int) (place[2] + 0.5));
  }

  Stamp stamp() {
    if (lagging) {
      lagging = false;
      if (isNear(0) && isNear(1) && Math.abs(place[2] - anchor[2]) < NEAR_CELLS) {
        slide();
      } else {
        interpolate();
      }
      System.arraycopy(place, 0, shown, 0, 3);
    }
    return stamp;
  }

  private boolean isNear(int axis) {
    return Math.abs(place[axis] - anchor[axis]) * table.steps < NEAR_CELLS
        && table.firstPixel(place[axis]) == table.firstPixel(anchor[axis]);
  }

  private void slide() {
    for (int axis = 0; axis < 3; axis++) {
      way[axis] = (float) (units[axis] * (place[axis] - shown[axis]));
    }
    stamp.extrapolate(stamp.components[0], way, 0, table.side * table.side);
  }

  private void interpolate() {
    Box part = part();
    int from = part.top * table.side;
    int to = part.bottom * table.side;
    simplex.moveTo(table.phase(place[0]), table.phase(place[1]), place[2]);
    float[] origin = corner(0);
    float[] before = origin;
    for (int edge = 0; edge + 1 < stamp.components.length; edge++) {
      int axis = simplex.axis(edge);
      double cell = units[axis] / cellsPerUnit[axis];
      float[] after = corner(edge + 1);
      stamp.setSlope(axis, before, after, (float) (simplex.sign(axis) / cell), from, to);
      way[axis] = (float) (simplex.offset(axis) * cell);
      before = after;
    }
    stamp.extrapolate(origin, way, from, to);
    System.arraycopy(place, 0, anchor, 0, 3);
    if (sketched) {
      forget();
    }
  }

  private float[] corner(int corner) {
    return table.image(simplex.node(corner, 2), simplex.node(corner, 0), simplex.node(corner, 1));
  }
}
