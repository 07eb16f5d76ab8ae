package org.offgrid.fiji.command;

import ij.IJ;
import ij.ImagePlus;
import java.lang.reflect.InvocationTargetException;
import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.offgrid.InputException;
import org.scijava.InstantiableException;
import org.scijava.Priority;
import org.scijava.command.CommandInfo;
import org.scijava.command.CommandService;
import org.scijava.module.ModuleItem;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;
import org.scijava.run.AbstractCodeRunner;
import org.scijava.run.CodeRunner;

/**
 * Runs OffGrid's commands for {@code --run}, reading their keys as macros do. SciJava's own runner
 * would read a bad number as 0 and a bad flag as false.
 */
@Plugin(type = CodeRunner.class, priority = Priority.HIGH)
public final class RunArguments extends AbstractCodeRunner {
  @Parameter(required = false)
  private CommandService commands;

  @Override
  public boolean supports(Object code) {
    return find(code) != null;
  }

  @Override
  public void run(Object code, Object... args) throws InvocationTargetException {
    waitFor(commands.run(find(code), true, args));
  }

  @Override
  public void run(Object code, Map<String, Object> given) throws InvocationTargetException {
    CommandInfo info = find(code);
    OffGridCommand reader;
    try {
      reader = (OffGridCommand) info.createInstance();
    } catch (InstantiableException e) {
      throw new InvocationTargetException(e);
    }
    Map<String, Object> inputs = new HashMap<>();
    List<Map.Entry<String, String>> texts = new ArrayList<>();
    given.forEach(
        (name, value) -> {
          ModuleItem<?> input = info.getInput(name);
          if (input != null && (input.getType() == ImagePlus.class || !isText(value))) {
            inputs.put(name, value);
          } else {
            texts.add(new AbstractMap.SimpleImmutableEntry<>(name, String.valueOf(value)));
          }
        });
    try {
      for (CommandKey key : CommandKey.assign(reader, texts)) {
        inputs.put(key.name(), key.value());
      }
    } catch (InputException e) {
      IJ.error(OffGridCommand.TITLE, e.getMessage());
      return;
    }
    waitFor(commands.run(info, true, inputs));
  }

  private static boolean isText(Object value) {
    return value instanceof CharSequence || value instanceof Number || value instanceof Boolean;
  }

  /** Our command of that title or class name, or null. */
  private CommandInfo find(Object code) {
    if (commands == null) {
      return null;
    }
    return commands.getCommands().stream()
        .filter(info -> info.getClassName().startsWith("org.offgrid.fiji."))
        .filter(info -> info.getClassName().equals(code) || info.getTitle().equals(code))
        .findAny()
        .orElse(null);
  }
}
