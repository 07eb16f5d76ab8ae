package org.offgrid.fiji;

import java.io.File;
import java.nio.file.Path;
import java.util.Collections;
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

  @Parameter(
      label = "Subfolders too",
      description = "Whether their stacks are taken, into like subfolders of the output.",
      persist = false)
  private boolean subfolders;

  @Parameter(
      label = "Postprocess each with",
      description = "Postprocess's keys, such as drift=true merge=true. Writes NAME.post.csv.",
      style = "group:Then",
      required = false,
      persist = false)
  private String postprocess;

  @Parameter(
      label = "Render each with",
      description = "Render's keys, such as pixelSize=10. Writes NAME.render.tif.",
      style = "group:Then",
      required = false,
      persist = false)
  private String render;

  @Override
  protected void execute(Progress progress) {
    String wildcard = pattern == null || pattern.isEmpty() ? null : pattern;
    TableSequel sequel = new TableSequel(postprocess, render);
    if (sequel.hasSteps() && job.equals("depthmap")) {
      throw new InputException("postprocess and render need job=localize.");
    }
    BatchSummary all = null;
    for (Path folder :
        subfolders
            ? Batch.folders(input.toPath(), wildcard, output.toPath())
            : Collections.singletonList(input.toPath())) {
      Path tables = output.toPath().resolve(input.toPath().relativize(folder));
      BatchSummary summary = run(new Batch(folder, wildcard, setup(), tables, parts), progress);
      if (!dryRun && part == null) {
        summary.tables.forEach(
            table ->
                sequel.apply(tables.resolve(table), progress).ifPresent(summary.failures::add));
      }
      if (all == null) {
        all = summary;
      } else {
        all.include(summary);
      }
    }
    if (all.failures.isEmpty()) {
      report("Batch: " + all + ".");
    } else {
      markFailed("Batch: " + all + ".\n" + String.join("\n", all.failures));
    }
  }

  private BatchSummary run(Batch batch, Progress progress) {
    if (job.equals("depthmap")) {
      batch.mapping(new DepthMapOptions(background, pathOf(blank), smoothing));
    } else if (background != null && !background.isEmpty() || blank != null || smoothing != null) {
      throw new InputException("background, blank and smoothing need job=depthmap.");
    }
    return dryRun
        ? batch.plan(progress)
        : part == null ? batch.run(progress) : batch.runPart(part, progress);
  }
}
