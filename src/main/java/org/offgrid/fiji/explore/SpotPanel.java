package org.offgrid.fiji.explore;

import java.awt.BorderLayout;
import java.awt.Dimension;
import java.awt.Graphics;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import javax.swing.JComponent;
import javax.swing.JPanel;
import javax.swing.UIManager;
import org.offgrid.fiji.command.Notices;
import org.offgrid.fiji.command.Widgets;
import org.offgrid.table.Localization;
import org.offgrid.table.Spots;
import org.offgrid.text.Numbers;

/** "Why this z?": the evidence for the chosen spot. */
final class SpotPanel {
  private static final int HEIGHT = 450;
  private static final int LEAST_CHART = 80;

  final JPanel panel = new JPanel(new BorderLayout());

  private final String title;
  private final Notices summary = new Notices("spot");
  private final JComponent drawing =
      new JComponent() {
        private static final long serialVersionUID = 1L;

        @Override
        protected void paintComponent(Graphics graphics) {
          if (fit != null) {
            draw(Widgets.smooth(graphics), getWidth(), getHeight());
          }
        }
      };

  /** Null while there is nothing to draw. */
  private SpotFit fit;

  SpotPanel(boolean hasDepth) {
    title = hasDepth ? "Why this z? " : "How good is the fit? ";
    drawing.setToolTipText("The residual is red where the data have more light than the model.");
    panel.add(summary, BorderLayout.NORTH);
    panel.add(drawing);
    panel.setPreferredSize(new Dimension(0, HEIGHT));
  }

  void say(String text) {
    fit = null;
    summary.showLines(Collections.emptyList(), Collections.singletonList(title + text));
    panel.repaint();
  }

  void show(SpotFit evidence, Spots spots, int row) {
    fit = evidence;
    Localization spot = fit.spot;
    if (!fit.isFound) {
      summary.showLines(
          Collections.singletonList(
              "Frame "
                  + spot.frame()
                  + ", fitted again around this row, has no spot of its own there: it is at the limit of what can be told, or the table has been moved."),
          Collections.emptyList());
      panel.repaint();
      return;
    }
    boolean hasZ = !Double.isNaN(spot.z());
    List<String> doubts = new ArrayList<>();
    if (spot.isUnsteady()) {
      doubts.add("It was not on for its whole sweep, so its z is in doubt.");
    } else if (spot.isZOnBound()) {
      doubts.add("Its z rests on an end of the range, and may lie beyond.");
    } else if (hasZ
        && spots.hasDepth()
        && Math.abs(spot.z() - spots.z(row)) > 2 * spot.uncertaintyZ()) {
      doubts.add("The table has z = " + Numbers.fixed(spots.z(row), 0) + " nm, unlike this fit.");
    }
    if (fit.together.size() > 1) {
      doubts.add("The fit has " + fit.together.size() + " spots here, which the chart adds up.");
    }
    String depth =
        hasZ
            ? "z = "
                + Numbers.fixed(spot.z(), 0)
                + " \u00b1 "
                + Numbers.fixed(spot.uncertaintyZ(), 0)
                + " nm, "
            : "";
    String line =
        String.format(
            "%sFrame %s: %s%s photons, chi2 = %s",
            title,
            spot.frame(),
            depth,
            Numbers.fixed(spot.photons(), 0),
            Numbers.fixed(spot.chiSquare(), 2));
    summary.showLines(doubts, Collections.singletonList(line));
    panel.repaint();
  }

  private void draw(Graphics2D pen, int width, int height) {
    pen.setFont(pen.getFont().deriveFont(11f));
    pen.setColor(UIManager.getColor("Label.foreground"));
    int used = PlaneTiles.draw(pen, fit, width);
    if (fit.isFound && fit.data.length > 1 && height - used >= LEAST_CHART) {
      Graphics2D chart = (Graphics2D) pen.create();
      new AngleChart(fit, new Rectangle(0, used, width, height - used)).draw(chart);
      chart.dispose();
    }
  }
}
