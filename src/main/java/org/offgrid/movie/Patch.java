package org.offgrid.movie;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.offgrid.image.Box;

/** A rectangle of one frame in camera units: what one thread fits at a time. */
public abstract class Patch {
  /** Where it lies in the whole image. */
  public final Box box;

  /** Counted from 0. */
  public final int frame;

  private Patch(Box box, int frame) {
    this.frame = frame;
    this.box = box;
  }

  /** Writes the planes one after the other. */
  public abstract void copyTo(double[] target);

  /** The same in floats. */
  public abstract void copyTo(float[] target);

  /** Reads the planes of a frame, counted from 0. */
  public static List<RandomAccessibleInterval<? extends RealType<?>>> read(Movie movie, int frame) {
    List<RandomAccessibleInterval<? extends RealType<?>>> planes = new ArrayList<>();
    for (int plane = 0; plane < movie.planes(); plane++) {
      planes.add(movie.plane(frame, plane));
    }
    return planes;
  }

  /** A view of a frame, which keeps the whole frame in memory. */
  public static Patch of(
      List<RandomAccessibleInterval<? extends RealType<?>>> planes, Box box, int frame) {
    return of(planes, 0, box, frame);
  }

  /** The same for planes that begin at a given row of the image. */
  static Patch of(
      List<RandomAccessibleInterval<? extends RealType<?>>> planes, int top, Box box, int frame) {
    Box within = new Box().set(box.left, box.top - top, box.right, box.bottom - top);
    return new Patch(box, frame) {
      @Override
      public void copyTo(double[] target) {
        for (int plane = 0; plane < planes.size(); plane++) {
          Pixels.copy(planes.get(plane), within, target, plane * box.area());
        }
      }

      @Override
      public void copyTo(float[] target) {
        for (int plane = 0; plane < planes.size(); plane++) {
          Pixels.copy(planes.get(plane), within, target, plane * box.area());
        }
      }
    };
  }

  /** A patch with a copy of the given values. */
  public static Patch of(float[] values, Box box, int frame) {
    double[] copy = new double[values.length];
    Arrays.setAll(copy, i -> values[i]);
    return of(copy, box, frame);
  }

  /** A patch that holds its own values. */
  public static Patch of(double[] values, Box box, int frame) {
    return new Patch(box, frame) {
      @Override
      public void copyTo(double[] target) {
        System.arraycopy(values, 0, target, 0, values.length);
      }

      @Override
      public void copyTo(float[] target) {
        for (int i = 0; i < values.length; i++) {
          target[i] = (float) values[i];
        }
      }
    };
  }
}
