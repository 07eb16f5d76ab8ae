package org.offgrid.fiji;

import ij.IJ;
import ij.ImagePlus;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.fiji.command.FitCommand;
import org.offgrid.fiji.command.ImageInput;
import org.offgrid.fiji.command.MenuOrder;
import org.offgrid.fiji.display.FitImage;
import org.offgrid.fiji.display.ResultsWindow;
import org.offgrid.fiji.display.SelectedRegion;
import org.offgrid.fiji.display.SpotMarks;
import org.offgrid.fiji.display.SpotOverlay;
import org.offgrid.fiji.explore.LiveRun;
import org.offgrid.fiji.tables.OutputFiles;
import org.offgrid.io.ImageSource;
import org.offgrid.io.TiffWriter;
import org.offgrid.job.FileRun;
import org.offgrid.localize.Setup;
import org.offgrid.movie.Movie;
import org.offgrid.movie.Region;
import org.offgrid.run.Summary;
import org.offgrid.table.Localization;
import org.offgrid.text.Names;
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
      label = "Explore window",
      description = "Whether a run from the dialog opens Explore. Macros never do.",
      style = "group:Show")
  private boolean explore = true;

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

  @Parameter(
      label = "Residual and model",
      description = "Whether to show each frame's residual, model and background, as channels.",
      style = "group:Show",
      persist = false)
  private boolean residuals;

  @Parameter(
      label = "Save residual and model as",
      description = "A TIFF file for that image.",
      style = "save,group:Show",
      required = false,
      persist = false)
  private File residualFile;

  @Override
  protected void execute(Progress progress) {
    Setup setup = setup();
    ImageInput stack = ImageInput.of(input, image);
    boolean holdsRows = !isInShell() && (results || overlay || roiManager);
    boolean explores = explore && dialog != null && !IJ.isMacro();
    List<Localization> spots = new ArrayList<>();
    try (ImageSource source = stack.open();
        OutputFiles files = new OutputFiles();
        LiveRun live = new LiveRun(stack, setup, overlay)) {
      stack.file().ifPresent(file -> files.protect(file.toFile()));
      Path tiff = files.reserve("residualFile", pathOf(residualFile), "tif", "tiff");
      FitImage fits = fitImage(source, setup);
      Optional<Region> selection = stack.openImage().flatMap(SelectedRegion::of);
      selection.ifPresent(any -> progress.inform("Only the selection is localized."));
      FileRun run =
          new FileRun(source, setup)
              .within(selection.orElse(null))
              .writingTo(pathOf(output))
              .withModels(fits);
      Summary summary =
          run.execute(
              progress,
              (frame, rows) -> {
                if (holdsRows) {
                  spots.addAll(rows);
                }
                if (explores) {
                  live.accept(frame, rows);
                }
              });
      if (summary.isCanceled() && summary.framesDone() == 0) {
        progress.warn("Stopped before the first frame was done, so nothing was changed.");
        return;
      }
      File saved = run.savedTable().map(Path::toFile).orElse(null);
      tell(summary, saved, progress);
      Setup used = Setup.of(summary.setup());
      if (fits != null) {
        ImagePlus picture = fits.image(stack.name(), used.pixelSize().getAsDouble());
        // Like its table, a stopped run's image replaces no file.
        boolean isKeptOut = summary.isCanceled() && tiff != null && Files.exists(tiff);
        files.write(isKeptOut ? null : tiff, file -> TiffWriter.write(picture, file));
        files.commit(progress);
        if (residuals && !isInShell()) {
          picture.show();
        }
      }
      if (!isInShell()) {
        if (results) {
          ResultsWindow.show(spots, summary.columns(), summary.isCanceled());
          if (saved != null) {
            ResultsWindow.markKeptElsewhere();
          }
        }
        mark(SpotMarks.of(stack, source, used), spots, overlay && !live.isOpen(), progress);
      }
      if (live.isOpen()) {
        live.complete(summary, saved, takeWarnings());
      }
    }
  }

  @Override
  protected void customize() {
    super.customize();
    new LocalizeDialog(dialog, () -> ImageInput.of(input, image), this::setup).install();
  }

  @Override
  protected Map<String, String> blankMeanings() {
    Map<String, String> meanings = super.blankMeanings();
    meanings.put("input", image == null ? "no image is open" : image.getTitle());
    meanings.put("output", "not saved");
    return meanings;
  }

  @Override
  protected String helpPage() {
    return "dialog.md";
  }

  /** Null if none is wanted. */
  private FitImage fitImage(ImageSource source, Setup setup) {
    if (residuals && isInShell() && residualFile == null) {
      throw new InputException("The shell shows no image. Give residualFile=FILE.tif.");
    }
    if (!residuals && residualFile == null) {
      return null;
    }
    Movie movie = source.movie(setup.settings(), Progress.SILENT);
    int last = Math.min(setup.lastFrame().orElse(movie.frames()), movie.frames());
    return new FitImage(movie, last - setup.firstFrame().orElse(1) + 1);
  }

  private void tell(Summary summary, File saved, Progress progress) {
    String count =
        Names.count(summary.localizationCount(), "localization")
            + " in "
            + Names.count(summary.framesDone(), "frame");
    if (summary.isCanceled()) {
      progress.warn("Stopped early, so the table is partial.");
    }
    if (output == null && isInShell()) {
      progress.warn("No table was saved. Name one with output=FILE.csv.");
    }
    progress.inform("Kernels: " + summary.kernels() + ".");
    progress.inform(count + (saved == null ? "." : ", saved in " + saved + "."));
  }

  private void mark(
      Optional<SpotMarks> marks, List<Localization> spots, boolean draws, Progress progress) {
    if (draws && marks.isPresent()) {
      SpotOverlay.show(marks.get(), spots, progress);
    }
    if (roiManager && marks.isPresent() && hasDisplay()) {
      SpotOverlay.addToRoiManager(marks.get(), spots, progress);
    } else if (roiManager) {
      progress.warn("roiManager needs a display and an open image, so no ROIs were added.");
    }
  }
}
