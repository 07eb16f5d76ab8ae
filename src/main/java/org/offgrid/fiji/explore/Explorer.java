package org.offgrid.fiji.explore;

import java.awt.EventQueue;
import java.awt.geom.Rectangle2D;
import java.util.List;
import java.util.Locale;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;
import org.offgrid.InputException;
import org.offgrid.fiji.command.HelpWindow;
import org.offgrid.fiji.command.TaskLog;
import org.offgrid.fiji.command.Widgets;
import org.offgrid.fiji.command.Windows;
import org.offgrid.postprocess.Filter;
import org.offgrid.postprocess.Postprocessing;
import org.offgrid.table.Spots;

/**
 * One table in the Explore window. Its rows are never changed: each edit of the filters starts from
 * all of them again. The public methods are for any thread.
 */
public final class Explorer {
  private static final String NO_STACK =
      "To see a spot's fit, open Explore with the stack and its setup file.";

  private final ExploreWindow window = new ExploreWindow(this::release);
  private final LatestTask filtering = new LatestTask(window::showError);
  private final LatestTask fitting;
  private final FilterPanel filters;
  private final PicturePanel pictures;
  private final RowList list = new RowList(this::choose);
  private final SpotPanel evidence;
  private final ExportButtons exports;

  /** Replaced only by a table with the same columns and rows. */
  private volatile Spots source;

  /**
   * Changes to the source, which the filtering thread makes so that no one else sees half a row.
   */
  private final Queue<Supplier<Spots>> growth = new ConcurrentLinkedQueue<>();

  /** Belongs to the filtering thread. */
  private Shown all;

  // The rest belongs to the event thread. Each is null until there is one.
  private StackLink link;
  private StackMarks marks;
  private Shown shown;
  private Origin origin;

  private boolean isOffered;
  private String lastRequest;
  private int chosen = -1;

  private Explorer(String name, Spots source, StackLink link, boolean drawsCircles) {
    this.source = source;
    this.link = link;
    filters = new FilterPanel(source, this::edit);
    Rectangle2D field = link == null ? Shown.extent(source) : link.field;
    pictures = new PicturePanel(field, source.hasDepth(), this::choose, window::showError);
    evidence = new SpotPanel(source.hasDepth());
    evidence.say("Click a spot or a row.");
    fitting = new LatestTask(evidence::say);
    if (link != null && link.marks != null && link.marks.isOpen()) {
      marks = new StackMarks(link.marks, drawsCircles, this::choose);
    }
    window.addButton("Help", "Opens the manual.", () -> HelpWindow.show("explore.md"));
    window.addButton(
        "Show all", "The wheel or + and - zoom, and a drag pans.", pictures.top::showAll);
    exports = new ExportButtons(window, filters::steps, pictures.top);
    window.open(name, filters.panel, pictures.panel, evidence.panel, list.panel);
  }

  /**
   * Opens the window on a table that may still grow. Nothing leaves it before {@link #complete}.
   *
   * @param link null if the stack is not known
   */
  public static Explorer open(String name, Spots source, StackLink link, boolean drawsCircles) {
    return Windows.onEventThread(() -> new Explorer(name, source, link, drawsCircles));
  }

  /** Gets a longer table at a safe moment, and shows it. */
  void grow(Supplier<Spots> change) {
    growth.add(change);
    EventQueue.invokeLater(this::refresh);
  }

  /** Ends the growth, with the stack as it is now known, and the warnings to show. */
  public void complete(Origin from, StackLink finalLink, List<String> warnings) {
    EventQueue.invokeLater(
        () -> {
          origin = from;
          link = finalLink;
          window.addStanding(warnings);
          window.frame.toFront();
          refresh();
        });
  }

  /** Closes the window of a run that failed. */
  void discard() {
    EventQueue.invokeLater(window.frame::dispose);
  }

  boolean isOpen() {
    return window.frame.isDisplayable();
  }

  /** A field that only loses the focus must not start the steps again. */
  private void edit() {
    try {
      Postprocessing steps = filters.steps();
      String request = steps.filter + steps.driftFrom + steps.merge + filters.cardCount();
      if (!request.equals(lastRequest)) {
        lastRequest = request;
        submit(steps);
      }
    } catch (InputException e) {
      lastRequest = null;
      window.showError(e.getMessage());
    }
  }

  private void refresh() {
    lastRequest = null;
    edit();
  }

  private void submit(Postprocessing steps) {
    Origin whole = origin;
    filtering.submit(
        run -> {
          for (Supplier<Spots> change = growth.poll(); change != null; change = growth.poll()) {
            source = change.get();
            all = null;
          }
          all = all == null ? Shown.all(source) : all;
          Shown every = all;
          EventQueue.invokeLater(() -> offer(every, whole));
          Shown passing = every.only(Filter.rows("The condition", steps.filter, source.table()));
          boolean takesSteps = steps.changesRows() && whole != null;
          EventQueue.invokeLater(() -> showPassing(passing, every, takesSteps, whole != null));
          filters.count(every, passing.rows);
          if (takesSteps) {
            Shown result = passing.processed(steps, run);
            EventQueue.invokeLater(() -> showResult(result, passing, every, run));
          }
        });
  }

  private void offer(Shown every, Origin whole) {
    if (whole != null && !isOffered) {
      isOffered = true;
      exports.offer(every, whole);
      if (chosen >= 0) {
        fitChosen();
      }
    }
  }

  private void showPassing(Shown passing, Shown every, boolean takesSteps, boolean isWhole) {
    String state = takesSteps ? ", working..." : isWhole ? "" : " so far (Esc stops)";
    window.count.setText(count(passing, every) + state);
    if (marks != null) {
      marks.show(passing);
    }
    if (!takesSteps) {
      window.tell(new TaskLog());
      show(passing);
    }
  }

  private void showResult(Shown result, Shown passing, Shown every, TaskLog run) {
    boolean isMerged = result.rows.length != passing.rows.length;
    String merged = isMerged ? ", merged into " + Widgets.rows(result.rows.length) : "";
    window.count.setText(count(passing, every) + merged);
    window.tell(run);
    show(result);
  }

  private static String count(Shown passing, Shown every) {
    return String.format(Locale.ROOT, "%,d of ", passing.rows.length)
        + Widgets.rows(every.rows.length);
  }

  private void show(Shown rows) {
    shown = rows;
    pictures.show(rows);
    list.show(rows);
    markChosen();
  }

  private void markChosen() {
    int place = chosen < 0 ? -1 : shown.placeOf(chosen, source);
    list.select(place);
    pictures.mark(place);
  }

  /** With a row of the source. */
  private void choose(int row) {
    if (row == chosen || shown == null) {
      return;
    }
    chosen = row;
    markChosen();
    if (marks != null) {
      marks.choose(source, row);
    }
    fitChosen();
  }

  private void fitChosen() {
    if (link == null || !isOffered) {
      evidence.say(link == null ? NO_STACK : "The fit is shown once the run is over.");
      return;
    }
    int row = chosen;
    evidence.say("Fitting...");
    StackLink stack = link;
    fitting.submit(
        run ->
            stack
                .explain(source, row, run)
                .ifPresent(fit -> EventQueue.invokeLater(() -> explain(fit, row))));
  }

  private void explain(SpotFit fit, int row) {
    if (row == chosen) {
      evidence.show(fit, source, row);
    }
  }

  private void release() {
    filtering.close();
    fitting.close();
    pictures.close();
    exports.close();
    if (marks != null) {
      marks.close();
    }
  }
}
