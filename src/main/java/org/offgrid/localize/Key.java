package org.offgrid.localize;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import org.offgrid.InputException;
import org.offgrid.table.Names;
import org.offgrid.table.Numbers;

/** One setting: its name, its default, the values it takes, and their text. */
abstract class Key<T> {
  final String name;
  final Class<T> type;

  /** The value when none is given. Null if there is none, or if it comes from the data. */
  final T fallback;

  private Key(String name, Class<T> type, T fallback) {
    this.name = name;
    this.type = type;
    this.fallback = fallback;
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

  /** One real number for each plane. */
  static final class PerPlane extends Key<double[]> {
    private final Range range;

    PerPlane(String name, Range range) {
      super(name, double[].class, new double[0]);
      this.range = range;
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
      if (values.length > Limits.MAX_PLANES) {
        throw new InputException(
            name + " has " + values.length + " values; the limit is " + Limits.MAX_PLANES + ".");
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
    E parse(String text) {
      List<String> choices = new ArrayList<>();
      for (E choice : type.getEnumConstants()) {
        if (choice.name().equalsIgnoreCase(text)) {
          return choice;
        }
        choices.add(format(choice));
      }
      throw new InputException(
          name
              + " must be one of "
              + String.join(", ", choices)
              + ", not "
              + Names.quote(text)
              + ".");
    }

    @Override
    String format(E value) {
      return value.name().toLowerCase(Locale.ROOT);
    }
  }

  /** A file. It is kept absolute, so that it means the same wherever the setup is written. */
  static final class Location extends Key<Path> {
    Location(String name) {
      super(name, Path.class, null);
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
}
