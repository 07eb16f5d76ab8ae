package org.offgrid.fiji.explore;

import ij.ImagePlus;
import ij.gui.Roi;
import java.awt.event.MouseAdapter;
import java.awt.event.MouseEvent;
import java.awt.geom.Point2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.function.IntConsumer;
import org.offgrid.Progress;
import org.offgrid.fiji.display.MarkedRows;
import org.offgrid.fiji.display.SelectedRegion;
import org.offgrid.fiji.display.SpotMarks;
import org.offgrid.fiji.display.SpotOverlay;
import org.offgrid.postprocess.Outline;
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

  private final SpotMarks marks;
  final ImagePlus image;
  private final boolean drawsCircles;
  private final IntConsumer onClick;
  private List<Roi> circles = Collections.emptyList();
  private List<Roi> highlight = Collections.emptyList();
  private Shown passing;

  /** The image must be open. */
  StackMarks(SpotMarks marks, boolean drawsCircles, IntConsumer onClick) {
    this.marks = marks;
    this.drawsCircles = drawsCircles;
    this.onClick = onClick;
    image = marks.image();
    OWNERS.put(image, this);
    image.getCanvas().addMouseListener(this);
  }

  void show(Shown rows) {
    passing = rows;
    if (drawsCircles && ownsImage()) {
      circles = SpotOverlay.quickElements(marks, marked());
      draw();
    }
  }

  /** Goes to a row's frame, and singles out its spot. */
  void choose(Spots spots, int row) {
    if (ownsImage()) {
      goTo(spots.frame(row));
      highlight = SpotOverlay.highlight(marks, spots, row);
      draw();
    }
  }

  /** Leaves the circles of the rows that pass, as elements that a TIFF keeps. */
  void close() {
    if (ownsImage()) {
      SpotOverlay.replace(image, Collections.emptyList());
      if (drawsCircles && passing != null) {
        SpotOverlay.show(marks, marked(), Progress.SILENT);
      }
    }
    if (marks.isOpen()) {
      image.getCanvas().removeMouseListener(this);
    }
    OWNERS.values().remove(this);
  }

  @Override
  public void mouseClicked(MouseEvent event) {
    if (passing != null && event.getButton() == MouseEvent.BUTTON1 && ownsImage()) {
      double x = image.getCanvas().offScreenXD(event.getX()) * marks.pixelSize();
      double y = image.getCanvas().offScreenYD(event.getY()) * marks.pixelSize();
      int[] rows = marks.onView(passing.spots, passing.rows);
      int nearest =
          passing.only(rows).nearest(new Point2D.Double(x, y), CLICK_REACH * marks.pixelSize());
      if (nearest >= 0) {
        onClick.accept(rows[nearest]);
      }
    }
  }

  private boolean ownsImage() {
    return marks.isOpen() && OWNERS.get(image) == this;
  }

  private MarkedRows marked() {
    return new MarkedRows(passing.spots, passing.rows, passing.colours, passing.trails);
  }

  private void draw() {
    List<Roi> elements = new ArrayList<>(circles);
    elements.addAll(highlight);
    SpotOverlay.replace(image, elements);
  }

  /** Shows a frame, unless one of its planes is on view. */
  void goTo(int frame) {
    int[] planes = ownsImage() ? marks.planesOf(frame) : new int[0];
    if (planes.length > 0
        && Arrays.stream(planes).noneMatch(plane -> plane == image.getCurrentSlice())) {
      int[] position = image.convertIndexToPosition(planes[0]);
      image.setPosition(position[0], position[1], position[2]);
    }
  }

  /** The image's selection. Null if it has none that is an area. */
  Outline selection() {
    return marks.isOpen() ? SelectedRegion.outline(image, marks.pixelSize()).orElse(null) : null;
  }
}
