package org.offgrid.psf;

/**
 * The tetrahedron of a table's nodes that holds a point, or the triangle if the table has one
 * slice. Interpolation within it is continuous, and reads half the images that a cube has. Its
 * corners lie on a path that steps once along each axis. The path starts at the node whose indices
 * are all even, so neighbouring cells mirror each other and their errors lean no way.
 */
final class Simplex {
  private final int[] lastNodes;
  private final int[] origin = new int[3];
  private final float[] offsets = new float[3];
  private final int[] signs = new int[3];

  /** For each axis, how many edges of the path come before the one along it. */
  private final int[] ranks = new int[3];

  Simplex(int lastPhase, int lastSlice) {
    lastNodes = new int[] {lastPhase, lastPhase, lastSlice};
  }

  /** In the table's steps. */
  void moveTo(double phaseX, double phaseY, double slice) {
    float x = locate(0, phaseX);
    float y = locate(1, phaseY);
    float z = locate(2, slice);
    ranks[0] = (y > x ? 1 : 0) + (z > x ? 1 : 0);
    ranks[1] = (x >= y ? 1 : 0) + (z > y ? 1 : 0);
    ranks[2] = 3 - ranks[0] - ranks[1];
  }

  private float locate(int axis, double coordinate) {
    int lower = Math.max(0, Math.min((int) coordinate, lastNodes[axis] - 1));
    origin[axis] = lower + lower % 2;
    signs[axis] = 1 - 2 * (lower % 2);
    offsets[axis] = (float) (coordinate - origin[axis]);
    return Math.abs(offsets[axis]);
  }

  /** The index of one of the four corners along an axis. */
  int node(int corner, int axis) {
    return origin[axis] + (corner > ranks[axis] ? signs[axis] : 0);
  }

  /** Along which the path goes from a corner to the next. */
  int axis(int edge) {
    return ranks[0] == edge ? 0 : ranks[1] == edge ? 1 : 2;
  }

  /** 1 or -1: which way the path goes. */
  int sign(int axis) {
    return signs[axis];
  }

  /** Of the point from the first corner. */
  float offset(int axis) {
    return offsets[axis];
  }
}
