package org.offgrid.fiji.explore;

import ij.ImagePlus;
import ij.measure.ResultsTable;
import ij.plugin.frame.Recorder;
import java.awt.geom.Rectangle2D;
import java.io.File;
import java.nio.file.Path;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.fiji.command.Widgets;
import org.offgrid.fiji.display.ResultsWindow;
import org.offgrid.fiji.tables.OutputFiles;
import org.offgrid.fiji.tables.Pictures;
import org.offgrid.measure.Charting;
import org.offgrid.measure.Strip;
import org.offgrid.measure.TrackCourses;
import org.offgrid.postprocess.NearestRows;
import org.offgrid.postprocess.Outline;
import org.offgrid.postprocess.Postprocessing;
import org.offgrid.render.Bounds;
import org.offgrid.render.ColourScale;
import org.offgrid.render.Picture;
import org.offgrid.render.Renderer;
import org.offgrid.render.RingCorrelation;
import org.offgrid.render.View;
import org.offgrid.table.Spots;
import org.offgrid.text.Numbers;

/** Makes what leaves the window with Postprocess's and Render's code, and records their calls. */
final class Exports {
  /** Along the longer side of a picture. */
  private static final double PIXELS = 1500;

  private static final String ALL_ROWS = "offgrid-all-rows.csv";

  private final Shown all;
  final Origin origin;

  /** The Recorder that has the line which sets the whole Results table aside. */
  private Recorder hasAllRows;

  /** The Results table that this window made last. */
  private ResultsTable lastResults;

  Exports(Shown all, Origin origin) {
    this.all = all;
    this.origin = origin;
  }

  /** Writes a CSV file, or for null fills the Results table. */
  void table(Postprocessing steps, File output, Progress progress) {
    try (OutputFiles files = new OutputFiles()) {
      files.protect(origin.file());
      Path target = files.reserveTable("the table", output);
      Spots result = Shown.process(all.spots.copy(), steps, progress);
      files.write(target, result.table(), progress);
      files.commit(progress);
      if (output == null) {
        if (ResultsTable.getResultsTable() == lastResults) {
          // One try after another must not leave a window each.
          ResultsWindow.markKeptElsewhere();
        }
        ResultsWindow.show(result.table());
        lastResults = ResultsTable.getResultsTable();
        progress.inform("The Results table has " + Widgets.rows(result.size()) + ".");
      }
    }
    postprocessCall(steps).with("output", output).record();
  }

  /** Writes the charts on view. */
  void chart(Request request, File output, Progress progress) {
    Charting charting = request.charting;
    if (charting.kind == Charting.Kind.NONE) {
      throw new InputException(
          "No chart is on view. Choose one of the tabs Quality, Profile and Tracks, or a track.");
    }
    try (OutputFiles files = new OutputFiles()) {
      files.protect(origin.file());
      Path target = files.reserve("the chart", output.toPath(), "png", "csv");
      request.steps.tracks = charting.kind == Charting.Kind.TRACKS;
      files.write(
          target,
          charting.of(
              Shown.process(all.spots.copy(), request.steps, progress), request.steps, progress),
          progress);
      files.commit(progress);
    }
    MacroCall call =
        postprocessCall(request.steps)
            .with("chart", charting.kind, null)
            .with("tracknumber", charting.track)
            .with("align", charting.align, TrackCourses.Align.START)
            .with("frcblocks", charting.frcBlocks, RingCorrelation.BLOCKS);
    if (charting.line != null) {
      call.with("line", Outline.spell(charting.line.ends))
          .with("linewidth", charting.line.width, Strip.WIDTH);
    }
    call.with("chartfile", output).record();
  }

  /** Draws the area on view into a file, or for null into a new image. */
  void picture(Request request, File output, Progress progress) {
    Postprocessing steps = request.steps;
    Rectangle2D area = request.area;
    ImagePlus image;
    double pixelSize = Numbers.round(Math.max(area.getWidth(), area.getHeight()) / PIXELS, 2);
    double[] edges = {
      Math.floor(area.getMinX()),
      Math.ceil(area.getMaxX()),
      Math.floor(area.getMinY()),
      Math.ceil(area.getMaxY())
    };
    try (OutputFiles files = new OutputFiles()) {
      Path target =
          files.reserve(
              "the picture", output == null ? null : output.toPath(), "png", "tif", "tiff");
      Renderer renderer =
          new Renderer(
              Shown.process(all.spots.copy(), steps, progress),
              View.TOP,
              new Bounds(0, edges[0], edges[1]),
              new Bounds(1, edges[2], edges[3]),
              new Bounds(2, null, null));
      request.look.applyTo(renderer, request.colours);
      boolean asPng = Pictures.isPng(target);
      Picture picture = renderer.enlarge(true).render(pixelSize, progress);
      image = Pictures.image(origin.name, picture, asPng, Picture.GAMMA, true);
      files.write(target, file -> Pictures.write(image, asPng, file));
      files.commit(progress);
    }
    MacroCall call = renderCall(steps).with("pixelsize", pixelSize).with("enlarge", true);
    call.with("xmin", edges[0])
        .with("xmax", edges[1])
        .with("ymin", edges[2])
        .with("ymax", edges[3]);
    request.look.describe(call, request.colours).with("output", output).record();
    // Only now, since ImageJ records that the new image is selected.
    if (output == null) {
      image.show();
    }
  }

  private MacroCall postprocessCall(Postprocessing steps) {
    return describe(steps, onSource("Postprocess"));
  }

  static MacroCall describe(Postprocessing steps, MacroCall call) {
    return call.with("filter", steps.filter)
        .with("drift", steps.driftFrom != null)
        .with(
            "driftfrom",
            steps.driftFrom == Postprocessing.DriftSource.FIDUCIALS ? "fiducials" : null)
        .with("fiducialstep", steps.fiducialStep, Postprocessing.FIDUCIAL_STEP)
        .with("fiducialat", Outline.spell(steps.fiducialAt))
        .with("merge", steps.merge)
        .with("mergedistance", steps.mergeDistance, Double.NaN)
        .with("mergedepth", steps.mergeDepth, Double.NaN)
        .with("mergegap", steps.mergeGap, 0)
        .with("trackcondition", steps.trackCondition)
        .with("surface", steps.surface == null ? null : steps.surface.file)
        .with("nearest", steps.nearest, NearestRows.NONE)
        .with("keeplast", steps.keepLast)
        .with("region", steps.region);
  }

  /** Render filters by itself. Other steps go through Postprocess and the Results table. */
  private MacroCall renderCall(Postprocessing steps) {
    if (!steps.changesRows() && steps.region == null) {
      return onSource("Render").with("filter", steps.filter);
    }
    postprocessCall(steps).record();
    return new MacroCall("Render");
  }

  /**
   * A call that reads all the rows. Postprocess replaces the Results table, so a macro first sets
   * that aside: a later call may well have a looser filter.
   */
  private MacroCall onSource(String command) {
    if (origin.file() != null) {
      return origin.describe(new MacroCall(command));
    }
    if (hasAllRows != Recorder.getInstance()) {
      hasAllRows = Recorder.getInstance();
      origin.describe(new MacroCall("Postprocess")).withTemporaryFile("output", ALL_ROWS).record();
    }
    return new MacroCall(command).withTemporaryFile("input", ALL_ROWS);
  }

  /** What the window showed when a button was pressed. */
  static final class Request {
    final Postprocessing steps;
    final Charting charting;
    final Look look;

    /** Null for gray. */
    final ColourScale colours;

    /** In nm. */
    final Rectangle2D area;

    Request(
        Postprocessing steps, Charting charting, Look look, ColourScale colours, Rectangle2D area) {
      this.steps = steps;
      this.charting = charting;
      this.look = look;
      this.colours = colours;
      this.area = area;
    }
  }
}
