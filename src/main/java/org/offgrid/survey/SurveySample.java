package org.offgrid.survey;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.offgrid.Progress;
import org.offgrid.movie.Movie;
import org.offgrid.movie.Patch;
import org.offgrid.movie.Pixels;
import org.offgrid.solver.Box;
import org.offgrid.solver.Layout;

/**
 * A few patches that speak for a movie: of those in frames spread over its length, the ones with
 * the most contrast. The frame range and the selection play no part, so all runs agree on them.
 */
final class SurveySample {
  private static final int SIDE = 128;
  private static final int LEAST_PATCHES = 2;
  private static final int MOST_PATCHES = 256;

  final Layout layout;
  final List<Patch> patches = new ArrayList<>();

  private final List<Double> contrasts = new ArrayList<>();
  private final int wanted;
  private final double[] onePlane;

  /** Keeps about so many measurements, and looks at {@code choice} patches for each one kept. */
  SurveySample(Movie movie, int measurements, int choice, Progress progress) {
    int width = Math.min(SIDE, movie.width());
    int height = Math.min(SIDE, movie.height());
    layout = new Layout(width, height, movie.planes());
    onePlane = new double[width * height];
    wanted = Math.max(LEAST_PATCHES, Math.min(measurements / layout.size(), MOST_PATCHES));
    int columns = (movie.width() + width / 2) / width;
    int rows = (movie.height() + height / 2) / height;
    int frames = Math.min(movie.frames(), Math.max(3, choice * wanted / (columns * rows)));
    for (int i = 0; i < frames; i++) {
      List<RandomAccessibleInterval<? extends RealType<?>>> planes =
          Patch.read(movie, (int) ((i + 0.5) * movie.frames() / frames));
      for (int cell = 0; cell < columns * rows; cell++) {
        if (progress.isCanceled()) {
          throw new CancellationException();
        }
        int left = spread(cell % columns, columns, movie.width() - width);
        int top = spread(cell / columns, rows, movie.height() - height);
        offer(planes, new Box().set(left, top, left + width, top + height));
      }
    }
  }

  private static int spread(int index, int count, int room) {
    return count == 1 ? room / 2 : (int) ((long) index * room / (count - 1));
  }

  /** One plane is enough to judge by, and most patches are not read any further. */
  private void offer(List<RandomAccessibleInterval<? extends RealType<?>>> planes, Box box) {
    Pixels.copy(planes.get(planes.size() / 2), box, onePlane, 0);
    double contrast = contrast(onePlane);
    int rank = 0;
    while (rank < contrasts.size() && contrasts.get(rank) >= contrast) {
      rank++;
    }
    if (rank == wanted) {
      return;
    }
    double[] values = new double[layout.size()];
    Patch.of(planes, box).copyTo(values);
    contrasts.add(rank, contrast);
    patches.add(rank, Patch.of(values, box));
    if (patches.size() > wanted) {
      contrasts.remove(wanted);
      patches.remove(wanted);
    }
  }

  /** How far the brightest pair of pixels stands above the mean. A hot pixel has no partner. */
  private double contrast(double[] values) {
    double brightest = Double.NEGATIVE_INFINITY;
    double sum = 0;
    for (int i = 1; i < values.length; i++) {
      if (values[i] > brightest && values[i - 1] > brightest) {
        brightest = Math.min(values[i], values[i - 1]);
      }
      sum += Double.isFinite(values[i]) ? values[i] : 0;
    }
    return brightest - sum / values.length;
  }
}
