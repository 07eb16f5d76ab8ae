package org.offgrid.fiji.explore;

import ij.plugin.frame.Recorder;
import org.offgrid.text.Numbers;

/** One call of a command, as the Recorder would write it. */
final class MacroCall {
  private final String command;
  private final StringBuilder options = new StringBuilder();

  MacroCall(String command) {
    this.command = command;
  }

  /** What a macro puts before ImageJ's functions: nothing, or "IJ." in a script. */
  static String prefix() {
    return Recorder.scriptMode() ? "IJ." : "";
  }

  /** Blank text is left out. */
  MacroCall text(String key, String value) {
    return value.isEmpty() ? this : add(key, "[" + Recorder.fixString(value) + "]");
  }

  /** A file in ImageJ's temporary folder, wherever the macro runs. */
  MacroCall temporaryFile(String key, String name) {
    return add(key, "[\" + " + prefix() + "getDirectory(\"temp\") + \"" + name + "]");
  }

  MacroCall number(String key, double value) {
    return add(key, Numbers.exact(value));
  }

  /** False is every flag's default, and is left out. */
  MacroCall flag(String key, boolean value) {
    return value ? add(key, "true") : this;
  }

  void record() {
    Recorder.recordString(prefix() + "run(\"OffGrid " + command + "...\", \"" + options + "\");\n");
  }

  private MacroCall add(String key, String value) {
    options.append(options.length() == 0 ? "" : " ").append(key).append('=').append(value);
    return this;
  }
}
