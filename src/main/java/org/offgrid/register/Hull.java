package org.offgrid.register;

import java.util.List;
import java.util.stream.Collectors;
import org.apache.commons.math3.geometry.euclidean.twod.Vector2D;
import org.apache.commons.math3.geometry.euclidean.twod.hull.MonotoneChain;

/** The convex area that some beads cover. */
final class Hull {
  private final Vector2D[] corners;

  Hull(List<BeadPair> pairs) {
    List<Vector2D> points =
        pairs.stream()
            .map(pair -> new Vector2D(pair.from.x, pair.from.y))
            .collect(Collectors.toList());
    corners = new MonotoneChain().findHullVertices(points).toArray(new Vector2D[0]);
  }

  /** How far a point lies beyond the edge that it is farthest beyond. Negative inside. */
  double beyond(double x, double y) {
    double farthest = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < corners.length; i++) {
      Vector2D next = corners[(i + 1) % corners.length];
      farthest =
          Math.max(
              farthest,
              -new Vector2D(x, y).crossProduct(corners[i], next) / corners[i].distance(next));
    }
    return farthest;
  }
}
