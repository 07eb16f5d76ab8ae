package org.offgrid.movie;

import java.io.Serializable;
import java.util.Locale;
import org.offgrid.setup.AngleAxis;

/** What one axis of a stack stands for, as far as its file says. Immutable. */
public final class Axis implements Serializable {
  private static final long serialVersionUID = 1L;

  /** What a file has said of an axis, beyond its name. */
  enum Role {
    PLAIN,
    ANGLES,
    /** Arrays that were saved one after the other: sweeps, angles or pieces of a movie. */
    SERIES,
    /** Movies of their own, unless only they can be the angles. */
    IMAGES,
    POSITIONS
  }

  public static final Axis CHANNELS = of(AngleAxis.CHANNELS);
  public static final Axis SLICES = of(AngleAxis.SLICES);
  public static final Axis FRAMES = of(AngleAxis.FRAMES);
  public static final Axis SERIES = new Axis(null, Role.SERIES, "series", 1, 1);
  public static final Axis IMAGES = new Axis(null, Role.IMAGES, "series", 1, 1);
  public static final Axis POSITIONS = new Axis(null, Role.POSITIONS, "positions", 1, 1);

  /** How {@code angleAxis} calls it. Null if it has no such name. */
  final AngleAxis name;

  final Role role;

  /** How messages call its steps. */
  final String label;

  final int length;

  /** Planes of the whole stack from one step to the next. */
  final int stride;

  private Axis(AngleAxis name, Role role, String label, int length, int stride) {
    this.name = name;
    this.role = role;
    this.label = label;
    this.length = length;
    this.stride = stride;
  }

  /** An axis that is none of ImageJ's, by the name that its file gives it. */
  public static Axis other(String title) {
    boolean isAngles = title.matches("(?i)(tirf?[ _-]?)?angles?");
    return isAngles
        ? new Axis(null, Role.ANGLES, "angles", 1, 1)
        : new Axis(null, Role.PLAIN, "steps of " + title, 1, 1);
  }

  static Axis of(AngleAxis name) {
    return new Axis(name, Role.PLAIN, word(name), 1, 1);
  }

  static String word(AngleAxis name) {
    return name.name().toLowerCase(Locale.ROOT);
  }

  Axis placed(int newLength, int newStride) {
    return new Axis(name, role, label, newLength, newStride);
  }

  Axis named(AngleAxis newName) {
    return new Axis(newName, role, label, length, stride);
  }

  boolean isSeries() {
    return role == Role.SERIES || role == Role.IMAGES;
  }

  /** Such as "4 slices" or "4 series (as frames)". */
  @Override
  public String toString() {
    boolean isRenamed = name != null && !label.equals(word(name));
    return length + " " + label + (isRenamed ? " (as " + word(name) + ")" : "");
  }
}
