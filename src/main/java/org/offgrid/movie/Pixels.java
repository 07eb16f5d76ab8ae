package org.offgrid.movie;

import net.imglib2.RandomAccess;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.array.ArrayImg;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.img.basictypeaccess.array.FloatArray;
import net.imglib2.img.basictypeaccess.array.ShortArray;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.integer.UnsignedShortType;
import net.imglib2.type.numeric.real.FloatType;
import org.offgrid.image.Box;
import org.offgrid.image.Plane;

/** Copies pixels out of a plane, straight from the array for the types that cameras deliver. */
public final class Pixels {
  /** A small whole number added to its bits is added to its value. */
  private static final float WHOLE = 0x1p23f;

  private static final int WHOLE_BITS = Float.floatToIntBits(WHOLE);

  /** No camera reads this much, nor does a sum of its frames. What is larger is copied as NaN. */
  private static final double ABSURD = 1e12;

  private Pixels() {}

  /** Writes the box's rows one after the other, from {@code target[start]} on. */
  public static void copy(
      RandomAccessibleInterval<? extends RealType<?>> plane, Box box, double[] target, int start) {
    Object storage = plane instanceof ArrayImg ? ((ArrayImg<?, ?>) plane).update(null) : null;
    RandomAccess<? extends RealType<?>> access = plane.randomAccess();
    Class<?> type = storage == null ? null : access.get().getClass();
    int width = box.width();
    for (int y = box.top; y < box.bottom; y++) {
      int from = (int) plane.dimension(0) * y + box.left;
      int to = start + (y - box.top) * width;
      if (storage instanceof ShortArray && type == UnsignedShortType.class) {
        copyRow(((ShortArray) storage).getCurrentStorageArray(), from, target, to, width);
      } else if (storage instanceof FloatArray && type == FloatType.class) {
        copyRow(((FloatArray) storage).getCurrentStorageArray(), from, target, to, width);
      } else {
        access.setPosition(y, 1);
        for (int i = 0; i < width; i++) {
          access.setPosition(box.left + i, 0);
          target[to + i] = sound(access.get().getRealDouble());
        }
      }
    }
  }

  /** A whole plane of a movie. Frame and plane count from 0. */
  public static Plane plane(Movie movie, int frame, int plane) {
    Plane image = new Plane(movie.width(), movie.height());
    copy(
        movie.plane(frame, plane), new Box().set(0, 0, image.width, image.height), image.values, 0);
    return image;
  }

  /** A copy of a whole plane. */
  public static float[] floats(RandomAccessibleInterval<? extends RealType<?>> plane) {
    Box whole = new Box().set(0, 0, (int) plane.dimension(0), (int) plane.dimension(1));
    float[] values = new float[whole.area()];
    copy(plane, whole, values, 0);
    return values;
  }

  /** Like the other {@code copy}, in floats. */
  static void copy(
      RandomAccessibleInterval<? extends RealType<?>> plane, Box box, float[] target, int start) {
    Object storage = plane instanceof ArrayImg ? ((ArrayImg<?, ?>) plane).update(null) : null;
    int width = box.width();
    if (storage instanceof ShortArray
        && plane.randomAccess().get().getClass() == UnsignedShortType.class) {
      short[] source = ((ShortArray) storage).getCurrentStorageArray();
      for (int y = box.top, to = start; y < box.bottom; y++, to += width) {
        copyRow(source, (int) plane.dimension(0) * y + box.left, target, to, width);
      }
      return;
    }
    double[] row = new double[width];
    for (int y = box.top, to = start; y < box.bottom; y++) {
      copy(plane, new Box().set(box.left, y, box.right, y + 1), row, 0);
      for (double value : row) {
        target[to++] = (float) value;
      }
    }
  }

  private static void copyRow(short[] source, int from, float[] target, int to, int count) {
    for (int i = 0; i < count; i++) {
      // A plain cast waits for the one before it, and takes three times as long.
      target[to + i] = Float.intBitsToFloat(WHOLE_BITS | source[from + i] & 0xffff) - WHOLE;
    }
  }

  private static void copyRow(short[] source, int from, double[] target, int to, int count) {
    for (int i = 0; i < count; i++) {
      target[to + i] = source[from + i] & 0xffff;
    }
  }

  private static void copyRow(float[] source, int from, double[] target, int to, int count) {
    for (int i = 0; i < count; i++) {
      target[to + i] = sound(source[from + i]);
    }
  }

  private static double sound(double value) {
    return Math.abs(value) < ABSURD ? value : Double.NaN;
  }

  /** A copy of a part of a plane. 16-bit counts and floats stay so, being read fastest. */
  static RandomAccessibleInterval<? extends RealType<?>> crop(
      RandomAccessibleInterval<? extends RealType<?>> plane, Box box) {
    RealType<?> type = plane.randomAccess().get();
    if (!(type instanceof FloatType) && type.getBitsPerPixel() > Short.SIZE) {
      double[] values = new double[box.area()];
      copy(plane, box, values, 0);
      return ArrayImgs.doubles(values, box.width(), box.height());
    }
    float[] values = new float[box.area()];
    copy(plane, box, values, 0);
    if (!(type instanceof UnsignedShortType)) {
      return ArrayImgs.floats(values, box.width(), box.height());
    }
    short[] counts = new short[values.length];
    for (int i = 0; i < counts.length; i++) {
      counts[i] = (short) (int) values[i];
    }
    return ArrayImgs.unsignedShorts(counts, box.width(), box.height());
  }
}
