package org.offgrid.fiji.command;

import java.io.File;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.offgrid.InputException;
import org.offgrid.setup.Key;
import org.offgrid.setup.Keys;
import org.offgrid.text.Names;
import org.scijava.plugin.Parameter;
import org.scijava.util.ClassUtils;

/**
 * An input of one command that people give as text: a {@link Parameter} field that is a string,
 * file, boolean, int, long, double, enum or plain object. Null means "not given".
 */
public final class CommandKey {
  private final OffGridCommand command;
  private final Field field;
  private final Parameter parameter;
  private final ValueFormat format;

  /** A field with no label of its own is described by the setup key of its name. */
  private final Optional<Key<?>> setupKey;

  private CommandKey(OffGridCommand command, Field field, Parameter parameter) {
    this.command = command;
    this.field = field;
    this.parameter = parameter;
    setupKey = parameter.label().isEmpty() ? Keys.find(name()) : Optional.empty();
    List<String> choices = setupKey.map(Key::choices).orElse(Arrays.asList(parameter.choices()));
    format = new ValueFormat(name(), field.getType(), parameter, choices);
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

  /**
   * Sets keys, named in any letter case, from their text. A blank one keeps its default. Returns
   * the keys named.
   */
  public static List<CommandKey> assign(
      OffGridCommand command, List<Map.Entry<String, String>> texts) {
    Map<String, CommandKey> keys = new LinkedHashMap<>();
    of(command).forEach(key -> keys.put(key.name(), key));
    List<CommandKey> given = new ArrayList<>();
    for (Map.Entry<String, String> text : texts) {
      CommandKey key = keys.get(Names.require("key", text.getKey(), keys.keySet()));
      if (given.contains(key)) {
        throw new InputException(key.name() + " is given twice.");
      }
      given.add(key);
      if (text.getValue() == null && !key.format.isFlag()) {
        throw new InputException(key.name() + " needs a value, as in " + key.name() + "=...");
      }
      key.setText(text.getValue() == null ? "true" : text.getValue(), key.value());
    }
    return given;
  }

  public String name() {
    return field.getName();
  }

  /** The dialog's label, with the unit. */
  public String label() {
    return setupKey
        .map(key -> key.description().label)
        .orElse(parameter.label().isEmpty() ? name() : parameter.label());
  }

  public String description() {
    return setupKey.map(key -> key.description().help).orElse(parameter.description());
  }

  /** What applies when the key is left out. Blank if there is nothing to say. */
  public String ifBlank() {
    return text().isEmpty() ? setupKey.map(key -> key.description().ifBlank).orElse("") : text();
  }

  /** The dialog's tab, from a style such as {@code "group:Camera"}. Empty: the first tab. */
  private String group() {
    for (String style : styles()) {
      if (style.startsWith("group:")) {
        return style.substring("group:".length());
      }
    }
    return setupKey.map(key -> key.description().tab).orElse("");
  }

  /** The values allowed. Empty: any. */
  public List<String> choices() {
    return format.choices();
  }

  /** The value as people would type it, which is blank if there is none. */
  public String text() {
    return ValueFormat.spell(value());
  }

  List<String> styles() {
    return Arrays.asList(parameter.style().trim().split(" *, *"));
  }

  /** Whether the value may name a file. */
  boolean isPath() {
    return type() == File.class || type() == Object.class || setupKey.orElse(null) == Keys.PSF;
  }

  boolean isRemembered() {
    return parameter.persist();
  }

  Class<?> type() {
    return field.getType();
  }

  Object value() {
    return ClassUtils.getValue(field, command);
  }

  void set(Object value) {
    try {
      field.set(command, value);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }

  void setText(String text, Object ifBlank) {
    set(text.trim().isEmpty() ? ifBlank : format.parse(text));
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
    if (value != null) {
      set(format.check(value));
    }
  }

  static List<CommandKey> declared(OffGridCommand command, Class<?> type) {
    List<CommandKey> keys = new ArrayList<>();
    for (Field field : type.getDeclaredFields()) {
      Parameter parameter = field.getAnnotation(Parameter.class);
      if (parameter != null && ValueFormat.supports(field.getType())) {
        keys.add(new CommandKey(command, field, parameter));
      }
    }
    return keys;
  }

  /**
   * The same from a macro's options. Each file to be written becomes an ending after a stem, since
   * many inputs will share the options.
   */
  public static void assignForEach(OffGridCommand command, String options, String stem) {
    for (CommandKey key : assign(command, MacroOptions.parse(options))) {
      if (key.styles().contains("save") && key.value() != null) {
        key.set(new File(stem + "." + key.text()));
      }
    }
    command.checkKeys();
  }
}
