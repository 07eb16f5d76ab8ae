package org.offgrid.solver;

import java.util.Arrays;

/**
 * A weighted Dirac measure in an {@link Estimate}, which alone moves it. Its <em>parameters</em>
 * are the amplitude and then the coordinates.
 */
public final class Spike {
  final Atom atom;
  final double[] position;
  double amplitude;
  double blur;

  /** Minus the loss's derivative by each parameter, unless {@link Agenda#stale}. */
  final double[] descent;

  /** The atom's Gram matrix with itself when it was last fitted. */
  final double[] gram;

  /** Each parameter's variance with its block unknown too. NaN until a descent has visited it. */
  final double[] variance;

  /** What the chance that it stands for two adds to the variance of each coordinate. */
  final double[] pairVariance;

  boolean alive;

  final Agenda agenda = new Agenda();

  int index;
  int cell;
  int indexInCell;
  long mark;

  /** The mark of the last block that it was gathered into. */
  long gathered;

  // Kept by Neighbours.
  Spike[] near = new Spike[16];
  int nearCount;
  double listedX;
  double listedY;

  Spike(Atom atom, int dimension) {
    this.atom = atom;
    position = new double[dimension];
    descent = new double[dimension + 1];
    gram = new double[(dimension + 1) * (dimension + 1)];
    variance = new double[dimension + 1];
    pairVariance = new double[dimension];
  }

  /** False once it has been removed. */
  public boolean isAlive() {
    return alive;
  }

  public double amplitude() {
    return amplitude;
  }

  /** As in {@link BlurPrior}. */
  public double blur() {
    return blur;
  }

  /** A copy. */
  public double[] position() {
    return position.clone();
  }

  public double position(int axis) {
    return position[axis];
  }

  /** The distance to another spike along the first two axes. */
  public double lateralDistance(Spike other) {
    double dx = position[0] - other.position[0];
    double dy = position[1] - other.position[1];
    return Math.sqrt(dx * dx + dy * dy);
  }

  /** Only for a spike of noisy data. */
  public PixelAtom atom() {
    return (PixelAtom) atom;
  }

  /** The weighted norm of its atom: one over the amplitude's standard error, were it alone. */
  public double atomNorm() {
    return Math.sqrt(gram[0]);
  }

  /** The standard error of a coordinate, once {@link Covariances} has run. */
  public double standardError(int axis) {
    return Math.sqrt(variance[axis + 1] + pairVariance[axis]);
  }

  /** The Gauss-Newton Hessian's diagonal entry for a parameter. */
  double curvature(int parameter) {
    double own = gram[parameter * (descent.length + 1)];
    return parameter == 0 ? own : own * amplitude * amplitude;
  }

  /** Its neighbourhood has gained or lost a spike, so that past trials say nothing. */
  void forgetTrials() {
    Arrays.fill(pairVariance, 0);
    agenda.forgetTrials();
  }

  /** What the chance that it stands for two adds to the variance of a coordinate. */
  public double pairVariance(int axis) {
    return pairVariance[axis];
  }
}
