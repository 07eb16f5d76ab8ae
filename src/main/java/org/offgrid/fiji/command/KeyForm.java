package org.offgrid.fiji.command;

import java.awt.BorderLayout;
import java.awt.Component;
import java.awt.GridBagConstraints;
import java.awt.GridBagLayout;
import java.awt.Insets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.swing.JPanel;
import javax.swing.JTabbedPane;

/** A command's keys as fields, on one tab for each group. Used on the event thread. */
final class KeyForm {
  /** By their keys' names. */
  final Map<String, KeyField> fields = new LinkedHashMap<>();

  private final JTabbedPane tabs = new JTabbedPane();
  private final Map<String, List<CommandKey>> groups;
  private final DialogMemory memory;
  private final Runnable onEdit;

  /** Starts from what is remembered. The command's keys must hold their defaults. */
  KeyForm(OffGridCommand command, DialogMemory memory, Runnable onEdit) {
    this.memory = memory;
    this.onEdit = onEdit;
    groups = CommandKey.byGroup(command);
    groups.forEach(this::addTab);
    reset();
    for (KeyField field : fields.values()) {
      field.recalledText = memory.recall(field.key.name(), field.defaultText);
      field.setText(field.recalledText);
    }
  }

  Component component() {
    return tabs.getTabCount() == 1 ? tabs.getComponentAt(0) : tabs;
  }

  void reset() {
    fields.values().forEach(field -> field.setText(field.defaultText));
  }

  void remember() {
    for (KeyField field : fields.values()) {
      boolean isKept = field.key.isRemembered() && field.isChanged();
      memory.remember(field.key.name(), isKept ? field.text() : "");
    }
  }

  private void addTab(String group, List<CommandKey> keys) {
    JPanel grid = new JPanel(new GridBagLayout());
    GridBagConstraints cell = new GridBagConstraints();
    cell.insets = new Insets(2, 4, 2, 4);
    cell.fill = GridBagConstraints.HORIZONTAL;
    cell.gridy = 0;
    for (CommandKey key : keys) {
      KeyField field = new KeyField(key, this::edited);
      fields.put(key.name(), field);
      cell.weightx = 0;
      grid.add(field.label, cell);
      cell.weightx = 1;
      grid.add(field.panel, cell);
      cell.gridy++;
    }
    JPanel page = Widgets.padded(new JPanel(new BorderLayout()), 8, 8, 4, 8);
    page.add(grid, BorderLayout.NORTH);
    tabs.addTab(group.isEmpty() ? "Main" : group, Widgets.scroller(page));
  }

  /** A remembered value on a tab that is out of sight must not apply unnoticed. */
  private void edited() {
    List<String> titles = new ArrayList<>(groups.keySet());
    for (int tab = 1; tab < titles.size(); tab++) {
      boolean isChanged =
          groups.get(titles.get(tab)).stream().anyMatch(key -> fields.get(key.name()).isChanged());
      tabs.setTitleAt(tab, titles.get(tab) + (isChanged ? " *" : ""));
    }
    onEdit.run();
  }
}
