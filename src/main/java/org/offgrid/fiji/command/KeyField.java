package org.offgrid.fiji.command;

import ij.io.OpenDialog;
import java.awt.BorderLayout;
import java.awt.Color;
import java.awt.Component;
import java.awt.Graphics;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.io.File;
import java.util.Optional;
import javax.swing.DefaultListCellRenderer;
import javax.swing.JButton;
import javax.swing.JCheckBox;
import javax.swing.JComboBox;
import javax.swing.JComponent;
import javax.swing.JFileChooser;
import javax.swing.JList;
import javax.swing.JPanel;
import javax.swing.JTextField;
import javax.swing.event.DocumentEvent;
import javax.swing.event.DocumentListener;

/** The widget of one key. While it is blank, a grey hint shows what applies instead. */
abstract class KeyField {
  private static final int COLUMNS = 22;

  final JPanel panel = new JPanel(new BorderLayout(4, 0));
  Runnable onEdit = () -> {};
  Runnable onBrowse = () -> {};
  String hint = "";

  static KeyField of(CommandKey key) {
    if (key.isFlag() && key.value() instanceof Boolean) {
      return new Flag(key);
    }
    return key.choices().isEmpty() ? new Text(key) : new Choice(key);
  }

  abstract String text();

  abstract void setText(String text);

  /** Asks for a file, or a folder. */
  static Optional<File> choose(Component parent, String start, boolean toSave, boolean isFolder) {
    JFileChooser chooser = new JFileChooser(OpenDialog.getDefaultDirectory());
    if (!start.trim().isEmpty()) {
      chooser.setSelectedFile(new File(start));
    }
    chooser.setFileSelectionMode(
        isFolder ? JFileChooser.DIRECTORIES_ONLY : JFileChooser.FILES_ONLY);
    int answer = toSave ? chooser.showSaveDialog(parent) : chooser.showOpenDialog(parent);
    if (answer != JFileChooser.APPROVE_OPTION) {
      return Optional.empty();
    }
    OpenDialog.setDefaultDirectory(chooser.getCurrentDirectory().getPath());
    return Optional.of(chooser.getSelectedFile());
  }

  final void place(JComponent editor, CommandKey key) {
    editor.setName(key.name());
    editor.setToolTipText(tooltip(key));
    editor.getAccessibleContext().setAccessibleName(key.label());
    panel.add(editor);
  }

  static String tooltip(CommandKey key) {
    String description = Markdown.escape(key.description());
    return "<html><p width=340>" + description + "<br>Key: " + key.name();
  }

  private static final class Flag extends KeyField {
    private final JCheckBox box = new JCheckBox();

    Flag(CommandKey key) {
      place(box, key);
      box.addItemListener(event -> onEdit.run());
    }

    @Override
    String text() {
      return String.valueOf(box.isSelected());
    }

    @Override
    void setText(String text) {
      box.setSelected(Boolean.parseBoolean(text));
    }
  }

  private static final class Choice extends KeyField {
    private final JComboBox<String> box = new JComboBox<>();

    Choice(CommandKey key) {
      if (key.text().isEmpty()) {
        box.addItem("");
      }
      key.choices().forEach(box::addItem);
      box.setRenderer(
          new DefaultListCellRenderer() {
            private static final long serialVersionUID = 1L;

            @Override
            public Component getListCellRendererComponent(
                JList<?> list, Object value, int index, boolean selected, boolean focused) {
              Object shown =
                  "".equals(value) ? "(" + (hint.isEmpty() ? "none" : hint) + ")" : value;
              return super.getListCellRendererComponent(list, shown, index, selected, focused);
            }
          });
      place(box, key);
      box.addItemListener(event -> onEdit.run());
    }

    @Override
    String text() {
      return (String) box.getSelectedItem();
    }

    @Override
    void setText(String text) {
      box.setSelectedItem(text);
    }
  }

  private static final class Text extends KeyField implements DocumentListener {
    private final JTextField field =
        new JTextField(COLUMNS) {
          private static final long serialVersionUID = 1L;

          @Override
          protected void paintComponent(Graphics graphics) {
            super.paintComponent(graphics);
            if (getText().isEmpty()) {
              ((Graphics2D) graphics)
                  .setRenderingHint(
                      RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
              graphics.setColor(Color.GRAY);
              graphics.drawString(hint, getInsets().left + 1, getBaseline(getWidth(), getHeight()));
            }
          }
        };

    Text(CommandKey key) {
      place(field, key);
      field.getDocument().addDocumentListener(this);
      if (key.isPath()) {
        boolean toSave = key.styles().contains("save");
        boolean isFolder = key.styles().contains("directory");
        JButton browse = new JButton(key.name().equals("setup") ? "Load..." : "Browse...");
        browse.addActionListener(
            event -> choose(panel, text(), toSave, isFolder).ifPresent(this::take));
        panel.add(browse, BorderLayout.EAST);
      }
    }

    private void take(File file) {
      setText(file.getPath());
      onBrowse.run();
    }

    @Override
    String text() {
      return field.getText();
    }

    @Override
    void setText(String text) {
      field.setText(text);
    }

    @Override
    public void insertUpdate(DocumentEvent event) {
      onEdit.run();
    }

    @Override
    public void removeUpdate(DocumentEvent event) {
      onEdit.run();
    }

    @Override
    public void changedUpdate(DocumentEvent event) {
      onEdit.run();
    }
  }
}
