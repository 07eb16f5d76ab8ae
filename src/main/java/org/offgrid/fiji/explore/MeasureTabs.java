package org.offgrid.fiji.explore;

import java.awt.BorderLayout;
import java.awt.EventQueue;
import java.awt.FlowLayout;
import java.awt.Insets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import javax.swing.AbstractButton;
import javax.swing.ButtonGroup;
import javax.swing.JComponent;
import javax.swing.JPanel;
import javax.swing.JTabbedPane;
import javax.swing.JTextField;
import javax.swing.JToggleButton;
import org.offgrid.InputException;
import org.offgrid.fiji.command.Notices;
import org.offgrid.fiji.command.Widgets;
import org.offgrid.measure.Charting;
import org.offgrid.measure.Report;
import org.offgrid.measure.Strip;
import org.offgrid.measure.TrackCourses;
import org.offgrid.postprocess.Postprocessing;
import org.offgrid.track.Tracks;

/** The middle of the window: the picture with its tools, and a tab for each kind of chart. */
final class MeasureTabs {
  final JTabbedPane panel = new JTabbedPane();
  private final Drawing drawing;
  private final LatestTask task;
  private final Map<Charting.Kind, ChartView> views = new EnumMap<>(Charting.Kind.class);
  private final Map<Charting.Kind, Notices> findings = new EnumMap<>(Charting.Kind.class);
  private final JTextField frcBlocks;
  private final JTextField lineWidth;
  private final Supplier<TrackCourses.Align> align;

  /* Null until there are rows. */
  private Shown shown;
  private Postprocessing steps;

  MeasureTabs(JComponent picture, Drawing drawing, Runnable takeSelection, Runnable onChange) {
    this.drawing = drawing;
    task = new LatestTask(this::say);
    JPanel first = new JPanel(new BorderLayout(0, 2));
    first.add(tools(takeSelection), BorderLayout.NORTH);
    first.add(picture);
    panel.add("Picture", first);
    frcBlocks =
        tab(Charting.Kind.QUALITY, "Quality", this::chart)
            .field("Blocks of frames for FRC", "They go to the two halves in turn. Default: 40.");
    lineWidth =
        tab(Charting.Kind.PROFILE, "Profile", onChange)
            .field("Line width (nm)", "How wide a strip the profile crosses. Default: 400.");
    align =
        tab(Charting.Kind.TRACKS, "Tracks", this::chart)
            .choice("Align tracks at their", TrackCourses.Align.values());
    panel.addChangeListener(event -> chart());
  }

  private JPanel tools(Runnable takeSelection) {
    JPanel row = Widgets.row(FlowLayout.LEFT);
    ButtonGroup group = new ButtonGroup();
    String[] labels = {"Pan", "Rectangle", "Polygon", "Line"};
    String[] tips = {
      "A drag pans, and a click chooses a spot.",
      "Drag to keep the rows inside.",
      "Click the corners, and the last one twice.",
      "Drag along a structure, and see the tab Profile."
    };
    List<AbstractButton> buttons = new ArrayList<>();
    for (Drawing.Tool tool : Drawing.Tool.values()) {
      JToggleButton button = new JToggleButton(labels[tool.ordinal()], tool == Drawing.Tool.PAN);
      button.setToolTipText(tips[tool.ordinal()]);
      button.addActionListener(event -> drawing.choose(tool));
      group.add(button);
      buttons.add(button);
    }
    buttons.add(
        Widgets.button("Stack's ROI", "Keeps the rows in the stack's selection.", takeSelection));
    buttons.add(
        Widgets.button("Clear", "Forgets the region and the line.", () -> drawing.set(null, null)));
    buttons.forEach(button -> button.setMargin(new Insets(1, 3, 1, 3)));
    buttons.forEach(row::add);
    return row;
  }

  private Form tab(Charting.Kind kind, String title, Runnable onChange) {
    Form form = new Form(onChange);
    views.put(kind, new ChartView(title + " charts", x -> {}));
    findings.put(kind, new Notices(title + " findings"));
    JPanel tab = new JPanel(new BorderLayout(0, 2));
    tab.add(form.panel, BorderLayout.NORTH);
    tab.add(views.get(kind));
    tab.add(findings.get(kind), BorderLayout.SOUTH);
    panel.add(title, tab);
    return form;
  }

  /** Null if none is drawn. */
  Strip line() {
    return drawing.line == null
        ? null
        : new Strip(drawing.line, Form.number(lineWidth, 1, Strip.WIDTH));
  }

  /** Of the tab on view. */
  Charting charting() {
    Charting charting = new Charting();
    charting.kind = Charting.Kind.values()[panel.getSelectedIndex()];
    charting.line = charting.kind == Charting.Kind.PROFILE ? line() : null;
    charting.align = align.get();
    charting.frcBlocks = Form.number(frcBlocks, 2, (double) charting.frcBlocks).intValue();
    return charting;
  }

  /** With the steps that gave the rows. */
  void show(Shown rows, Postprocessing applied) {
    shown = rows;
    steps = applied;
    chart();
  }

  private void chart() {
    if (shown == null || panel.getSelectedIndex() == 0) {
      return;
    }
    try {
      Charting charting = charting();
      Shown rows = shown;
      Postprocessing applied = steps;
      say("Working...");
      task.submit(
          run -> {
            if (charting.kind == Charting.Kind.TRACKS
                && Tracks.column(rows.spots.table()) == null) {
              throw new InputException("The table has no tracks. Tick Link tracks, under Steps.");
            }
            if (applied.movie == null) {
              applied.measureMovie(rows.spots);
            }
            Report report = charting.of(rows.copy(), applied, run);
            EventQueue.invokeLater(
                () -> {
                  views.get(charting.kind).show(report.charts);
                  findings.get(charting.kind).showLines(run.warnings, report.findings);
                });
          });
    } catch (InputException e) {
      say(e.getMessage());
    }
  }

  private void say(String text) {
    findings
        .values()
        .forEach(
            notices -> notices.showLines(Collections.emptyList(), Collections.singletonList(text)));
    views.values().forEach(view -> view.show(Collections.emptyList()));
  }

  void close() {
    task.close();
  }
}
