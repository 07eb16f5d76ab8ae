package org.offgrid.fiji.explore;

import ij.ImagePlus;
import ij.gui.ImageCanvas;
import ij.gui.Roi;
import java.awt.event.MouseAdapter;
import java.awt.event.MouseEvent;
import java.awt.geom.Point2D;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import java.util.function.IntConsumer;
import org.offgrid.Progress;
import org.offgrid.fiji.display.MarkedRows;
import org.offgrid.fiji.display.SpotMarks;
import org.offgrid.fiji.display.SpotOverlay;
import org.offgrid.table.Spots;

/**
 * Keeps an open stack's circles to the rows that pass, and reports clicks on them. They stay where
 * the camera saw them, whatever drift is corrected. For the event thread.
 */
final class StackMarks extends MouseAdapter {
  /** In camera pixels. */
  private static final double CLICK_REACH = 4;

  /** Of several windows on one image, the last one opened draws on it. */
  private static final Map<ImagePlus, StackMarks> OWNERS = new WeakHashMap<>();

  private final StackLink link;
  private final boolean drawsCircles;
  private final IntConsumer onClick;
  private List<Roi> circles = Collections.emptyList();
  private List<Roi> highlight = Collections.emptyList();

  private Shown passing;

  StackMarks(StackLink link, boolean drawsCircles, IntConsumer onClick) {
    this.link = link;
    this.drawsCircles = drawsCircles;
    this.onClick = onClick;
    link.marks()
        .ifPresent(
            marks -> {
              OWNERS.put(marks.image(), this);
              marks.image().getCanvas().addMouseListener(this);
            });
  }

  void show(Shown rows) {
    passing = rows;
    if (drawsCircles) {
      owned().ifPresent(marks -> circles = SpotOverlay.quickElements(marks, marked()));
      draw();
    }
  }

  /** Goes to a row's frame, and singles out its spot. */
  void choose(Spots spots, int row) {
    owned()
        .ifPresent(
            marks -> {
              int[] planes = marks.planesOf(spots.frame(row));
              if (planes.length > 0 && marks.onView(spots, new int[] {row}).length == 0) {
                int[] position = marks.image().convertIndexToPosition(planes[0]);
                marks.image().setPosition(position[0], position[1], position[2]);
              }
              highlight = SpotOverlay.highlight(marks, spots, row);
              draw();
            });
  }

  /** Leaves the circles of the rows that pass, as elements that a TIFF keeps. */
  void close() {
    owned()
        .ifPresent(
            marks -> {
              SpotOverlay.replace(marks.image(), Collections.emptyList());
              if (drawsCircles && passing != null) {
                SpotOverlay.show(marks, marked(), Progress.SILENT);
              }
            });
    link.marks().ifPresent(marks -> marks.image().getCanvas().removeMouseListener(this));
    OWNERS.values().remove(this);
  }

  @Override
  public void mouseClicked(MouseEvent event) {
    if (passing != null && event.getButton() == MouseEvent.BUTTON1) {
      owned().ifPresent(marks -> pick(marks, event));
    }
  }

  private void pick(SpotMarks marks, MouseEvent event) {
    ImageCanvas canvas = marks.image().getCanvas();
    Point2D place =
        new Point2D.Double(
            canvas.offScreenXD(event.getX()) * marks.pixelSize(),
            canvas.offScreenYD(event.getY()) * marks.pixelSize());
    int[] rows = marks.onView(passing.spots, passing.rows);
    int nearest = passing.only(rows).nearest(place, CLICK_REACH * marks.pixelSize());
    if (nearest >= 0) {
      onClick.accept(rows[nearest]);
    }
  }

  private Optional<SpotMarks> owned() {
    return link.marks().filter(marks -> OWNERS.get(marks.image()) == this);
  }

  private MarkedRows marked() {
    return new MarkedRows(passing.spots, passing.rows, passing.colours);
  }

  private void draw() {
    List<Roi> elements = new ArrayList<>(circles);
    elements.addAll(highlight);
    owned().ifPresent(marks -> SpotOverlay.replace(marks.image(), elements));
  }
}
