package org.offgrid.track;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.offgrid.math.PointGrid;

/** The emitters in a field's model, and who is whose neighbour. */
final class Crowd {
  /** In spreads. Further away, a neighbour adds under 1% to a standard error. */
  static final double LINK = 4.5;

  private static final int MAX_GROUP = 6;

  private final FittedField field;
  private final double reach;
  private final Set<Emitter> members = new LinkedHashSet<>();

  /** All that have ever been members, each in the grid where it first was. */
  private final List<Emitter> known = new ArrayList<>();

  private final PointGrid grid;

  /** Within a frame, emitters may wander by so many nm. */
  Crowd(FittedField field, double wander, int expected) {
    this.field = field;
    reach = LINK * field.spread + wander / 2;
    grid = new PointGrid(expected, reach + field.spread);
  }

  /** A copy, in the order in which they came. */
  List<Emitter> all() {
    return new ArrayList<>(members);
  }

  boolean contains(Emitter emitter) {
    return members.contains(emitter);
  }

  /** Takes in one that is in the model. */
  void admit(Emitter emitter) {
    members.add(emitter);
    grid.add(known.size(), emitter.centre(0), emitter.centre(1));
    known.add(emitter);
  }

  /** Lets one go that is no longer in the model. */
  void dismiss(Emitter emitter) {
    members.remove(emitter);
  }

  /** The emitter, and then its nearest neighbours in its own frames. */
  List<Emitter> around(Emitter emitter) {
    return around(emitter, -1, reach);
  }

  /** The same within a shorter reach in nm, and with at most so many dark frames between. */
  List<Emitter> around(Emitter emitter, int gap, double within) {
    List<Emitter> near = new ArrayList<>();
    for (int i = grid.search(emitter.centre(0), emitter.centre(1)) - 1; i >= 0; i--) {
      Emitter other = known.get(grid.found(i));
      if (other != emitter
          && emitter.gapTo(other) <= gap
          && emitter.distanceTo(other) < within
          && contains(other)) {
        near.add(other);
      }
    }
    near.sort(Comparator.comparingDouble(emitter::distanceTo));
    near.add(0, emitter);
    return new ArrayList<>(near.subList(0, Math.min(near.size(), MAX_GROUP)));
  }
}
