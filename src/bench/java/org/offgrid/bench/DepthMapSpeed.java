package org.offgrid.bench;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import net.imglib2.FinalInterval;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import net.imglib2.view.Views;
import org.offgrid.Progress;
import org.offgrid.cli.Main;
import org.offgrid.io.TiffWriter;
import org.offgrid.localize.Setup;
import org.offgrid.localize.SetupFile;
import org.offgrid.movie.Movie;
import org.offgrid.simulate.Microscopes;
import org.offgrid.simulate.Scene;
import org.offgrid.simulate.Simulation;
import org.offgrid.text.AtomicFile;

/**
 * Times Depth Map from file to files, once and from cold, on sweeps of 2048 x 2048 x 10 that are
 * half covered by cells. The argument is the number of sweeps.
 */
public final class DepthMapSpeed implements Movie {
  private static final int SIDE = 2048;
  private static final int CELL_SIDE = 256;

  private final Movie cell;
  private final int frames;

  private DepthMapSpeed(Setup setup, int frames) {
    Scene scene = new Scene().sample(Scene.Sample.MEMBRANE).size(CELL_SIDE, CELL_SIDE);
    cell = new StoredMovie(new Simulation(setup, scene.frames(1).photons(2500)));
    this.frames = frames;
  }

  public static void main(String[] args) throws IOException {
    int frames = args.length > 0 ? Integer.parseInt(args[0]) : 1;
    double[] angles = IntStream.range(0, 10).mapToDouble(i -> 62 + i).toArray();
    Setup setup = Microscopes.tirf().toBuilder().angles(angles).build();
    Path folder = Files.createTempDirectory("offgrid");
    try {
      SetupFile.write(folder.resolve("scope.setup"), setup);
      try (AtomicFile file = AtomicFile.create(folder.resolve("cells.tif"))) {
        Movie movie = new DepthMapSpeed(setup, frames);
        TiffWriter.write(movie, OptionalDouble.empty(), file, Progress.SILENT);
        file.commit();
      }
      long start = System.nanoTime();
      int exitCode =
          Main.run(
              "depthmap",
              "input=" + folder.resolve("cells.tif"),
              "setup=" + folder.resolve("scope.setup"),
              "output=" + folder.resolve("heights.tif"));
      System.out.printf(
          Locale.ROOT,
          "Exit code %d, %.2f s a sweep, in a heap of %d MB%n",
          exitCode,
          (System.nanoTime() - start) * 1e-9 / frames,
          Runtime.getRuntime().maxMemory() >> 20);
    } finally {
      for (File file : folder.toFile().listFiles()) {
        Files.delete(file.toPath());
      }
      Files.delete(folder);
    }
  }

  @Override
  public int width() {
    return SIDE;
  }

  @Override
  public int height() {
    return SIDE;
  }

  @Override
  public int planes() {
    return cell.planes();
  }

  @Override
  public int frames() {
    return frames;
  }

  @Override
  public RandomAccessibleInterval<? extends RealType<?>> plane(int frame, int plane) {
    return Views.interval(
        Views.extendPeriodic(cell.plane(0, plane)), new FinalInterval(SIDE, SIDE));
  }
}
