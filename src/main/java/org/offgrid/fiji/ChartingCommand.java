package org.offgrid.fiji;

import java.io.File;
import java.nio.file.Path;
import java.util.Locale;
import org.offgrid.InputException;
import org.offgrid.fiji.tables.OutputFiles;
import org.offgrid.fiji.tables.TableCommand;
import org.offgrid.measure.Charting;
import org.offgrid.measure.Strip;
import org.offgrid.measure.TrackCourses;
import org.offgrid.postprocess.Outline;
import org.offgrid.render.RingCorrelation;
import org.scijava.plugin.Parameter;

/** Postprocess's keys for a region and for charts. */
public abstract class ChartingCommand extends TableCommand {
  @Parameter(
      label = "Region (nm)",
      description =
          "Keeps the rows in x1,y1,x2,y2, or in a polygon of more corners, and tells their density and mean z.",
      style = "group:Measure",
      required = false,
      persist = false)
  private String region;

  @Parameter(
      label = "Chart",
      description = "The movie's quality, the profile across a line, or the tracks over time.",
      style = "group:Measure",
      persist = false)
  private Charting.Kind chart = Charting.Kind.NONE;

  @Parameter(
      label = "Save chart as",
      description = "A PNG file, or a CSV file of its points.",
      style = "save,group:Measure",
      required = false,
      persist = false)
  private File chartFile;

  @Parameter(
      label = "Line (nm)",
      description = "For a profile: x1,y1,x2,y2, along the structure.",
      style = "group:Measure",
      required = false,
      persist = false)
  private String line;

  @Parameter(
      label = "Line width (nm)",
      description = "How wide a strip the profile crosses.",
      min = "1",
      max = "1000000",
      style = "group:Measure")
  private double lineWidth = Strip.WIDTH;

  @Parameter(
      label = "Align tracks at",
      description = "The end of each track from which their mean counts time.",
      style = "group:Measure")
  private TrackCourses.Align align = TrackCourses.Align.START;

  @Parameter(
      label = "Only track",
      description = "The number of one track to chart. Default: the mean of all.",
      style = "group:Measure",
      required = false,
      persist = false)
  private Long trackNumber;

  @Parameter(
      label = "Blocks of frames for FRC",
      description = "Into how many blocks the movie is cut, which go to the two halves in turn.",
      min = "2",
      max = "1000000",
      style = "group:Measure")
  private int frcBlocks = RingCorrelation.BLOCKS;

  static boolean isGiven(String text) {
    return text != null && !text.trim().isEmpty();
  }

  /** Null for everywhere. */
  final Outline region() {
    return isGiven(region) ? Outline.parse("region", region) : null;
  }

  final Charting charting() {
    Charting charting = new Charting();
    charting.kind = chart;
    charting.line = isGiven(line) ? new Strip(Outline.places("line", line), lineWidth) : null;
    charting.align = align;
    charting.track = trackNumber;
    charting.frcBlocks = frcBlocks;
    if (chart == Charting.Kind.PROFILE != isGiven(line)
        || trackNumber != null && chart != Charting.Kind.TRACKS
        || chartFile != null && chart == Charting.Kind.NONE) {
      throw new InputException(
          "line goes with chart=profile, trackNumber with chart=tracks, and chartFile with any chart.");
    }
    return charting;
  }

  /** Null if none is wanted. */
  final Path reserveChart(OutputFiles files, Path table) {
    return chart == Charting.Kind.NONE
        ? null
        : files.reserve(
            "chartFile",
            plotTarget(chartFile, table, "." + chart.name().toLowerCase(Locale.ROOT) + ".png"),
            "png",
            "csv");
  }
}
