package org.offgrid.fiji;

import ij.ImagePlus;
import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.offgrid.Progress;
import org.offgrid.fiji.command.CommandDialog;
import org.offgrid.fiji.command.FitCommand;
import org.offgrid.fiji.command.ImageInput;
import org.offgrid.fiji.command.MenuOrder;
import org.offgrid.fiji.display.ResultsWindow;
import org.offgrid.fiji.display.SelectedRegion;
import org.offgrid.fiji.display.SpotMarks;
import org.offgrid.fiji.display.SpotOverlay;
import org.offgrid.io.ImageSource;
import org.offgrid.localize.Setup;
import org.offgrid.movie.Region;
import org.offgrid.run.Summary;
import org.offgrid.store.FileRun;
import org.offgrid.table.Localization;
import org.scijava.command.Command;
import org.scijava.plugin.Menu;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Localizes one stack into the Results table, an overlay and a CSV file. */
@Plugin(
    type = Command.class,
    menu = {
      @Menu(label = "Plugins"),
      @Menu(label = "OffGrid"),
      @Menu(label = "OffGrid Localize...", weight = MenuOrder.LOCALIZE)
    },
    description = "Finds the emitters of a stack, in 3D or 2D, and writes their table.",
    headless = true)
public final class LocalizeCommand extends FitCommand {
  /** The active image, unless a script gives another. */
  @Parameter(required = false, persist = false)
  private ImagePlus image;

  // A path must reach our own reader: Fiji would open it whole, and take a cut file for a short
  // one.
  @Parameter(
      label = "Stack",
      description =
          "An image file. In Fiji, also an open image's title. Default: the active image.",
      required = false,
      persist = false)
  private Object input;

  @Parameter(
      label = "Save table as",
      description = "The CSV file to write. The values used go beside it, in a .setup file.",
      style = "save",
      required = false,
      persist = false)
  private File output;

  @Parameter(
      label = "Results table",
      description = "Whether to fill Fiji's Results table.",
      style = "group:Show")
  private boolean results = true;

  @Parameter(
      label = "Overlay",
      description = "Whether to mark the spots on the open image.",
      style = "group:Show")
  private boolean overlay = true;

  @Parameter(
      label = "ROI Manager",
      description = "Whether to add the spots of an open image to the ROI Manager.",
      style = "group:Show")
  private boolean roiManager;

  @Override
  protected void execute(Progress progress) {
    Setup setup = setup();
    ImageInput stack = ImageInput.of(input, image);
    boolean holdsRows = !isInShell() && (results || overlay || roiManager);
    List<Localization> spots = new ArrayList<>();
    try (ImageSource source = stack.open()) {
      Optional<Region> selection = stack.openImage().flatMap(SelectedRegion::of);
      if (selection.isPresent()) {
        progress.inform("Only the selection is localized.");
      }
      FileRun run =
          new FileRun(source, setup)
              .within(selection.orElse(null))
              .writingTo(output == null ? null : output.toPath());
      Summary summary =
          run.execute(
              progress,
              (frame, rows) -> {
                if (holdsRows) {
                  spots.addAll(rows);
                }
              });
      if (summary.isCanceled() && summary.framesDone() == 0) {
        progress.warn("Stopped before the first frame was done, so nothing was changed.");
        return;
      }
      tell(summary, progress);
      if (!isInShell()) {
        Setup used = Setup.of(summary.setup());
        if (results) {
          ResultsWindow.show(spots, summary.hasZ(), summary.isCanceled());
        }
        mark(
            stack.openImage().map(open -> new SpotMarks(open, used, source.stackPositions(used))),
            spots,
            progress);
      }
    }
  }

  @Override
  protected void customize(CommandDialog dialog) {
    super.customize(dialog);
    new LocalizeDialog(image, () -> ImageInput.of(input, image), this::setup).addTo(dialog);
  }

  @Override
  protected String helpPage() {
    return "dialog.md";
  }

  private void tell(Summary summary, Progress progress) {
    String count =
        summary.localizationCount()
            + " localizations in "
            + summary.framesDone()
            + (summary.framesDone() == 1 ? " frame" : " frames");
    if (summary.isCanceled()) {
      progress.warn("Stopped early, so the table is partial.");
    }
    if (output == null && isInShell()) {
      progress.warn("No table was saved. Name one with output=FILE.csv.");
    }
    progress.inform(count + (output == null ? "." : ", saved in " + output + "."));
  }

  private void mark(Optional<SpotMarks> marks, List<Localization> spots, Progress progress) {
    if (overlay && marks.isPresent()) {
      SpotOverlay.show(marks.get(), spots, progress);
    }
    if (roiManager && marks.isPresent() && hasDisplay()) {
      SpotOverlay.addToRoiManager(marks.get(), spots, progress);
    } else if (roiManager) {
      progress.warn("roiManager needs a display and an open image, so no ROIs were added.");
    }
  }
}
