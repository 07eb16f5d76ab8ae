package org.offgrid.fiji.explore;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.offgrid.fiji.command.Widgets;
import org.offgrid.text.Numbers;

/** Draws a spot's photons against the angle, with the fitted curve and those of other depths. */
final class AngleChart {
  /** In nm: how far above and below the fitted depth the dashed curves lie. */
  private static final double OTHER_DEPTH = 50;

  private static final Color FITTED = new Color(0x0072B2);
  private static final BasicStroke DASHED =
      new BasicStroke(1, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, new float[] {4, 3}, 0);

  private final SpotFit fit;
  private final Rectangle frame;
  private final double[] places;
  private final int[] order;
  private final double[] lower;
  private final double[] higher;
  private final double top;

  AngleChart(SpotFit fit, Rectangle area) {
    this.fit = fit;
    frame = new Rectangle(area.x + 52, area.y + 18, area.width - 58, area.height - 48);
    double[] angles = fit.setup.angles();
    places =
        angles.length > 0
            ? angles
            : IntStream.rangeClosed(1, fit.data.length).asDoubleStream().toArray();
    order =
        IntStream.range(0, places.length)
            .boxed()
            .sorted(Comparator.comparingDouble(plane -> places[plane]))
            .mapToInt(plane -> plane)
            .toArray();
    lower = fit.fittedAt(Math.max(0, fit.spot.z() - OTHER_DEPTH));
    higher = fit.fittedAt(fit.spot.z() + OTHER_DEPTH);
    double most =
        Stream.of(fit.measured, lower, higher).flatMapToDouble(Arrays::stream).max().orElse(1);
    top = Numbers.round(1.15 * Math.max(1, most), 2);
  }

  void draw(Graphics2D pen) {
    drawAxes(pen);
    pen.clip(frame);
    pen.setColor(Color.GRAY);
    pen.setStroke(DASHED);
    pen.draw(curve(lower));
    pen.draw(curve(higher));
    pen.setColor(FITTED);
    pen.setStroke(new BasicStroke(2));
    pen.draw(curve(fit.fitted));
    pen.setColor(Color.BLACK);
    pen.setStroke(new BasicStroke(1));
    for (int plane : order) {
      double photons = fit.measured[plane];
      double error = fit.errors[plane];
      pen.draw(new Line2D.Double(x(plane), y(photons - error), x(plane), y(photons + error)));
      pen.fill(new Ellipse2D.Double(x(plane) - 2.5, y(photons) - 2.5, 6, 6));
    }
  }

  private void drawAxes(Graphics2D pen) {
    String key =
        "Photons: \u25cf data, \u2014 fit, - - z \u00b1 " + Numbers.brief(OTHER_DEPTH) + " nm";
    Widgets.text(pen, key, frame.x, frame.y - 5, 0);
    for (double photons : new double[] {0, top / 2, top}) {
      Widgets.text(pen, Numbers.brief(photons), frame.x - 4, y(photons) + 4, 1);
    }
    double free = Double.NEGATIVE_INFINITY;
    for (int plane : order) {
      if (x(plane) >= free) {
        Widgets.text(
            pen,
            Numbers.exact(Numbers.round(places[plane], 3)),
            x(plane),
            frame.getMaxY() + 13,
            0.5);
        free = x(plane) + 30;
      }
    }
    String axis = fit.setup.angles().length > 0 ? "angle (degrees)" : "plane";
    Widgets.text(pen, axis, frame.getCenterX(), frame.getMaxY() + 26, 0.5);
    pen.setColor(Color.WHITE);
    pen.fill(frame);
  }

  private Path2D curve(double[] photons) {
    Path2D curve = new Path2D.Double();
    curve.moveTo(x(order[0]), y(photons[order[0]]));
    Arrays.stream(order).skip(1).forEach(plane -> curve.lineTo(x(plane), y(photons[plane])));
    return curve;
  }

  private double x(int plane) {
    double first = places[order[0]];
    double share = (places[plane] - first) / (places[order[order.length - 1]] - first);
    return frame.x + frame.width * (0.06 + 0.88 * share);
  }

  private double y(double photons) {
    return frame.getMaxY() - frame.height * photons / top;
  }
}
