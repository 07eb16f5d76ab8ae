package org.offgrid.cli;

import java.lang.reflect.Modifier;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.offgrid.fiji.command.OffGridCommand;
import org.offgrid.text.Names;
import org.scijava.annotations.Index;
import org.scijava.annotations.IndexItem;
import org.scijava.plugin.Plugin;
import org.scijava.util.Types;

/**
 * Finds commands by their launcher names: {@code localize} is {@code LocalizeCommand}. They need no
 * SciJava service, so the launcher spares itself the start of a context.
 */
final class Commands {
  private static final String PREFIX = "org.offgrid.fiji.";
  private static final String SUFFIX = "Command";

  private Commands() {}

  /** Each command's entry, by name, in SciJava's plugin index. */
  static Map<String, IndexItem<Plugin>> all() {
    Map<String, IndexItem<Plugin>> commands = new TreeMap<>();
    for (IndexItem<Plugin> item : Index.load(Plugin.class, Commands.class.getClassLoader())) {
      if (item.className().matches(PREFIX + "\\w+" + SUFFIX) && item.annotation().headless()) {
        commands.put(nameOf(item.className()), item);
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
    String guess =
        name.isEmpty()
            ? name
            : name.substring(0, 1).toUpperCase(Locale.ROOT)
                + name.substring(1).toLowerCase(Locale.ROOT);
    Class<?> type = Types.load(PREFIX + guess + SUFFIX);
    if (type == null || Modifier.isAbstract(type.getModifiers())) {
      // The index is slower, but knows names of two words, such as DepthMap.
      Map<String, IndexItem<Plugin>> all = all();
      type = Types.load(all.get(Names.require("command", name, all.keySet())).className(), false);
    }
    try {
      return type.asSubclass(OffGridCommand.class).getConstructor().newInstance();
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("Cannot start " + name, e);
    }
  }
}
