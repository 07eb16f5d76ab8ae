package org.offgrid.solver;

/**
 * The short way to a new operator: a subclass gives the measurements of one spike and their
 * derivatives, and inherits the rest. Every spike then costs all measurements, so an operator with
 * a small support is faster if it implements {@link Operator} itself.
 */
public abstract class DenseOperator implements Operator {
  private final Domain domain;
  private final Layout layout;
  private SearchGrid grid;

  /**
   * Describes the problem.
   *
   * @param domain its atom widths are also the spacing of the coarse search
   * @param measurements how many real numbers a spike gives
   */
  protected DenseOperator(Domain domain, int measurements) {
    this.domain = domain;
    layout = new Layout(measurements, 1, 1);
  }

  /**
   * Evaluates a spike of unit amplitude. May be called from several threads at once.
   *
   * @param values takes each measurement
   * @param slopes takes, for each axis, each measurement's derivative along it
   */
  protected abstract void evaluate(double[] position, double[] values, double[][] slopes);

  @Override
  public final Domain domain() {
    return domain;
  }

  @Override
  public final Layout layout() {
    return layout;
  }

  @Override
  public final Atom newAtom() {
    return new DenseAtom(this);
  }

  @Override
  public synchronized Search newSearch() {
    if (grid == null) {
      grid = new SearchGrid(this);
    }
    return grid;
  }
}
