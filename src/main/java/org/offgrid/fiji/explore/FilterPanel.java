package org.offgrid.fiji.explore;

import java.awt.BorderLayout;
import java.awt.Dimension;
import java.awt.GridLayout;
import java.util.List;
import java.util.StringJoiner;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.swing.JCheckBox;
import javax.swing.JComboBox;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JScrollPane;
import javax.swing.JTabbedPane;
import javax.swing.JTextField;
import javax.swing.ScrollPaneConstants;
import org.offgrid.InputException;
import org.offgrid.fiji.command.Widgets;
import org.offgrid.postprocess.Filter;
import org.offgrid.postprocess.Postprocessing;
import org.offgrid.table.Column;
import org.offgrid.table.Quantity;
import org.offgrid.table.Spots;
import org.offgrid.table.Table;
import org.offgrid.track.Tracks;

/** The ranges, a typed condition and the two switches, which together make the steps to take. */
final class FilterPanel {
  private static final int WIDTH = 262;

  final JPanel panel = new JPanel(new BorderLayout(0, 4));

  final LookForm lookForm;
  private final StepsForm stepsForm;
  private final Table table;

  /** The table's, with no rows. */
  private final Table columns;

  private final Runnable onChange;
  private final List<FilterCard> cards = new CopyOnWriteArrayList<>();
  private final JPanel stack = new JPanel(new GridLayout(0, 1));
  private final JTextField condition;
  private final JCheckBox drift = new JCheckBox("Correct drift");
  private final JCheckBox merge = new JCheckBox("Merge repeats");

  /** {@code chosen} gives the place of the spot that was clicked last, or null. */
  FilterPanel(Spots source, Runnable onChange, Supplier<double[]> chosen) {
    stepsForm = new StepsForm(onChange, chosen);
    lookForm = new LookForm(source, onChange);
    columns = source.select(new int[0]).table();
    table = source.table();
    this.onChange = onChange;
    Stream.of(
            table.find(Quantity.INTENSITY),
            table.find(Quantity.UNCERTAINTY_XY),
            source.hasDepth() ? source.axis(2) : null)
        .filter(column -> column != null)
        .forEach(this::add);
    JPanel top = new JPanel(new BorderLayout());
    top.add(stack, BorderLayout.NORTH);
    JScrollPane scroller = Widgets.scroller(top);
    scroller.setHorizontalScrollBarPolicy(ScrollPaneConstants.HORIZONTAL_SCROLLBAR_NEVER);
    scroller.getVerticalScrollBar().setUnitIncrement(16);
    condition = Widgets.field("condition", 10, "Such as chi2 < 2 | frame > 10", onChange);
    JPanel foot = RangeView.inset(new JPanel(new GridLayout(0, 1, 0, 2)));
    foot.add(chooser());
    foot.add(new JLabel("And keep only rows with"));
    foot.add(condition);
    for (JCheckBox step : new JCheckBox[] {drift, merge}) {
      step.addItemListener(event -> onChange.run());
      foot.add(step);
    }
    JTabbedPane tabs = new JTabbedPane();
    tabs.add("Filter", scroller);
    tabs.add("Steps", stepsForm.form.panel);
    tabs.add("Look", lookForm.form.panel);
    panel.add(tabs);
    panel.add(foot, BorderLayout.SOUTH);
    panel.setPreferredSize(new Dimension(WIDTH, 0));
  }

  /** Throws if a limit is no number. */
  Postprocessing steps() {
    StringJoiner filter = new StringJoiner(" & ");
    cards.stream().map(FilterCard::condition).filter(text -> !text.isEmpty()).forEach(filter::add);
    String typed = condition.getText().trim();
    boolean isLast = !fitsSource(typed);
    if (!typed.isEmpty() && !isLast) {
      filter.add(filter.length() == 0 ? typed : "(" + typed + ")");
    }
    Postprocessing steps =
        stepsForm.steps(filter.toString(), drift.isSelected(), merge.isSelected());
    if (isLast && !steps.changesRows()) {
      Filter.rows("The condition", typed, columns);
    }
    // It names a column that only a step makes, such as detections.
    steps.keepLast = isLast ? typed : null;
    return steps;
  }

  Look look(Postprocessing steps) {
    return lookForm.look(Tracks.column(columns) != null || !steps.trackCondition.isEmpty());
  }

  private boolean fitsSource(String typed) {
    try {
      Filter.rows("The condition", typed, columns);
      return true;
    } catch (InputException unknown) {
      return false;
    }
  }

  /** Brings the histograms up to date, off the event thread. */
  void count(Shown every, int[] passing) {
    cards.forEach(card -> card.count(every, passing));
  }

  private JComboBox<String> chooser() {
    JComboBox<String> chooser = new JComboBox<>();
    chooser.setName("add filter");
    chooser.setMaximumRowCount(20);
    chooser.addItem("Add a filter...");
    table.headers().forEach(header -> chooser.addItem(Widgets.plain(header)));
    // Arrow keys then move through the list without adding each column on the way.
    chooser.putClientProperty("JComboBox.isTableCellEditor", true);
    chooser.addActionListener(
        event -> {
          int index = chooser.getSelectedIndex();
          if (index > 0) {
            chooser.setSelectedIndex(0);
            add(table.columns().get(index - 1));
            onChange.run();
          }
        });
    return chooser;
  }

  private void add(Column column) {
    if (cards.stream().noneMatch(card -> card.index == table.columns().indexOf(column))) {
      FilterCard card = new FilterCard(column, table, onChange, this::remove);
      cards.add(card);
      stack.add(card.panel);
      panel.validate();
      stack.scrollRectToVisible(card.panel.getBounds());
    }
  }

  private void remove(FilterCard card) {
    cards.remove(card);
    stack.remove(card.panel);
    stack.revalidate();
    panel.repaint();
    onChange.run();
  }

  /** Changes whenever a card comes or goes. */
  int cardCount() {
    return cards.size();
  }
}
