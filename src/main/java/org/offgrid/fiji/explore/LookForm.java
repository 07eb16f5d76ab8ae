package org.offgrid.fiji.explore;

import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.swing.JCheckBox;
import javax.swing.JComboBox;
import javax.swing.JTextField;
import org.offgrid.fiji.command.Widgets;
import org.offgrid.render.Palette;
import org.offgrid.table.Spots;
import org.offgrid.track.Tracks;

/** The controls for a {@link Look}. */
final class LookForm {
  private static final String USUAL = "z, if any";

  final Form form;
  final JCheckBox trueScale;
  private final JComboBox<String> column;
  private final Supplier<Palette> palette;
  private final JTextField min;
  private final JTextField max;
  private final JCheckBox trails;

  LookForm(Spots source, Runnable onChange) {
    form = new Form(onChange);
    Stream<String> ofSteps = Stream.of("track", "detections", "z_above [nm]", "distance_xy [nm]");
    column =
        form.choice(
            "Color by",
            Stream.of(
                    Stream.of(USUAL),
                    source.table().headers().stream().map(Widgets::plain),
                    ofSteps)
                .flatMap(words -> words)
                .distinct());
    palette = form.choice("Lookup table", Palette.values());
    min = form.field("First color at", "Default: from the data.");
    max = form.field("Last color at", "Default: from the data.");
    trails = new JCheckBox("", Tracks.column(source.table()) != null);
    form.add("Draw tracks", trails).addItemListener(event -> onChange.run());
    trueScale = form.flag("Side view to scale");
  }

  Look look(boolean hasTracks) {
    String name = column.getSelectedIndex() == 0 ? "" : ((String) column.getSelectedItem()).trim();
    return new Look(
        name,
        palette.get(),
        Form.number(min, -Double.MAX_VALUE, null),
        Form.number(max, -Double.MAX_VALUE, null),
        hasTracks && trails.isSelected());
  }
}
