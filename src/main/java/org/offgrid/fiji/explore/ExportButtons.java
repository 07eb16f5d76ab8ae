package org.offgrid.fiji.explore;

import java.awt.EventQueue;
import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import javax.swing.JButton;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.fiji.command.Windows;

/** The buttons that take a table or a picture out of the window, one at a time. */
final class ExportButtons {
  private final ExploreWindow window;
  private final Supplier<Exports.Request> settings;
  private final List<JButton> buttons = new ArrayList<>();
  private final LatestTask task;

  /** Null until the table is whole. */
  private Exports exports;

  ExportButtons(ExploreWindow window, Supplier<Exports.Request> settings) {
    this.window = window;
    this.settings = settings;

    task = new LatestTask(window::showError);
    add("To Results", "Makes these rows the Results table.", () -> table(null));
    add(
        "Save table...",
        "Writes these rows to a CSV file.",
        () -> choose(".post.csv", this::table));
    add("Render", "Draws the area on view as a calibrated image.", () -> picture(null));
    add(
        "Save picture...",
        "Writes the area on view to a PNG or TIFF file.",
        () -> choose(".png", this::picture));
    add(
        "Save chart...",
        "Writes the charts of the tab on view, or of the chosen track, to a PNG or CSV file.",
        () ->
            choose(
                ".chart.png",
                file -> start((request, progress) -> exports.chart(request, file, progress))));
    setEnabled(false);
  }

  void offer(Shown whole, Origin from) {
    exports = new Exports(whole, from);
    setEnabled(true);
  }

  /** Lets a file that is being written be finished. */
  void close() {
    task.finish();
  }

  private void add(String label, String tooltip, Runnable action) {
    buttons.add(window.addButton(label, tooltip, action));
  }

  private void choose(String ending, Consumer<File> action) {
    Windows.chooseFileToWrite(window.frame, exports.origin.suggest(ending)).ifPresent(action);
  }

  private void table(File output) {
    start((request, progress) -> exports.table(request.steps, output, progress));
  }

  private void picture(File output) {
    start((request, progress) -> exports.picture(request, output, progress));
  }

  private void start(BiConsumer<Exports.Request, Progress> work) {
    Exports.Request request;
    try {
      request = settings.get();
    } catch (InputException e) {
      window.showError(e.getMessage());
      return;
    }
    setEnabled(false);
    task.submit(
        run -> {
          try {
            work.accept(request, run);
            EventQueue.invokeLater(() -> window.tell(run));
          } finally {
            EventQueue.invokeLater(() -> setEnabled(true));
          }
        });
  }

  private void setEnabled(boolean isEnabled) {
    buttons.forEach(button -> button.setEnabled(isEnabled));
  }
}
