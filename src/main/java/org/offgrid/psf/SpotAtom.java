package org.offgrid.psf;

import java.util.Arrays;
import org.offgrid.image.Box;
import org.offgrid.solver.PixelAtom;

/** The atom of a frame with one plane: a spot, at x, y and perhaps a shape. */
final class SpotAtom implements PixelAtom {
  private final Spot spot;
  private final int dimension;
  private final double[] bends = new double[6];

  SpotAtom(Spot spot, int dimension) {
    this.spot = spot;
    this.dimension = dimension;
  }

  @Override
  public void moveTo(double[] position) {
    spot.moveTo(position[0], position[1], position[dimension - 1]);
  }

  @Override
  public void stepTo(double[] position) {
    spot.stepTo(position[0], position[1], position[dimension - 1]);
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
    spot.addTo(signal, 0, amplitude);
  }

  @Override
  public void addSkirt(double[] position, float[] signal, double amplitude) {
    spot.addSkirt(position[0], position[1], position[dimension - 1], signal, 0, amplitude);
  }

  @Override
  public void correlate(float[] signal, double[] products) {
    spot.correlate(signal, 0, products);
  }

  @Override
  public void gram(PixelAtom other, float[] weights, double[] products) {
    Spot theirs = ((SpotAtom) other).spot;
    if (spot.support().overlaps(theirs.support())) {
      spot.gram(theirs, weights, 0, products);
    } else {
      Arrays.fill(products, 0, (dimension + 1) * (dimension + 1), 0);
    }
  }

  @Override
  public void correlateSecondOrder(float[] signal, double[] products) {
    spot.correlateBends(signal, 0, bends);

    products[0] = bends[0];
    products[1] = bends[1];
    products[dimension] = bends[1];
    products[dimension + 1] = bends[2];
    for (int axis = 0; dimension == 3 && axis < 3; axis++) {
      products[3 * axis + 2] = bends[3 + axis];
      products[6 + axis] = bends[3 + axis];
    }
  }
}
