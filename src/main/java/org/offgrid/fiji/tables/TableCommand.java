package org.offgrid.fiji.tables;

import java.io.File;
import java.nio.file.Path;
import java.util.Collections;
import java.util.concurrent.CancellationException;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.fiji.command.OffGridCommand;
import org.offgrid.fiji.display.Charts;
import org.offgrid.table.Chart;
import org.offgrid.table.Spots;
import org.offgrid.table.Table;
import org.offgrid.table.TableFile;
import org.offgrid.table.Units;
import org.scijava.plugin.Parameter;

/** A command that reads tables of localizations, ours or other programs'. */
public abstract class TableCommand extends OffGridCommand {
  @Parameter(
      label = "Unit if not in the header",
      description = "The unit of lengths whose header names none. Default: nm, with a warning.",
      choices = {"nm", "um", "px"},
      style = "group:Units",
      required = false,
      persist = false)
  protected String unit;

  @Parameter(
      label = "Camera pixel (nm)",
      description =
          "For a table in pixels, and to move the origin of SMAP, rapidSTORM and PYME tables. Default: the size stored with the table.",
      min = "0.001",
      max = "1000000",
      style = "group:Units",
      required = false,
      persist = false)
  protected Double cameraPixel;

  /** Does the work, and commits the files once nothing more can go wrong. */
  protected abstract void process(OutputFiles files, Progress progress);

  @Override
  protected final void execute(Progress progress) {
    try (OutputFiles files = new OutputFiles()) {
      process(files, progress);
    } catch (CancellationException stopped) {
      progress.inform("Stopped. Nothing was changed.");
    }
  }

  @Override
  protected String helpPage() {
    return "postprocess.md";
  }

  /** Reads a CSV file, the table window of that title, or for null the Results table. */
  protected final Spots read(File source, Progress progress) {
    if (source == null && isInShell()) {
      throw new InputException("input is missing. Give the table to read, as in input=cell.csv.");
    }
    Table table =
        isWindow(source) ? TableWindows.read(source) : TableFile.read(source.toPath(), progress);
    return Spots.of(table, new Units(unit, cameraPixel), progress);
  }

  protected final boolean isWindow(File source) {
    return !isInShell()
        && (source == null || !source.exists() && TableWindows.find(source.getPath()) != null);
  }

  /** The file given, or in the shell, which has no windows, one beside the input. */
  protected final Path target(File output, File input, String ending) {
    if (output != null) {
      return output.toPath();
    }
    return isInShell() && input != null ? OutputFiles.beside(input.toPath(), ending) : null;
  }

  /** The file given, or without a display one beside the main output. */
  protected final Path plotTarget(File plot, Path output, String ending) {
    if (plot != null) {
      return plot.toPath();
    }
    return hasDisplay() || output == null ? null : OutputFiles.beside(output, ending);
  }

  protected final void show(Chart chart) {
    if (hasDisplay()) {
      Charts.show(Collections.singletonList(chart));
    }
  }

  /** An optional number, with NaN for none. */
  protected static double orNaN(Double value) {
    return value == null ? Double.NaN : value;
  }
}
