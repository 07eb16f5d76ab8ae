package org.offgrid.solver;

import java.util.ArrayList;
import java.util.List;
import org.offgrid.image.Box;

/** Where a data term has changes pending. Boxes join where one pass is cheaper than two. */
final class PendingBoxes {
  private final List<Box> boxes = new ArrayList<>();
  private final Box all = new Box();
  private int count;

  void add(Box box) {
    if (count == 0) {
      all.set(box);
    } else {
      all.cover(box);
      Box last = boxes.get(count - 1);
      if (last.areaWith(box) <= last.area() + box.area()) {
        last.cover(box);
        return;
      }
    }
    if (count == boxes.size()) {
      boxes.add(new Box());
    }
    boxes.get(count++).set(box);
  }

  /** Applies the changes, forgets the boxes, and returns the change of the loss. */
  double flush(DataTerm term) {
    long area = 0;
    for (int i = 0; i < count; i++) {
      area += boxes.get(i).area();
    }
    if (count > 1 && area >= all.area()) {
      boxes.get(0).set(all);
      count = 1;
    }
    double change = 0;
    for (int i = 0; i < count; i++) {
      change += term.apply(boxes.get(i));
    }
    count = 0;
    return change;
  }
}
