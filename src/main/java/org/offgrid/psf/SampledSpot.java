package org.offgrid.psf;

import org.offgrid.image.Box;
import org.offgrid.kernel.KernelChoice;
import org.offgrid.kernel.Kernels;
import org.offgrid.kernel.Stamp;
import org.offgrid.kernel.Window;
import org.offgrid.solver.Layout;

/** A spot of a {@link SampledPsf}: linear between the nearest phases and slices of its core. */
final class SampledSpot implements Spot {

  /** In widths of the PSF, along x and y together. */
  private static final double APART_WIDTHS = 2.5;

  private final SampledPsf psf;
  private final Layout layout;
  private final CoreImage core;

  /** Of the core. */
  private final int components;

  private final Placement placement;
  private final Stamp rough;
  private final Placement roughPlacement;
  private final Stamp skirt;
  private final Placement skirtPlacement;
  private final Box overlap = new Box();

  private final float[][] sums;
  private SampledSpot met;
  private double blur;
  private final double[] totals = new double[10];
  private final double[] before = new double[4];
  private final double[] after = new double[4];

  SampledSpot(SampledPsf psf, Layout layout) {
    this.psf = psf;
    this.layout = layout;
    core = new CoreImage(psf);
    components = core.stamp().components.length;
    placement = new Placement(psf.core, layout);
    rough = Stamp.borrowing(psf.core.side);
    roughPlacement = new Placement(psf.core, layout);
    skirt = Stamp.borrowing(psf.skirt.side);
    skirtPlacement = new Placement(psf.skirt, layout);
    sums = new float[10][psf.core.side + Kernels.PADDING];
  }

  @Override
  public void moveTo(double x, double y, double shape) {
    stepTo(x, y, shape);
    core.forget();
  }

  @Override
  public void stepTo(double x, double y, double shape) {
    core.stepTo(x / psf.pixelSize(), y / psf.pixelSize(), psf.sliceAt(shape));
    placement.moveTo(core.place[0], core.place[1], core.part());
  }

  @Override
  public void setSketched(boolean sketched) {
    core.setSketched(sketched);
    placement.moveTo(core.place[0], core.place[1], core.part());
  }

  @Override
  public void setBlur(double other) {
    if (other != blur) {
      blur = other;
      core.use(psf.cores.nearest(blur));
      roughPlacement.table = psf.cores.nearest(blur);
      skirtPlacement.table = psf.skirts.nearest(blur);
    }
  }

  @Override
  public double mostBlur() {
    return psf.cores.mostBlur;
  }

  @Override
  public Box support() {
    return placement.support;
  }

  @Override
  public void addTo(float[] signal, int start, double amplitude) {
    Stamp stamp = core.stamp();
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
    correlate(signal, support(), start, products);
  }

  private void correlate(float[] signal, Box part, int start, double[] products) {
    Stamp stamp = core.stamp();
    Window window = placement.align(stamp, part, start);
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
    System.arraycopy(totals, 0, products, at, components);
  }

  /** As the change of the slopes' products when the spot moves by a whole pixel each way. */
  @Override
  public void correlateBends(float[] signal, int start, double[] products) {
    overlap.set(1, 1, layout.width - 1, layout.height - 1).clip(support());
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
    int middle = Math.max(step, Math.min((int) (core.place[2] + 0.5), psf.slices() - 1 - step));
    double sum = 0;
    for (int side = -1; side <= 1; side++) {
      roughPlacement.moveRoughly(core.place[0], core.place[1], middle + side * step, rough);
      Window window = roughPlacement.align(rough, roughPlacement.support, start);
      KernelChoice.current().match(rough, signal, signal, window, sums);
      sum += (side == 0 ? -2 : 1) * Kernels.total(sums[0], window.columns);
    }
    return sum / (step * psf.sliceStep * step * psf.sliceStep);
  }

  private void correlateShifted(float[] signal, int start, int shift) {
    correlate(signal, overlap, start - shift, before);
    correlate(signal, overlap, start + shift, after);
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
    overlap.set(support()).clip(met.support());
    if (isApartFrom(met)) {
      Box hearts = heart();
      hearts.cover(met.heart());
      overlap.clip(hearts);
    }
    Stamp stamp = core.stamp();
    Stamp other = met.core.stamp();
    met.placement.align(other, overlap, start);
    Window window = placement.align(stamp, overlap, start);

    for (int i = 0; i < components; i++) {
      KernelChoice.current().correlate(other, weights, window, stamp, i, sums);
      totalComponents(window.columns, products, i * components);
    }
  }

  /** Where both spots have only their rims they hardly meet, unless they are nearly the same. */
  private boolean isApartFrom(SampledSpot other) {
    double pixels =
        Math.abs(core.place[0] - other.core.place[0])
            + Math.abs(core.place[1] - other.core.place[1]);
    return pixels * psf.pixelSize() > APART_WIDTHS * psf.width();
  }

  /** The support of a sketch, in a box that the caller may change. */
  private Box heart() {
    roughPlacement.moveTo(core.place[0], core.place[1], core.heart());
    return roughPlacement.support;
  }

  private void ownGram(float[] weights, int start, double[] products) {
    Stamp stamp = core.stamp();
    Window window = placement.align(stamp, support(), start);

    KernelChoice.current().gram(stamp, weights, window, sums);

    total(0, window.columns);
    total(4, window.columns);
    if (components > 3) {
      total(6, window.columns);
    }
    for (int i = 0, sum = 0; i < components; i++) {
      for (int j = 0; j <= i; j++, sum++) {
        products[i * components + j] = totals[sum];
        products[j * components + i] = totals[sum];
      }
    }
  }
}
