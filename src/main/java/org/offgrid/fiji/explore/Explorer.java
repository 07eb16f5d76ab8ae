package org.offgrid.fiji.explore;

import java.awt.EventQueue;
import java.awt.geom.Rectangle2D;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;
import javax.swing.JTabbedPane;
import org.offgrid.InputException;
import org.offgrid.fiji.command.HelpWindow;
import org.offgrid.fiji.command.TaskLog;
import org.offgrid.fiji.command.Widgets;
import org.offgrid.fiji.command.Windows;
import org.offgrid.measure.Charting;
import org.offgrid.measure.Strip;
import org.offgrid.measure.TrackCourses;
import org.offgrid.postprocess.Filter;
import org.offgrid.postprocess.Outline;
import org.offgrid.postprocess.Postprocessing;
import org.offgrid.table.Chart;
import org.offgrid.table.Column;
import org.offgrid.table.Spots;
import org.offgrid.track.Tracks;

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
  private final Drawing drawing = new Drawing(this::edit);
  private final PicturePanel pictures;
  private final MeasureTabs tabs;
  private final ChartView course = new ChartView("track", this::goTo);
  private final JTabbedPane details = new JTabbedPane();
  private final LatestTask following = new LatestTask(window::showError);
  private final RowList list = new RowList(this::choose);
  private final SpotPanel evidence;
  private final ExportButtons exports;

  /** Replaced only by a table with the same columns and rows. */
  private volatile Spots source;

  /**
   * Changes to the source, which the filtering thread makes so that no one else sees half a row.
   */
  private final Queue<Supplier<Spots>> growth = new ConcurrentLinkedQueue<>();

  /* These belong to the filtering thread. */
  private Shown all;
  private String lookOfAll;

  // The rest belongs to the event thread. Each is null until there is one.
  private StackLink link;
  private StackMarks marks;
  private Shown shown;
  private Look look;
  private Origin origin;

  private volatile boolean isOffered;
  private String lastRequest;
  private int chosen = -1;

  private Explorer(String name, Spots source, StackLink link, boolean drawsCircles) {
    this.source = source;
    this.link = link;
    filters =
        new FilterPanel(
            source,
            this::edit,
            () ->
                chosen < 0
                    ? null
                    : new double[] {
                      Math.rint(this.source.x(chosen)), Math.rint(this.source.y(chosen))
                    });
    Rectangle2D field = link == null ? Shown.extent(source) : link.field;
    pictures = new PicturePanel(field, source.hasDepth(), drawing, this::choose, window::showError);
    tabs = new MeasureTabs(pictures.panel, drawing, this::takeSelection, this::edit);
    evidence = new SpotPanel(source.hasDepth());
    evidence.say("Click a spot or a row.");
    fitting = new LatestTask(evidence::say);
    if (link != null && link.marks != null && link.marks.isOpen()) {
      marks = new StackMarks(link.marks, drawsCircles, this::choose);
    }
    window.addButton("Help", "Opens the manual.", () -> HelpWindow.show("explore.md"));
    window.addButton(
        "Show all", "The wheel or + and - zoom, and a drag pans.", pictures.top::showAll);
    exports = new ExportButtons(window, this::request);
    details.add("Spot", evidence.panel);
    details.add("Track", course);
    details.setSelectedIndex(Tracks.column(source.table()) == null ? 0 : 1);
    window.open(name, filters.panel, tabs.panel, details, list.panel);
  }

  private Postprocessing steps() {
    Postprocessing steps = filters.steps();
    steps.region = drawing.region;
    return steps;
  }

  /** What is on view, for the buttons. */
  private Exports.Request request() {
    Charting charting = tabs.charting();
    Column tracks = Tracks.column(shown.spots.table());
    int place = chosen < 0 ? -1 : shown.placeOf(chosen, source);
    if (charting.kind == Charting.Kind.NONE
        && tracks != null
        && place >= 0
        && details.getSelectedComponent() == course) {
      charting.kind = Charting.Kind.TRACKS;
      charting.track = (long) tracks.get(shown.rows[place]);
    }
    return new Exports.Request(steps(), charting, look, shown.colours, pictures.top.visible());
  }

  private void takeSelection() {
    try {
      Outline area = marks == null ? null : marks.selection();
      if (area == null) {
        throw new InputException("Select an area on the stack that the table came from.");
      }
      drawing.set(area, drawing.line);
    } catch (InputException e) {
      window.showError(e.getMessage());
    }
  }

  private void goTo(double frame) {
    if (marks != null) {
      marks.goTo((int) Math.round(frame));
    }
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
          window.uncover(marks == null ? null : marks.image.getWindow());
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
      Postprocessing steps = steps();
      look = filters.look(steps);
      Strip line = tabs.line();
      String request =
          Exports.describe(steps, new MacroCall("")).toString()
              + filters.cardCount()
              + look
              + filters.lookForm.trueScale.isSelected()
              + (line == null ? "" : Outline.spell(line.ends) + " " + line.width);
      if (!request.equals(lastRequest)) {
        lastRequest = request;
        submit(steps, look, line);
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

  private void submit(Postprocessing steps, Look wanted, Strip line) {
    Origin whole = origin;
    filtering.submit(
        run -> {
          for (Supplier<Spots> change = growth.poll(); change != null; change = growth.poll()) {
            source = change.get();
            all = null;
          }
          all =
              all == null || !wanted.toString().equals(lookOfAll) ? Shown.all(source, wanted) : all;
          lookOfAll = wanted.toString();
          Shown every = all;
          EventQueue.invokeLater(() -> offer(every, whole));
          boolean takesSteps = steps.changesRows() && whole != null;
          int[] rows = Filter.rows("The condition", steps.filter, source.table());
          // The steps take the region themselves, once the drift is out.
          Shown passing =
              every.only(
                  steps.region == null || takesSteps ? rows : steps.region.select(source, rows));
          if (steps.region != null && !takesSteps) {
            run.inform(steps.region.describe(source, passing.rows));
          }
          EventQueue.invokeLater(() -> showPassing(passing, every, takesSteps, whole != null));
          if (!takesSteps) {
            EventQueue.invokeLater(() -> show(passing, steps, line, run));
          }
          filters.count(every, passing.rows);
          if (takesSteps) {
            Shown result = passing.processed(steps, wanted, run);
            EventQueue.invokeLater(
                () -> {
                  String left =
                      result.rows.length == passing.rows.length
                          ? ""
                          : (steps.merge ? ", merged into " : ", leaving ")
                              + Widgets.rows(result.rows.length);
                  window.count.setText(count(passing, every) + left);
                  show(result, steps, line, run);
                });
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
  }

  private static String count(Shown passing, Shown every) {
    return String.format(Locale.ROOT, "%,d of ", passing.rows.length)
        + Widgets.rows(every.rows.length);
  }

  private void show(Shown rows, Postprocessing steps, Strip line, TaskLog run) {
    window.tell(run);
    shown = rows;
    pictures.show(rows, line, filters.lookForm.trueScale.isSelected());
    tabs.show(rows, steps);
    list.show(rows);
    markChosen();
  }

  private void markChosen() {
    int place = chosen < 0 ? -1 : shown.placeOf(chosen, source);
    list.select(place);
    pictures.mark(place);
    Shown rows = shown;
    Column tracks = Tracks.column(rows.spots.table());
    following.submit(
        run -> {
          double number =
              place < 0 || tracks == null || !isOffered ? Double.NaN : tracks.get(rows.rows[place]);
          List<Chart> charts =
              Double.isNaN(number)
                  ? Collections.emptyList()
                  : new TrackCourses(
                          rows.spots.select(
                              Arrays.stream(rows.rows)
                                  .filter(row -> tracks.get(row) == number)
                                  .toArray()),
                          Double.NaN)
                      .of(number)
                      .charts;
          EventQueue.invokeLater(() -> course.show(charts));
        });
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
    following.close();
    tabs.close();
    pictures.close();
    exports.close();
    if (marks != null) {
      marks.close();
    }
  }
}
