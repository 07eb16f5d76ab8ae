package org.offgrid.fiji;

import java.io.File;
import java.nio.file.Path;
import java.util.Optional;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.fiji.command.MenuOrder;
import org.offgrid.fiji.display.ResultsWindow;
import org.offgrid.fiji.tables.OutputFiles;
import org.offgrid.fiji.tables.TableCommand;
import org.offgrid.postprocess.Postprocessing;
import org.offgrid.postprocess.Postprocessing.DriftSource;
import org.offgrid.postprocess.drift.Drift;
import org.offgrid.table.Spots;
import org.offgrid.text.Names;
import org.scijava.command.Command;
import org.scijava.plugin.Menu;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Filters a table, corrects its drift and merges its repeats, in that order. */
@Plugin(
    type = Command.class,
    menu = {
      @Menu(label = "Plugins"),
      @Menu(label = "OffGrid"),
      @Menu(label = "OffGrid Postprocess...", weight = MenuOrder.POSTPROCESS)
    },
    description = "Filters a table, corrects its drift and merges the repeats of each molecule.",
    headless = true)
public final class PostprocessCommand extends TableCommand {
  /** A table that is saved and longer than this is not also copied into the Results table. */
  private static final int MOST_ROWS_SHOWN = 1_000_000;

  @Parameter(
      label = "Table",
      description =
          "A CSV or HDF5 file of localizations. The shell needs one. Default: the Results table.",
      required = false,
      persist = false)
  private File input;

  @Parameter(
      label = "Save table as",
      description = "The CSV file to write. Default in the shell: NAME.post.csv beside the input.",
      style = "save",
      required = false,
      persist = false)
  private File output;

  @Parameter(
      label = "Keep rows with",
      description =
          "A condition on any columns, such as intensity > 500 & 0 < z < 300. Default: all rows.",
      required = false)
  private String filter;

  @Parameter(
      label = "Correct drift",
      description = "Whether to measure the drift in x, y and z, and subtract it.")
  private boolean drift;

  @Parameter(
      label = "Merge repeats",
      description = "Whether to merge the rows of one molecule in consecutive frames.")
  private boolean merge;

  @Parameter(
      label = "Allow replacing the input",
      description = "Whether output may be the input file.",
      persist = false)
  private boolean overwrite;

  @Parameter(
      label = "Measure drift on",
      description =
          "The localizations themselves, or fiducials: emitters seen in 60% of the frames.",
      style = "group:Drift")
  private DriftSource driftFrom = DriftSource.LOCALIZATIONS;

  @Parameter(
      label = "Fiducial step (nm)",
      description = "How far a fiducial may move from one frame to the next.",
      min = "1",
      max = "100000",
      style = "group:Drift")
  private double fiducialStep = Postprocessing.FIDUCIAL_STEP;

  @Parameter(
      label = "Save plot as",
      description =
          "A PNG file of the drift. Default without a display: NAME.drift.png beside the output.",
      style = "save,group:Drift",
      required = false,
      persist = false)
  private File plot;

  @Parameter(
      label = "Save drift as",
      description = "A CSV file with the drift of each frame.",
      style = "save,group:Drift",
      required = false,
      persist = false)
  private File curve;

  @Parameter(
      label = "Lateral distance (nm)",
      description =
          "How far apart repeats may be. Default: four standard errors, or 50 without uncertainties.",
      min = "0.001",
      max = "100000",
      style = "group:Merging",
      required = false)
  private Double mergeDistance;

  @Parameter(
      label = "Axial distance (nm)",
      description = "The same in z. Default: four standard errors, or 150 without uncertainties.",
      min = "0.001",
      style = "group:Merging",
      required = false)
  private Double mergeDepth;

  @Parameter(
      label = "Dark frames",
      description = "For how many frames a molecule may be off between repeats.",
      min = "0",
      max = "1000",
      style = "group:Merging")
  private int mergeGap;

  @Parameter(
      label = "Keep merged rows with",
      description =
          "A condition that applies after merging, such as detections < 20. Default: all rows.",
      style = "group:Merging",
      required = false)
  private String keepMerged;

  @Override
  protected void process(OutputFiles files, Progress progress) {
    if (!overwrite) {
      files.protect(input);
    }
    Path table = files.reserve("output", target(output, input, ".post.csv"), "csv", "txt");
    files.protect(input);
    Path plotFile =
        drift ? files.reserve("plot", plotTarget(plot, table, ".drift.png"), "png") : null;
    Path curveFile = files.reserveTable("curve", curve);
    if (!drift && (plot != null || curve != null)) {
      throw new InputException("plot and curve show the drift, so they need drift=true.");
    }
    Spots spots = read(input, progress);
    int before = spots.size();
    Optional<Drift> measured = steps().apply(spots, progress);
    if (measured.isPresent()) {
      files.write(plotFile, measured.get().chart());
      files.write(curveFile, measured.get().table(), progress);
    }
    files.write(table, spots.table(), progress);
    files.commit(progress);
    measured.ifPresent(found -> report(found.toString()));
    report(Names.count(before, "row") + " became " + spots.size() + ".");
    measured.ifPresent(found -> show(found.chart()));
    if (isInShell()) {
      return;
    }
    if (table == null || spots.size() <= MOST_ROWS_SHOWN || isWindow(input)) {
      ResultsWindow.showKeepingLast(spots.table());
      if (table != null) {
        ResultsWindow.markKeptElsewhere();
      }
    } else {
      progress.warn("The table is too long to show, so the Results table was left as it was.");
    }
  }

  private Postprocessing steps() {
    Postprocessing steps = new Postprocessing(filter, drift ? driftFrom : null, merge);
    steps.fiducialStep = fiducialStep;
    steps.mergeDistance = orNaN(mergeDistance);
    steps.mergeDepth = orNaN(mergeDepth);
    steps.mergeGap = mergeGap;
    steps.keepMerged = keepMerged;
    return steps;
  }
}
