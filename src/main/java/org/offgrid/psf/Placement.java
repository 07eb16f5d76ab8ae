package org.offgrid.psf;

import org.offgrid.image.Box;
import org.offgrid.kernel.Stamp;
import org.offgrid.kernel.Window;
import org.offgrid.solver.Layout;

/** Where an image of a {@link PhaseTable} falls on a plane, and what the plane's edges leave. */
final class Placement {
  final Box support = new Box();

  /** May be swapped for one of the same size. */
  PhaseTable table;

  private final Layout layout;
  private final Window window;
  private int left;
  private int top;

  Placement(PhaseTable table, Layout layout) {
    this.table = table;
    this.layout = layout;
    window = new Window(layout.width);
  }

  /** Centres the image on a point given in pixels, and shows one part of it. */
  void moveTo(double x, double y, Box part) {
    left = table.firstPixel(x);
    top = table.firstPixel(y);
    support.left = Math.max(0, Math.min(left + part.left, layout.width));
    support.top = Math.max(0, Math.min(top + part.top, layout.height));
    support.right = Math.max(support.left, Math.min(left + part.right, layout.width));
    support.bottom = Math.max(support.top, Math.min(top + part.bottom, layout.height));
  }

  /** Aligns the stamp with a part of the support, and returns that part of the plane at start. */
  Window align(Stamp stamp, Box part, int start) {
    stamp.start = (part.top - top) * table.side + part.left - left;
    return window.set(start + layout.index(part.left, part.top, 0), part.width(), part.height());
  }

  /** Shows the heart of the table's nearest image, which becomes the stamp's first component. */
  void moveRoughly(double x, double y, int slice, Stamp stamp) {
    moveTo(x, y, table.heart(slice));
    stamp.components[0] =
        table.image(slice, (int) (table.phase(x) + 0.5), (int) (table.phase(y) + 0.5));
  }
}
