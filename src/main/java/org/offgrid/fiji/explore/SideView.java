package org.offgrid.fiji.explore;

import java.awt.Color;
import java.awt.Dimension;
import java.awt.Graphics;
import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import javax.swing.JComponent;
import org.offgrid.fiji.command.Widgets;
import org.offgrid.render.Bounds;
import org.offgrid.render.Picture;
import org.offgrid.render.Ruler;
import org.offgrid.render.View;
import org.offgrid.text.Numbers;

/** A region from the side, with z upward and stretched to fill the height. */
final class SideView extends JComponent {
  private static final long serialVersionUID = 1L;
  private static final int LEFT = 38;
  private static final int CAPTION = 18;
  private static final int HEIGHT = 100;

  /** The share of the colour scale that is added above and below it. */
  private static final double MARGIN = 0.15;

  private transient Sketch sketch;

  SideView() {
    setName("side view");
    setPreferredSize(new Dimension(0, CAPTION + HEIGHT));
    setToolTipText("Shift-drag on the picture to choose a region. Shift-click forgets it.");
  }

  /** Along x, or along y for a tall region that was drawn. For any thread. */
  static Sketch sketch(Shown shown, Rectangle2D region, boolean isDrawn, int width) {
    boolean isTall = isDrawn && region.getHeight() > region.getWidth();
    Bounds slab =
        isTall
            ? new Bounds(0, region.getMinX(), region.getMaxX())
            : new Bounds(1, region.getMinY(), region.getMaxY());
    int pixels = Math.max(1, width - LEFT);
    Ruler across =
        isTall
            ? new Ruler(region.getY(), region.getHeight() / pixels, pixels)
            : new Ruler(region.getX(), region.getWidth() / pixels, pixels);
    double span = shown.colours.high - shown.colours.low;
    Ruler up =
        new Ruler(shown.colours.low - MARGIN * span, (1 + 2 * MARGIN) * span / HEIGHT, HEIGHT);
    int[] rows = slab.select(shown.spots, shown.rows);
    return new Sketch(shown.brush.sketch(rows, isTall ? View.YZ : View.XZ, across, up));
  }

  void setSketch(Sketch latest) {
    sketch = latest;
    repaint();
  }

  @Override
  protected void paintComponent(Graphics graphics) {
    Graphics2D pen = Widgets.smooth(graphics.create());
    pen.setColor(Color.BLACK);
    pen.fillRect(0, 0, getWidth(), getHeight());
    if (sketch != null) {
      Picture picture = sketch.picture;
      pen.drawImage(sketch.image, LEFT, CAPTION, null);
      pen.setFont(pen.getFont().deriveFont(11f));
      pen.setColor(Color.DARK_GRAY);
      pen.drawLine(0, 0, getWidth(), 0);
      pen.setColor(Color.LIGHT_GRAY);
      for (double z : new double[] {picture.colours.low, picture.colours.high}) {
        int y = CAPTION + (int) ((picture.along.end() - z) / picture.along.step);
        pen.drawLine(LEFT - 4, y, LEFT - 1, y);
        Widgets.text(pen, Numbers.brief(z), LEFT - 6, y + 4, 1);
      }
      String caption =
          String.format(
              "From the side: z (nm) against %s, %s to %s \u00b5m. Shift-drag chooses a region.",
              picture.view == View.XZ ? "x" : "y",
              Numbers.fixed(picture.across.start / 1000, 2),
              Numbers.fixed(picture.across.end() / 1000, 2));
      Widgets.text(pen, caption, 8, CAPTION - 4, 0);
    }
    pen.dispose();
  }
}
