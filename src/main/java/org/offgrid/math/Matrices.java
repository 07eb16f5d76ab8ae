package org.offgrid.math;

import java.util.Arrays;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;

/** Dense algebra on arrays of rows, in loops that the compiler turns into vector code. */
public final class Matrices {
  private static final int POWER_ITERATIONS = 12;

  private Matrices() {}

  public static double[][] times(double[][] left, double[][] right) {
    double[][] product = new double[left.length][];
    Arrays.setAll(product, row -> mix(left[row], right));
    return product;
  }

  /** The sum of the rows, each times its weight. */
  public static double[] mix(double[] weights, double[][] rows) {
    double[] sum = new double[rows[0].length];
    for (int k = 0; k < weights.length; k++) {
      if (weights[k] != 0) {
        add(sum, weights[k], rows[k]);
      }
    }
    return sum;
  }

  public static void add(double[] sum, double factor, double[] term) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * term[i];
    }
  }

  public static void add(double[][] sum, double factor, double[][] term) {
    for (int row = 0; row < sum.length; row++) {
      add(sum[row], factor, term[row]);
    }
  }

  /** Over the first array, which may be the shorter. */
  public static double dot(double[] one, double[] other) {
    double sum = 0;
    for (int i = 0; i < one.length; i++) {
      sum += one[i] * other[i];
    }
    return sum;
  }

  public static double dot(double[][] one, double[][] other) {
    double sum = 0;
    for (int row = 0; row < one.length; row++) {
      sum += dot(one[row], other[row]);
    }
    return sum;
  }

  /** A copy with each row multiplied by the factors, element by element. */
  public static double[][] scaled(double[][] rows, double[] factors) {
    double[][] scaled = new double[rows.length][factors.length];
    for (int row = 0; row < rows.length; row++) {
      for (int i = 0; i < factors.length; i++) {
        scaled[row][i] = rows[row][i] * factors[i];
      }
    }
    return scaled;
  }

  public static double[][] copy(double[][] rows) {
    return Arrays.stream(rows).map(double[]::clone).toArray(double[][]::new);
  }

  public static double[][] transposed(double[][] matrix) {
    return MatrixUtils.createRealMatrix(matrix).transpose().getData();
  }

  public static double[][] inverse(double[][] matrix) {
    return new LUDecomposition(MatrixUtils.createRealMatrix(matrix), 0)
        .getSolver()
        .getInverse()
        .getData();
  }

  /** Applies one matrix down and one across each square image, whose rows follow each other. */
  public static double[][] filtered(double[][] images, double[][] down, double[][] across) {
    int side = down[0].length;
    double[][] rows = new double[side][side];
    double[][] columns = new double[side][down.length];
    double[][] results = new double[images.length][down.length * across.length];
    for (int k = 0; k < images.length; k++) {
      for (int y = 0; y < side; y++) {
        System.arraycopy(images[k], y * side, rows[y], 0, side);
      }
      for (int y = 0; y < down.length; y++) {
        double[] row = mix(down[y], rows);
        for (int x = 0; x < side; x++) {
          columns[x][y] = row[x];
        }
      }
      for (int x = 0; x < across.length; x++) {
        double[] column = mix(across[x], columns);
        for (int y = 0; y < column.length; y++) {
          results[k][y * across.length + x] = column[y];
        }
      }
    }
    return results;
  }

  /**
   * The weighted products of the vectors with each other, once least squares has taken the first
   * few out of the others. Only the others have rows and columns.
   */
  public static double[][] products(double[] weights, int nuisances, double[]... vectors) {
    int count = vectors.length;
    double[][] weighted = scaled(vectors, weights);
    double[][] all = new double[count][count];
    for (int i = 0; i < count; i++) {
      for (int j = 0; j <= i; j++) {
        all[i][j] = dot(weighted[i], vectors[j]);
        all[j][i] = all[i][j];
      }
    }
    for (int k = 0; k < nuisances; k++) {
      for (int i = k + 1; i < count && all[k][k] > 0; i++) {
        add(all[i], -all[i][k] / all[k][k], all[k]);
      }
    }
    // Made whole: with rows that a lambda fills in, Java 17's compiler crashes where a caller
    // reads [0][0].
    double[][] rest = new double[count - nuisances][count - nuisances];
    for (int i = 0; i < rest.length; i++) {
      System.arraycopy(all[nuisances + i], nuisances, rest[i], 0, rest.length);
    }
    return rest;
  }

  public static double[] filled(int length, double value) {
    double[] values = new double[length];
    Arrays.fill(values, value);
    return values;
  }

  /** The unit eigenvector of a symmetric matrix's largest eigenvalue, by power iteration. */
  public static double[] principalAxis(double[][] matrix) {
    double bound = Double.MIN_NORMAL;
    double[] axis = new double[matrix.length];
    for (int i = 0; i < axis.length; i++) {
      bound += dot(matrix[i], matrix[i]);
      // Unequal entries, so that no symmetric case lies exactly across the start.
      axis[i] = 1 / (1 + 0.37 * i);
    }
    double[] next = new double[axis.length];
    for (int count = 0; count < POWER_ITERATIONS; count++) {
      for (int i = 0; i < axis.length; i++) {
        // The shift leaves no eigenvalue negative.
        next[i] = axis[i] + dot(matrix[i], axis) / Math.sqrt(bound);
      }
      double length = Math.sqrt(dot(next, next));
      for (int i = 0; i < axis.length; i++) {
        axis[i] = next[i] / length;
      }
    }
    return axis;
  }

  public static void add(float[] sum, float factor, float[] term) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * term[i];
    }
  }

  public static double squares(float[] values) {
    double sum = 0;
    for (float value : values) {
      sum += value * value;
    }
    return sum;
  }

  /** The rows of a product, in floats. */
  public static float[][] times(float[][] left, float[][] right) {
    float[][] product = new float[left.length][right[0].length];
    for (int row = 0; row < left.length; row++) {
      for (int k = 0; k < right.length; k++) {
        add(product[row], left[row][k], right[k]);
      }
    }
    return product;
  }

  public static float[][] transposed(float[][] matrix) {
    float[][] turned = new float[matrix[0].length][matrix.length];
    for (int row = 0; row < matrix.length; row++) {
      for (int column = 0; column < turned.length; column++) {
        turned[column][row] = matrix[row][column];
      }
    }
    return turned;
  }
}
