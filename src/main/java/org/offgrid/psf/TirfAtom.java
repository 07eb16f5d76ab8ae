package org.offgrid.psf;

import java.util.Arrays;
import org.offgrid.image.Box;
import org.offgrid.optics.DepthProfile;
import org.offgrid.solver.Layout;
import org.offgrid.solver.PixelAtom;

/** One spot in every plane, with its photons shared among them by its height. */
class TirfAtom implements PixelAtom {

  /** The component that is the derivative by z. */
  private static final int BY_Z = 3;

  /** The atom's component for each of the spot's. */
  private static final int[] PLACE = {0, 1, 2, 4};

  private final Spot spot;

  private final int pixels;

  /** As many as the spot has components. */
  private final int dimension;

  final PlaneShares planes;
  private final double[] shares;
  private final double[] shareSlopes;

  private final double[] lateral;

  TirfAtom(Spot spot, int dimension, DepthProfile depth, Layout layout) {
    this.spot = spot;
    this.dimension = dimension;
    planes = new PlaneShares(depth);
    pixels = layout.width * layout.height;
    shares = planes.shares;
    shareSlopes = planes.slopes;
    lateral = new double[dimension * dimension];
  }

  @Override
  public void moveTo(double[] position) {
    spot.moveTo(position[0], position[1], position[dimension - 1]);
    planes.moveTo(position[2]);
  }

  @Override
  public void stepTo(double[] position) {
    spot.stepTo(position[0], position[1], position[dimension - 1]);
    planes.moveTo(position[2]);
  }

  @Override
  public void setSketched(boolean sketched) {
    spot.setSketched(sketched);
  }

  @Override
  public void setBlur(double blur) {
    spot.setBlur(blur);
  }

  @Override
  public double mostBlur() {
    return spot.mostBlur();
  }

  @Override
  public Box support() {
    return spot.support();
  }

  @Override
  public void addTo(float[] signal, double amplitude) {
    for (int plane = 0; plane < shares.length; plane++) {
      spot.addTo(signal, plane * pixels, amplitude * shares[plane]);
    }
  }

  @Override
  public void addSkirt(double[] position, float[] signal, double amplitude) {
    double[] there = planes.depth.shares(position[2]);
    for (int plane = 0; plane < there.length; plane++) {
      spot.addSkirt(
          position[0],
          position[1],
          position[dimension - 1],
          signal,
          plane * pixels,
          amplitude * there[plane]);
    }
  }

  @Override
  public void correlate(float[] signal, double[] products) {
    Arrays.fill(products, 0, dimension + 1, 0);
    for (int plane = 0; plane < shares.length; plane++) {
      spot.correlate(signal, plane * pixels, lateral);
      products[0] += shares[plane] * lateral[0];
      products[1] += shares[plane] * lateral[1];
      products[2] += shares[plane] * lateral[2];
      if (dimension > 3) {
        products[4] += shares[plane] * lateral[3];
      }
      products[BY_Z] += shareSlopes[plane] * lateral[0];
    }
  }

  @Override
  public void gram(PixelAtom otherAtom, float[] weights, double[] products) {
    TirfAtom other = (TirfAtom) otherAtom;
    Arrays.fill(products, 0, (dimension + 1) * (dimension + 1), 0);
    if (!spot.support().overlaps(other.spot.support())) {
      return;
    }
    spot.meet(other.spot);
    for (int plane = 0; plane < shares.length; plane++) {
      spot.gramOfMeeting(weights, plane * pixels, lateral);
      addPlane(other, plane, products);
    }
  }

  private void addPlane(TirfAtom other, int plane, double[] products) {
    int size = dimension + 1;
    double both = shares[plane] * other.shares[plane];
    double theirsSloped = shares[plane] * other.shareSlopes[plane];
    double mineSloped = shareSlopes[plane] * other.shares[plane];
    for (int i = 0; i < dimension; i++) {
      int row = size * PLACE[i];
      int from = dimension * i;
      products[row] += both * lateral[from];
      products[row + 1] += both * lateral[from + 1];
      products[row + 2] += both * lateral[from + 2];
      products[row + BY_Z] += theirsSloped * lateral[from];
      if (dimension > 3) {
        products[row + 4] += both * lateral[from + 3];
      }
      products[size * BY_Z + PLACE[i]] += mineSloped * lateral[i];
    }
    products[size * BY_Z + BY_Z] += shareSlopes[plane] * other.shareSlopes[plane] * lateral[0];
  }

  /** Pairs are sought side by side and one above the other, so the shape counts as straight. */
  @Override
  public void correlateSecondOrder(float[] signal, double[] products) {
    double[] shareBends = planes.bends();
    Arrays.fill(products, 0, dimension * dimension, 0);
    for (int plane = 0; plane < shares.length; plane++) {
      spot.correlateBends(signal, plane * pixels, lateral);
      products[0] += shares[plane] * lateral[0];
      products[1] += shares[plane] * lateral[1];
      products[dimension + 1] += shares[plane] * lateral[2];
      spot.correlate(signal, plane * pixels, lateral);
      products[2] += shareSlopes[plane] * lateral[1];
      products[dimension + 2] += shareSlopes[plane] * lateral[2];
      products[2 * dimension + 2] += shareBends[plane] * lateral[0];
    }
    products[dimension] = products[1];
    products[2 * dimension] = products[2];
    products[2 * dimension + 1] = products[dimension + 2];
  }
}
