package org.offgrid.fiji.explore;

import java.awt.Graphics;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.event.FocusAdapter;
import java.awt.event.FocusEvent;
import java.util.Locale;
import javax.swing.JButton;
import javax.swing.JLabel;
import javax.swing.JTextField;

/** The window's plain parts. */
final class Widgets {
  private Widgets() {}

  static JButton button(String label, String tooltip, Runnable action) {
    JButton button = new JButton(label);
    button.setToolTipText(tooltip);
    button.addActionListener(event -> action.run());
    return button;
  }

  /** Text from a table stays text: Swing would take some of it for HTML. */
  static String plain(String text) {
    return text.startsWith("<") ? " " + text : text;
  }

  static JLabel label(String name, String text) {
    JLabel label = new JLabel(plain(text));
    label.setName(name);
    return label;
  }

  /** A field whose text counts once Enter is pressed, or the focus leaves. */
  static JTextField field(String name, int columns, String tooltip, Runnable onEntry) {
    JTextField field = new JTextField(columns);
    field.setName(name);
    field.setToolTipText(tooltip);
    field.addActionListener(event -> onEntry.run());
    field.addFocusListener(
        new FocusAdapter() {
          @Override
          public void focusLost(FocusEvent event) {
            onEntry.run();
          }
        });
    return field;
  }

  /** Such as "1 row" and "12,000 rows". */
  static String rows(int count) {
    return String.format(Locale.ROOT, count == 1 ? "%,d row" : "%,d rows", count);
  }

  static Graphics2D smooth(Graphics graphics) {
    Graphics2D pen = (Graphics2D) graphics;
    pen.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    pen.setRenderingHint(
        RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
    return pen;
  }

  /** Puts the given share of the text's width to the left of x. */
  static void text(Graphics pen, String text, double x, double y, double share) {
    pen.drawString(text, (int) (x - share * pen.getFontMetrics().stringWidth(text)), (int) y);
  }
}
