package org.offgrid.fiji.command;

import java.awt.BorderLayout;
import java.awt.GridBagConstraints;
import java.awt.GridBagLayout;
import java.awt.Insets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.swing.BorderFactory;
import javax.swing.JComponent;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JScrollPane;
import javax.swing.JTabbedPane;

/** A command's keys as fields, on one tab for each group. Used on the event thread. */
final class KeyForm {
  private final JTabbedPane tabs = new JTabbedPane();
  private final List<Row> rows = new ArrayList<>();
  private final List<String> titles = new ArrayList<>();

  /** The command's keys must hold their defaults. */
  KeyForm(OffGridCommand command, Runnable onEdit) {
    CommandKey.byGroup(command).forEach(this::addTab);
    reset();
    for (Row row : rows) {
      row.field.onEdit =
          () -> {
            markChangedTabs();
            onEdit.run();
          };
    }
  }

  JComponent component() {
    return tabs.getTabCount() == 1 ? (JComponent) tabs.getComponentAt(0) : tabs;
  }

  /** The fields by their keys' names. */
  Map<String, KeyField> fields() {
    Map<String, KeyField> fields = new LinkedHashMap<>();
    for (Row row : rows) {
      fields.put(row.key.name(), row.field);
    }
    return fields;
  }

  /** Sets the keys from the fields. */
  void apply() {
    for (Row row : rows) {
      row.key.setText(row.field.text(), row.fallback);
    }
  }

  void reset() {
    for (Row row : rows) {
      row.field.setText(row.fallbackText);
    }
  }

  void recall(DialogMemory memory) {
    for (Row row : rows) {
      row.recalledText = memory.recall(row.key.name(), row.fallbackText);
      row.field.setText(row.recalledText);
    }
  }

  void remember(DialogMemory memory) {
    for (Row row : rows) {
      boolean isKept = row.key.isRemembered() && row.isChanged();
      memory.remember(row.key.name(), isKept ? row.field.text() : "");
    }
  }

  /** Whether a field still holds the text that it opened with. */
  boolean isUntouched(String key) {
    return rows.stream()
        .noneMatch(row -> row.key.name().equals(key) && !row.field.text().equals(row.recalledText));
  }

  private void addTab(String group, List<CommandKey> keys) {
    JPanel grid = new JPanel(new GridBagLayout());
    GridBagConstraints cell = new GridBagConstraints();
    cell.insets = new Insets(2, 4, 2, 4);
    cell.fill = GridBagConstraints.HORIZONTAL;
    cell.gridy = 0;
    for (CommandKey key : keys) {
      Row row = new Row(key, tabs.getTabCount());
      rows.add(row);
      JLabel label = new JLabel(key.label());
      label.setToolTipText(KeyField.tooltip(key));
      cell.weightx = 0;
      grid.add(label, cell);
      cell.weightx = 1;
      grid.add(row.field.panel, cell);
      cell.gridy++;
    }
    JPanel page = new JPanel(new BorderLayout());
    page.setBorder(BorderFactory.createEmptyBorder(8, 8, 4, 8));
    page.add(grid, BorderLayout.NORTH);
    JScrollPane scroller = new JScrollPane(page);
    scroller.setBorder(BorderFactory.createEmptyBorder());
    titles.add(group.isEmpty() ? "Main" : group);
    tabs.addTab(titles.get(titles.size() - 1), scroller);
  }

  /** A remembered value on a tab that is out of sight must not apply unnoticed. */
  private void markChangedTabs() {
    boolean[] isChanged = new boolean[titles.size()];
    for (Row row : rows) {
      isChanged[row.tab] |= row.isChanged();
    }
    for (int tab = 1; tab < isChanged.length; tab++) {
      tabs.setTitleAt(tab, titles.get(tab) + (isChanged[tab] ? " *" : ""));
    }
  }

  private static final class Row {
    final CommandKey key;
    final int tab;
    final KeyField field;
    final Object fallback;
    final String fallbackText;
    String recalledText;

    Row(CommandKey key, int tab) {
      this.key = key;
      this.tab = tab;
      field = KeyField.of(key);
      fallback = key.value();
      fallbackText = key.text();
    }

    boolean isChanged() {
      return !field.text().trim().equals(fallbackText);
    }
  }
}
