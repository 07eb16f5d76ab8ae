package org.offgrid.optics;

import org.offgrid.kernel.KernelChoice;
import org.offgrid.kernel.Kernels;
import org.offgrid.kernel.Stamp;
import org.offgrid.kernel.Window;
import org.offgrid.solver.Box;
import org.offgrid.solver.Layout;

/** A spot of a {@link SampledPsf}: linear between the nearest phases and slices of its core. */
final class SampledSpot implements Spot {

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
  private final double[] before = new double[4];
  private final double[] after = new double[4];

  // In pixels and slices.
  private double column = Double.NaN;
  private double row;
  private double slice;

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
    PhaseTable core = psf.core;
    column = x / psf.pixelSize();
    row = y / psf.pixelSize();
    slice = psf.sliceAt(shape);
    placement.moveTo(column, row);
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
        .add(stamp, (float) amplitude, signal, placement.align(stamp, support(), start));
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
    correlate(signal, placement.align(stamp, support(), start), products);
  }

  private void correlate(float[] signal, Window window, double[] products) {
    KernelChoice.current().correlate(stamp, signal, window, sums);
    total(window.columns, products, 0);
  }

  /** Adds up each component's column sums. */
  private void total(int columns, double[] products, int at) {
    float value = 0;
    float byX = 0;
    float byY = 0;
    float byLast = 0;
    for (int i = 0; i < columns; i++) {
      value += sums[0][i];
      byX += sums[1][i];
      byY += sums[2][i];
      byLast += sums[3][i];
    }
    products[at] = value;
    products[at + 1] = byX;
    products[at + 2] = byY;
    products[at + stamp.components.length - 1] = byLast;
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
    correlate(signal, placement.align(stamp, overlap, start - shift), before);
    correlate(signal, placement.align(stamp, overlap, start + shift), after);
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
    met.placement.align(met.stamp, overlap, start);
    Window window = placement.align(stamp, overlap, start);
    int count = stamp.components.length;
    for (int i = 0; i < count; i++) {
      KernelChoice.current().correlate(met.stamp, weights, window, stamp, i, sums);
      total(window.columns, products, i * count);
    }
  }

  private void ownGram(float[] weights, int start, double[] products) {
    Window window = placement.align(stamp, support(), start);
    KernelChoice.current().gram(stamp, weights, window, sums);
    int count = stamp.components.length;
    for (int i = 0, sum = 0; i < count; i++) {
      for (int j = 0; j <= i; j++) {
        products[i * count + j] = Kernels.total(sums[sum++], window.columns);
        products[j * count + i] = products[i * count + j];
      }
    }
  }
}
