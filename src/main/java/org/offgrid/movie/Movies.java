package org.offgrid.movie;

import java.util.List;
import java.util.function.BiFunction;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import net.imglib2.view.Views;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.setup.AngleAxis;
import org.offgrid.setup.Keys;
import org.offgrid.setup.Settings;

/** Groups the planes of an image into frames, each one sweep of the angles. Nothing is copied. */
public final class Movies {
  private Movies() {}

  /** Like {@link #of(RandomAccessibleInterval, Settings, Progress)}, without the warnings. */
  public static Movie of(RandomAccessibleInterval<? extends RealType<?>> image, Settings setup) {
    return of(image, setup, Progress.SILENT);
  }

  /**
   * An image whose first two dimensions are x and y. Five dimensions are ImageJ's: channels, slices
   * and frames follow. Of four, the last is frames. A third alone is whatever the setup names.
   */
  public static Movie of(
      RandomAccessibleInterval<? extends RealType<?>> image, Settings setup, Progress progress) {
    int dimensions = image.numDimensions();
    if (dimensions < 2 || dimensions > 5) {
      throw new InputException("The image must have 2 to 5 dimensions, not " + dimensions + ".");
    }
    FrameLimits.requireFrame(image.dimension(0), image.dimension(1), setup.planes());
    return of(
        new IntervalPlanes(image, axesOf(image, setup.get(Keys.ANGLE_AXIS))), setup, progress);
  }

  /** Finds the angle axis, and warns where it had to choose. */
  public static Movie of(Planes stack, Settings setup, Progress progress) {
    int planes = setup.planes();
    FrameLimits.requireFrame(stack.width(), stack.height(), planes);
    Sweeps sweeps = new Sweeps(stack, setup, progress);
    return of(
        stack.width(),
        stack.height(),
        planes,
        sweeps.frames(),
        (frame, plane) -> stack.plane(sweeps.index(frame, plane)));
  }

  /** All planes as a single frame. */
  public static Movie asOneFrame(Planes stack) {
    return of(
        stack.width(),
        stack.height(),
        stack.axes().size(),
        1,
        (frame, plane) -> stack.plane(plane));
  }

  /** The first frame in memory, so that it outlasts the movie's file. */
  public static Movie held(Movie movie) {
    List<RandomAccessibleInterval<? extends RealType<?>>> planes = Patch.read(movie, 0);
    return of(movie.width(), movie.height(), planes.size(), 1, (frame, plane) -> planes.get(plane));
  }

  /** A movie whose planes are made on demand, from a frame and a plane counted from 0. */
  public static Movie of(
      int width,
      int height,
      int planes,
      int frames,
      BiFunction<Integer, Integer, RandomAccessibleInterval<? extends RealType<?>>> reader) {
    return new Movie() {
      @Override
      public int width() {
        return width;
      }

      @Override
      public int height() {
        return height;
      }

      @Override
      public int planes() {
        return planes;
      }

      @Override
      public int frames() {
        return frames;
      }

      @Override
      public RandomAccessibleInterval<? extends RealType<?>> plane(int frame, int plane) {
        return reader.apply(frame, plane);
      }
    };
  }

  /** The same exposures in frames of so many planes, each so many exposures after the last. */
  public static Movie regrouped(Movie movie, int planes, int stride) {
    return of(
        movie.width(),
        movie.height(),
        planes,
        (movie.frames() * movie.planes() - planes) / stride + 1,
        (frame, plane) -> {
          int exposure = frame * stride + plane;
          return movie.plane(exposure / movie.planes(), exposure % movie.planes());
        });
  }

  private static Axes axesOf(RandomAccessibleInterval<?> image, AngleAxis wanted) {
    AngleAxis third = wanted == AngleAxis.CHANNELS ? wanted : AngleAxis.SLICES;
    switch (image.numDimensions()) {
      case 2:
        return Axes.NONE;
      case 3:
        return Axes.NONE.then(wanted == AngleAxis.FRAMES ? wanted : third, image.dimension(2));
      case 4:
        return Axes.NONE.then(third, image.dimension(2)).then(AngleAxis.FRAMES, image.dimension(3));
      default:
        return Axes.of(image.dimension(2), image.dimension(3), image.dimension(4));
    }
  }

  private static final class IntervalPlanes implements Planes {
    private final RandomAccessibleInterval<? extends RealType<?>> image;
    private final Axes axes;

    IntervalPlanes(RandomAccessibleInterval<? extends RealType<?>> image, Axes axes) {
      this.image = Views.isZeroMin(image) ? image : Views.zeroMin(image);
      this.axes = axes;
    }

    @Override
    public int width() {
      return (int) image.dimension(0);
    }

    @Override
    public int height() {
      return (int) image.dimension(1);
    }

    @Override
    public Axes axes() {
      return axes;
    }

    @Override
    public RandomAccessibleInterval<? extends RealType<?>> plane(int index) {
      RandomAccessibleInterval<? extends RealType<?>> view = image;
      long rest = index;
      while (view.numDimensions() > 2) {
        long length = view.dimension(2);
        view = Views.hyperSlice(view, 2, rest % length);
        rest /= length;
      }
      return view;
    }
  }
}
