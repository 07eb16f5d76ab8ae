package org.offgrid.fiji.explore;

import java.awt.Dimension;
import java.awt.Rectangle;
import java.util.function.IntConsumer;
import javax.swing.JScrollPane;
import javax.swing.JTable;
import javax.swing.ListSelectionModel;
import javax.swing.SwingConstants;
import javax.swing.table.AbstractTableModel;
import javax.swing.table.DefaultTableCellRenderer;
import org.offgrid.fiji.command.Widgets;
import org.offgrid.table.Column;
import org.offgrid.text.Numbers;

/** The rows that are shown, of which only those on the screen are ever spelled out. */
final class RowList {
  final JScrollPane panel;

  private final Model model = new Model();
  private final JTable table = new JTable(model);
  private boolean isQuiet;

  /** The listener gets the source's row when the user chooses one. */
  RowList(IntConsumer onChoice) {
    table.setName("rows");
    table.setAutoResizeMode(JTable.AUTO_RESIZE_OFF);
    table.setSelectionMode(ListSelectionModel.SINGLE_SELECTION);
    DefaultTableCellRenderer cells = new DefaultTableCellRenderer();
    cells.setHorizontalAlignment(SwingConstants.RIGHT);
    table.setDefaultRenderer(Object.class, cells);
    table
        .getSelectionModel()
        .addListSelectionListener(
            event -> {
              if (!isQuiet && table.getSelectedRow() >= 0) {
                onChoice.accept(model.shown.origin(table.getSelectedRow()));
              }
            });
    panel = new JScrollPane(table);
    panel.setPreferredSize(new Dimension(0, 100));
  }

  void show(Shown shown) {
    boolean hasSameColumns = model.shown != null && model.shown.columns.equals(shown.columns);
    isQuiet = true;
    model.shown = shown;
    if (hasSameColumns) {
      model.fireTableDataChanged();
    } else {
      model.fireTableStructureChanged();
      for (int column = 0; column < model.getColumnCount(); column++) {
        int text = table.getFontMetrics(table.getFont()).stringWidth(model.getColumnName(column));
        table.getColumnModel().getColumn(column).setPreferredWidth(Math.max(62, text + 16));
      }
    }
    isQuiet = false;
  }

  /** Selects a place in the list, or none for -1, without telling the listener. */
  void select(int place) {
    isQuiet = true;
    if (place < 0) {
      table.clearSelection();
    } else if (place != table.getSelectedRow()) {
      table.setRowSelectionInterval(place, place);
      Rectangle cell = table.getCellRect(place, 0, true);
      cell.x = table.getVisibleRect().x;
      table.scrollRectToVisible(cell);
    }
    isQuiet = false;
  }

  private static final class Model extends AbstractTableModel {
    private static final long serialVersionUID = 1L;

    transient Shown shown;

    @Override
    public int getRowCount() {
      return shown == null ? 0 : shown.rows.length;
    }

    @Override
    public int getColumnCount() {
      return shown == null ? 0 : shown.columns.size();
    }

    @Override
    public String getColumnName(int column) {
      return Widgets.plain(shown.columns.get(column).header());
    }

    @Override
    public Object getValueAt(int place, int index) {
      Column column = shown.columns.get(index);
      int row = shown.rows[place];
      if (column.text(row) != null) {
        return Widgets.plain(column.text(row));
      }
      double value = column.get(row);
      if (value == Math.rint(value) || Double.isNaN(value)) {
        return Numbers.exact(value);
      }
      return Math.abs(value) >= 100
          ? Numbers.fixed(value, Math.abs(value) < 10_000 ? 1 : 0)
          : Numbers.exact(Numbers.round(value, 3));
    }
  }
}
