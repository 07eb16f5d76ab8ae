package org.offgrid.fiji;

import ij.ImagePlus;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.fiji.command.ImageInput;
import org.offgrid.fiji.command.MenuOrder;
import org.offgrid.fiji.display.SpotOverlay;
import org.offgrid.fiji.explore.Explorer;
import org.offgrid.fiji.explore.Origin;
import org.offgrid.fiji.explore.StackLink;
import org.offgrid.fiji.tables.OutputFiles;
import org.offgrid.fiji.tables.TableCommand;
import org.offgrid.localize.Setup;
import org.offgrid.localize.SetupFile;
import org.offgrid.table.Spots;
import org.scijava.command.Command;
import org.scijava.plugin.Menu;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Opens the Explore window on a table, linked to its stack if that is at hand. */
@Plugin(
    type = Command.class,
    menu = {
      @Menu(label = "Plugins"),
      @Menu(label = "OffGrid"),
      @Menu(label = "OffGrid Explore", weight = MenuOrder.EXPLORE)
    },
    description = "Filters a table live, linked to its stack and its picture.")
public final class ExploreCommand extends TableCommand {
  /** The active image, unless a script gives another. */
  @Parameter(required = false, persist = false)
  private ImagePlus image;

  @Parameter(
      label = "Table",
      description = "A file of localizations, or a table's title. Default: the Results table.",
      required = false,
      persist = false)
  private File input;

  @Parameter(
      label = "Stack",
      description =
          "The image file or the open image that was localized. Default: the active image, if it fits.",
      required = false,
      persist = false)
  private Object stack;

  @Parameter(
      label = "Setup file",
      description = "The values that the stack was localized with. Default: beside the table.",
      required = false,
      persist = false)
  private File setup;

  @Override
  protected void process(OutputFiles files, Progress progress) {
    if (!hasDisplay()) {
      throw new InputException("Explore needs Fiji with a display. Use Postprocess and Render.");
    }
    Spots spots = read(input, progress);
    StackLink link = link(spots, progress);
    String name = input == null ? "Results" : input.getName();
    Explorer.open(name, spots, link, true)
        .complete(new Origin(name, input, unit, cameraPixel), link, takeWarnings());
  }

  @Override
  protected String helpPage() {
    return "explore.md";
  }

  /**
   * Null without a stack. The active image is taken only if something says how it was localized.
   */
  private StackLink link(Spots spots, Progress progress) {
    boolean isNamed = stack != null && !stack.toString().trim().isEmpty();
    if (!isNamed && image == null) {
      return null;
    }
    ImageInput source = ImageInput.of(stack, image);
    Optional<Setup> known = setupFile().map(SetupFile::read);
    if (!known.isPresent() && (isNamed || input == null)) {
      known = source.openImage().flatMap(SpotOverlay::lastSetup);
    }
    if (!isNamed && !known.isPresent()) {
      return null;
    }
    try {
      return new StackLink(source, known.orElse(Setup.builder().build())).requireFits(spots);
    } catch (InputException e) {
      if (isNamed) {
        throw e;
      }
      progress.warn("The table is not linked to " + image.getTitle() + ". " + e.getMessage());
      return null;
    }
  }

  private Optional<Path> setupFile() {
    return setup != null
        ? Optional.of(setup.toPath())
        : Optional.ofNullable(input)
            .map(table -> SetupFile.beside(table.toPath()))
            .filter(Files::isRegularFile);
  }
}
