package org.offgrid.math;

import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;

import java.util.Arrays;
import java.util.Random;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.Test;

/** The allocation-free factorization against Commons Math. */
public class CholeskyTest {
  @Test
  public void agreesWithTheLibraryAtEverySize() {
    Random random = new Random(1);
    Cholesky cholesky = new Cholesky();
    for (int size : new int[] {1, 12, 3, 7}) {
      double[][] entries = new double[size][];
      Arrays.setAll(entries, row -> random.doubles(size, -1, 1).toArray());
      RealMatrix root = MatrixUtils.createRealMatrix(entries);
      RealMatrix matrix = root.multiply(root.transpose());
      double[] extra = random.doubles(size, 0.1, 1).toArray();
      RealMatrix inverse =
          MatrixUtils.inverse(matrix.add(MatrixUtils.createRealDiagonalMatrix(extra)));
      double[] flat = Arrays.stream(matrix.getData()).flatMapToDouble(Arrays::stream).toArray();
      assertTrue(cholesky.factor(flat, extra, size));
      double[] vector = random.doubles(size).toArray();
      double[] expected = inverse.operate(vector);
      cholesky.solve(vector);
      assertArrayEquals(expected, vector, 1e-10);
      for (int i = 0; i < size; i++) {
        assertEquals(inverse.getEntry(i, i), cholesky.inverseDiagonal(i), 1e-10);
      }
    }
  }

  @Test
  public void refusesAnIndefiniteMatrix() {
    assertFalse(new Cholesky().factor(new double[] {1, 2, 2, 1}, new double[2], 2));
  }
}
