package org.offgrid.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Stream;
import org.offgrid.cli.Main;
import org.offgrid.table.CsvReader;
import org.offgrid.table.Localization;
import org.offgrid.table.LocalizationWriter;
import org.offgrid.table.RunColumns;
import org.offgrid.table.Spots;

/**
 * Times Postprocess and Render from file to file on a 3D table of 12 columns, and checks the drift
 * that was found. The one argument is the number of rows, by default five million.
 */
public final class TableScale {
  private static final int FRAMES = 50_000;
  private static final int FILAMENTS = 200;
  private static final double FIELD = 40_000;

  /** In nm, at the last frame. */
  private static final double[] DRIFT = {600, -300, 100};

  private TableScale() {}

  public static void main(String[] args) throws IOException {
    int rows = args.length > 0 ? Integer.parseInt(args[0]) : 5_000_000;
    Path folder = Files.createTempDirectory("offgrid-scale");
    try {
      Path table = folder.resolve("spots.csv");
      Path curve = folder.resolve("drift.csv");
      write(table, rows / FRAMES);
      double seconds =
          time("postprocess", "input=" + table, "drift=true", "curve=" + curve)
              + time("render", "input=" + folder.resolve("spots.post.csv"));
      System.out.printf(
          Locale.ROOT,
          "%d rows corrected and rendered in %.1f s in a heap of %d MB; drift error %.2f nm RMS%n",
          rows,
          seconds,
          Runtime.getRuntime().maxMemory() >> 20,
          error(Spots.of(CsvReader.read(curve))));
    } finally {
      try (Stream<Path> files = Files.list(folder)) {
        files.forEach(file -> file.toFile().delete());
      }
      Files.delete(folder);
    }
  }

  private static double time(String... command) {
    long start = System.nanoTime();
    if (Main.run(command) != 0) {
      throw new IllegalStateException(command[0] + " failed");
    }
    double seconds = (System.nanoTime() - start) / 1e9;
    System.out.printf(Locale.ROOT, "%s: %.1f s%n", command[0], seconds);
    return seconds;
  }

  private static void write(Path path, int perFrame) {
    Random random = new Random(1);
    double[] ends = random.doubles(4 * FILAMENTS, 0, FIELD).toArray();
    Localization.Quality quality = new Localization.Quality(10, 25, 1, false);
    try (LocalizationWriter writer =
        LocalizationWriter.create(path, new RunColumns(true, false, false))) {
      for (int frame = 1; frame <= FRAMES; frame++) {
        List<Localization> spots = new ArrayList<>();
        for (int i = 0; i < perFrame; i++) {
          int end = 4 * random.nextInt(FILAMENTS);
          double t = random.nextDouble();
          double x = ends[end] * t + ends[end + 1] * (1 - t) + 14 * random.nextGaussian();
          double y = ends[end + 2] * t + ends[end + 3] * (1 - t) + 14 * random.nextGaussian();
          double z = 250 + 150 * Math.sin(end + 3 * t) + 25 * random.nextGaussian();
          spots.add(
              new Localization(
                  frame,
                  x + drift(0, frame),
                  y + drift(1, frame),
                  z + drift(2, frame),
                  130,
                  3000,
                  40,
                  quality));
        }
        writer.write(spots);
      }
      writer.commit();
    }
  }

  private static double drift(int axis, int frame) {
    return DRIFT[axis] * Math.sin(Math.PI / 2 * (frame - 1) / FRAMES);
  }

  private static double error(Spots curve) {
    double squares = 0;
    for (int row = 0; row < curve.size(); row++) {
      for (int axis = 0; axis < DRIFT.length; axis++) {
        squares += Math.pow(curve.axis(axis).get(row) - drift(axis, curve.frame(row)), 2);
      }
    }
    return Math.sqrt(squares / curve.size());
  }
}
