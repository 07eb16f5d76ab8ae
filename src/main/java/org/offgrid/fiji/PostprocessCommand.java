package org.offgrid.fiji;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.fiji.command.MenuOrder;
import org.offgrid.fiji.display.ResultsWindow;
import org.offgrid.fiji.tables.OutputFiles;
import org.offgrid.io.ImageSource;
import org.offgrid.localize.SetupFile;
import org.offgrid.measure.Charting;
import org.offgrid.measure.Report;
import org.offgrid.postprocess.NearestRows;
import org.offgrid.postprocess.Outline;
import org.offgrid.postprocess.Postprocessing;
import org.offgrid.postprocess.Postprocessing.DriftSource;
import org.offgrid.postprocess.Surface;
import org.offgrid.postprocess.TrackMateFile;
import org.offgrid.postprocess.drift.Drift;
import org.offgrid.table.Spots;
import org.offgrid.table.ThunderStormTable;
import org.offgrid.text.Names;
import org.scijava.command.Command;
import org.scijava.plugin.Menu;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/**
 * Filters a table, corrects its drift, measures its tracks and merges its repeats, in that order.
 */
@Plugin(
    type = Command.class,
    menu = {
      @Menu(label = "Plugins"),
      @Menu(label = "OffGrid"),
      @Menu(label = "OffGrid Postprocess...", weight = MenuOrder.POSTPROCESS)
    },
    description = "Filters a table, corrects its drift, measures its tracks and merges repeats.",
    headless = true)
public final class PostprocessCommand extends ChartingCommand {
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
      description =
          "A CSV file, or an XML file for TrackMate. Default in the shell: NAME.post.csv beside the input.",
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
      label = "Save for ThunderSTORM",
      description =
          "Whether the file gets only columns of numbers, and one named uncertainty, so that ThunderSTORM imports every row.",
      persist = false)
  private boolean thunderstorm;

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
      label = "Only the fiducials at (nm)",
      description = "x,y of each fiducial to follow, in any frame. Default: all.",
      style = "group:Drift",
      required = false,
      persist = false)
  private String fiducialAt;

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

  @Parameter(
      label = "Save tracks as",
      description =
          "A CSV file with a row for each track. A table with no track column is linked first.",
      style = "save,group:Tracks",
      required = false,
      persist = false)
  private File tracks;

  @Parameter(
      label = "Keep tracks with",
      description =
          "A condition on the columns of that file, such as detections > 10 & z_lowest < 50. Default: all tracks.",
      style = "group:Tracks",
      required = false)
  private String trackCondition;

  @Parameter(
      label = "Frame time (s)",
      description = "Default: from the table's times. Without any, time counts in frames.",
      min = "0.000000001",
      max = "10000000",
      style = "group:Tracks",
      required = false,
      persist = false)
  private Double frameTime;

  @Parameter(
      label = "Movie for TrackMate",
      description = "The TIFF that TrackMate opens under the tracks of an XML file. Default: none.",
      style = "group:Tracks",
      required = false,
      persist = false)
  private File movie;

  @Parameter(
      label = "Surface",
      description = "A map from Depth Map. Each row gets z_above, its height over that map.",
      style = "group:Colours",
      required = false,
      persist = false)
  private File surface;

  @Parameter(
      label = "Nearest row of another colour",
      description =
          "Adds distance_xy and distance_z, to the nearest in the same frame or in the whole movie.",
      style = "group:Colours",
      persist = false)
  private NearestRows nearest = NearestRows.NONE;

  @Parameter(
      label = "Then keep rows with",
      description =
          "A condition that applies after all steps, such as distance_xy < 50. Default: all rows.",
      style = "group:Colours",
      required = false,
      persist = false)
  private String keepLast;

  @Override
  protected void process(OutputFiles files, Progress progress) {
    if (!overwrite) {
      files.protect(input);
    }
    Path table = files.reserve("output", target(output, input, ".post.csv"), "csv", "txt", "xml");
    boolean isXml = table != null && table.toString().toLowerCase(Locale.ROOT).endsWith(".xml");
    files.protect(input);
    Path plotFile =
        drift ? files.reserve("plot", plotTarget(plot, table, ".drift.png"), "png") : null;
    Path curveFile = files.reserveTable("curve", curve);
    Path trackFile = files.reserveTable("tracks", tracks);
    if (movie != null && !isXml) {
      throw new InputException("movie is for TrackMate, so it needs an output that ends in .xml.");
    }
    if (!drift && (plot != null || curve != null)) {
      throw new InputException("plot and curve show the drift, so they need drift=true.");
    }
    Charting charting = charting();
    Path chartTarget = reserveChart(files, table);
    Postprocessing steps = steps();
    steps.tracks |= charting.kind == Charting.Kind.TRACKS;
    Spots spots = read(input, progress);
    int before = spots.size();
    Optional<Drift> measured = steps.apply(spots, progress);
    Report charts = charting.of(spots, steps, progress);
    files.write(chartTarget, charts, progress);
    files.write(trackFile, steps.trackTable, progress);
    if (measured.isPresent()) {
      files.write(plotFile, measured.get().chart());
      files.write(curveFile, measured.get().table(), progress);
    }
    if (isXml) {
      TrackMateFile xml = new TrackMateFile(spots, pixelOfCamera(progress), steps.frameTime);
      files.write(table, file -> xml.write(file, pathOf(movie), progress));
    } else {
      files.write(
          table, thunderstorm ? ThunderStormTable.of(spots, progress) : spots.table(), progress);
    }
    files.commit(progress);
    measured.ifPresent(found -> report(found.toString()));
    report(Names.count(before, "row") + " became " + spots.size() + ".");
    measured.ifPresent(found -> show(found.chart()));
    charts.findings.forEach(this::report);
    charts.charts.forEach(this::show);
    if (!isInShell()) {
      showTables(spots, steps, table, progress);
    }
  }

  private void showTables(Spots spots, Postprocessing steps, Path table, Progress progress) {
    if (steps.trackTable != null && hasDisplay() && steps.trackTable.size() <= MOST_ROWS_SHOWN) {
      ResultsWindow.showTitled(steps.trackTable, "OffGrid tracks");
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
    steps.fiducialAt =
        isGiven(fiducialAt) ? Outline.places("fiducialAt", fiducialAt) : new double[0];
    steps.region = region();
    steps.mergeDistance = orNaN(mergeDistance);
    steps.mergeDepth = orNaN(mergeDepth);
    steps.mergeGap = mergeGap;
    steps.keepMerged = keepMerged;
    steps.surface = surface == null ? null : new Surface(surface.toPath());
    steps.nearest = nearest;
    steps.keepLast = keepLast;
    steps.tracks = tracks != null;
    steps.trackCondition = trackCondition;
    steps.frameTime = orNaN(frameTime);
    return steps;
  }

  /**
   * In nm: as given, or from the setup file of the run that made the table, or from the movie. Else
   * 0.
   */
  private double pixelOfCamera(Progress progress) {
    if (cameraPixel != null) {
      return cameraPixel;
    }
    Path setup = input == null ? null : SetupFile.beside(input.toPath());
    OptionalDouble pixel =
        setup != null && Files.isRegularFile(setup)
            ? SetupFile.read(setup).pixelSize()
            : OptionalDouble.empty();
    if (!pixel.isPresent() && movie != null) {
      try (ImageSource image = ImageSource.open(movie.toPath())) {
        pixel = image.pixelSize();
      }
    }
    if (!pixel.isPresent()) {
      progress.warn(
          "TrackMate's x and y are half a pixel less than OffGrid's. To correct that, give the pixel's size in nm as cameraPixel.");
    }
    return pixel.orElse(0);
  }
}
