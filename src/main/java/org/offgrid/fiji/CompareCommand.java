package org.offgrid.fiji;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.offgrid.Progress;
import org.offgrid.compare.Contest;
import org.offgrid.compare.ContestCharts;
import org.offgrid.compare.ContestTable;
import org.offgrid.compare.Problem;
import org.offgrid.fiji.command.MenuOrder;
import org.offgrid.fiji.command.OffGridCommand;
import org.offgrid.fiji.display.Charts;
import org.offgrid.fiji.display.ResultsWindow;
import org.offgrid.job.SimulationFiles;
import org.offgrid.solver.SolverOptions;
import org.offgrid.table.CsvWriter;
import org.offgrid.text.AtomicFile;
import org.scijava.command.Command;
import org.scijava.plugin.Menu;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Runs the paper's experiments, and gives their table and plots. */
@Plugin(
    type = Command.class,
    menu = {
      @Menu(label = "Plugins"),
      @Menu(label = "OffGrid"),
      @Menu(label = "OffGrid Compare Solvers...", weight = MenuOrder.COMPARE)
    },
    description = "Times every solver on the paper's noiseless signals, and plots BCD against PGD.",
    headless = true)
public final class CompareCommand extends OffGridCommand {
  /** Which experiments to run. */
  public enum Operators {
    BOTH,
    TIRF,
    FOURIER
  }

  @Parameter(
      label = "Save table as",
      description =
          "The CSV to write. NAME-tirf.png and NAME-fourier.png go beside it. Default: no files, or without a display in a temporary folder.",
      style = "save",
      required = false,
      persist = false)
  private File output;

  @Parameter(
      label = "Operator",
      description = "The paper's MA-TIRF microscope, random Fourier measurements in 2D, or both.")
  private Operators operator = Operators.BOTH;

  @Parameter(label = "Signals", description = "How many to recover.", min = "1", max = "1000")
  private int signals = 10;

  @Parameter(label = "Spikes", description = "How many a signal has.", min = "1", max = "100")
  private int spikes = 50;

  @Parameter(
      label = "Repeats",
      description = "How often each run is timed. The fastest counts.",
      min = "1",
      max = "100")
  private int repeats = 3;

  @Parameter(label = "Seed", description = "The same seed gives the same signals.")
  private long seed = 1;

  @Parameter(
      label = "Tolerance",
      description = "The squared residual at which a solver stops.",
      min = "0")
  private double tolerance = 2e-8;

  @Parameter(
      label = "Block threshold",
      description = "The share of the largest gradient from which a spike is selected.",
      min = "0",
      max = "1")
  private double blockThreshold = 1e-3;

  @Parameter(
      label = "Epsilon (atom widths)",
      description = "Spikes closer than this merge. With 0 it is taken from the data.",
      min = "0",
      max = "100")
  private double epsilon;

  @Override
  protected void execute(Progress progress) {
    Path csv = output != null || hasDisplay() ? pathOf(output) : temporaryTable();
    Map<Operators, Contest> experiments = experiments();
    if (csv != null) {
      // Refuses a file that cannot be written before the work, not after it.
      AtomicFile.create(csv).close();
      experiments.keySet().forEach(kind -> AtomicFile.create(plots(csv, kind)).close());
    }
    List<Contest> comparisons = new ArrayList<>(experiments.values());
    if (!Contest.run(comparisons, repeats, progress)) {
      return;
    }
    ContestTable figures = new ContestTable(comparisons);
    if (csv != null) {
      CsvWriter.write(figures.table, csv);
      progress.inform("Table: " + csv);
      experiments.forEach(
          (kind, comparison) -> {
            Charts.save(ContestCharts.of(comparison), plots(csv, kind));
            progress.inform("Plots: " + plots(csv, kind));
          });
    }
    if (!hasDisplay()) {
      report(figures.toString());
    }
    if (!isInShell()) {
      ResultsWindow.showKeepingLast(figures.table);
    }
    if (hasDisplay()) {
      comparisons.forEach(comparison -> Charts.show(ContestCharts.of(comparison)));
    }
  }

  @Override
  protected String helpPage() {
    return "method.md";
  }

  private Map<Operators, Contest> experiments() {
    Map<Operators, Contest> experiments = new EnumMap<>(Operators.class);
    if (operator != Operators.FOURIER) {
      experiments.put(Operators.TIRF, comparison(Problem.tirf(signals, spikes, seed)));
    }
    if (operator != Operators.TIRF) {
      experiments.put(Operators.FOURIER, comparison(Problem.fourier(signals, spikes, seed)));
    }
    return experiments;
  }

  private Contest comparison(Problem problem) {
    SolverOptions options =
        SolverOptions.DEFAULTS.withBlockThreshold(blockThreshold).withSeed(seed);
    return new Contest(problem, options, epsilon, tolerance);
  }

  private static Path temporaryTable() {
    return SimulationFiles.temporary("compare").stack.resolveSibling("compare.csv");
  }

  private static Path plots(Path csv, Operators kind) {
    String stem = csv.getFileName().toString().replaceFirst("(?i)\\.csv$", "");
    return csv.resolveSibling(stem + "-" + kind.name().toLowerCase(Locale.ROOT) + ".png");
  }
}
