package org.offgrid.movie;

import java.util.List;
import java.util.function.BiFunction;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import net.imglib2.view.Views;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.image.Box;
import org.offgrid.setup.AngleAxis;
import org.offgrid.setup.Keys;
import org.offgrid.setup.Settings;
import org.offgrid.setup.ViewLayout;
import org.offgrid.setup.ViewSetups;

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
    return of(planesOf(image, setup), setup, progress);
  }

  /** Such an image's planes. */
  public static Planes planesOf(
      RandomAccessibleInterval<? extends RealType<?>> image, Settings setup) {
    int dimensions = image.numDimensions();
    if (dimensions < 2 || dimensions > 5) {
      throw new InputException("The image must have 2 to 5 dimensions, not " + dimensions + ".");
    }
    FrameLimits.requireFrame(image.dimension(0), image.dimension(1), setup.planes());
    return new IntervalPlanes(
        image,
        axesOf(
            image,
            setup.get(Keys.VIEWS) == ViewLayout.CHANNELS
                ? AngleAxis.CHANNELS
                : setup.get(Keys.ANGLE_AXIS)));
  }

  /** The half of each frame that is a view's, if the views are halves. */
  private static Movie half(Movie whole, Settings view) {
    ViewLayout layout = view.get(Keys.VIEWS);
    if (!layout.isSplit()) {
      return whole;
    }
    long[] size = {whole.width(), whole.height()};
    long[] corner = new long[2];
    int axis = layout == ViewLayout.LEFT_RIGHT ? 0 : 1;
    corner[axis] = view.get(Keys.CHANNEL) == 1 ? 0 : size[axis] - size[axis] / 2;
    size[axis] /= 2;
    FrameLimits.requireFrame(size[0], size[1], whole.planes());
    Box box =
        new Box()
            .set(
                (int) corner[0],
                (int) corner[1],
                (int) (corner[0] + size[0]),
                (int) (corner[1] + size[1]));
    return of(
        box.width(),
        box.height(),
        whole.planes(),
        whole.frames(),
        (frame, plane) -> Pixels.crop(whole.plane(frame, plane), box));
  }

  /** Camera maps or a flat field for a view, which may have been taken of the whole frame. */
  public static Movie forView(Movie planes, Movie movie, Settings view) {
    return planes.width() == movie.width() && planes.height() == movie.height()
        ? planes
        : held(half(planes, view));
  }

  /** How many views the stack has. Throws if that does not suit the setup. */
  public static int views(Planes stack, Settings setup) {
    ViewLayout layout = setup.get(Keys.VIEWS);
    int count =
        layout == ViewLayout.CHANNELS
            ? stack.axes().length(AngleAxis.CHANNELS)
            : layout.isSplit() ? 2 : 1;
    if (layout == ViewLayout.CHANNELS && (count < 2 || count > ViewSetups.MOST_VIEWS)) {
      throw new InputException(
          "views=channels needs 2 to "
              + ViewSetups.MOST_VIEWS
              + " channels, but the image has "
              + stack.axes()
              + ". Image > Hyperstacks > Stack to Hyperstack can name its axes.");
    }
    int files = setup.find(Keys.VIEW_SETUPS).map(all -> all.length).orElse(count);
    if (files != count) {
      throw new InputException(
          "viewSetups names " + files + " files, but the image has " + count + " views.");
    }
    return count;
  }

  /**
   * Finds the angle axis, and warns where it had to choose. Of several views, it is the chosen one.
   */
  public static Movie of(Planes stack, Settings given, Progress progress) {
    Settings setup = ViewSetups.chosen(given);
    int planes = setup.planes();
    FrameLimits.requireFrame(stack.width(), stack.height(), planes);
    Sweeps sweeps = new Sweeps(stack, setup, progress);
    return half(
        of(
            stack.width(),
            stack.height(),
            planes,
            sweeps.frames(),
            (frame, plane) -> stack.plane(sweeps.index(frame, plane))),
        setup);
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
