package org.offgrid.fiji.explore;

import java.awt.BorderLayout;
import java.awt.EventQueue;
import java.awt.Insets;
import java.util.function.Consumer;
import javax.swing.JButton;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JTextField;
import javax.swing.SwingConstants;
import org.offgrid.fiji.command.Widgets;
import org.offgrid.postprocess.Filter;
import org.offgrid.table.Column;
import org.offgrid.table.Table;
import org.offgrid.text.Numbers;

/** The range of one column, to drag on its histogram or to type. The two fields hold it. */
final class FilterCard {
  final JPanel panel = Widgets.padded(new JPanel(new BorderLayout(0, 2)), 0, 0, 8, 0);

  /** The place of the column in its table. */
  final int index;

  private final String header;
  private final String name;
  private final Runnable onChange;
  private final RangeView view = new RangeView(this::drag);
  private final JTextField[] fields = new JTextField[2];
  private final JLabel axis = new JLabel(" ", SwingConstants.CENTER);

  // These belong to the thread that counts.
  private Histogram histogram;
  private int[] all;
  private Shown counted;

  FilterCard(Column column, Table table, Runnable onChange, Consumer<FilterCard> onRemove) {
    index = table.columns().indexOf(column);
    header = column.header();
    this.onChange = onChange;
    name = Filter.nameOf(column, table);
    view.setName("histogram " + column.header());
    JButton remove = Widgets.button("\u00d7", "Removes this filter.", () -> onRemove.accept(this));
    remove.setName("remove " + column.header());
    remove.setMargin(new Insets(0, 4, 0, 4));
    remove.setBorderPainted(false);
    remove.setContentAreaFilled(false);
    JPanel head = RangeView.inset(new JPanel(new BorderLayout()));
    head.add(new JLabel(Widgets.plain(header)));
    head.add(remove, BorderLayout.EAST);
    fields[0] = Widgets.field("from " + column.header(), 5, "The least value kept.", onChange);
    fields[1] = Widgets.field("to " + column.header(), 5, "The greatest value kept.", onChange);
    axis.setEnabled(false);
    axis.setToolTipText("The ends of the histogram.");
    axis.setFont(axis.getFont().deriveFont(10f));
    JPanel foot = RangeView.inset(new JPanel(new BorderLayout()));
    foot.add(fields[0], BorderLayout.WEST);
    foot.add(axis);
    foot.add(fields[1], BorderLayout.EAST);
    panel.add(head, BorderLayout.NORTH);
    panel.add(view);
    panel.add(foot, BorderLayout.SOUTH);
  }

  /** The range in Postprocess's words, or blank. */
  String condition() {
    double low = limit(0);
    double high = limit(1);
    view.setLimit(0, low);
    view.setLimit(1, high);
    if (Double.isInfinite(high)) {
      return Double.isInfinite(low) ? "" : name + " >= " + Numbers.exact(low);
    }
    String upTo = name + " <= " + Numbers.exact(high);
    return Double.isInfinite(low) ? upTo : Numbers.exact(low) + " <= " + upTo;
  }

  /** Counts all rows and those that pass, off the event thread. */
  void count(Shown every, int[] passing) {
    if (counted != every) {
      counted = every;
      histogram = new Histogram(every.columns.get(index), every.rows.length);
      all = histogram.count(every.rows);
    }
    Histogram bins = histogram;
    int[] ofAll = all;
    int[] ofKept = bins.count(passing);
    EventQueue.invokeLater(
        () -> {
          view.setCounts(bins, ofAll, ofKept);
          axis.setText(Numbers.brief(bins.valueAt(0)) + " to " + Numbers.brief(bins.valueAt(1)));
        });
  }

  private double limit(int end) {
    String text = fields[end].getText().trim();
    if (text.isEmpty()) {
      return end == 0 ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }
    return Numbers.parse("A limit of " + header, text);
  }

  private void drag(int end, double value) {
    fields[end].setText(Double.isInfinite(value) ? "" : Numbers.exact(value));
    onChange.run();
  }
}
