package org.offgrid.fiji.explore;

import java.awt.BorderLayout;
import java.awt.EventQueue;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import javax.swing.JPanel;
import org.offgrid.measure.Strip;
import org.offgrid.render.Ruler;
import org.offgrid.render.View;

/** The views from above and from the side, drawn in the background whenever anything moves. */
final class PicturePanel {
  /** In pixels of the screen. */
  private static final int CLICK_REACH = 12;

  final JPanel panel = new JPanel(new BorderLayout());
  final TopView top;

  private final SideView side = new SideView();
  private final LatestTask topTask;
  private final LatestTask sideTask;
  private final IntConsumer onChoice;

  /** Null until there are rows. */
  private Shown shown;

  /** Null if there is none. */
  private Strip line;

  private boolean isToScale;

  /** The listener gets the source's row when the user clicks a spot. */
  PicturePanel(
      Rectangle2D field,
      boolean hasDepth,
      Drawing drawing,
      IntConsumer onChoice,
      Consumer<String> onError) {
    top = new TopView(field, drawing, this::redraw, this::pick);
    this.onChoice = onChoice;
    topTask = new LatestTask(onError);
    sideTask = new LatestTask(onError);
    panel.add(top);
    if (hasDepth) {
      panel.add(side, BorderLayout.SOUTH);
    }
  }

  void show(Shown rows, Strip drawn, boolean toScale) {
    line = drawn;
    isToScale = toScale;
    top.lineWidth = drawn == null ? top.lineWidth : drawn.width;
    shown = rows;
    redraw();
  }

  /** Marks a place in the rows, or none for -1. */
  void mark(int place) {
    int row = place < 0 ? -1 : shown.rows[place];
    top.setMark(row < 0 ? null : new Point2D.Double(shown.spots.x(row), shown.spots.y(row)));
  }

  void close() {
    topTask.close();
    sideTask.close();
  }

  private void redraw() {
    Shown rows = shown;
    if (rows == null || top.getWidth() == 0) {
      return;
    }
    Ruler across = top.across();
    Ruler along = top.along();
    topTask.submit(
        run -> {
          Sketch sketch = new Sketch(rows.brush.sketch(rows.rows, View.TOP, across, along));
          EventQueue.invokeLater(() -> top.setSketch(sketch));
        });
    boolean isDrawn = top.region != null;
    Rectangle2D region = isDrawn ? top.region : top.visible();
    Strip strip = line;
    boolean toScale = isToScale;
    if (rows.depths != null) {
      sideTask.submit(
          run -> {
            Sketch sketch =
                strip == null
                    ? SideView.sketch(rows, region, isDrawn, across.count(), toScale)
                    : SideView.sketch(rows, strip, across.count(), toScale);
            EventQueue.invokeLater(() -> side.setSketch(sketch, rows.depths, strip != null));
          });
    }
  }

  private void pick(Point2D point) {
    int place = shown == null ? -1 : shown.nearest(point, CLICK_REACH * top.across().step);
    if (place >= 0) {
      onChoice.accept(shown.origin(place));
    }
  }
}
