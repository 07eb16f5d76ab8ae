package org.offgrid.solver;

import java.util.Arrays;
import org.offgrid.image.Box;
import org.offgrid.kernel.Kernels;

/** Measurements as planes of rows in one array. A plain vector is a single row. */
public final class Layout {
  public final int width;
  public final int height;
  public final int planes;

  public Layout(int width, int height, int planes) {
    this.width = width;
    this.height = height;
    this.planes = planes;
  }

  public int size() {
    return width * height * planes;
  }

  public int index(int x, int y, int plane) {
    return (plane * height + y) * width + x;
  }

  /** A new box around all measurements. */
  public Box whole() {
    return new Box().set(0, 0, width, height);
  }

  /** A value for each measurement, and then the kernels' padding. */
  public float[] newSignal() {
    return Kernels.padded(size());
  }

  float[] newOnes() {
    float[] ones = newSignal();
    Arrays.fill(ones, 1);
    return ones;
  }

  /** A signal's sum over the planes, by pixel. */
  public double[] sumOverPlanes(float[] signal) {
    double[] sum = new double[width * height];
    for (int start = 0; start < size(); start += sum.length) {
      for (int i = 0; i < sum.length; i++) {
        sum[i] += signal[start + i];
      }
    }
    return sum;
  }
}
