package org.offgrid.fiji.display;

import ij.gui.Roi;
import java.awt.Color;
import java.awt.Graphics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.offgrid.table.Localization;

/**
 * One overlay element that draws the marks of the plane on view. It stands in for more marks than
 * ImageJ can hold and repaint as ROIs, and is not saved with the image.
 */
final class LiveMarks extends Roi {
  private static final long serialVersionUID = 1L;

  private final transient SpotMarks marks;
  private final transient Map<Integer, List<Localization>> spotsOfPlane = new HashMap<>();

  /** The spots are in frame order. */
  LiveMarks(SpotMarks marks, List<Localization> spots) {
    super(0, 0, 1, 1);
    this.marks = marks;
    setStrokeColor(new Color(0, 0, 0, 1));
    int start = 0;
    for (int end = 1; end <= spots.size(); end++) {
      int frame = spots.get(start).frame();
      if (end == spots.size() || spots.get(end).frame() != frame) {
        for (int plane : marks.planesOf(frame)) {
          spotsOfPlane.put(plane, spots.subList(start, end));
        }
        start = end;
      }
    }
  }

  @Override
  public void drawOverlay(Graphics graphics) {
    List<Localization> spots = spotsOfPlane.get(marks.image().getCurrentSlice());
    if (spots != null) {
      for (Localization spot : spots) {
        Roi circle = marks.circle(spot);
        circle.setImage(getImage());
        circle.drawOverlay(graphics);
      }
    }
  }
}
