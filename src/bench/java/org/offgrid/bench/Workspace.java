package org.offgrid.bench;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.offgrid.cli.Main;
import org.offgrid.table.CsvReader;
import org.offgrid.table.Table;

/** A temporary folder with one simulated movie, in which OffGrid's commands run. */
final class Workspace implements AutoCloseable {
  private final Path folder = Files.createTempDirectory("offgrid-bench");
  final Path movie = file("movie.tif");
  final Path setup = file("movie.setup");
  final Path truth = file("movie.truth.csv");

  Workspace() throws IOException {}

  Path file(String name) {
    return folder.resolve(name);
  }

  /** Makes the movie, and completes its setup file from the beads if the experiment has some. */
  void prepare(Experiment experiment) {
    run(command("simulate", experiment.simulateKeys, "output=" + movie));
    if (!experiment.calibrateKeys.isEmpty()) {
      Path beads = file(experiment.hasViews() ? "movie.views.tif" : "movie.beads.tif");
      String[] files = {"input=" + beads, "setup=" + setup, "output=" + setup};
      run(command("calibrate", experiment.calibrateKeys, files));
    }
  }

  /** The words that localize the movie. */
  List<String> localize(String keys, Path table) {
    return command("localize", keys, "input=" + movie, "setup=" + setup, "output=" + table);
  }

  /** Evaluate's one row. */
  Table score(Path table, boolean unshift) {
    Path score = file("score.csv");
    String[] files = {"input=" + table, "truth=" + truth, "output=" + score};
    run(command("evaluate", "unshift=" + unshift, files));
    return CsvReader.read(score);
  }

  /** Runs a command in this process. All that it says goes to the error stream. */
  static void run(List<String> command) {
    PrintStream out = System.out;
    System.err.println("> offgrid " + String.join(" ", command));
    System.setOut(System.err);
    try {
      if (Main.run(command.toArray(new String[0])) != 0) {
        throw new IllegalStateException(command.get(0) + " failed");
      }
    } finally {
      System.setOut(out);
    }
  }

  /** The files stand apart from the other keys, since a path may hold spaces. */
  private static List<String> command(String name, String keys, String... files) {
    List<String> words = new ArrayList<>(Arrays.asList((name + " " + keys).split(" +")));
    words.addAll(Arrays.asList(files));
    return words;
  }

  @Override
  public void close() throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
    }
  }
}
