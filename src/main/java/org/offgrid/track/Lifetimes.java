package org.offgrid.track;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;

/**
 * Decides in which frames the bursts of a group are on. Each is offered the frame before it and the
 * one after it. Then the end frames that do not pay their price go, the weakest of each frame
 * first, as the others take up their light. All that is done on the normal equations, with no look
 * at the pixels.
 */
final class Lifetimes {
  private final FittedField field;
  private final BurstPrice price;
  private final Group group;
  private final List<Emitter> bursts = new ArrayList<>();

  // By burst: the frames that it still has.
  private final int[] firsts;
  private final int[] ends;

  private double[] step;

  /** The members have converged. Those that are no bursts keep their frames. */
  Lifetimes(
      FittedField field, BurstPrice price, List<Emitter> members, Predicate<Emitter> isBurst) {
    this.field = field;
    this.price = price;
    members.stream().filter(isBurst).forEach(bursts::add);
    firsts = bursts.stream().mapToInt(burst -> Math.max(0, burst.first - 1)).toArray();
    ends = bursts.stream().mapToInt(burst -> Math.min(field.frames(), burst.end + 1)).toArray();
    group = new Group(field, members, isBurst);
    group.assemble();
  }

  /** Returns whether any burst's frames have changed. The caller then descends. */
  boolean adjust() {
    for (int i = 0; i < bursts.size(); i++) {
      dropHeldEnds(i);
    }
    do {
      step = group.equations.step(0);
    } while (dropWeakest());
    boolean changes = false;
    for (int i = 0; i < bursts.size(); i++) {
      changes |= firsts[i] != bursts.get(i).first || ends[i] != bursts.get(i).end;
    }
    for (int i = 0; changes && i < bursts.size(); i++) {
      Emitter burst = bursts.get(i);
      int first = firsts[i];
      int end = ends[i];
      field.change(
          burst,
          () -> {
            double[] position = Arrays.copyOf(burst.values, burst.shared);
            group.move(burst, step);
            // The counts are linear, but a position's step may be wild without damping.
            System.arraycopy(position, 0, burst.values, 0, burst.shared);
            burst.reshape(first, end, burst.free);
          });
    }
    return changes;
  }

  private void dropHeldEnds(int i) {
    while (ends[i] - firsts[i] > 1 && isDark(i, firsts[i])) {
      drop(i, firsts[i]++);
    }
    while (ends[i] - firsts[i] > 1 && isDark(i, ends[i] - 1)) {
      drop(i, --ends[i]);
    }
  }

  private boolean isDark(int i, int frame) {
    Emitter burst = bursts.get(i);
    boolean isDark = true;
    for (int parameter : parameters(burst, frame)) {
      isDark &= group.equations.held[group.row(burst, parameter)];
    }
    return isDark;
  }

  /** The counts of two frames hardly trade against each other, so each frame may lose one burst. */
  private boolean dropWeakest() {
    double[] margins = new double[2 * bursts.size()];
    Arrays.setAll(
        margins,
        side ->
            ends[side / 2] - firsts[side / 2] > 1
                ? margin(side / 2, frameAt(side), 1 - 2 * (side % 2))
                : 0);
    BitSet frames = new BitSet();
    while (true) {
      int weakest = 0;
      for (int side = 1; side < margins.length; side++) {
        weakest = margins[side] < margins[weakest] ? side : weakest;
      }
      if (margins.length == 0 || !(margins[weakest] < 0)) {
        return !frames.isEmpty();
      }
      margins[weakest] = 0;
      int i = weakest / 2;
      if (ends[i] - firsts[i] > 1 && !frames.get(frameAt(weakest))) {
        frames.set(frameAt(weakest));
        drop(i, weakest % 2 == 0 ? firsts[i]++ : --ends[i]);
        dropHeldEnds(i);
      }
    }
  }

  /** Each burst has two sides: its first frame and its last. */
  private int frameAt(int side) {
    return side % 2 == 0 ? firsts[side / 2] : ends[side / 2] - 1;
  }

  /**
   * The standard errors by which an end frame exceeds its price, and that of the dark frames inside
   * it.
   */
  private double margin(int i, int frame, int inwards) {
    Emitter burst = bursts.get(i);
    double[] gradient = new double[step.length];
    double count = 0;
    for (int parameter : parameters(burst, frame)) {
      int row = group.row(burst, parameter);
      for (int plane = 0; plane < field.planes && !group.equations.held[row]; plane++) {
        gradient[row] += burst.slope(parameter, frame, plane);
      }
      count += gradient[row] * (burst.values[parameter] + step[row]);
    }
    int paid = 1;
    while (paid < ends[i] - firsts[i] - 1 && isDark(i, frame + paid * inwards)) {
      paid++;
    }
    double error = Math.sqrt(group.equations.variance(gradient)) + Double.MIN_NORMAL;
    return (count - price.falseLight(burst, frame, count, group.members)) / error
        - Math.sqrt(2 * paid * price.perFrame + (burst.free ? field.planes : 0));
  }

  private void drop(int i, int frame) {
    Emitter burst = bursts.get(i);
    for (int parameter : parameters(burst, frame)) {
      group.equations.pin(group.row(burst, parameter), -burst.values[parameter]);
    }
  }

  private int[] parameters(Emitter burst, int frame) {
    int[] parameters = new int[burst.isFree(frame) ? field.planes : 1];
    Arrays.setAll(parameters, plane -> burst.slot(frame) + plane);
    return parameters;
  }
}
