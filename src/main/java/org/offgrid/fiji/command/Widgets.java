package org.offgrid.fiji.command;

import java.awt.FlowLayout;
import java.awt.Graphics;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.event.FocusAdapter;
import java.awt.event.FocusEvent;
import java.util.Arrays;
import java.util.Locale;
import javax.swing.BorderFactory;
import javax.swing.JButton;
import javax.swing.JComponent;
import javax.swing.JPanel;
import javax.swing.JScrollPane;
import javax.swing.JTextField;

/** The plain parts of windows. */
public final class Widgets {
  private Widgets() {}

  /** The tooltip may be null. */
  public static JButton button(String label, String tooltip, Runnable action) {
    JButton button = new JButton(label);
    button.setToolTipText(tooltip);
    button.addActionListener(event -> action.run());
    return button;
  }

  /** Parts side by side, with an alignment of {@link FlowLayout}. */
  public static JPanel row(int alignment, JComponent... parts) {
    JPanel row = new JPanel(new FlowLayout(alignment, 4, 0));
    Arrays.stream(parts).forEach(row::add);
    return row;
  }

  /** Gives a part an empty margin, in pixels. */
  public static <T extends JComponent> T padded(T part, int top, int left, int bottom, int right) {
    part.setBorder(BorderFactory.createEmptyBorder(top, left, bottom, right));
    return part;
  }

  /** With no border. */
  public static JScrollPane scroller(JComponent view) {
    return padded(new JScrollPane(view), 0, 0, 0, 0);
  }

  /** Text from a table stays text: Swing would take some of it for HTML. */
  public static String plain(String text) {
    return text.startsWith("<") ? " " + text : text;
  }

  /** A field whose text counts once Enter is pressed, or the focus leaves. */
  public static JTextField field(String name, int columns, String tooltip, Runnable onEntry) {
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
  public static String rows(int count) {
    return String.format(Locale.ROOT, count == 1 ? "%,d row" : "%,d rows", count);
  }

  public static Graphics2D smooth(Graphics graphics) {
    Graphics2D pen = (Graphics2D) graphics;
    pen.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    pen.setRenderingHint(
        RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
    return pen;
  }

  /** Puts the given share of the text's width to the left of x. */
  public static void text(Graphics pen, String text, double x, double y, double share) {
    pen.drawString(text, (int) (x - share * pen.getFontMetrics().stringWidth(text)), (int) y);
  }
}
