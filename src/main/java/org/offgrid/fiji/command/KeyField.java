package org.offgrid.fiji.command;

import java.awt.BorderLayout;
import java.awt.Color;
import java.awt.Graphics;
import java.awt.Graphics2D;
import java.io.File;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import javax.swing.DefaultListCellRenderer;
import javax.swing.JCheckBox;
import javax.swing.JComboBox;
import javax.swing.JComponent;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JTextField;

/** The widget of one key. While it is blank, a grey hint shows what applies instead. */
final class KeyField {
  private static final int COLUMNS = 22;

  final CommandKey key;
  final JLabel label;
  final JPanel panel = new JPanel(new BorderLayout(4, 0));
  final String defaultText;

  /** What the dialog opened with. */
  String recalledText;

  String hint = "";
  Runnable onBrowse = () -> {};

  private final Object defaultValue;
  private final Runnable onEdit;
  private Supplier<String> reader;
  private Consumer<String> writer;

  /** The key must hold its default. */
  KeyField(CommandKey key, Runnable onEdit) {
    this.key = key;
    this.onEdit = onEdit;
    defaultValue = key.value();
    defaultText = key.text();
    JComponent editor =
        defaultValue instanceof Boolean
            ? checkBox()
            : key.choices().isEmpty() ? textField() : comboBox();
    editor.setName(key.name());
    editor.setToolTipText(
        "<html><p width=340>" + Markdown.escape(key.description()) + "<br>Key: " + key.name());
    editor.getAccessibleContext().setAccessibleName(key.label());
    panel.add(editor);
    label = new JLabel(key.label());
    label.setToolTipText(editor.getToolTipText());
  }

  String text() {
    return reader.get();
  }

  void setText(String text) {
    writer.accept(text);
  }

  boolean isChanged() {
    return !text().trim().equals(defaultText);
  }

  /** Sets the key from the field. */
  void apply() {
    key.setText(text(), defaultValue);
  }

  private JComponent checkBox() {
    JCheckBox box = new JCheckBox();
    box.addItemListener(event -> onEdit.run());
    reader = () -> String.valueOf(box.isSelected());
    writer = text -> box.setSelected(Boolean.parseBoolean(text));
    return box;
  }

  private JComponent comboBox() {
    JComboBox<String> box = new JComboBox<>();
    if (defaultText.isEmpty()) {
      box.addItem("");
    }
    key.choices().forEach(box::addItem);
    DefaultListCellRenderer plain = new DefaultListCellRenderer();
    box.setRenderer(
        (list, value, index, selected, focused) -> {
          String shown = "".equals(value) ? "(" + (hint.isEmpty() ? "none" : hint) + ")" : value;
          return plain.getListCellRendererComponent(list, shown, index, selected, focused);
        });
    box.addItemListener(event -> onEdit.run());
    reader = () -> (String) box.getSelectedItem();
    writer = box::setSelectedItem;
    return box;
  }

  private JComponent textField() {
    JTextField field =
        new JTextField(COLUMNS) {
          private static final long serialVersionUID = 1L;

          @Override
          protected void paintComponent(Graphics graphics) {
            super.paintComponent(graphics);
            if (getText().isEmpty()) {
              Graphics2D pen = Widgets.smooth(graphics.create());
              pen.setColor(Color.GRAY);
              pen.drawString(hint, getInsets().left + 1, getBaseline(getWidth(), getHeight()));
              pen.dispose();
            }
          }
        };
    field.getDocument().addUndoableEditListener(event -> onEdit.run());
    if (key.isPath()) {
      String action = key.name().equals("setup") ? "Load..." : "Browse...";
      panel.add(Widgets.button(action, null, this::browse), BorderLayout.EAST);
    }
    reader = field::getText;
    writer = field::setText;
    return field;
  }

  private void browse() {
    List<String> styles = key.styles();
    Optional<File> file =
        Windows.chooseFile(panel, text(), styles.contains("save"), styles.contains("directory"));
    if (file.isPresent()) {
      setText(file.get().getPath());
      onBrowse.run();
    }
  }
}
