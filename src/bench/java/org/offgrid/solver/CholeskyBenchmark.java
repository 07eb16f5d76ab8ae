package org.offgrid.solver;

import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.RealVector;
import org.offgrid.math.Cholesky;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** One solve for a block of one spike and of three, beside Commons Math. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Fork(1)
@Warmup(iterations = 3, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 5, time = 300, timeUnit = TimeUnit.MILLISECONDS)
public class CholeskyBenchmark {
  @Param({"4", "12"})
  public int size;

  private final Cholesky cholesky = new Cholesky();
  private double[][] rows;
  private double[] flat;
  private double[] zeros;
  private double[] vector;

  @Setup
  public void prepare() {
    rows = new double[size][size];
    flat = new double[size * size];
    for (int i = 0; i < flat.length; i++) {
      flat[i] = Math.pow(0.5, Math.abs(i / size - i % size));
      rows[i / size][i % size] = flat[i];
    }
    zeros = new double[size];
    vector = new double[size];
  }

  @Benchmark
  public double[] own() {
    Arrays.fill(vector, 1);
    cholesky.factor(flat, zeros, size);
    cholesky.solve(vector);
    return vector;
  }

  @Benchmark
  public RealVector library() {
    Arrays.fill(vector, 1);
    return new CholeskyDecomposition(new Array2DRowRealMatrix(rows, false))
        .getSolver()
        .solve(new ArrayRealVector(vector, false));
  }
}
