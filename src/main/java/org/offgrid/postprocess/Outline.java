package org.offgrid.postprocess;

import java.awt.Shape;
import java.awt.geom.Area;
import java.awt.geom.Path2D;
import java.awt.geom.PathIterator;
import java.awt.geom.Rectangle2D;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import org.offgrid.InputException;
import org.offgrid.table.Spots;
import org.offgrid.text.Names;
import org.offgrid.text.Numbers;

/**
 * An area in nm: a rectangle by two corners, or polygons, of which one inside another is a hole.
 */
public final class Outline {
  private static final int MOST_CORNERS = 20_000;

  private final List<double[]> rings;
  private final Path2D path = new Path2D.Double(Path2D.WIND_EVEN_ODD);

  /**
   * Each ring holds the x and y of its corners in turn. They are rounded, so that {@link #toString}
   * says all.
   */
  public Outline(List<double[]> corners) {
    rings =
        corners.stream()
            .map(ring -> Arrays.stream(ring).map(value -> Math.rint(10 * value) / 10).toArray())
            .collect(Collectors.toList());
    for (double[] ring : rings) {
      double[] all =
          ring.length > 4
              ? ring
              : new double[] {
                ring[0], ring[1], ring[2], ring[1], ring[2], ring[3], ring[0], ring[3]
              };
      path.moveTo(all[0], all[1]);
      for (int i = 2; i < all.length; i += 2) {
        path.lineTo(all[i], all[i + 1]);
      }
      path.closePath();
    }
  }

  /** From numbers with commas between, and semicolons between polygons. */
  public static Outline parse(String key, String text) {
    List<double[]> rings =
        Arrays.stream(text.split(";")).map(ring -> places(key, ring)).collect(Collectors.toList());
    if (rings.isEmpty()
        || rings.stream().anyMatch(ring -> ring.length < 4)
        || rings.stream().mapToInt(ring -> ring.length).sum() > 2 * MOST_CORNERS) {
      throw new InputException(
          key
              + " needs x,y of two opposite corners, or of a polygon's 3 to "
              + MOST_CORNERS
              + ", in nm.");
    }
    return new Outline(rings);
  }

  /** The x and y of some points in turn. */
  public static double[] places(String key, String text) {
    double[] numbers =
        Arrays.stream(text.trim().split("[\\s,]+")).mapToDouble(Numbers::tryParse).toArray();
    if (numbers.length % 2 > 0
        || !Arrays.stream(numbers).allMatch(value -> Math.abs(value) < 1e11)) {
      throw new InputException(key + " must be pairs of x,y in nm, not " + Names.quote(text) + ".");
    }
    return numbers;
  }

  public static String spell(double... places) {
    return Arrays.stream(places).mapToObj(Numbers::exact).collect(Collectors.joining(","));
  }

  /** Only to be read. */
  public Shape shape() {
    return path;
  }

  /** Those of some rows that lie inside. */
  public int[] select(Spots spots, int[] rows) {
    Rectangle2D box = path.getBounds2D();
    return Arrays.stream(rows)
        .filter(
            row ->
                box.contains(spots.x(row), spots.y(row))
                    && path.contains(spots.x(row), spots.y(row)))
        .toArray();
  }

  /** The count, density and mean z of the rows inside. */
  public String describe(Spots spots, int[] inside) {
    double area = area() / 1e6;
    OptionalDouble z =
        Arrays.stream(inside)
            .filter(row -> spots.hasDepth() && !spots.isUnsteady(row))
            .mapToDouble(spots::z)
            .average();
    return "Region: "
        + Names.count(inside.length, "row")
        + " on "
        + Numbers.brief(Numbers.round(area, 4))
        + " \u00b5m\u00b2"
        + (area > 0
            ? ", or " + Numbers.brief(Numbers.round(inside.length / area, 4)) + " per \u00b5m\u00b2"
            : "")
        + (z.isPresent()
            ? ", with a mean z of " + Numbers.fixed(z.getAsDouble(), 1) + " nm."
            : ".");
  }

  /** By the shoelace rule, once crossings are undone and holes run backwards. */
  private double area() {
    double twice = 0;
    double[] start = new double[6];
    double[] last = new double[6];
    for (PathIterator edge = new Area(path).getPathIterator(null); !edge.isDone(); edge.next()) {
      double[] next = new double[6];
      int kind = edge.currentSegment(next);
      start = kind == PathIterator.SEG_MOVETO ? next : start;
      next = kind == PathIterator.SEG_CLOSE ? start : next;
      twice += kind == PathIterator.SEG_MOVETO ? 0 : last[0] * next[1] - last[1] * next[0];
      last = next;
    }
    return Math.abs(twice) / 2;
  }

  @Override
  public String toString() {
    return rings.stream().map(Outline::spell).collect(Collectors.joining(";"));
  }
}
