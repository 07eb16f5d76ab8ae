package org.offgrid.fiji.explore;

import ij.plugin.frame.Recorder;
import java.util.Locale;
import java.util.StringJoiner;
import org.offgrid.text.Numbers;

/** One call of a command, as the Recorder would write it. */
final class MacroCall {
  private final String command;
  private final StringJoiner options = new StringJoiner(" ");

  /** What a macro puts before ImageJ's functions: nothing, or "IJ." in a script. */
  private final String prefix = Recorder.scriptMode() ? "IJ." : "";

  MacroCall(String command) {
    this.command = command;
  }

  /** Adds a text, file, number or flag. Null, blank and false are defaults, and are left out. */
  MacroCall with(String key, Object value) {
    if (value instanceof Double) {
      options.add(key + "=" + Numbers.exact((Double) value));
    } else if (Boolean.TRUE.equals(value)) {
      options.add(key + "=true");
    } else if (value != null && !Boolean.FALSE.equals(value) && !value.toString().isEmpty()) {
      String text = Recorder.fixString(value.toString());
      // ImageJ has no escape for a bracket, but takes single quotes too.
      options.add(
          key + (text.matches("(?s)[^']*]\\s[^']*") ? "='" + text + "'" : "=[" + text + "]"));
    }
    return this;
  }

  /** The same, where another value is the default. NaN is none. */
  MacroCall with(String key, Object value, Object usual) {
    return value.equals(usual)
        ? this
        : with(key, value instanceof Enum ? value.toString().toLowerCase(Locale.ROOT) : value);
  }

  /** A file in ImageJ's temporary folder, wherever the macro runs. */
  MacroCall withTemporaryFile(String key, String name) {
    options.add(key + "=[\" + " + prefix + "getDirectory(\"temp\") + \"" + name + "]");
    return this;
  }

  @Override
  public String toString() {
    return options.toString();
  }

  void record() {
    Recorder.recordString(prefix + "run(\"OffGrid " + command + "...\", \"" + options + "\");\n");
  }
}
