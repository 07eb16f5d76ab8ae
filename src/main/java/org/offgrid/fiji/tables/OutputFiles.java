package org.offgrid.fiji.tables;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.fiji.display.Charts;
import org.offgrid.measure.Report;
import org.offgrid.table.Chart;
import org.offgrid.table.CsvWriter;
import org.offgrid.table.Table;
import org.offgrid.text.AtomicFile;
import org.offgrid.text.Drafts;

/**
 * The files of one run. They are checked before the work and put in place together after it. A path
 * of null stands for a file that is not wanted.
 */
public final class OutputFiles implements AutoCloseable {
  private final List<Path> inputs = new ArrayList<>();
  private final Drafts drafts = new Drafts(inputs);
  private final List<Path> written = new ArrayList<>();

  /** A file's name with another ending in place of its extension. */
  static Path beside(Path file, String ending) {
    return file.resolveSibling(file.toFile().getName().replaceFirst("\\.[^.]*$", "") + ending);
  }

  /** Keeps the files reserved from now on from replacing an input. */
  public void protect(File input) {
    if (input != null) {
      inputs.add(input.toPath());
    }
  }

  /** Fails at once if the file cannot be written, or ends in none of the extensions. */
  public Path reserve(String key, Path path, String... extensions) {
    if (path == null) {
      return null;
    }
    drafts.requireFree(key, path);
    if (!path.toString().matches("(?is).*\\.(" + String.join("|", extensions) + ")")) {
      throw new InputException(
          key + " must end in ." + String.join(" or .", extensions) + ", but is " + path + ".");
    }
    drafts.add(key, path);
    return path;
  }

  /** The same for a table, which ends in .csv or the like. */
  public Path reserveTable(String key, File file) {
    return reserve(key, file == null ? null : file.toPath(), "csv", "txt");
  }

  public void write(Path path, Consumer<AtomicFile> writer) {
    if (path != null) {
      writer.accept(drafts.get(path));
      written.add(path);
    }
  }

  public void write(Path path, Table table, Progress progress) {
    write(path, file -> CsvWriter.write(table, file, progress));
  }

  public void write(Path path, Chart chart) {
    write(path, file -> Charts.write(Collections.singletonList(chart), file));
  }

  /** As a picture in a PNG file, or else as a table. */
  public void write(Path path, Report report, Progress progress) {
    write(
        path,
        file -> {
          if (Pictures.isPng(path)) {
            Charts.write(report.charts, file);
          } else {
            CsvWriter.write(report.table(), file, progress);
          }
        });
  }

  public void commit(Progress progress) {
    drafts.commit(written);
    written.forEach(path -> progress.inform("Wrote " + path));
  }

  @Override
  public void close() {
    drafts.close();
  }
}
