package org.offgrid.math;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresBuilder;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresOptimizer.Optimum;
import org.apache.commons.math3.fitting.leastsquares.LevenbergMarquardtOptimizer;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.apache.commons.math3.util.Pair;

/** Nonlinear least squares with numerical derivatives, in which parameters can be held still. */
public final class CurveFit {
  private static final double STEP = 1e-6;
  private static final int MOST_EVALUATIONS = 200;

  private final UnaryOperator<double[]> residuals;
  private final double[] start;
  private final double[] scales;
  private final int[] free;
  private Optimum optimum;

  private CurveFit(UnaryOperator<double[]> residuals, double[] start, double[] scales) {
    this.residuals = residuals;
    this.start = start.clone();
    this.scales = scales.clone();
    free = IntStream.range(0, start.length).filter(i -> scales[i] != 0).toArray();
  }

  /**
   * Minimizes the sum of the squared residuals. Empty if that does not converge.
   *
   * @param scales each parameter's typical size; 0 holds it at its start
   */
  public static Optional<CurveFit> of(
      UnaryOperator<double[]> residuals, double[] start, double[] scales) {
    double[] first = residuals.apply(start);
    if (!Arrays.stream(first).allMatch(Double::isFinite)) {
      return Optional.empty();
    }
    CurveFit fit = new CurveFit(residuals, start, scales);
    try {
      fit.optimum =
          new LevenbergMarquardtOptimizer()
              .withCostRelativeTolerance(1e-6)
              .withParameterRelativeTolerance(1e-7)
              .withInitialStepBoundFactor(10)
              .optimize(
                  new LeastSquaresBuilder()
                      .model(fit::linearize)
                      .start(new double[fit.free.length])
                      .target(new double[first.length])
                      .maxEvaluations(MOST_EVALUATIONS)
                      .maxIterations(MOST_EVALUATIONS)
                      .build());
    } catch (MathIllegalStateException e) {
      return Optional.empty();
    }
    return Double.isFinite(fit.cost()) ? Optional.of(fit) : Optional.empty();
  }

  public double cost() {
    return optimum.getCost();
  }

  public double[] parameters() {
    return parameters(optimum.getPoint());
  }

  /** Standard errors if the residuals have unit variance; huge where the data cannot tell. */
  public double[] errors() {
    RealMatrix jacobian = optimum.getJacobian();
    SingularValueDecomposition svd =
        new SingularValueDecomposition(jacobian.transpose().multiply(jacobian));
    double[] strengths = svd.getSingularValues();
    double[] errors = new double[start.length];
    for (int i = 0; i < free.length; i++) {
      double variance = 0;
      for (int j = 0; j < free.length; j++) {
        variance += Math.pow(svd.getV().getEntry(i, j), 2) / Math.max(strengths[j], 1e-12);
      }
      errors[free[i]] = scales[free[i]] * Math.sqrt(variance);
    }
    return errors;
  }

  private double[] parameters(RealVector moves) {
    double[] parameters = start.clone();
    for (int i = 0; i < free.length; i++) {
      parameters[free[i]] += scales[free[i]] * moves.getEntry(i);
    }
    return parameters;
  }

  private Pair<RealVector, RealMatrix> linearize(RealVector moves) {
    double[] here = residuals.apply(parameters(moves));
    double[][] jacobian = new double[here.length][free.length];
    for (int j = 0; j < free.length; j++) {
      double[] stepped = parameters(moves);
      stepped[free[j]] += STEP * scales[free[j]];
      double[] there = residuals.apply(stepped);
      for (int i = 0; i < here.length; i++) {
        jacobian[i][j] = (there[i] - here[i]) / STEP;
      }
    }
    return new Pair<>(new ArrayRealVector(here, false), new Array2DRowRealMatrix(jacobian, false));
  }
}
