package org.offgrid.movie;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.Predicate;
import org.offgrid.InputException;
import org.offgrid.setup.AngleAxis;

/** The axes of a stack beyond x and y, the fastest first. Immutable. */
public final class Axes implements Serializable {
  private static final long serialVersionUID = 1L;

  /** A single plane. */
  public static final Axes NONE = new Axes(Collections.emptyList(), 1, 0);

  /** Only those longer than 1. */
  final List<Axis> axes;

  private final int size;

  /** Where the first plane lies in the whole stack, of which these axes may span a part. */
  private final int origin;

  private Axes(List<Axis> axes, int size, int origin) {
    this.axes = axes;
    this.size = size;
    this.origin = origin;
  }

  /** In ImageJ's order: channels change fastest. */
  public static Axes of(long channels, long slices, long frames) {
    return NONE.then(Axis.CHANNELS, channels).then(Axis.SLICES, slices).then(Axis.FRAMES, frames);
  }

  /** These axes and a slower one, which is channels, slices or frames. */
  public Axes then(AngleAxis name, long length) {
    return then(Axis.of(name), length);
  }

  /** These axes and a slower one. */
  public Axes then(Axis axis, long length) {
    if (length < 1) {
      throw new InputException("The image is empty: it has " + length + " " + axis.label + ".");
    }
    if (length > Integer.MAX_VALUE / size) {
      throw new InputException("The image is past the limit of " + Integer.MAX_VALUE + " planes.");
    }
    List<Axis> longer = new ArrayList<>(axes);
    if (length > 1) {
      longer.add(axis.placed((int) length, size));
    }
    return new Axes(longer, size * (int) length, origin);
  }

  /** The number of planes in the stack. */
  public int size() {
    return size;
  }

  /** The length of an axis: 1 if there is none of that name. */
  public int length(AngleAxis name) {
    return withNames().find(axis -> axis.name == name).map(axis -> axis.length).orElse(1);
  }

  /** How many planes of the stack lie between one step along an axis and the next. */
  public int stride(AngleAxis name) {
    return withNames().find(axis -> axis.name == name).map(axis -> axis.stride).orElse(0);
  }

  /** Such as "4 slices x 30 frames". */
  @Override
  public String toString() {
    StringJoiner text = new StringJoiner(" x ").setEmptyValue("1 plane");
    for (Axis axis : axes) {
      text.add(axis.toString());
    }
    return text.toString();
  }

  Optional<Axis> find(Predicate<Axis> wanted) {
    return axes.stream().filter(wanted).findFirst();
  }

  /** The planes at one step, from 0, of an axis. */
  Axes at(Axis axis, int step) {
    List<Axis> rest = new ArrayList<>(axes);
    rest.remove(axis);
    return new Axes(rest, size / axis.length, origin + step * axis.stride);
  }

  /** Gives each axis that has no name one that is free, so that {@code angleAxis} can call it. */
  Axes withNames() {
    List<AngleAxis> free =
        new ArrayList<>(Arrays.asList(AngleAxis.SLICES, AngleAxis.CHANNELS, AngleAxis.FRAMES));
    axes.forEach(axis -> free.remove(axis.name));
    List<Axis> byClaim = new ArrayList<>(axes);
    byClaim.sort(Comparator.comparing(axis -> axis.role != Axis.Role.ANGLES));
    List<Axis> named = new ArrayList<>(axes);
    for (Axis axis : byClaim) {
      if (axis.name == null && !free.isEmpty()) {
        AngleAxis name =
            axis.isSeries() && free.contains(AngleAxis.FRAMES) ? AngleAxis.FRAMES : free.get(0);
        free.remove(name);
        named.set(axes.indexOf(axis), axis.named(name));
      }
    }
    return new Axes(named, size, origin);
  }

  /** How many of these planes lie between two steps of an axis. */
  int strideOf(Axis axis) {
    int stride = 1;
    for (Axis faster : axes.subList(0, axes.indexOf(axis))) {
      stride *= faster.length;
    }
    return stride;
  }

  /** From an index among these planes to that in the whole stack. */
  int inWholeStack(int index) {
    int whole = origin;
    int rest = index;
    for (Axis axis : axes) {
      whole += rest % axis.length * axis.stride;
      rest /= axis.length;
    }
    return whole;
  }
}
