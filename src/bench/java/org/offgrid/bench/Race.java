package org.offgrid.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.offgrid.bench.PeakFitDriver.Tuning;
import org.offgrid.localize.Setup;
import org.offgrid.localize.SetupFile;
import org.offgrid.math.Quantiles;

/**
 * Times Localize beside Peak Fit, as whole processes in turns, and prints a Markdown table. Run it
 * from the project's root, on an idle machine. Arguments: {@code [RACE ...] [turns=3] [scale=1]
 * [against=LAUNCHER]}. The scale multiplies the number of frames, and another build's launcher
 * takes the place of Peak Fit. The races that Peak Fit cannot run need one.
 */
public final class Race {
  /** How OffGrid's process is started. */
  private enum Start {
    FIJI_OPTIONS,
    LAUNCHER
  }

  private static final List<Race> ALL =
      Arrays.asList(
          new Race("fiji-wave", Experiments.WAVE, 4200, Start.FIJI_OPTIONS, Tuning.BEST_SPARSE),
          new Race("fiji-sparse", Experiments.SPARSE, 24000, Start.FIJI_OPTIONS, Tuning.DEFAULTS),
          new Race("wave", Experiments.WAVE, 4200, Start.LAUNCHER, Tuning.BEST_SPARSE),
          new Race("sparse", Experiments.SPARSE, 4000, Start.LAUNCHER, Tuning.BEST_SPARSE),
          new Race("dense", Experiments.DENSE, 800, Start.LAUNCHER, Tuning.BEST_DENSE),
          ofBuilds("sparse-long", Experiments.SPARSE, 24000),
          ofBuilds("wide", Experiments.SPARSE.with("width", "2048").with("spots", "2000"), 60),
          ofBuilds("angles", Experiments.named("angles-dense"), 4000),
          ofBuilds("astig", Experiments.named("astig"), 3600),
          ofBuilds("cell", Experiments.named("cell").localize("emitters=moving"), 480),
          ofBuilds("bursts", Experiments.named("bursts"), 2000));

  private static final Path OUR_LAUNCHER = Paths.get("scripts", "offgrid");
  private static final String JAVA =
      Paths.get(System.getProperty("java.home"), "bin", "java").toString();

  private final String name;
  private final Experiment experiment;
  private final int fullFrames;
  private final Start start;

  /** Null if Peak Fit takes no part. */
  private final Tuning tuning;

  private Race(String name, Experiment experiment, int fullFrames, Start start, Tuning tuning) {
    this.name = name;
    this.experiment = experiment;
    this.fullFrames = fullFrames;
    this.start = start;
    this.tuning = tuning;
  }

  private static Race ofBuilds(String name, Experiment experiment, int fullFrames) {
    return new Race(name, experiment, fullFrames, Start.LAUNCHER, null);
  }

  public static void main(String[] words) throws IOException, InterruptedException {
    List<String> names = ALL.stream().map(race -> race.name).collect(Collectors.toList());
    Arguments arguments = new Arguments(words, names, "turns", "scale", "against");
    int turns = Integer.parseInt(arguments.get("turns", "3"));
    double scale = Double.parseDouble(arguments.get("scale", "1"));
    System.out.println(
        "| Race | Frames | Against | Times as fast | Seconds: OffGrid, the other"
            + " | Efficiency: OffGrid, the other |\n|---|---|---|---|---|---|");
    for (Race race : ALL) {
      String other = arguments.get("against", null);
      if (arguments.chooses(race.name) && (race.tuning != null || other != null)) {
        race.run(turns, scale, other);
      }
    }
  }

  private void run(int turns, double scale, String otherLauncher)
      throws IOException, InterruptedException {
    long frames = Math.max(1, Math.round(scale * fullFrames));
    try (Workspace work = new Workspace()) {
      work.prepare(experiment.with("frames", Long.toString(frames)));
      Path ourTable = work.file("ours.csv");
      Path otherTable = work.file("other.csv");
      List<String> ours = offGrid(OUR_LAUNCHER, work, ourTable);
      List<String> other =
          otherLauncher == null
              ? peakFit(work, otherTable)
              : offGrid(Paths.get(otherLauncher), work, otherTable);
      double[] ourSeconds = new double[turns];
      double[] otherSeconds = new double[turns];
      for (int turn = 0; turn < turns; turn++) {
        otherSeconds[turn] = seconds(other, work);
        ourSeconds[turn] = seconds(ours, work);
      }
      System.out.printf(
          Locale.ROOT,
          "| `%s` | %,d | %s | %.1f | %.1f, %.1f | %.1f, %.1f |%n",
          name,
          frames,
          otherLauncher == null ? peakFitLabel() : otherLauncher,
          Quantiles.of(turns, turn -> otherSeconds[turn] / ourSeconds[turn]).median(),
          Quantiles.of(ourSeconds).median(),
          Quantiles.of(otherSeconds).median(),
          work.score(ourTable, false).column("efficiency").get(0),
          work.score(otherTable, false).column("efficiency").get(0));
    }
  }

  private String peakFitLabel() {
    return tuning == Tuning.DEFAULTS ? "Peak Fit's defaults" : "Peak Fit at its most accurate";
  }

  private List<String> offGrid(Path launcher, Workspace work, Path table)
      throws IOException, InterruptedException {

    List<String> command = new ArrayList<>();
    if (start == Start.LAUNCHER) {
      command.add(launcher.toString());
    } else {
      Path jar = launcher.toRealPath().resolveSibling("../target/launcher/offgrid.jar");
      command.addAll(java(jar.toString(), "org.offgrid.cli.Main"));
    }
    // This also builds the launcher's jar, which must not be timed. An older build gets only the
    // keys that it knows.
    seconds(Arrays.asList(launcher.toString(), "help", "localize"), work);
    List<String> help = Files.readAllLines(work.file("log.txt"));
    Predicate<String> isKnown =
        line ->
            line.equals("localize")
                || help.stream()
                    .anyMatch(entry -> entry.matches("  " + line.split("\\W", 2)[0] + "\\b.*"));
    Path setup = work.file(table.getFileName() + ".given.setup");
    Files.write(
        setup,
        Files.readAllLines(work.setup).stream().filter(isKnown).collect(Collectors.toList()));
    work.localize(experiment.localizeKeys, table).stream()
        .filter(isKnown)
        .map(word -> word.startsWith("setup=") ? "setup=" + setup : word)
        .forEach(command::add);
    return command;
  }

  private List<String> peakFit(Workspace work, Path table) {
    Setup setup = SetupFile.read(work.setup);
    List<String> command =
        java(System.getProperty("java.class.path"), PeakFitDriver.class.getName());
    command.add(work.movie.toString());
    command.add(table.toString());
    command.add(tuning.name());
    command.add(Double.toString(setup.pixelSize().getAsDouble()));
    command.add(Double.toString(setup.psfSigma().orElseGet(() -> nearestSigma(work))));
    command.add(Double.toString(setup.cameraOffset().getAsDouble()));
    command.add(Double.toString(setup.photonsPerAdu().getAsDouble()));
    return command;
  }

  /** Peak Fit must be told a Gaussian's width, so it gets OffGrid's estimate, outside its time. */
  private static double nearestSigma(Workspace work) {
    Workspace.run(work.localize("psf=gaussian lastFrame=1", work.file("sigma.csv")));
    return SetupFile.read(work.file("sigma.csv.setup")).psfSigma().getAsDouble();
  }

  /** With only the options that Fiji gives Java. */
  private static List<String> java(String classPath, String mainClass) {
    String exports = "--add-exports=java.base/jdk.internal.module=ALL-UNNAMED";
    return new ArrayList<>(
        Arrays.asList(JAVA, "-Djava.awt.headless=true", exports, "-cp", classPath, mainClass));
  }

  private static double seconds(List<String> command, Workspace work)
      throws IOException, InterruptedException {
    Path log = work.file("log.txt");
    ProcessBuilder process =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile());
    long begun = System.nanoTime();
    if (process.start().waitFor() != 0) {
      Files.copy(log, System.err);
      throw new IllegalStateException(String.join(" ", command) + " failed");
    }
    return (System.nanoTime() - begun) / 1e9;
  }
}
