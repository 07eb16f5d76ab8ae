package org.offgrid.cli;

import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.offgrid.fiji.command.OffGridCommand;
import org.offgrid.text.Names;
import org.scijava.annotations.Index;
import org.scijava.annotations.IndexItem;
import org.scijava.plugin.Plugin;

/**
 * Finds commands by their launcher names: {@code localize} is {@code LocalizeCommand}. They need no
 * SciJava service, so the launcher spares itself the start of a context.
 */
final class Commands {
  private static final String PREFIX = "org.offgrid.fiji.";
  private static final String SUFFIX = "Command";

  private Commands() {}

  /** Each command's name and annotation, from SciJava's plugin index. */
  static Map<String, Plugin> all() {
    Map<String, Plugin> commands = new TreeMap<>();
    for (IndexItem<Plugin> item : Index.load(Plugin.class, Commands.class.getClassLoader())) {
      if (item.className().matches(PREFIX + "\\w+" + SUFFIX) && item.annotation().headless()) {
        commands.put(nameOf(item.className()), item.annotation());
      }
    }
    return commands;
  }

  static String nameOf(String className) {
    return className
        .substring(PREFIX.length(), className.length() - SUFFIX.length())
        .toLowerCase(Locale.ROOT);
  }

  static OffGridCommand create(String name) {
    String capitalized =
        name.isEmpty()
            ? name
            : name.substring(0, 1).toUpperCase(Locale.ROOT)
                + name.substring(1).toLowerCase(Locale.ROOT);
    try {
      return load(PREFIX + capitalized + SUFFIX);
    } catch (ReflectiveOperationException | NoClassDefFoundError otherSpelling) {
      // The index is slower, but knows names of two words, such as DepthMap.
      String label = Names.require("command", name, all().keySet());
      for (IndexItem<Plugin> item : Index.load(Plugin.class, Commands.class.getClassLoader())) {
        if (item.className().equalsIgnoreCase(PREFIX + label + SUFFIX)) {
          try {
            return load(item.className());
          } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("Cannot start " + name, e);
          }
        }
      }
      throw new IllegalStateException("Cannot start " + name, otherSpelling);
    }
  }

  private static OffGridCommand load(String className) throws ReflectiveOperationException {
    return Class.forName(className).asSubclass(OffGridCommand.class).getConstructor().newInstance();
  }
}
