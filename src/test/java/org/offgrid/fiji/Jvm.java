package org.offgrid.fiji;

import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Starts Java in a process of its own, with no display. */
final class Jvm {
  private Jvm() {}

  /** Returns the exit code. The output is left in the folder, as {@code log.txt}. */
  static int run(File folder, String... arguments) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(new File(System.getProperty("java.home"), "bin/java").getPath());
    command.add("-Djava.awt.headless=true");
    command.add("-Djava.util.prefs.userRoot=" + folder);
    command.addAll(Arrays.asList(arguments));
    return new ProcessBuilder(command)
        .directory(folder)
        .redirectErrorStream(true)
        .redirectOutput(new File(folder, "log.txt"))
        .start()
        .waitFor();
  }
}
