package org.offgrid.fiji.explore;

import java.io.File;
import java.util.ArrayList;
import java.util.List;
import org.offgrid.Progress;
import org.offgrid.fiji.command.ImageInput;
import org.offgrid.localize.Setup;
import org.offgrid.run.FrameSink;
import org.offgrid.run.Summary;
import org.offgrid.table.Localization;
import org.offgrid.table.RunColumns;
import org.offgrid.table.Spots;
import org.offgrid.table.TableFile;

/** Shows a run's rows in the Explore window as they are found. Used on the run's thread. */
public final class LiveRun implements FrameSink, AutoCloseable {
  /** Drawing more often would take the processors from the run. */
  private static final long REFRESH_NANOS = 500_000_000;

  private final ImageInput stack;
  private final Setup setup;
  private final boolean drawsCircles;
  private final String name;
  private List<Localization> waiting = new ArrayList<>();
  private long nextRefresh = System.nanoTime();
  private boolean isComplete;

  // Both are null until the first row tells whether there is a z.
  private Spots table;
  private Explorer explorer;

  public LiveRun(ImageInput stack, Setup setup, boolean drawsCircles) {
    this.stack = stack;
    this.setup = setup;
    this.drawsCircles = drawsCircles;
    name = stack.name();
  }

  @Override
  public void accept(int frame, List<Localization> rows) {
    if (explorer == null && !rows.isEmpty()) {
      table = RunColumns.of(rows).newTable();
      explorer = Explorer.open(name, table, new StackLink(stack, setup), drawsCircles);
    }
    if (isOpen()) {
      waiting.addAll(rows);
      if (System.nanoTime() - nextRefresh >= 0) {
        nextRefresh = System.nanoTime() + REFRESH_NANOS;
        handOver();
      }
    }
  }

  /** False if no spot was found, or if the user has closed the window. */
  public boolean isOpen() {
    return explorer != null && explorer.isOpen();
  }

  /** With the CSV file that holds the rows, or null. */
  public void complete(Summary summary, File saved, List<String> warnings) {
    handOver();
    if (saved != null) {
      // The file's numbers are rounded, and a recorded macro must filter the same ones.
      Spots rounded = Spots.of(TableFile.read(saved.toPath(), Progress.SILENT));
      explorer.grow(() -> rounded);
    }
    Origin origin = new Origin(saved == null ? name : saved.getName(), saved, null, null);
    explorer.complete(origin, StackLink.after(stack, summary), warnings);
    isComplete = true;
  }

  /** A run that did not complete leaves no window. */
  @Override
  public void close() {
    if (explorer != null && !isComplete) {
      explorer.discard();
    }
  }

  private void handOver() {
    List<Localization> rows = waiting;
    waiting = new ArrayList<>();
    explorer.grow(() -> RunColumns.of(rows).append(rows, table));
  }
}
