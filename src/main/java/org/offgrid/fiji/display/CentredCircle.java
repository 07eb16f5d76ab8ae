package org.offgrid.fiji.display;

import ij.gui.OvalRoi;
import java.awt.BasicStroke;
import java.awt.Graphics;
import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;

/** A circle with a cross at its centre. A file keeps it as a plain oval. */
final class CentredCircle extends OvalRoi {
  private static final long serialVersionUID = 1L;

  /** In pixels of the screen. */
  private static final int ARM = 2;

  CentredCircle(Rectangle2D box) {
    super(box.getX(), box.getY(), box.getWidth(), box.getHeight());
  }

  @Override
  public void draw(Graphics graphics) {
    super.draw(graphics);
    Rectangle2D box = getFloatBounds();
    int left = screenXD(box.getMinX());
    int right = screenXD(box.getMaxX());
    if (right - left > 4 * ARM) {
      int middleX = (left + right) / 2;
      int middleY = (screenYD(box.getMinY()) + screenYD(box.getMaxY())) / 2;
      Graphics2D pen = (Graphics2D) graphics.create();
      pen.setColor(getStrokeColor());
      pen.setStroke(new BasicStroke(1));
      pen.drawLine(middleX - ARM, middleY, middleX + ARM, middleY);
      pen.drawLine(middleX, middleY - ARM, middleX, middleY + ARM);
      pen.dispose();
    }
  }
}
