package org.offgrid.fiji.explore;

import java.awt.Color;
import java.awt.Dimension;
import java.awt.Graphics;
import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.util.stream.IntStream;
import javax.swing.JComponent;
import org.offgrid.fiji.command.Widgets;
import org.offgrid.measure.Strip;
import org.offgrid.render.Bounds;
import org.offgrid.render.Brush;
import org.offgrid.render.ColourScale;
import org.offgrid.render.Picture;
import org.offgrid.render.Ruler;
import org.offgrid.render.View;
import org.offgrid.table.Spots;
import org.offgrid.text.Numbers;

/** A region from the side, with z upward: to scale, or stretched to fill the height. */
final class SideView extends JComponent {
  private static final long serialVersionUID = 1L;
  private static final int LEFT = 38;
  private static final int CAPTION = 18;
  private static final int HEIGHT = 100;

  /** The share of the colour scale that is added above and below it. */
  private static final double MARGIN = 0.15;

  private transient Sketch sketch;
  private transient ColourScale depths;
  private String way;

  SideView() {
    setName("side view");
    setPreferredSize(new Dimension(0, CAPTION + HEIGHT));
    setToolTipText("Shift-drag on the picture to choose a region. Shift-click forgets it.");
  }

  /** Along x, or along y for a tall region that was drawn. For any thread. */
  static Sketch sketch(
      Shown shown, Rectangle2D region, boolean isDrawn, int width, boolean isToScale) {
    boolean isTall = isDrawn && region.getHeight() > region.getWidth();
    Bounds slab =
        isTall
            ? new Bounds(0, region.getMinX(), region.getMaxX())
            : new Bounds(1, region.getMinY(), region.getMaxY());
    Ruler[] rulers =
        rulers(
            shown.depths,
            isTall ? region.getY() : region.getX(),
            isTall ? region.getHeight() : region.getWidth(),
            width,
            isToScale);
    return new Sketch(
        shown.brush.sketch(
            slab.select(shown.spots, shown.rows),
            isTall ? View.YZ : View.XZ,
            rulers[0],
            rulers[1]));
  }

  /** The same along a line. */
  static Sketch sketch(Shown shown, Strip line, int width, boolean isToScale) {
    Spots straight = line.straightened(shown.spots, shown.rows);
    Ruler[] rulers = rulers(shown.depths, 0, line.length(), width, isToScale);
    Brush brush = new Brush(straight, shown.colours == null ? null : shown.colours.on(straight));
    return new Sketch(
        brush.sketch(IntStream.range(0, straight.size()).toArray(), View.XZ, rulers[0], rulers[1]));
  }

  private static Ruler[] rulers(
      ColourScale depths, double start, double length, int width, boolean isToScale) {
    int pixels = Math.max(1, width - LEFT);
    double rise = (1 + 2 * MARGIN) * (depths.high - depths.low) / HEIGHT;
    double step = isToScale ? Math.max(rise, length / pixels) : length / pixels;
    rise = isToScale ? step : rise;
    return new Ruler[] {
      new Ruler(start, step, pixels),
      new Ruler((depths.low + depths.high - rise * HEIGHT) / 2, rise, HEIGHT)
    };
  }

  void setSketch(Sketch latest, ColourScale range, boolean isOfLine) {
    depths = range;
    way = isOfLine ? "the line" : latest.picture.view == View.XZ ? "x" : "y";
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
      for (double z : new double[] {depths.low, depths.high}) {
        int y = CAPTION + (int) ((picture.along.end() - z) / picture.along.step);
        pen.drawLine(LEFT - 4, y, LEFT - 1, y);
        Widgets.text(pen, Numbers.brief(z), LEFT - 6, y + (z == depths.low ? 8 : 0), 1);
      }
      String caption =
          String.format(
              "z (nm) against %s, %s to %s \u00b5m, %s",
              way,
              Numbers.fixed(picture.across.start / 1000, 2),
              Numbers.fixed(picture.across.end() / 1000, 2),
              picture.across.step == picture.along.step
                  ? "to scale"
                  : "with z stretched "
                      + Numbers.brief(Numbers.round(picture.across.step / picture.along.step, 2))
                      + " times");
      Widgets.text(pen, caption, 8, CAPTION - 4, 0);
    }
    pen.dispose();
  }
}
