package org.offgrid.background;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.offgrid.camera.Exposure;
import org.offgrid.camera.FixedLight;
import org.offgrid.image.Box;
import org.offgrid.kernel.Kernels;

/**
 * The field's fixed light in one patch. Its shape is known, and each plane of each frame has its
 * own amount of it, since the background fades and differs between angles.
 */
final class EdgeLight {
  /** Steps between cells under this share of the largest say little about the amount. */
  private static final double LEAST_STEP = 0.3;

  private final Exposure exposure;
  private final CellGrid grid;
  private final double[] amounts;
  private final double[] means;
  private final double[] areas;
  private double[] shape;
  private float[] trusted;
  private FixedLight light;
  private Box box;

  EdgeLight(Exposure exposure, CellGrid grid) {
    this.exposure = exposure;
    this.grid = grid;
    amounts = new double[exposure.layout.planes];
    means = new double[grid.size()];
    areas = new double[grid.size()];
  }

  /** Call for each new patch, before any of it is in the model. */
  void reset() {
    Arrays.fill(amounts, 0);
    light = exposure.fixedLight();
    if (light != null && exposure.box() != box) {
      shape = shape == null ? new double[exposure.pedestal.length] : shape;
      trusted = trusted == null ? Kernels.padded(shape.length) : trusted;
      box = exposure.box();
      light.copy(box, shape);
    }
  }

  /**
   * Moves into a plane's model as much of the shape as the cells still show, and returns whether
   * there is a shape. The caller refreshes the term.
   *
   * @param observed the cells' light beyond what the model has of the shape, which this lowers
   * @param weights what each measurement counted in them
   */
  boolean fit(int plane, double[] observed, float[] weights) {
    if (light == null) {
      return false;
    }
    int start = plane * shape.length;
    for (int i = 0; i < shape.length; i++) {
      trusted[i] = weights[start + i] * (float) shape[i];
    }
    grid.sum(trusted, 0, means);
    grid.sum(weights, start, areas);
    for (int i = 0; i < means.length; i++) {
      means[i] /= areas[i];
    }
    double change = Math.max(slope(observed), -amounts[plane]);
    amounts[plane] += change;
    for (int i = 0; i < means.length; i++) {
      observed[i] -= areas[i] > 0 ? change * means[i] : 0;
    }

    for (int i = 0; i < shape.length; i++) {
      exposure.term.shift(start + i, change * shape[i]);
    }
    return true;
  }

  /** The weighted median ratio of the steps between cells, which spots in a few do not move. */
  private double slope(double[] observed) {
    List<double[]> steps = new ArrayList<>();
    double largest = 0;
    for (int i = 0; i < means.length; i++) {
      for (int other : new int[] {(i + 1) % grid.columns == 0 ? i : i + 1, i + grid.columns}) {
        double step = other < means.length ? means[other] - means[i] : 0;
        if (Math.abs(step) > LEAST_STEP * largest) {
          steps.add(new double[] {(observed[other] - observed[i]) / step, Math.abs(step)});
          largest = Math.max(largest, Math.abs(step));
        }
      }
    }
    double least = LEAST_STEP * largest;
    steps.removeIf(step -> step[1] < least);
    steps.sort((a, b) -> Double.compare(a[0], b[0]));
    double half = steps.stream().mapToDouble(step -> step[1]).sum() / 2;
    for (double[] step : steps) {
      half -= step[1];
      if (half <= 0) {
        return step[0];
      }
    }
    return 0;
  }

  /** The counts at a point given in pixels, summed over the planes. */
  double at(double x, double y) {
    return light == null ? 0 : total() * shape[row(y) * grid.width + column(x)];
  }

  /** By how many counts they may be off. */
  double errorAt(double x, double y) {
    return light == null ? 0 : total() * light.errorAt(box.left + column(x), box.top + row(y));
  }

  private double total() {
    double total = 0;
    for (double amount : amounts) {
      total += amount;
    }
    return total;
  }

  private int column(double x) {
    return (int) Math.max(0, Math.min(x, grid.width - 1));
  }

  private int row(double y) {
    return (int) Math.max(0, Math.min(y, grid.height - 1));
  }
}
