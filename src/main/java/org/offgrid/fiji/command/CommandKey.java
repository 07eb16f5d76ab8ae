package org.offgrid.fiji.command;

import java.io.File;
import java.lang.reflect.Field;
import java.nio.file.InvalidPathException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.offgrid.InputException;
import org.offgrid.table.Names;
import org.offgrid.table.Numbers;
import org.scijava.ItemIO;
import org.scijava.ItemVisibility;
import org.scijava.plugin.Parameter;

/**
 * An input of one command that people give as text: a {@link Parameter} field that is a string,
 * file, boolean, int, long, double, enum or plain object. SciJava's own conversion reads a bad
 * number as 0 and enforces no limits, so the dialog, macros and the shell all go through here. Null
 * means "not given".
 */
public final class CommandKey {
  private static final List<Class<?>> WHOLE =
      Arrays.asList(int.class, Integer.class, long.class, Long.class);
  private static final List<Class<?>> REAL = Arrays.asList(double.class, Double.class);
  private static final List<Class<?>> FLAG = Arrays.asList(boolean.class, Boolean.class);
  private static final List<Class<?>> TEXT = Arrays.asList(String.class, Object.class, File.class);

  private final OffGridCommand command;
  private final Field field;
  private final Parameter parameter;

  private CommandKey(OffGridCommand command, Field field, Parameter parameter) {
    this.command = command;
    this.field = field;
    this.parameter = parameter;
    field.setAccessible(true);
  }

  /** A command's keys: its own in the order declared, then those that it inherits. */
  public static List<CommandKey> of(OffGridCommand command) {
    List<CommandKey> keys = declared(command, command.getClass());
    int own = keys.size();
    Class<?> parent = command.getClass().getSuperclass();
    for (; parent != OffGridCommand.class; parent = parent.getSuperclass()) {
      keys.addAll(own, declared(command, parent));
    }
    return keys;
  }

  /** The keys by {@link #group}, starting with those that have none. */
  public static Map<String, List<CommandKey>> byGroup(OffGridCommand command) {
    Map<String, List<CommandKey>> groups = new LinkedHashMap<>();
    groups.put("", new ArrayList<>());
    for (CommandKey key : of(command)) {
      groups.computeIfAbsent(key.group(), group -> new ArrayList<>()).add(key);
    }
    groups.values().removeIf(List::isEmpty);
    return groups;
  }

  /** Sets keys, named in any letter case, from their text. A blank one keeps its default. */
  public static void assign(OffGridCommand command, List<Map.Entry<String, String>> texts) {
    Map<String, CommandKey> keys = new LinkedHashMap<>();
    for (CommandKey key : of(command)) {
      keys.put(key.name(), key);
    }
    List<String> given = new ArrayList<>();
    for (Map.Entry<String, String> text : texts) {
      CommandKey key = keys.get(Names.require("key", text.getKey(), keys.keySet()));
      if (given.contains(key.name())) {
        throw new InputException(key.name() + " is given twice.");
      }
      given.add(key.name());
      if (text.getValue() == null && !key.isFlag()) {
        throw new InputException(key.name() + " needs a value, as in " + key.name() + "=...");
      }
      key.setText(text.getValue() == null ? "true" : text.getValue(), key.value());
    }
  }

  public String name() {
    return field.getName();
  }

  /** The dialog's label, with the unit. */
  public String label() {
    return parameter.label().isEmpty() ? name() : parameter.label();
  }

  public String description() {
    return parameter.description();
  }

  /** The dialog's tab, from a style such as {@code "group:Camera"}. Empty: the first tab. */
  private String group() {
    for (String style : styles()) {
      if (style.startsWith("group:")) {
        return style.substring("group:".length());
      }
    }
    return "";
  }

  /** The values allowed. Empty: any. */
  public List<String> choices() {
    if (!field.getType().isEnum()) {
      return Arrays.asList(parameter.choices());
    }
    List<String> names = new ArrayList<>();
    for (Object constant : field.getType().getEnumConstants()) {
      names.add(format(constant));
    }
    return names;
  }

  /** The value as people would type it, which is blank if there is none. */
  public String text() {
    return format(value());
  }

  List<String> styles() {
    return Arrays.asList(parameter.style().trim().split(" *, *"));
  }

  boolean isFlag() {
    return FLAG.contains(field.getType()) || choices().equals(Arrays.asList("false", "true"));
  }

  boolean isRemembered() {
    return parameter.persist();
  }

  Class<?> type() {
    return field.getType();
  }

  Object value() {
    try {
      return field.get(command);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }

  void set(Object value) {
    try {
      field.set(command, value);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }

  void setText(String text, Object ifBlank) {
    set(text.trim().isEmpty() ? ifBlank : parse(text));
  }

  /** Holds a value, however it was set, to the annotation's rules. A blank file becomes null. */
  void check() {
    if (type() == File.class && text().trim().isEmpty()) {
      set(null);
    }
    Object value = value();
    if (value == null && parameter.required()) {
      throw new InputException(name() + " is missing. " + description());
    }
    if (value instanceof Number && type() != Object.class) {
      checkRange(Numbers.parse(name(), value.toString()));
    } else if (value instanceof File) {
      checkPath((File) value);
    } else if (value instanceof String && !choices().isEmpty() && !text().isEmpty()) {
      set(parse(text()));
    }
  }

  private void checkRange(double number) {
    if (!parameter.min().isEmpty() && number < Double.parseDouble(parameter.min())) {
      throw mustBe("at least " + parameter.min(), text());
    }
    if (!parameter.max().isEmpty() && number > Double.parseDouble(parameter.max())) {
      throw mustBe("at most " + parameter.max(), text());
    }
  }

  private void checkPath(File file) {
    try {
      file.toPath();
    } catch (InvalidPathException e) {
      throw mustBe("a path that this system and its locale can spell", text());
    }
  }

  private Object parse(String text) {
    Class<?> type = field.getType();
    if (type.isEnum()) {
      for (Object constant : type.getEnumConstants()) {
        // The recorder writes toString().
        if (Names.find(text, Arrays.asList(format(constant), constant.toString())) != null) {
          return constant;
        }
      }
      throw mustBe("one of " + String.join(", ", choices()), text);
    }
    if (isFlag()) {
      Boolean flag = parseFlag(text);
      return type == String.class ? flag.toString() : flag;
    }
    if (WHOLE.contains(type)) {
      return parseWhole(text);
    }
    if (REAL.contains(type)) {
      return Numbers.parse(name(), text);
    }
    if (!choices().isEmpty()) {
      String choice = Names.find(text.trim(), choices());
      if (choice == null) {
        throw mustBe("one of " + String.join(", ", choices()), text);
      }
      return choice;
    }
    return type == File.class ? new File(text) : text;
  }

  private boolean parseFlag(String text) {
    if (Names.find(text.trim(), Arrays.asList("true", "yes", "on", "1")) != null) {
      return true;
    }
    if (Names.find(text.trim(), Arrays.asList("false", "no", "off", "0")) != null) {
      return false;
    }
    throw mustBe("true or false", text);
  }

  private Object parseWhole(String text) {
    long number = Numbers.parseWhole(name(), text);
    if (type() == long.class || type() == Long.class) {
      return number;
    }
    if (number != (int) number) {
      throw mustBe("within +/-" + Integer.MAX_VALUE, text);
    }
    return (int) number;
  }

  private InputException mustBe(String rule, String text) {
    return new InputException(name() + " must be " + rule + ", not " + Names.quote(text) + ".");
  }

  private static String format(Object value) {
    if (value instanceof Enum) {
      return ((Enum<?>) value).name().toLowerCase(Locale.ROOT);
    }
    if (value instanceof Double) {
      return Numbers.exact((Double) value);
    }
    return value == null ? "" : value.toString();
  }

  private static List<CommandKey> declared(OffGridCommand command, Class<?> type) {
    List<CommandKey> keys = new ArrayList<>();
    for (Field field : type.getDeclaredFields()) {
      Parameter parameter = field.getAnnotation(Parameter.class);
      if (parameter != null && isKey(field.getType(), parameter)) {
        keys.add(new CommandKey(command, field, parameter));
      }
    }
    return keys;
  }

  private static boolean isKey(Class<?> type, Parameter parameter) {
    return parameter.type() == ItemIO.INPUT
        && parameter.visibility() != ItemVisibility.MESSAGE
        && (type.isEnum()
            || TEXT.contains(type)
            || FLAG.contains(type)
            || WHOLE.contains(type)
            || REAL.contains(type));
  }
}
