package org.offgrid.fiji.explore;

import java.awt.Color;
import java.awt.Graphics;
import java.awt.Graphics2D;
import java.awt.Point;
import java.awt.event.ComponentAdapter;
import java.awt.event.ComponentEvent;
import java.awt.event.KeyAdapter;
import java.awt.event.KeyEvent;
import java.awt.event.MouseAdapter;
import java.awt.event.MouseEvent;
import java.awt.event.MouseWheelEvent;
import java.awt.geom.AffineTransform;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.function.Consumer;
import javax.swing.JComponent;
import javax.swing.SwingUtilities;
import org.offgrid.fiji.command.Widgets;
import org.offgrid.measure.Strip;
import org.offgrid.render.Legend;
import org.offgrid.render.Ruler;

/** The picture from above, with zoom and pan, and its legend in a strip below. Places are in nm. */
final class TopView extends JComponent {
  private static final long serialVersionUID = 1L;
  private static final int TEXT = 11;
  private static final int STRIP = 3 * TEXT;
  private static final double ZOOM_STEP = 1.3;
  private static final double FINEST = 0.25;
  private static final int MARK_RADIUS = 9;

  /** In pixels. A hand that moves less has clicked. */
  private static final int CLICK_SLACK = 3;

  /** The region that was drawn for the side view, or null. */
  Rectangle2D.Double region;

  /** In nm. */
  double lineWidth = Strip.WIDTH;

  private final transient Drawing drawing;
  private final transient Runnable onMove;
  private final transient Consumer<Point2D> onClick;
  private final Rectangle2D field;

  /** Null while the whole field is shown. */
  private Point2D.Double centre;

  private double zoomedStep;

  // Each is null if there is none.
  private transient Sketch sketch;
  private Point2D.Double mark;

  TopView(Rectangle2D field, Drawing drawing, Runnable onMove, Consumer<Point2D> onClick) {
    this.drawing = drawing;
    this.field = field;
    this.onMove = onMove;
    this.onClick = onClick;
    setName("picture");
    setFocusable(true);
    Mouse mouse = new Mouse();
    addMouseListener(mouse);
    addMouseMotionListener(mouse);
    addMouseWheelListener(mouse);
    addKeyListener(
        new KeyAdapter() {
          @Override
          public void keyTyped(KeyEvent event) {
            int sign =
                "+=".indexOf(event.getKeyChar()) >= 0 ? -1 : event.getKeyChar() == '-' ? 1 : 0;
            if (sign != 0) {
              zoom(new Point(getWidth() / 2, rows() / 2), sign);
            }
          }
        });
    addComponentListener(
        new ComponentAdapter() {
          @Override
          public void componentResized(ComponentEvent event) {
            onMove.run();
          }
        });
  }

  Ruler across() {
    double middle = centre == null ? field.getCenterX() : centre.x;
    return new Ruler(middle - step() * getWidth() / 2, step(), getWidth());
  }

  Ruler along() {
    double middle = centre == null ? field.getCenterY() : centre.y;
    return new Ruler(middle - step() * rows() / 2, step(), rows());
  }

  /** The part of the field that is on view. */
  Rectangle2D visible() {
    Rectangle2D seen =
        new Rectangle2D.Double(across().start, along().start, step() * getWidth(), step() * rows());
    return seen.intersects(field) ? seen.createIntersection(field) : seen;
  }

  void setSketch(Sketch latest) {
    sketch = latest;
    repaint();
  }

  /** Marks a place, and brings it into view. Null removes the mark. */
  void setMark(Point2D.Double place) {
    boolean isNew = place != null && !place.equals(mark);
    mark = place;
    if (isNew && centre != null && !visible().contains(place)) {
      move(place, zoomedStep);
    }
    repaint();
  }

  void showAll() {
    region = null;
    move(null, 0);
  }

  @Override
  protected void paintComponent(Graphics graphics) {
    Graphics2D pen = Widgets.smooth(graphics.create());
    pen.setColor(Color.BLACK);
    pen.fillRect(0, 0, getWidth(), getHeight());
    if (sketch != null) {
      sketch.drawOn(pen, across(), along());
      pen.setColor(Color.DARK_GRAY);
      pen.draw(onScreen(field));
      pen.setColor(Color.WHITE);
      if (region != null) {
        pen.draw(onScreen(region));
      }
      if (mark != null) {
        Rectangle2D at = onScreen(new Rectangle2D.Double(mark.x, mark.y, 0, 0));
        int side = 2 * MARK_RADIUS;
        pen.draw(
            new Ellipse2D.Double(at.getX() - MARK_RADIUS, at.getY() - MARK_RADIUS, side, side));
      }
      pen.setColor(Color.YELLOW);
      AffineTransform toScreen =
          new AffineTransform(
              1 / step(), 0, 0, 1 / step(), -across().start / step(), -along().start / step());
      drawing.shapes(lineWidth).forEach(shape -> pen.draw(toScreen.createTransformedShape(shape)));
      pen.translate(0, rows());
      pen.setColor(Color.BLACK);
      pen.fillRect(0, 0, getWidth(), STRIP);
      new Legend(step(), sketch.picture.colours, TEXT).draw(pen, getWidth());
    }
    pen.dispose();
  }

  private Rectangle2D onScreen(Rectangle2D box) {
    return new Rectangle2D.Double(
        (box.getX() - across().start) / step(),
        (box.getY() - along().start) / step(),
        box.getWidth() / step(),
        box.getHeight() / step());
  }

  private Point2D.Double placeOf(Point pixel) {
    return new Point2D.Double(
        across().start + (pixel.x + 0.5) * step(), along().start + (pixel.y + 0.5) * step());
  }

  private int rows() {
    return Math.max(1, getHeight() - STRIP);
  }

  private double step() {
    return centre == null ? wholeStep() : zoomedStep;
  }

  private double wholeStep() {
    return 1.01 * Math.max(field.getWidth() / Math.max(1, getWidth()), field.getHeight() / rows());
  }

  /** The place under a pixel stays there. */
  private void zoom(Point pixel, double notches) {
    Point2D.Double fixed = placeOf(pixel);
    double next = Math.max(FINEST, step() * Math.pow(ZOOM_STEP, notches));
    Point2D.Double middle =
        new Point2D.Double(
            fixed.x + (getWidth() / 2.0 - pixel.x - 0.5) * next,
            fixed.y + (rows() / 2.0 - pixel.y - 0.5) * next);
    move(next >= wholeStep() ? null : middle, next);
  }

  private void move(Point2D.Double middle, double step) {
    centre = middle;
    zoomedStep = step;
    repaint();
    onMove.run();
  }

  /** A drag pans, or with Shift or the right button draws the region. */
  private final class Mouse extends MouseAdapter {
    private Point pressed;
    private Point2D.Double grabbed;
    private boolean isDrag;

    @Override
    public void mousePressed(MouseEvent event) {
      requestFocusInWindow();
      pressed = event.getPoint();
      grabbed = placeOf(pressed);
      isDrag = false;
      if (usesTool(event)) {
        drawing.press(grabbed);
      }
    }

    @Override
    public void mouseMoved(MouseEvent event) {
      if (usesTool(event)) {
        drawing.move(placeOf(event.getPoint()));
        repaint();
      }
    }

    private boolean usesTool(MouseEvent event) {
      return drawing.tool != Drawing.Tool.PAN && !drawsRegion(event);
    }

    @Override
    public void mouseDragged(MouseEvent event) {
      isDrag |= pressed.distance(event.getPoint()) > CLICK_SLACK;
      Point2D.Double under = placeOf(event.getPoint());
      if (usesTool(event)) {
        mouseMoved(event);
      } else if (isDrag && drawsRegion(event)) {
        region = new Rectangle2D.Double();
        region.setFrameFromDiagonal(grabbed, under);
        region.setRect(
            region.x, region.y, Math.max(region.width, step()), Math.max(region.height, step()));
        move(centre, zoomedStep);
      } else if (isDrag) {
        double x = (across().start + across().end()) / 2 + grabbed.x - under.x;
        double y = (along().start + along().end()) / 2 + grabbed.y - under.y;
        move(new Point2D.Double(x, y), step());
      }
    }

    @Override
    public void mouseReleased(MouseEvent event) {
      if (usesTool(event)) {
        drawing.release(
            placeOf(event.getPoint()), event.getClickCount() > 1, 2 * CLICK_SLACK * step());
        repaint();
      } else if (!isDrag && drawsRegion(event)) {
        region = null;
        move(centre, zoomedStep);
      } else if (!isDrag) {
        onClick.accept(grabbed);
      }
    }

    @Override
    public void mouseWheelMoved(MouseWheelEvent event) {
      zoom(event.getPoint(), event.getPreciseWheelRotation());
    }

    private boolean drawsRegion(MouseEvent event) {
      return event.isShiftDown() || SwingUtilities.isRightMouseButton(event);
    }
  }
}
