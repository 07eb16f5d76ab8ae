package org.offgrid.optics;

import java.util.Arrays;
import org.offgrid.solver.Atom;
import org.offgrid.solver.Box;
import org.offgrid.solver.Layout;

/** One spot in every plane, with its photons shared among them by its height. */
final class TirfAtom implements Atom {
  /** The step in nm of the finite difference that gives the shares' second derivative. */
  private static final double DEPTH_STEP = 0.5;

  /** The component that is the derivative by z. */
  private static final int BY_Z = 3;

  /** The atom's component for each of the spot's. */
  private static final int[] PLACE = {0, 1, 2, 4};

  private final Spot spot;
  private final DepthProfile depth;
  private final int pixels;

  /** As many as the spot has components. */
  private final int dimension;

  private final double[] shares;
  private final double[] shareSlopes;
  private double z;

  private final double[] lateral;
  private final double[] higherShares;
  private final double[] higherSlopes;

  TirfAtom(Spot spot, int dimension, DepthProfile depth, Layout layout) {
    this.spot = spot;
    this.dimension = dimension;
    this.depth = depth;
    pixels = layout.width * layout.height;
    shares = new double[layout.planes];
    shareSlopes = new double[layout.planes];
    lateral = new double[dimension * dimension];
    higherShares = new double[layout.planes];
    higherSlopes = new double[layout.planes];
  }

  @Override
  public void moveTo(double[] position) {
    spot.moveTo(position[0], position[1], position[dimension - 1]);
    z = position[2];
    depth.shares(z, shares, shareSlopes);
  }

  @Override
  public Box support() {
    return spot.support();
  }

  @Override
  public void addTo(double[] signal, double amplitude) {
    for (int plane = 0; plane < shares.length; plane++) {
      spot.addTo(signal, plane * pixels, amplitude * shares[plane]);
    }
  }

  @Override
  public void addSkirt(double[] signal, double amplitude) {
    for (int plane = 0; plane < shares.length; plane++) {
      spot.addSkirt(signal, plane * pixels, amplitude * shares[plane]);
    }
  }

  @Override
  public void correlate(double[] signal, double[] products) {
    Arrays.fill(products, 0, dimension + 1, 0);
    for (int plane = 0; plane < shares.length; plane++) {
      spot.correlate(signal, plane * pixels, lateral);
      for (int i = 0; i < dimension; i++) {
        products[PLACE[i]] += shares[plane] * lateral[i];
      }
      products[BY_Z] += shareSlopes[plane] * lateral[0];
    }
  }

  @Override
  public void gram(Atom otherAtom, double[] weights, double[] products) {
    TirfAtom other = (TirfAtom) otherAtom;
    Arrays.fill(products, 0, (dimension + 1) * (dimension + 1), 0);
    if (!spot.support().overlaps(other.spot.support())) {
      return;
    }
    for (int plane = 0; plane < shares.length; plane++) {
      // Without weights, all planes have the same products.
      if (weights != null || plane == 0) {
        spot.gram(other.spot, weights, plane * pixels, lateral);
      }
      addPlane(other, plane, products);
    }
  }

  private void addPlane(TirfAtom other, int plane, double[] products) {
    int size = dimension + 1;
    double both = shares[plane] * other.shares[plane];
    for (int i = 0; i < dimension; i++) {
      int row = size * PLACE[i];
      for (int j = 0; j < dimension; j++) {
        products[row + PLACE[j]] += both * lateral[dimension * i + j];
      }
      products[row + BY_Z] += shares[plane] * other.shareSlopes[plane] * lateral[dimension * i];
      products[size * BY_Z + PLACE[i]] += shareSlopes[plane] * other.shares[plane] * lateral[i];
    }
    products[size * BY_Z + BY_Z] += shareSlopes[plane] * other.shareSlopes[plane] * lateral[0];
  }

  /** Pairs are sought side by side and one above the other, so the shape counts as straight. */
  @Override
  public boolean correlateSecondOrder(double[] signal, double[] products) {
    depth.shares(z + DEPTH_STEP, higherShares, higherSlopes);
    Arrays.fill(products, 0, dimension * dimension, 0);
    for (int plane = 0; plane < shares.length; plane++) {
      spot.correlateBends(signal, plane * pixels, lateral);
      products[0] += shares[plane] * lateral[0];
      products[1] += shares[plane] * lateral[1];
      products[dimension + 1] += shares[plane] * lateral[2];
      spot.correlate(signal, plane * pixels, lateral);
      products[2] += shareSlopes[plane] * lateral[1];
      products[dimension + 2] += shareSlopes[plane] * lateral[2];
      products[2 * dimension + 2] +=
          (higherSlopes[plane] - shareSlopes[plane]) / DEPTH_STEP * lateral[0];
    }
    products[dimension] = products[1];
    products[2 * dimension] = products[2];
    products[2 * dimension + 1] = products[dimension + 2];
    return true;
  }
}
