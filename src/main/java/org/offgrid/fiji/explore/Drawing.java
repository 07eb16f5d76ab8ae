package org.offgrid.fiji.explore;

import java.awt.BasicStroke;
import java.awt.Shape;
import java.awt.geom.Line2D;
import java.awt.geom.Point2D;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.DoubleStream;
import org.offgrid.postprocess.Outline;

/** The region and the line that the user draws on the picture. Places are in nm. */
final class Drawing {
  /** What the left button does. */
  enum Tool {
    PAN,
    RECTANGLE,
    POLYGON,
    LINE
  }

  Tool tool = Tool.PAN;

  /* Each is null if there is none. */
  Outline region;
  double[] line;

  /** The corners of what is being drawn. The last follows the pointer. */
  private final List<Point2D> corners = new ArrayList<>();

  private final Runnable onChange;

  Drawing(Runnable onChange) {
    this.onChange = onChange;
  }

  void choose(Tool other) {
    tool = other;
    corners.clear();
  }

  void set(Outline area, double[] ends) {
    region = area;
    line = ends;
    corners.clear();
    onChange.run();
  }

  void press(Point2D place) {
    if (tool != Tool.POLYGON || corners.isEmpty()) {
      corners.clear();
      Collections.addAll(corners, place, place);
    }
  }

  void move(Point2D place) {
    if (!corners.isEmpty()) {
      corners.set(corners.size() - 1, place);
    }
  }

  /** A polygon ends at a double click, or near its first corner. Less than the slack is no way. */
  void release(Point2D place, boolean isDouble, double slack) {
    move(place);
    boolean isBack = corners.isEmpty() || corners.get(0).distance(place) < slack;
    if (tool != Tool.POLYGON) {
      set(
          tool == Tool.LINE ? region : isBack ? null : outline(),
          tool == Tool.RECTANGLE ? line : isBack ? null : places());
    } else if (corners.size() > 3 && (isDouble || isBack)) {
      corners.remove(corners.size() - 1);
      set(outline(), line);
    } else if (!isBack) {
      corners.add(place);
    }
  }

  private double[] places() {
    return corners.stream()
        .flatMapToDouble(corner -> DoubleStream.of(corner.getX(), corner.getY()))
        .toArray();
  }

  private Outline outline() {
    return new Outline(Collections.singletonList(places()));
  }

  /** What is to be seen, with the strip of a line. */
  List<Shape> shapes(double lineWidth) {
    List<Shape> shapes = new ArrayList<>();
    if (region != null) {
      shapes.add(region.shape());
    }
    double[] ends = corners.size() == 2 && tool != Tool.RECTANGLE ? places() : line;
    if (ends != null) {
      Line2D axis = new Line2D.Double(ends[0], ends[1], ends[2], ends[3]);
      shapes.add(
          tool == Tool.POLYGON && ends != line
              ? axis
              : new BasicStroke((float) lineWidth, BasicStroke.CAP_BUTT, BasicStroke.JOIN_MITER)
                  .createStrokedShape(axis));
    }
    if (corners.size() > 2 || corners.size() == 2 && tool == Tool.RECTANGLE) {
      shapes.add(outline().shape());
    }
    return shapes;
  }
}
