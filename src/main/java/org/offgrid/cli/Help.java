package org.offgrid.cli;

import org.offgrid.fiji.command.CommandKey;
import org.offgrid.fiji.command.OffGridCommand;
import org.scijava.plugin.Plugin;

/** The launcher's help, made from the same annotations as the dialogs. */
final class Help {
  private static final int WIDTH = 100;
  private static final int INDENT = 20;

  private Help() {}

  static String overview() {
    StringBuilder text = new StringBuilder("Usage: offgrid COMMAND [key=value ...]\n");
    text.append("       offgrid help COMMAND\n\n");
    Commands.all().forEach((name, item) -> appendRow(text, name, item.annotation().description()));
    return text.append("\nExit code: 0 done, 2 bad usage or input, 1 anything else.\n").toString();
  }

  static String of(OffGridCommand command) {
    StringBuilder text = new StringBuilder("Usage: offgrid ");
    text.append(Commands.nameOf(command.getClass().getName())).append(" [key=value ...]\n");
    text.append(command.getClass().getAnnotation(Plugin.class).description()).append("\n");
    CommandKey.byGroup(command)
        .forEach(
            (group, keys) -> {
              text.append(group.isEmpty() ? "\n" : "\n" + group + "\n");
              keys.forEach(key -> appendRow(text, key.name(), describe(key)));
            });
    return text.toString();
  }

  private static String describe(CommandKey key) {
    return key.label()
        + ". "
        + key.description()
        + (key.choices().isEmpty() ? "" : " One of " + String.join(", ", key.choices()) + ".")
        + (key.ifBlank().isEmpty() ? "" : " Default: " + key.ifBlank() + ".");
  }

  private static void appendRow(StringBuilder text, String name, String meaning) {
    String line = String.format("  %-" + (INDENT - 3) + "s", name);
    for (String word : meaning.split(" +")) {
      if (line.length() + 1 + word.length() > WIDTH) {
        text.append(line).append('\n');
        line = String.format("%" + (INDENT - 1) + "s", "");
      }
      line += " " + word;
    }
    text.append(line).append('\n');
  }
}
