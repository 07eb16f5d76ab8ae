package org.offgrid.simulate;

import java.awt.geom.Line2D;
import java.awt.geom.Point2D;
import org.apache.commons.math3.random.RandomGenerator;

/**
 * The underside of a cell in the middle of a unit square: a rolling membrane, bright adhesions near
 * its rim that lie close to the coverslip, and fibres that rise inwards from every second one.
 * Levels run from 0 at the lowest z to 1 at the highest.
 */
final class Cell {
  private static final int ADHESIONS = 10;
  private static final double RADIUS = 0.37;
  private static final double ADHESION_LENGTH = 0.065;
  private static final double ADHESION_WIDTH = 0.03;
  private static final double FIBRE_WIDTH = 0.014;

  /** Relative to the membrane's. */
  private static final double ADHESION_DYE = 2.5;

  private static final double FIBRE_DYE = 3;

  private final double[] phases = new double[5];

  /** Each adhesion's x, y, level, and the cosine and sine of its direction. */
  private final double[][] adhesions = new double[ADHESIONS][];

  private final Line2D[] fibres = new Line2D[ADHESIONS / 2];

  Cell(Scene scene) {
    RandomGenerator random = RandomStreams.STRUCTURE.stream(scene.seed, 1);
    for (int i = 0; i < phases.length; i++) {
      phases[i] = 2 * Math.PI * random.nextDouble();
    }
    for (int i = 0; i < ADHESIONS; i++) {
      double angle = 2 * Math.PI * (i + 0.5 * random.nextDouble()) / ADHESIONS;
      double distance = rim(angle) * (0.68 + 0.1 * random.nextDouble());
      double cos = Math.cos(angle);
      double sin = Math.sin(angle);
      double level = 0.05 + 0.12 * random.nextDouble();
      adhesions[i] = new double[] {distance * cos, distance * sin, level, cos, sin};
      if (i % 2 == 0) {
        double end = angle + 0.5 + 0.4 * random.nextDouble();
        fibres[i / 2] =
            new Line2D.Double(
                distance * cos, distance * sin, 0.07 * Math.cos(end), 0.07 * Math.sin(end));
      }
    }
  }

  /** The dye's density and its level at a place, or null outside the cell. */
  double[] at(double u, double v) {
    double x = u - 0.5;
    double y = v - 0.5;
    if (Math.sqrt(x * x + y * y) > rim(Math.atan2(y, x))) {
      return null;
    }
    for (double[] adhesion : adhesions) {
      double dx = x - adhesion[0];
      double dy = y - adhesion[1];
      double along = (dx * adhesion[3] + dy * adhesion[4]) / ADHESION_LENGTH;
      double across = (dy * adhesion[3] - dx * adhesion[4]) / ADHESION_WIDTH;
      if (along * along + across * across < 1) {
        return new double[] {ADHESION_DYE, adhesion[2]};
      }
    }
    for (int i = 0; i < fibres.length; i++) {
      Line2D fibre = fibres[i];
      if (fibre.ptSegDistSq(x, y) < FIBRE_WIDTH * FIBRE_WIDTH) {
        Point2D start = fibre.getP1();
        double risen = Math.min(1, start.distance(x, y) / start.distance(fibre.getP2()));
        double foot = adhesions[2 * i][2];
        return new double[] {FIBRE_DYE, foot + risen * (1 - foot)};
      }
    }
    double rolling = Math.sin(11 * x + phases[2]) * Math.sin(9 * y + phases[3]);
    return new double[] {1, 0.45 + 0.13 * rolling + 0.05 * Math.sin(17 * (x + y) + phases[4])};
  }

  private double rim(double angle) {
    return RADIUS
        * (1 + 0.08 * Math.sin(3 * angle + phases[0]) + 0.04 * Math.sin(5 * angle + phases[1]));
  }

  /** A random place within the cell. */
  double[] draw(RandomGenerator random) {
    while (true) {
      double[] place = {random.nextDouble(), random.nextDouble()};
      if (at(place[0], place[1]) != null) {
        return place;
      }
    }
  }
}
