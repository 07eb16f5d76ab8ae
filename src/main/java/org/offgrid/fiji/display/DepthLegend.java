package org.offgrid.fiji.display;

import ij.gui.Roi;
import ij.gui.TextRoi;
import java.awt.Color;
import java.awt.Font;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.offgrid.render.ColourScale;

/** The colour bar as overlay elements, sized to the image so that it zooms with it. */
final class DepthLegend {
  private static final int STEPS = 32;
  private static final Color BACKING = new Color(0, 0, 0, 160);

  private DepthLegend() {}

  /** In the first corner where it covers no spot of any frame. Empty if there is none, or in 2D. */
  static List<Roi> clearOf(SpotMarks marks, MarkedRows rows) {
    int width = marks.image().getWidth();
    int height = marks.image().getHeight();
    int unit = Math.max(2, Math.min(width, height) / 32);
    Rectangle2D.Double box = new Rectangle2D.Double(0, 0, 10.8 * unit, 2.7 * unit);
    for (int corner = 0; rows.colours != null && rows.colours.hasBar() && corner < 4; corner++) {
      box.x = corner % 2 == 0 ? 0 : width - box.width;
      box.y = corner < 2 ? height - box.height : 0;
      if (Arrays.stream(rows.rows).noneMatch(row -> marks.box(rows, row).intersects(box))) {
        return parts(box, unit, rows.colours);
      }
    }
    return Collections.emptyList();
  }

  private static List<Roi> parts(Rectangle2D.Double box, int unit, ColourScale colours) {
    double left = box.x + 0.4 * unit;
    double top = box.y + 1.6 * unit;
    double length = 10.0 * unit;
    List<Roi> parts = new ArrayList<>();
    Roi backing = new Roi(box.x, box.y, box.width, box.height);
    backing.setFillColor(BACKING);
    parts.add(backing);
    for (int step = 0; step < STEPS; step++) {
      // Each patch reaches the bar's end, so that rounding leaves no gaps between them.
      double start = length * step / STEPS;
      Roi patch = new Roi(left + start, top, length - start, 0.7 * unit);
      patch.setFillColor(new Color(colours.onBar((step + 0.5) / STEPS)));
      parts.add(patch);
    }
    Font font = new Font(Font.SANS_SERIF, Font.PLAIN, unit);
    TextRoi label = new TextRoi(left, top - 1.4 * unit, colours.toString(), font);
    label.setStrokeColor(Color.WHITE);
    label.setAntiAlias(true);
    parts.add(label);
    return parts;
  }
}
