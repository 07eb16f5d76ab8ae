package org.offgrid.cli;

import java.io.PrintStream;
import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.offgrid.InputException;
import org.offgrid.fiji.command.CommandKey;
import org.offgrid.fiji.command.OffGridCommand;

/** The launcher: {@code offgrid COMMAND key=value ...} runs the command of Fiji's menu. */
public final class Main {
  static final int DONE = 0;
  static final int FAILED = 1;
  static final int BAD_INPUT = 2;

  private static final List<String> HELP = Arrays.asList("help", "--help", "-h");

  private Main() {}

  public static void main(String[] args) {
    System.setProperty("java.awt.headless", "true");
    int exitCode = FAILED;
    try {
      exitCode = run(args);
    } catch (RuntimeException | Error e) {
      e.printStackTrace();
    }
    System.exit(exitCode);
  }

  /** Runs a command line on the standard streams, and returns the exit code. */
  public static int run(String... args) {
    PrintStream err = System.err;
    List<String> words = new ArrayList<>(Arrays.asList(args));
    boolean wantsHelp = words.removeAll(HELP);
    if (words.isEmpty()) {
      (wantsHelp ? System.out : err).print(Help.overview());
      return wantsHelp ? DONE : BAD_INPUT;
    }
    try {
      String name = words.remove(0);
      OffGridCommand command = Commands.create(name);
      if (wantsHelp) {
        System.out.print(Help.of(command));
        return DONE;
      }
      CommandKey.assign(command, split(words));
      Optional<String> failure = command.runInShell(new ShellProgress(err));
      failure.ifPresent(cause -> err.println("offgrid: " + cause));
      return failure.isPresent() ? FAILED : DONE;
    } catch (InputException e) {
      err.println("offgrid: " + e.getMessage());
      return BAD_INPUT;
    }
  }

  private static List<Map.Entry<String, String>> split(List<String> words) {
    List<Map.Entry<String, String>> entries = new ArrayList<>();
    for (String word : words) {
      String[] parts = word.split("=", 2);
      if (parts.length == 1 && !word.matches("[-A-Za-z]+")) {
        throw new InputException(
            "Expected key=value, not \"" + word + "\". Put quotes around a value with spaces.");
      }
      entries.add(new AbstractMap.SimpleEntry<>(parts[0], parts.length == 1 ? null : parts[1]));
    }
    return entries;
  }
}
