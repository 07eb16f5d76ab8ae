package org.offgrid.optics;

import org.offgrid.kernel.KernelChoice;
import org.offgrid.kernel.Kernels;
import org.offgrid.kernel.Stamp;
import org.offgrid.kernel.Window;
import org.offgrid.solver.Box;
import org.offgrid.solver.Layout;

/** A spot of a {@link SampledPsf}: linear between the nearest phases and slices of its core. */
final class SampledSpot implements Spot {
  /** So far from a point, in the table's steps, its slopes are nearly as good as the table. */
  private static final double NEAR_CELLS = 0.8;

  private final SampledPsf psf;
  private final Layout layout;
  private final Stamp stamp;
  private final Placement placement;
  private final Stamp rough;
  private final Stamp skirt;
  private final Placement skirtPlacement;
  private final Box overlap = new Box();
  private final float[][] corners = new float[8][];
  private final float[] between = new float[3];
  private final float[] scales;
  private final float[][] sums;
  private SampledSpot met;
  private final double[] totals = new double[10];
  private final double[] before = new double[4];
  private final double[] after = new double[4];

  // In pixels and slices.
  private double column = Double.NaN;
  private double row;
  private double slice;

  // The same: where the stamp shows the spot, and where it was last interpolated, or NaN.
  private final double[] shown = new double[3];
  private final double[] anchor = new double[3];
  private boolean lagging;

  SampledSpot(SampledPsf psf, Layout layout) {
    this.psf = psf;
    this.layout = layout;
    stamp = new Stamp(psf.shapes().isPresent() ? 4 : 3, psf.core.side);
    placement = new Placement(psf.core, layout);
    rough = Stamp.borrowing(psf.core.side);
    skirt = Stamp.borrowing(psf.skirt.side);
    skirtPlacement = new Placement(psf.skirt, layout);
    sums = new float[10][psf.core.side + Kernels.PADDING];
    float phasesPerNm = (float) (psf.core.steps / psf.pixelSize());
    scales = new float[] {phasesPerNm, phasesPerNm, (float) (1 / psf.sliceStep)};
  }

  @Override
  public void moveTo(double x, double y, double shape) {
    stepTo(x, y, shape);
    anchor[0] = Double.NaN;
  }

  @Override
  public void stepTo(double x, double y, double shape) {
    column = x / psf.pixelSize();
    row = y / psf.pixelSize();
    slice = psf.sliceAt(shape);
    placement.moveTo(column, row);
    lagging = true;
  }

  /** Brought up to date only when it is needed, since many a trial place never is. */
  private Stamp stamp() {
    if (lagging) {
      lagging = false;
      if (isNear(column, anchor[0])
          && isNear(row, anchor[1])
          && Math.abs(slice - anchor[2]) < NEAR_CELLS) {

        double pixel = psf.pixelSize();
        stamp.slide(
            (float) (pixel * (column - shown[0])),
            (float) (pixel * (row - shown[1])),
            (float) (psf.sliceStep * (slice - shown[2])));
      } else {

        interpolate();
      }
      shown[0] = column;
      shown[1] = row;
      shown[2] = slice;
    }
    return stamp;
  }

  private boolean isNear(double pixels, double other) {
    PhaseTable core = psf.core;
    return Math.abs(pixels - other) * core.steps < NEAR_CELLS
        && core.firstPixel(pixels) == core.firstPixel(other);
  }

  private void interpolate() {
    anchor[0] = column;
    anchor[1] = row;
    anchor[2] = slice;
    PhaseTable core = psf.core;
    int phaseX = split(core.phase(column), core.steps, 0);
    int phaseY = split(core.phase(row), core.steps, 1);
    int lower = split(slice, Math.max(1, psf.slices() - 1), 2);
    for (int i = 0; i < (psf.slices() > 1 ? 8 : 4); i++) {
      corners[i] = core.image(lower + i / 4, phaseX + i % 2, phaseY + i / 2 % 2);
    }
    KernelChoice.current().interpolate(corners, between, scales, stamp);
  }

  /** The interval in which a coordinate lies. Its place there goes to {@link #between}. */
  private int split(double coordinate, int intervals, int axis) {
    int interval = Math.min((int) coordinate, intervals - 1);
    between[axis] = (float) (coordinate - interval);
    return interval;
  }

  @Override
  public Box support() {
    return placement.support;
  }

  @Override
  public void addTo(float[] signal, int start, double amplitude) {
    KernelChoice.current()
        .add(stamp, (float) amplitude, signal, placement.align(stamp(), support(), start));
  }

  @Override
  public void addSkirt(
      double x, double y, double shape, float[] signal, int start, double amplitude) {
    int nearest = (int) (psf.sliceAt(shape) + 0.5);
    skirtPlacement.moveRoughly(x / psf.pixelSize(), y / psf.pixelSize(), nearest, skirt);
    KernelChoice.current()
        .add(
            skirt,
            (float) amplitude,
            signal,
            skirtPlacement.align(skirt, skirtPlacement.support, start));
  }

  @Override
  public void correlate(float[] signal, int start, double[] products) {
    correlate(signal, placement.align(stamp(), support(), start), products);
  }

  private void correlate(float[] signal, Window window, double[] products) {
    KernelChoice.current().correlate(stamp, signal, window, sums);
    totalComponents(window.columns, products, 0);
  }

  /** Adds up four rows of column sums abreast, since each addition waits for the one before. */
  private void total(int first, int columns) {
    float[] one = sums[first];
    float[] two = sums[first + 1];
    float[] three = sums[first + 2];
    float[] four = sums[first + 3];
    float a = 0;
    float b = 0;
    float c = 0;
    float d = 0;
    for (int i = 0; i < columns; i++) {
      a += one[i];
      b += two[i];
      c += three[i];
      d += four[i];
    }
    totals[first] = a;
    totals[first + 1] = b;
    totals[first + 2] = c;
    totals[first + 3] = d;
  }

  private void totalComponents(int columns, double[] products, int at) {
    total(0, columns);
    System.arraycopy(totals, 0, products, at, stamp.components.length);
  }

  /** As the change of the slopes' products when the spot moves by a whole pixel each way. */
  @Override
  public void correlateBends(float[] signal, int start, double[] products) {
    Box all = support();
    overlap.set(
        Math.max(all.left, 1),
        Math.max(all.top, 1),
        Math.min(all.right, layout.width - 1),
        Math.min(all.bottom, layout.height - 1));
    double scale = psf.bendGain / (2 * psf.pixelSize());
    correlateShifted(signal, start, 1);
    products[0] = scale * (after[1] - before[1]);
    products[1] = scale * (after[2] - before[2]);
    double byXShape = scale * (after[3] - before[3]);
    correlateShifted(signal, start, layout.width);
    products[2] = scale * (after[2] - before[2]);
    if (psf.slices() > 1) {
      products[3] = byXShape;
      products[4] = scale * (after[3] - before[3]);
      products[5] = bendByShape(signal, start);
    }
  }

  private double bendByShape(float[] signal, int start) {
    int step = (psf.slices() + 4) / 8;
    if (2 * step >= psf.slices() || step == 0) {
      return 0;
    }
    int middle = Math.max(step, Math.min((int) (slice + 0.5), psf.slices() - 1 - step));
    double sum = 0;
    for (int side = -1; side <= 1; side++) {
      placement.moveRoughly(column, row, middle + side * step, rough);
      KernelChoice.current()
          .match(rough, signal, signal, placement.align(rough, support(), start), sums);
      sum += (side == 0 ? -2 : 1) * Kernels.total(sums[0], support().width());
    }
    return sum / (step * psf.sliceStep * step * psf.sliceStep);
  }

  private void correlateShifted(float[] signal, int start, int shift) {
    correlate(signal, placement.align(stamp(), overlap, start - shift), before);
    correlate(signal, placement.align(stamp(), overlap, start + shift), after);
  }

  @Override
  public void meet(Spot other) {
    met = (SampledSpot) other;
  }

  @Override
  public void gramOfMeeting(float[] weights, int start, double[] products) {
    if (met == this) {
      ownGram(weights, start, products);
      return;
    }
    Box mine = support();
    Box theirs = met.support();
    overlap.set(
        Math.max(mine.left, theirs.left),
        Math.max(mine.top, theirs.top),
        Math.min(mine.right, theirs.right),
        Math.min(mine.bottom, theirs.bottom));
    met.placement.align(met.stamp(), overlap, start);
    Window window = placement.align(stamp(), overlap, start);
    int count = stamp.components.length;
    for (int i = 0; i < count; i++) {
      KernelChoice.current().correlate(met.stamp, weights, window, stamp, i, sums);
      totalComponents(window.columns, products, i * count);
    }
  }

  private void ownGram(float[] weights, int start, double[] products) {
    Window window = placement.align(stamp(), support(), start);

    KernelChoice.current().gram(stamp, weights, window, sums);
    int count = stamp.components.length;
    total(0, window.columns);
    total(4, window.columns);
    if (count > 3) {
      total(6, window.columns);
    }
    for (int i = 0, sum = 0; i < count; i++) {
      for (int j = 0; j <= i; j++, sum++) {
        products[i * count + j] = totals[sum];
        products[j * count + i] = totals[sum];
      }
    }
  }
}
