package org.offgrid.fiji;

import java.io.File;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.fiji.command.FitCommand;
import org.offgrid.fiji.command.MenuOrder;
import org.offgrid.job.Batch;
import org.offgrid.job.BatchSummary;
import org.offgrid.job.DepthMapOptions;
import org.scijava.command.Command;
import org.scijava.plugin.Menu;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Localizes every stack in a folder, or one movie in parts. */
@Plugin(
    type = Command.class,
    menu = {
      @Menu(label = "Plugins"),
      @Menu(label = "OffGrid"),
      @Menu(label = "OffGrid Batch...", weight = MenuOrder.BATCH)
    },
    description = "Localizes or maps every stack in a folder. A rerun does only what is missing.",
    headless = true)
public final class BatchCommand extends FitCommand {
  @Parameter(
      label = "Folder of stacks",
      description = "The folder with the stacks, or one movie.",
      style = "directory")
  private File input;

  @Parameter(
      label = "Folder for tables",
      description = "Gets one CSV for each stack, and summary.csv. It is made if need be.",
      style = "directory",
      persist = false)
  private File output;

  @Parameter(
      label = "File names like",
      description = "Takes only names that match, such as cell*.tif. Default: every stack.",
      required = false)
  private String pattern;

  @Parameter(
      label = "Job",
      description = "localize makes tables of points, and depthmap maps of a continuous sample.",
      choices = {"localize", "depthmap"})
  private String job = "localize";

  @Parameter(
      label = "Background",
      description = DepthMapOptions.BACKGROUND,
      style = "group:Depth map",
      required = false,
      persist = false)
  private String background;

  @Parameter(
      label = "Blank stack",
      description = DepthMapOptions.BLANK,
      style = "group:Depth map",
      required = false,
      persist = false)
  private File blank;

  @Parameter(
      label = "Smoothing (nm)",
      description = DepthMapOptions.SMOOTHING,
      style = "group:Depth map",
      required = false,
      persist = false)
  private Double smoothing;

  @Parameter(
      label = "Parts",
      description = "Cuts the work into this many parts: a folder by files, a movie by frames.",
      style = "group:Cluster",
      min = "1",
      max = "100000",
      persist = false)
  private int parts = 1;

  @Parameter(
      label = "Only part",
      description =
          "Does this part alone, from 1. Default: does what is missing and joins the parts.",
      style = "group:Cluster",
      min = "1",
      persist = false,
      required = false)
  private Integer part;

  @Parameter(
      label = "Dry run",
      description = "Checks the keys and the stacks, tells what is to do, and writes nothing.",
      style = "group:Cluster",
      persist = false)
  private boolean dryRun;

  @Override
  protected void execute(Progress progress) {
    String wildcard = pattern == null || pattern.isEmpty() ? null : pattern;
    Batch batch = new Batch(input.toPath(), wildcard, setup(), output.toPath(), parts);
    if (job.equals("depthmap")) {
      batch.mapping(new DepthMapOptions(background, pathOf(blank), smoothing));
    } else if (background != null && !background.isEmpty() || blank != null || smoothing != null) {
      throw new InputException("background, blank and smoothing need job=depthmap.");
    }
    BatchSummary summary;
    if (dryRun) {
      summary = batch.plan(progress);
    } else {
      summary = part == null ? batch.run(progress) : batch.runPart(part, progress);
    }
    if (summary.hasFailures()) {
      markFailed("Batch: " + summary + ".");
    } else {
      report("Batch: " + summary + ".");
    }
  }
}
