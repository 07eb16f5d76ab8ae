package org.offgrid.fiji.command;

import java.awt.Color;
import java.awt.Dimension;
import java.util.List;
import javax.swing.JTextPane;
import javax.swing.UIManager;
import javax.swing.text.BadLocationException;
import javax.swing.text.SimpleAttributeSet;
import javax.swing.text.StyleConstants;

/** Wrapped lines of text, in which errors and warnings stand out by a coloured ground. */
public final class Notices extends JTextPane {
  private static final long serialVersionUID = 1L;
  private static final Color ERROR = new Color(0xFFD9D6);
  private static final Color WARNING = new Color(0xFFEDB8);

  public Notices(String name) {
    setName(name);
    setEditable(false);
    setFocusable(false);
    Widgets.padded(this, 4, 6, 4, 6);
    ground(null);
  }

  public void showError(String message) {
    setText("");
    ground(ERROR);
    append(message, true);
  }

  /** The warnings come first. */
  public void showLines(List<String> warnings, List<String> notes) {
    setText("");
    ground(warnings.isEmpty() ? null : WARNING);
    warnings.forEach(warning -> append("Warning: " + warning, true));
    notes.forEach(note -> append(note, false));
  }

  /** The height that shows all the text at a width. */
  public int heightAt(int width) {
    Dimension before = getSize();
    setSize(width, Short.MAX_VALUE);
    int height = getPreferredSize().height;
    setSize(before);
    return height;
  }

  /** Null is the window's own. */
  private void ground(Color colour) {
    setBackground(
        colour == null ? new Color(UIManager.getColor("Panel.background").getRGB()) : colour);
    setForeground(colour == null ? UIManager.getColor("Label.foreground") : Color.BLACK);
  }

  private void append(String line, boolean isBold) {
    SimpleAttributeSet style = new SimpleAttributeSet();
    StyleConstants.setBold(style, isBold);
    int end = getDocument().getLength();
    try {
      getDocument().insertString(end, (end == 0 ? "" : "\n") + line, style);
    } catch (BadLocationException e) {
      throw new IllegalStateException(e);
    }
    setCaretPosition(0);
  }
}
