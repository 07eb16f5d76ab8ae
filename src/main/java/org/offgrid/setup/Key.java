package org.offgrid.setup;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.offgrid.InputException;
import org.offgrid.text.Names;
import org.offgrid.text.Numbers;

/** One setting: its name, its default, the values it takes, and their text. */
public abstract class Key<T> {
  /** Angles or depths in one frame. */
  private static final int MAX_PLANES = 256;

  public final String name;
  final Class<T> type;

  /** The value when none is given. Null if there is none, or if it comes from the data. */
  final T fallback;

  private Description description;

  private Key(String name, Class<T> type, T fallback) {
    this.name = name;
    this.type = type;
    this.fallback = fallback;
  }

  public final Description description() {
    return description;
  }

  final void describe(Description text) {
    description = text;
  }

  /** The values allowed. Empty: any. */
  public List<String> choices() {
    return Collections.emptyList();
  }

  /** Whether a word such as "none" or "auto" leaves the key at its default. */
  boolean isOptional() {
    return fallback == null;
  }

  /** Whether the value may name a file, and so may hold any character. */
  boolean isPath() {
    return false;
  }

  /** The value with a relative path taken from a folder. */
  T resolve(Path folder, T value) {
    return value;
  }

  abstract T parse(String text);

  /** Text that {@link #parse} reads back exactly. */
  String format(T value) {
    return value.toString();
  }

  /** The value as it is kept, or an error if the key does not take it. */
  T accept(T value) {
    return value;
  }

  final void require(Range range, double value) {
    if (!range.contains(value)) {
      throw new InputException(name + " " + range.objection(value) + ".");
    }
  }

  /** How dialogs and help present a key. */
  public static final class Description {
    /** The dialog's tab. Empty: the first. */
    public final String tab;

    /** With the unit. */
    public final String label;

    public final String help;

    /** What applies when the key is left out. */
    public final String ifBlank;

    Description(String tab, String label, String help, String ifBlank) {
      this.tab = tab;
      this.label = label;
      this.help = help;
      this.ifBlank = ifBlank;
    }
  }

  /** A real number. */
  static class Real extends Key<Double> {
    private final Range range;

    Real(String name, Double fallback, Range range) {
      super(name, Double.class, fallback);
      this.range = range;
    }

    @Override
    Double parse(String text) {
      return new TypedNumbers(name, range).one(text);
    }

    @Override
    String format(Double value) {
      return Numbers.exact(value);
    }

    @Override
    Double accept(Double value) {
      require(range, value);
      return value;
    }
  }

  /** A factor of 1 unless given. Cameras write 0 for none. */
  static final class Factor extends Real {
    Factor(String name, Range range) {
      super(name, 1.0, range);
    }

    @Override
    boolean isOptional() {
      return true;
    }

    @Override
    Double accept(Double value) {
      return value == 0 ? fallback : super.accept(value);
    }
  }

  /** One real number for each plane. */
  static final class PerPlane extends Key<double[]> {
    private final Range range;

    PerPlane(String name, Range range) {
      super(name, double[].class, new double[0]);
      this.range = range;
    }

    @Override
    boolean isOptional() {
      return true;
    }

    @Override
    double[] parse(String text) {
      return new TypedNumbers(name, range).list(text);
    }

    @Override
    String format(double[] values) {
      StringJoiner text = new StringJoiner(", ");
      for (double value : values) {
        text.add(Double.isInfinite(value) ? "inf" : Numbers.exact(value));
      }
      return text.toString();
    }

    @Override
    double[] accept(double[] values) {
      if (values.length > MAX_PLANES) {
        throw new InputException(
            name + " has " + values.length + " values; the limit is " + MAX_PLANES + ".");
      }
      for (double value : values) {
        require(range, value);
      }
      return values.clone();
    }
  }

  /** A whole number. */
  static final class Whole extends Key<Long> {
    private final Range range;

    Whole(String name, Long fallback, Range range) {
      super(name, Long.class, fallback);
      this.range = range;
    }

    @Override
    Long parse(String text) {
      return Numbers.parseWhole(name, text.replaceFirst(",0{1,2}$", ""));
    }

    @Override
    Long accept(Long value) {
      require(range, value);
      return value;
    }
  }

  /** True or false; false unless given. */
  static final class Flag extends Key<Boolean> {
    Flag(String name) {
      super(name, Boolean.class, false);
    }

    @Override
    public List<String> choices() {
      return Arrays.asList("false", "true");
    }

    @Override
    Boolean parse(String text) {
      boolean isTrue = Names.find(text, Arrays.asList("true", "yes", "on", "1")) != null;
      if (!isTrue && Names.find(text, Arrays.asList("false", "no", "off", "0")) == null) {
        throw new InputException(name + " must be true or false, not " + Names.quote(text) + ".");
      }
      return isTrue;
    }
  }

  /** One constant of an enum, written in lower case. */
  static final class Choice<E extends Enum<E>> extends Key<E> {
    Choice(String name, E fallback) {
      super(name, fallback.getDeclaringClass(), fallback);
    }

    @Override
    public List<String> choices() {
      List<String> choices = new ArrayList<>();
      for (E choice : type.getEnumConstants()) {
        choices.add(format(choice));
      }
      return choices;
    }

    @Override
    E parse(String text) {
      for (E choice : type.getEnumConstants()) {
        if (format(choice).equalsIgnoreCase(text)) {
          return choice;
        }
      }
      throw new InputException(
          name
              + " must be one of "
              + String.join(", ", choices())
              + ", not "
              + Names.quote(text)
              + ".");
    }

    @Override
    String format(E value) {
      return value.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  /** A file. It is kept absolute, so that it means the same wherever the setup is written. */
  static final class Location extends Key<Path> {
    Location(String name) {
      super(name, Path.class, null);
    }

    @Override
    boolean isPath() {
      return true;
    }

    @Override
    Path resolve(Path folder, Path value) {
      return folder.resolve(value);
    }

    @Override
    Path parse(String text) {
      try {
        return Paths.get(text);
      } catch (InvalidPathException e) {
        throw new InputException(
            name
                + " is no path that this system and its locale can spell: "
                + Names.quote(text)
                + ".",
            e);
      }
    }

    @Override
    Path accept(Path value) {
      if (value.toString().matches("(?s).*\\p{Cntrl}.*")) {
        throw new InputException(name + " must not hold a line break or other control character.");
      }
      return value.toAbsolutePath();
    }
  }

  /** Files with commas between. A comma in a name is written twice. */
  static final class Locations extends Key<Path[]> {
    private final Location location;

    Locations(String name) {
      super(name, Path[].class, null);
      location = new Location(name);
    }

    static String joined(Stream<String> names) {
      return names.map(name -> name.replace(",", ",,")).collect(Collectors.joining(","));
    }

    @Override
    boolean isPath() {
      return true;
    }

    @Override
    Path[] resolve(Path folder, Path[] files) {
      return Arrays.stream(files).map(folder::resolve).toArray(Path[]::new);
    }

    @Override
    Path[] parse(String text) {
      return Arrays.stream(text.replace(",,", "\n").split(","))
          .map(file -> location.parse(file.trim().replace('\n', ',')))
          .toArray(Path[]::new);
    }

    @Override
    String format(Path[] files) {
      return joined(Arrays.stream(files).map(Path::toString));
    }

    @Override
    Path[] accept(Path[] files) {
      if (files.length < 2 || files.length > ViewSetups.MOST_VIEWS) {
        throw new InputException(
            name
                + " needs a file for each of 2 to "
                + ViewSetups.MOST_VIEWS
                + " views, with commas between.");
      }
      return Arrays.stream(files).map(location::accept).toArray(Path[]::new);
    }
  }

  /** The word for a kind of PSF, or else a file. */
  static final class PsfSource extends Key<PsfChoice> {
    private final Location location;

    PsfSource(String name) {
      super(name, PsfChoice.class, PsfChoice.AUTO);
      location = new Location(name);
    }

    @Override
    boolean isPath() {
      return true;
    }

    @Override
    PsfChoice resolve(Path folder, PsfChoice value) {
      return value.file().map(folder::resolve).map(PsfChoice::of).orElse(value);
    }

    @Override
    PsfChoice parse(String text) {
      for (PsfChoice word : Arrays.asList(PsfChoice.AUTO, PsfChoice.GAUSSIAN)) {
        if (word.toString().equalsIgnoreCase(text.trim())) {
          return word;
        }
      }
      return PsfChoice.of(location.parse(text));
    }

    @Override
    PsfChoice accept(PsfChoice value) {
      return value.file().map(file -> PsfChoice.of(location.accept(file))).orElse(value);
    }
  }
}
