package org.offgrid.fiji.display;

import ij.gui.Roi;
import java.awt.Color;
import java.awt.Graphics;

/**
 * One overlay element that draws the marks of the plane on view. It stands in for more marks than
 * ImageJ can hold and repaint as ROIs, and is not saved with the image.
 */
final class LiveMarks extends Roi {
  private static final long serialVersionUID = 1L;

  private final transient SpotMarks marks;
  private final transient MarkedRows rows;

  LiveMarks(SpotMarks marks, MarkedRows rows) {
    super(0, 0, 1, 1);
    this.marks = marks;
    this.rows = rows;
    setStrokeColor(new Color(0, 0, 0, 1));
  }

  @Override
  public void drawOverlay(Graphics graphics) {
    for (int row : marks.onView(rows.spots, rows.rows)) {
      draw(marks.circle(rows, row), graphics);
      marks.trail(rows, row).ifPresent(trail -> draw(trail, graphics));
    }
  }

  private void draw(Roi shape, Graphics graphics) {
    shape.setImage(getImage());
    shape.drawOverlay(graphics);
  }
}
