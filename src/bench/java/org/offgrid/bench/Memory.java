package org.offgrid.bench;

import java.lang.management.ManagementFactory;
import java.util.Collections;
import java.util.Locale;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import net.imglib2.RandomAccess;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.type.numeric.RealType;
import org.offgrid.Progress;
import org.offgrid.localize.Setup;
import org.offgrid.movie.Movie;
import org.offgrid.movie.Movies;
import org.offgrid.run.Run;
import org.offgrid.run.Summary;
import org.offgrid.simulate.Microscopes;
import org.offgrid.simulate.Scene;
import org.offgrid.simulate.Simulation;

/**
 * Prints the live heap while vesicles are tracked in a wide movie of cells with four angles. Each
 * plane is made when it is read, so the movie takes neither memory nor disk. Arguments: {@code
 * [size=2048] [frames=200]}. Run it with {@code JAVA_OPTS=-Xmx2g}.
 */
public final class Memory implements Progress {
  /** In pixels. The movie repeats one cell of this size across its field. */
  private static final int CELL_SIZE = 128;

  private static final int REPORTS = 10;
  private static final int SECONDS_BETWEEN_SAMPLES = 2;

  private long peakMegabytes;

  private Memory() {}

  public static void main(String[] words) {
    Arguments arguments = new Arguments(words, Collections.emptyList(), "size", "frames");
    int size = Integer.parseInt(arguments.get("size", "2048"));
    new Memory().run(size, Integer.parseInt(arguments.get("frames", "200")));
  }

  private void run(int size, int frames) {
    Scene scene = new Scene().sample(Scene.Sample.CELL).size(CELL_SIZE, CELL_SIZE).frames(frames);
    Simulation cell = new Simulation(Microscopes.tirf(), scene.spots(30).photons(9000).motion(25));
    Movie movie =
        Movies.of(
            size,
            size,
            cell.planes(),
            frames,
            (frame, plane) -> tile(cell.plane(frame, plane), size));
    Setup setup = cell.setup().toBuilder().emitters(Setup.Emitters.MOVING).build();

    // Rows arrive between blocks of frames, so the peak within a block needs samples of its own.
    ScheduledExecutorService sampler = Executors.newSingleThreadScheduledExecutor();
    sampler.scheduleWithFixedDelay(this::sample, 0, SECONDS_BETWEEN_SAMPLES, TimeUnit.SECONDS);
    try {
      Summary summary =
          new Run(movie, setup.settings()).execute(this, (frame, rows) -> report(frame, frames));
      System.out.printf(
          Locale.ROOT,
          "%,d rows in %d frames of %d x %d x %d. The live heap's peak was %d MB of %d MB.%n",
          summary.localizationCount(),
          frames,
          size,
          size,
          cell.planes(),
          peak(),
          Runtime.getRuntime().maxMemory() >> 20);
    } finally {
      sampler.shutdown();
    }
  }

  private void report(int frame, int frames) {
    if (frame % Math.max(1, frames / REPORTS) == 0) {
      System.out.printf("Frame %d: %d MB live, at most %d MB so far%n", frame, sample(), peak());
    }
  }

  /** The megabytes that a full collection leaves. */
  private synchronized long sample() {
    System.gc();
    long megabytes = ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() >> 20;
    peakMegabytes = Math.max(peakMegabytes, megabytes);
    return megabytes;
  }

  private synchronized long peak() {
    return peakMegabytes;
  }

  private static RandomAccessibleInterval<? extends RealType<?>> tile(
      RandomAccessibleInterval<? extends RealType<?>> cell, int size) {
    RandomAccess<? extends RealType<?>> source = cell.randomAccess();
    short[] counts = new short[size * size];
    for (int y = 0; y < Math.min(size, CELL_SIZE); y++) {
      source.setPosition(y, 1);
      for (int x = 0; x < size; x++) {
        source.setPosition(x % CELL_SIZE, 0);
        counts[y * size + x] = (short) source.get().getRealDouble();
      }
    }
    for (int y = CELL_SIZE; y < size; y++) {
      System.arraycopy(counts, (y - CELL_SIZE) * size, counts, y * size, size);
    }
    return ArrayImgs.unsignedShorts(counts, size, size);
  }

  @Override
  public void inform(String message) {
    System.err.println(message);
  }

  @Override
  public void warn(String message) {
    System.err.println("Warning: " + message);
  }
}
