package org.offgrid.psf;

import java.util.Arrays;
import org.offgrid.kernel.KernelChoice;
import org.offgrid.kernel.PlaneMix;
import org.offgrid.kernel.Window;
import org.offgrid.optics.DepthProfile;
import org.offgrid.solver.Layout;
import org.offgrid.solver.PixelAtom;

/**
 * A {@link TirfAtom} of a Gaussian spot. Its planes are mixed before the sums across the columns,
 * which is the slow part. Components are named value, x, y and z.
 */
final class GaussianTirfAtom extends TirfAtom {
  private final GaussianSpot gaussian;
  private final PlaneMix mix;

  GaussianTirfAtom(GaussianSpot spot, DepthProfile depth, Layout layout) {
    super(spot, 3, depth, layout);
    gaussian = spot;
    mix = new PlaneMix(layout.planes, layout.width * layout.height);
  }

  @Override
  public void correlate(float[] signal, double[] products) {
    for (int plane = 0; plane < planes.shares.length; plane++) {
      mix.weights[0][plane] = (float) planes.shares[plane];
      mix.weights[1][plane] = (float) planes.slopes[plane];
    }
    KernelChoice.current()
        .mixTwice(signal, gaussian.windowAt(0), mix, gaussian.down.all, gaussian.sums);
    float[] plain = gaussian.sums[0];
    float[] byRow = gaussian.sums[1];
    float[] byPlane = gaussian.sums[2];
    float[] values = gaussian.across.values;
    float[] slopes = gaussian.across.slopes;
    float v = 0;
    float x = 0;
    float y = 0;
    float z = 0;
    for (int i = 0, end = gaussian.across.count; i < end; i++) {
      v += plain[i] * values[i];
      x += plain[i] * slopes[i];
      y += byRow[i] * values[i];
      z += byPlane[i] * values[i];
    }
    products[0] = v;
    products[1] = x;
    products[2] = y;
    products[3] = z;
  }

  @Override
  public void gram(PixelAtom otherAtom, float[] weights, double[] products) {
    GaussianTirfAtom other = (GaussianTirfAtom) otherAtom;
    gaussian.meet(other.gaussian);
    Window overlap = gaussian.overlapAt(0);
    if (overlap.columns == 0) {
      Arrays.fill(products, 0, 16, 0);
      return;
    }
    for (int plane = 0; plane < planes.shares.length; plane++) {
      double share = planes.shares[plane];
      double slope = planes.slopes[plane];
      mix.weights[0][plane] = (float) (share * other.planes.shares[plane]);
      mix.weights[1][plane] = (float) (slope * other.planes.shares[plane]);
      mix.weights[2][plane] = (float) (share * other.planes.slopes[plane]);
      mix.weights[3][plane] = (float) (slope * other.planes.slopes[plane]);
    }
    KernelChoice.current().mixFourTimes(weights, overlap, mix, gaussian.rowProducts, gaussian.sums);
    gaussian.sumAcross(products, 4);
    sumAcrossWithZ(overlap.columns, products);
  }

  /** A sum's name has this atom's component and then the other's. */
  private void sumAcrossWithZ(int columns, double[] products) {
    float[] both = gaussian.columnProducts[0];
    float[] theirsSloped = gaussian.columnProducts[1];
    float[] mineSloped = gaussian.columnProducts[2];
    float[] zValue = gaussian.sums[4];
    float[] zSlope = gaussian.sums[5];
    float[] valueZ = gaussian.sums[6];
    float[] slopeZ = gaussian.sums[7];
    float[] twoZ = gaussian.sums[8];
    float vz = 0;
    float xz = 0;
    float yz = 0;
    float zv = 0;
    float zx = 0;
    float zy = 0;
    float zz = 0;
    for (int i = 0; i < columns; i++) {
      vz += both[i] * valueZ[i];
      xz += mineSloped[i] * valueZ[i];
      yz += both[i] * slopeZ[i];
      zv += both[i] * zValue[i];
      zx += theirsSloped[i] * zValue[i];
      zy += both[i] * zSlope[i];
      zz += both[i] * twoZ[i];
    }
    products[3] = vz;
    products[7] = xz;
    products[11] = yz;
    products[12] = zv;
    products[13] = zx;
    products[14] = zy;
    products[15] = zz;
  }

  @Override
  public void correlateSecondOrder(float[] signal, double[] products) {
    double[] bends = planes.bends();
    for (int plane = 0; plane < bends.length; plane++) {
      mix.weights[0][plane] = (float) planes.shares[plane];
      mix.weights[1][plane] = (float) planes.slopes[plane];
      mix.weights[3][plane] = (float) bends[plane];
    }
    AxisFactor across = gaussian.across;
    float[][] sums = gaussian.sums;
    across.bend();
    gaussian.down.bend();
    KernelChoice.current().mixFourTimes(signal, gaussian.windowAt(0), mix, gaussian.down.all, sums);
    products[0] = dot(sums[0], across.bends);
    products[1] = dot(sums[1], across.slopes);
    products[2] = dot(sums[4], across.slopes);
    products[4] = dot(sums[2], across.values);
    products[5] = dot(sums[5], across.values);
    products[8] = dot(sums[8], across.values);
    products[3] = products[1];
    products[6] = products[2];
    products[7] = products[5];
  }

  private float dot(float[] sums, float[] factor) {
    float sum = 0;
    for (int i = 0, end = gaussian.across.count; i < end; i++) {
      sum += sums[i] * factor[i];
    }
    return sum;
  }
}
