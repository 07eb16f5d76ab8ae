package org.offgrid.psf;

import java.util.Arrays;
import org.offgrid.image.Box;
import org.offgrid.kernel.KernelChoice;
import org.offgrid.kernel.Window;
import org.offgrid.solver.Layout;

/** A Gaussian spot as the product of two short vectors: along x and along y. */
final class GaussianSpot implements Spot {
  private final Layout layout;
  private final Box support = new Box();
  private final BlurLadder<PixelProfile> profiles;
  private final double pixelSize;
  private double blur;
  AxisFactor across;
  AxisFactor down;
  private final Window window;

  /** The products of two spots' values and slopes along y: vv, vs, sv and ss. */
  final float[][] rowProducts;

  /** The same along x. */
  final float[][] columnProducts;

  private final Window overlap;
  private int overlapStart;

  /** By factor and column. */
  final float[][] sums;

  /** All spots of a thread share three sets of scratch rows, which so stay in the cache. */
  GaussianSpot(
      BlurLadder<PixelProfile> profiles, double pixelSize, Layout layout, float[][][] scratch) {
    rowProducts = scratch[0];
    columnProducts = scratch[1];
    sums = scratch[2];
    this.profiles = profiles;
    this.pixelSize = pixelSize;
    this.layout = layout;
    window = new Window(layout.width);
    overlap = new Window(layout.width);
    use(profiles.nearest(0));
  }

  @Override
  public void setBlur(double other) {
    if (other != blur && profiles.nearest(other) != across.profile) {
      use(profiles.nearest(other));
    }
    blur = other;
  }

  @Override
  public double mostBlur() {
    return profiles.mostBlur;
  }

  private void use(PixelProfile profile) {
    across = new AxisFactor(profile, pixelSize, layout.width);
    down = new AxisFactor(profile, pixelSize, layout.height);
  }

  @Override
  public void moveTo(double x, double y, double shape) {
    across.moveTo(x);
    down.moveTo(y);
    support.set(across.first, down.first, across.first + across.count, down.first + down.count);
  }

  @Override
  public Box support() {
    return support;
  }

  @Override
  public void addTo(float[] signal, int start, double amplitude) {
    KernelChoice.current()
        .addProduct(across.values, down.values, (float) amplitude, signal, windowAt(start));
  }

  Window windowAt(int start) {
    return window.set(start + down.first * layout.width + across.first, across.count, down.count);
  }

  @Override
  public void correlate(float[] signal, int start, double[] products) {
    KernelChoice.current().sumTwice(signal, windowAt(start), down.values, down.slopes, sums);
    float[] plain = sums[0];
    float[] sloped = sums[1];
    float[] values = across.values;
    float[] slopes = across.slopes;
    float value = 0;
    float byX = 0;
    float byY = 0;
    for (int i = 0, end = across.count; i < end; i++) {
      value += plain[i] * values[i];
      byX += plain[i] * slopes[i];
      byY += sloped[i] * values[i];
    }
    products[0] = value;
    products[1] = byX;
    products[2] = byY;
  }

  @Override
  public void correlateBends(float[] signal, int start, double[] products) {
    across.bend();
    down.bend();
    KernelChoice.current().sumFourTimes(signal, windowAt(start), down.all, sums);
    Arrays.fill(products, 0, 3, 0);
    for (int i = 0; i < across.count; i++) {
      products[0] += sums[0][i] * across.bends[i];
      products[1] += sums[1][i] * across.slopes[i];
      products[2] += sums[2][i] * across.values[i];
    }
  }

  /** Without the rims, whose products are slight. That often saves a vector in each row. */
  @Override
  public void meet(Spot otherSpot) {
    GaussianSpot other = (GaussianSpot) otherSpot;
    int left = Math.max(across.heartFirst, other.across.heartFirst);
    int top = Math.max(down.heartFirst, other.down.heartFirst);
    int columns = Math.min(across.heartEnd, other.across.heartEnd) - left;
    int rows = Math.min(down.heartEnd, other.down.heartEnd) - top;
    overlap.columns = columns > 0 && rows > 0 ? columns : 0;
    overlap.rows = rows;
    overlapStart = top * layout.width + left;
    if (overlap.columns > 0) {
      down.multiply(other.down, top, rows, rowProducts);
      across.multiply(other.across, left, columns, columnProducts);
    }
  }

  /** Of the last meeting. */
  Window overlapAt(int start) {
    overlap.start = start + overlapStart;
    return overlap;
  }

  @Override
  public void gramOfMeeting(float[] weights, int start, double[] products) {
    if (overlap.columns > 0) {
      KernelChoice.current().sumFourTimes(weights, overlapAt(start), rowProducts, sums);
    }
    sumAcross(products, 3);
  }

  /**
   * From the first four rows of sums to a matrix of some width. A sum's name has this spot's
   * component and then the other's: value, x slope or y slope.
   */
  void sumAcross(double[] products, int width) {
    float[] valueValue = sums[0];
    float[] valueSlope = sums[1];
    float[] slopeValue = sums[2];
    float[] slopeSlope = sums[3];
    float[] both = columnProducts[0];
    float[] theirsSloped = columnProducts[1];
    float[] mineSloped = columnProducts[2];
    float[] bothSloped = columnProducts[3];
    float vv = 0;
    float vx = 0;
    float vy = 0;
    float xv = 0;
    float xx = 0;
    float xy = 0;
    float yv = 0;
    float yx = 0;
    float yy = 0;
    for (int i = 0; i < overlap.columns; i++) {
      vv += both[i] * valueValue[i];
      vx += theirsSloped[i] * valueValue[i];
      vy += both[i] * valueSlope[i];
      xv += mineSloped[i] * valueValue[i];
      xx += bothSloped[i] * valueValue[i];
      xy += mineSloped[i] * valueSlope[i];
      yv += both[i] * slopeValue[i];
      yx += theirsSloped[i] * slopeValue[i];
      yy += both[i] * slopeSlope[i];
    }
    products[0] = vv;
    products[1] = vx;
    products[2] = vy;
    products[width] = xv;
    products[width + 1] = xx;
    products[width + 2] = xy;
    products[2 * width] = yv;
    products[2 * width + 1] = yx;
    products[2 * width + 2] = yy;
  }
}
