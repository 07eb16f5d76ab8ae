package org.offgrid.movie;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.function.IntBinaryOperator;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.setup.AngleAxis;
import org.offgrid.setup.Keys;
import org.offgrid.setup.Settings;

/** The axes of a stack beyond x and y, the fastest first, and which of them holds the angles. */
public final class Axes {
  /** A single plane. */
  public static final Axes NONE = new Axes(Collections.emptyList(), 1);

  /** Only those longer than 1. */
  private final List<Axis> axes;

  private final int size;

  private Axes(List<Axis> axes, int size) {
    this.axes = axes;
    this.size = size;
  }

  /** In ImageJ's order: channels change fastest. */
  public static Axes of(long channels, long slices, long frames) {
    return NONE.then(AngleAxis.CHANNELS, channels)
        .then(AngleAxis.SLICES, slices)
        .then(AngleAxis.FRAMES, frames);
  }

  /** These axes and a slower one, which is channels, slices or frames. */
  public Axes then(AngleAxis name, long length) {
    if (length < 1) {
      throw new InputException("The image is empty: it has " + length + " " + label(name) + ".");
    }
    if (length > Integer.MAX_VALUE / size) {
      throw new InputException("The image is past the limit of " + Integer.MAX_VALUE + " planes.");
    }
    List<Axis> longer = new ArrayList<>(axes);
    if (length > 1) {
      longer.add(new Axis(name, (int) length, size));
    }
    return new Axes(longer, size * (int) length);
  }

  /** The number of planes in the stack. */
  public int size() {
    return size;
  }

  /** Such as "4 slices x 30 frames". */
  @Override
  public String toString() {
    StringJoiner text = new StringJoiner(" x ").setEmptyValue("1 plane");
    for (Axis axis : axes) {
      text.add(axis.length + " " + label(axis.name));
    }
    return text.toString();
  }

  /** From a frame and a plane to the index in the stack, all from 0. Warns of any doubt. */
  public IntBinaryOperator indexer(Settings setup, Progress progress) {
    int stride = angleStride(setup, progress);
    int planes = setup.planes();
    return (frame, plane) -> frame % stride + stride * (plane + planes * (frame / stride));
  }

  /** How many planes of the stack lie between one angle and the next. */
  private int angleStride(Settings setup, Progress progress) {
    int planes = setup.planes();
    AngleAxis wanted = setup.get(Keys.ANGLE_AXIS);
    if (wanted == AngleAxis.INTERLEAVED
        || axes.size() < 2 && (wanted == AngleAxis.AUTO || planes == 1)) {
      if (size % planes != 0) {
        throw new InputException(
            "The image has "
                + size
                + (size == 1 ? " plane" : " planes")
                + ", which does not divide by the "
                + sweep(setup)
                + ".");
      }
      return 1;
    }
    if (planes == 1) {
      progress.warn(
          "The image has "
              + this
              + ", but no angles or depths are given, so each plane is treated"
              + " as a 2D frame. Give angles for 3D, or angleAxis=interleaved if 2D is meant.");
      return 1;
    }
    Axis axis = wanted == AngleAxis.AUTO ? guess(setup, progress) : named(setup);
    if (axes.size() > 2) {
      progress.warn(
          "The image has "
              + this
              + ". With the angles on its "
              + label(axis.name)
              + ", frame numbers count through both other axes. Split the image to keep them apart.");
    }
    return axis.stride;
  }

  private Axis named(Settings setup) {
    for (Axis axis : axes) {
      if (axis.name == setup.get(Keys.ANGLE_AXIS) && axis.length % setup.planes() == 0) {
        return axis;
      }
    }
    String name = label(setup.get(Keys.ANGLE_AXIS));
    throw new InputException(
        "angleAxis is "
            + name
            + ", but the image has "
            + this
            + ": its "
            + name
            + " do not divide by the "
            + sweep(setup)
            + ".");
  }

  /** The axis as long as the sweep. Frames are taken for time unless nothing else fits. */
  private Axis guess(Settings setup, Progress progress) {
    List<Axis> fitting = new ArrayList<>();
    Axis time = null;
    for (Axis axis : axes) {
      if (axis.length == setup.planes() && axis.name == AngleAxis.FRAMES) {
        time = axis;
      } else if (axis.length == setup.planes()) {
        fitting.add(axis);
      }
    }
    String has = "The image has " + this;
    if (fitting.size() > 1) {
      throw new InputException(
          has
              + ", so the "
              + sweep(setup)
              + " could be on channels or on slices. Say which with angleAxis.");
    }
    if (fitting.isEmpty() && time == null) {
      throw new InputException(
          size % setup.planes() == 0
              ? has
                  + ", and no axis matches the "
                  + sweep(setup)
                  + ". Check their number, or say where they are with angleAxis."
              : has + ": its " + size + " planes do not divide by the " + sweep(setup) + ".");
    }
    Axis chosen = fitting.isEmpty() ? time : fitting.get(0);
    if (time != null) {
      String name = label(chosen.name);
      progress.warn(
          has
              + ". The "
              + sweep(setup)
              + " are taken to be its "
              + name
              + ": confirm with angleAxis="
              + name
              + ", or name another axis.");
    }
    return chosen;
  }

  private static String sweep(Settings setup) {
    return setup.planes() + (setup.get(Keys.DEPTHS).length > 0 ? " depths" : " angles");
  }

  private static String label(AngleAxis name) {
    return name.name().toLowerCase(Locale.ROOT);
  }

  private static final class Axis {
    final AngleAxis name;
    final int length;
    final int stride;

    Axis(AngleAxis name, int length, int stride) {
      this.name = name;
      this.length = length;
      this.stride = stride;
    }
  }
}
