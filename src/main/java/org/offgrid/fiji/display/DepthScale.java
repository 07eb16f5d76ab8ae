package org.offgrid.fiji.display;

import ij.gui.Roi;
import ij.gui.TextRoi;
import java.awt.Color;
import java.awt.Font;
import java.util.ArrayList;
import java.util.List;
import org.offgrid.analysis.render.DepthColours;
import org.offgrid.table.Numbers;

/** The colours of depth, and their legend as overlay elements. */
final class DepthScale {
  private static final int STEPS = 32;
  private static final Color BACKING = new Color(0, 0, 0, 160);

  private DepthScale() {}

  /** The colour at a share of the greatest depth. NaN, as in 2D, is yellow. */
  static Color colour(double share) {
    return Double.isNaN(share) ? Color.YELLOW : new Color(DepthColours.rgb(share));
  }

  /** A bar in the bottom-left corner of an image, sized to the image so that it zooms with it. */
  static List<Roi> legend(int width, int height, double maxDepth) {
    int unit = Math.max(2, Math.min(width, height) / 32);
    double left = unit;
    double top = height - 1.6 * unit;
    double length = 10.0 * unit;
    List<Roi> parts = new ArrayList<>();
    Roi backing = new Roi(left - 0.4 * unit, top - 1.6 * unit, length + 0.8 * unit, 2.7 * unit);
    backing.setFillColor(BACKING);
    parts.add(backing);
    for (int step = 0; step < STEPS; step++) {
      // Each patch reaches the bar's end, so that rounding leaves no gaps between them.
      double start = length * step / STEPS;
      Roi patch = new Roi(left + start, top, length - start, 0.7 * unit);
      patch.setFillColor(colour((step + 0.5) / STEPS));
      parts.add(patch);
    }
    Font font = new Font(Font.SANS_SERIF, Font.PLAIN, unit);
    String text = "z: 0 to " + Numbers.brief(maxDepth) + " nm";
    TextRoi label = new TextRoi(left, top - 1.4 * unit, text, font);
    label.setStrokeColor(Color.WHITE);
    label.setAntiAlias(true);
    parts.add(label);
    return parts;
  }
}
