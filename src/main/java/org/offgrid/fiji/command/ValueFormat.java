package org.offgrid.fiji.command;

import java.io.File;
import java.nio.file.InvalidPathException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.offgrid.InputException;
import org.offgrid.text.Names;
import org.offgrid.text.Numbers;
import org.scijava.plugin.Parameter;

/**
 * Reads and checks the values of one key. SciJava's own conversion reads a bad number as 0 and
 * enforces no limits, so the dialog, macros and the shell all go through here.
 */
final class ValueFormat {
  private static final List<Class<?>> WHOLE =
      Arrays.asList(int.class, Integer.class, long.class, Long.class);
  private static final List<Class<?>> REAL = Arrays.asList(double.class, Double.class);
  private static final List<Class<?>> FLAG = Arrays.asList(boolean.class, Boolean.class);
  private static final List<Class<?>> TEXT = Arrays.asList(String.class, Object.class, File.class);

  private final String name;
  private final Class<?> type;
  private final Parameter rules;

  /** The enum's constants, or the words that a string may be. Empty: any value. */
  private final List<?> values;

  ValueFormat(String name, Class<?> type, Parameter rules, List<String> words) {
    values = type.isEnum() ? Arrays.asList(type.getEnumConstants()) : words;
    this.name = name;
    this.type = type;
    this.rules = rules;
  }

  static boolean supports(Class<?> type) {
    return type.isEnum()
        || TEXT.contains(type)
        || FLAG.contains(type)
        || WHOLE.contains(type)
        || REAL.contains(type);
  }

  /** Blank for null. */
  static String spell(Object value) {
    if (value instanceof Enum) {
      return ((Enum<?>) value).name().toLowerCase(Locale.ROOT);
    }
    if (value instanceof Double) {
      return Numbers.exact((Double) value);
    }
    return value == null ? "" : value.toString();
  }

  List<String> choices() {
    return values.stream().map(ValueFormat::spell).collect(Collectors.toList());
  }

  boolean isFlag() {
    return FLAG.contains(type) || choices().equals(Arrays.asList("false", "true"));
  }

  Object parse(String text) {
    if (isFlag()) {
      Boolean flag = parseFlag(text.trim());
      return type == String.class ? flag.toString() : flag;
    }
    if (!choices().isEmpty() && (type == String.class || type.isEnum())) {
      return parseChoice(text.trim());
    }
    if (WHOLE.contains(type)) {
      return parseWhole(text);
    }
    if (REAL.contains(type)) {
      return Numbers.parse(name, text);
    }
    if (type == String.class) {
      return text;
    }
    return type == File.class ? new File(tidyPath(text)) : tidyPath(text);
  }

  /**
   * Holds a value, however it was set, to the annotation's rules, and returns it as spelled there.
   */
  Object check(Object value) {
    String text = value.toString();
    if (WHOLE.contains(type) || REAL.contains(type)) {
      double number = Numbers.parse(name, text);
      if (!rules.min().isEmpty() && number < Double.parseDouble(rules.min())) {
        throw mustBe("at least " + rules.min(), spell(value));
      }
      if (!rules.max().isEmpty() && number > Double.parseDouble(rules.max())) {
        throw mustBe("at most " + rules.max(), spell(value));
      }
    } else if (type == File.class) {
      try {
        ((File) value).toPath();
      } catch (InvalidPathException e) {
        throw mustBe("a path that this system and its locale can spell", text);
      }
    }
    return type == String.class && !text.trim().isEmpty() ? parse(text) : value;
  }

  /** Takes off the quotes of Windows' "Copy as path", and expands a ~ that no shell did. */
  private static String tidyPath(String text) {
    boolean isQuoted = text.length() > 2 && text.startsWith("\"") && text.endsWith("\"");
    String path = isQuoted ? text.substring(1, text.length() - 1) : text;
    return path.startsWith("~/") ? System.getProperty("user.home") + path.substring(1) : path;
  }

  private Object parseChoice(String text) {
    for (Object choice : values) {
      // The recorder writes an enum's toString().
      if (text.equalsIgnoreCase(spell(choice)) || text.equalsIgnoreCase(choice.toString())) {
        return choice;
      }
    }
    throw mustBe("one of " + String.join(", ", choices()), text);
  }

  private boolean parseFlag(String text) {
    if (Names.find(text, Arrays.asList("true", "yes", "on", "1")) != null) {
      return true;
    }
    if (Names.find(text, Arrays.asList("false", "no", "off", "0")) != null) {
      return false;
    }
    throw mustBe("true or false", text);
  }

  private Object parseWhole(String text) {
    long number = Numbers.parseWhole(name, text);
    if (type == long.class || type == Long.class) {
      return number;
    }
    if (number != (int) number) {
      throw mustBe("within +/-" + Integer.MAX_VALUE, text);
    }
    return (int) number;
  }

  private InputException mustBe(String rule, String text) {
    return new InputException(name + " must be " + rule + ", not " + Names.quote(text) + ".");
  }
}
