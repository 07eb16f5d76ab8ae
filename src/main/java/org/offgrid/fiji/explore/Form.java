package org.offgrid.fiji.explore;

import java.awt.BorderLayout;
import java.awt.Font;
import java.awt.GridLayout;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.swing.JCheckBox;
import javax.swing.JComboBox;
import javax.swing.JComponent;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JTextField;
import org.offgrid.InputException;
import org.offgrid.fiji.command.Widgets;
import org.offgrid.text.Numbers;

/** Labelled controls, one under the other, any of which reports a change. */
final class Form {
  final JPanel panel = new JPanel(new BorderLayout());
  private final JPanel rows = Widgets.padded(new JPanel(new GridLayout(0, 2, 4, 3)), 6, 4, 0, 4);
  private final Runnable onChange;

  Form(Runnable onChange) {
    this.onChange = onChange;
    panel.add(rows, BorderLayout.NORTH);
  }

  <T extends JComponent> T add(String label, T control) {
    JLabel text = new JLabel(label);
    text.setFont(text.getFont().deriveFont(Font.PLAIN, 11f));
    rows.add(text);
    rows.add(control);
    control.setName(label);
    return control;
  }

  JTextField field(String label, String tooltip) {
    return add(label, Widgets.field(label, 6, tooltip, onChange));
  }

  JCheckBox flag(String label) {
    JCheckBox box = add(label, new JCheckBox());
    box.addItemListener(event -> onChange.run());
    return box;
  }

  <E extends Enum<E>> Supplier<E> choice(String label, E[] values) {
    JComboBox<String> box =
        choice(label, Arrays.stream(values).map(value -> value.name().toLowerCase(Locale.ROOT)));
    return () -> values[box.getSelectedIndex()];
  }

  JComboBox<String> choice(String label, Stream<String> words) {
    JComboBox<String> box = add(label, new JComboBox<>(words.toArray(String[]::new)));
    box.setPrototypeDisplayValue("localizations");
    box.setMaximumRowCount(20);
    box.addActionListener(event -> onChange.run());
    return box;
  }

  /** Throws if it holds something that is no number from the least on. */
  static Double number(JTextField field, double least, Double ifBlank) {
    String text = field.getText().trim();
    if (!text.isEmpty() && !(Numbers.parse(field.getName(), text) >= least)) {
      throw new InputException(field.getName() + " must be at least " + Numbers.brief(least) + ".");
    }
    return text.isEmpty() ? ifBlank : Double.valueOf(Numbers.parse(field.getName(), text));
  }
}
