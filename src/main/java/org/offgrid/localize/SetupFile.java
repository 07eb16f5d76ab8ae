package org.offgrid.localize;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.offgrid.InputException;
import org.offgrid.setup.Keys;
import org.offgrid.setup.SettingsText;
import org.offgrid.text.AtomicFile;

/**
 * A {@link Setup} as text: files of {@code key = value} lines, and keys given one by one. Every
 * failure is an {@link InputException} that names the key and, in a file, the line.
 */
public final class SetupFile {
  private SetupFile() {}

  /** The names of all keys. */
  public static Collection<String> keys() {
    return Keys.names();
  }

  /** Where the setup of the run that made a table goes: {@code cell.csv.setup}. */
  public static Path beside(Path table) {
    return table.resolveSibling(table.getFileName() + ".setup");
  }

  /** Reads a file that is complete by itself. */
  public static Setup read(Path file) {
    return applyAll(Setup.builder(), readValues(file)).build();
  }

  /** The keys that a file gives, each checked alone. */
  public static Map<String, String> readValues(Path file) {
    return SettingsText.readValues(file);
  }

  /** Sets one key from its text. */
  public static Setup.Builder apply(Setup.Builder builder, String key, String value) {
    return builder.change(settings -> SettingsText.apply(settings, key, value));
  }

  /** Sets keys over what the builder holds. Angles replace depths, and the other way round. */
  public static Setup.Builder applyAll(Setup.Builder builder, Map<String, String> values) {
    return builder.change(settings -> SettingsText.applyAll(settings, values));
  }

  /** Every key with its value as text, which is blank where there is none. */
  public static Map<String, String> values(Setup setup) {
    return SettingsText.values(setup.settings());
  }

  /**
   * Writes every value, defaults included, so that the file means the same to later versions.
   *
   * @param comments lines for the head of the file, without their "#"
   */
  public static void write(Path file, Setup setup, String... comments) {
    AtomicFile.writeText(file, text(file, setup, Arrays.asList(comments)));
  }

  /** What {@link #write} would put in the file. */
  public static String text(Path file, Setup setup, List<String> comments) {
    return SettingsText.text(file, setup.settings(), comments);
  }
}
