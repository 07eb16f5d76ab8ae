package org.offgrid.localize;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.offgrid.InputException;
import org.offgrid.table.AtomicFile;
import org.offgrid.table.FileErrors;
import org.offgrid.table.Names;
import org.offgrid.table.TextFile;

/**
 * A {@link Setup} as text: files of {@code key = value} lines, and keys given one by one. Keys are
 * taken in any letter case, and a blank value is the key's default. Every failure is an {@link
 * InputException} that names the key and, in a file, the line.
 */
public final class SetupFile {
  private static final String FORMAT_MARK = "# OffGrid setup, format ";
  private static final int FORMAT = 1;
  private static final List<String> WORDS_FOR_NO_VALUE = Arrays.asList("auto", "none", "all");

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

  /**
   * The keys that a file gives, each checked alone, with their values as {@link #values} spells
   * them. A relative {@code cameraMaps} is taken from the file's folder.
   */
  public static Map<String, String> readValues(Path file) {
    Map<String, String> values = new LinkedHashMap<>();
    Map<String, Integer> lineOfKey = new HashMap<>();
    try (TextFile text = TextFile.open(file)) {
      String title = null;
      for (String line = text.readLine(); line != null; line = text.readLine()) {
        try {
          checkReadable(line, text.lineNumber());
          SetupLine setting = SetupLine.parse(line, values.isEmpty());
          if (setting != null) {
            String name = setting.key.name;
            String value = respell(setting.key, setting.value, file);
            Integer earlier = lineOfKey.put(name, text.lineNumber());
            if (earlier != null && !value.equals(values.get(name))) {
              throw new InputException(name + " has another value on line " + earlier + ".");
            }
            values.put(name, value);
          } else if (title == null && SetupLine.trim(line).matches("(?s)[^#].*")) {
            title = line;
          }
        } catch (InputException e) {
          throw text.error(e.getMessage());
        }
      }
      if (text.lineNumber() == 0) {
        throw FileErrors.cannotRead(file, "the setup file is empty");
      }
      if (values.isEmpty() && title != null) {
        throw new InputException(
            file
                + " is not a setup file: it has no key = value line, and starts with "
                + Names.quote(title)
                + ".");
      }
    }
    return values;
  }

  /** Sets one key from its text. */
  public static Setup.Builder apply(Setup.Builder builder, String key, String value) {
    return apply(builder, Keys.named(key.trim()), value);
  }

  /**
   * Sets keys over what the builder holds. Since angles and depths stand for each other, either one
   * replaces the other.
   */
  public static Setup.Builder applyAll(Setup.Builder builder, Map<String, String> values) {
    for (Map.Entry<String, String> entry : values.entrySet()) {
      Key<?> key = Keys.named(entry.getKey().trim());
      if ((key == Keys.ANGLES || key == Keys.DEPTHS) && parse(key, entry.getValue()) != null) {
        builder.angles().depths();
      }
    }
    for (Map.Entry<String, String> entry : values.entrySet()) {
      apply(builder, entry.getKey(), entry.getValue());
    }
    return builder;
  }

  /** Every key with its value as text, which is blank where there is none. */
  public static Map<String, String> values(Setup setup) {
    Map<String, String> values = new LinkedHashMap<>();
    for (Key<?> key : Keys.all()) {
      values.put(key.name, format(key, setup));
    }
    return values;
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
    List<String> lines = new ArrayList<>();
    lines.add(FORMAT_MARK + FORMAT);
    for (String comment : comments) {
      lines.add("# " + comment.replaceAll("\\R", "\n# "));
    }
    Map<String, String> values = values(setup);
    if (setup.cameraMaps().isPresent()) {
      values.put(Keys.CAMERA_MAPS.name, pathFrom(folderOf(file), setup.cameraMaps().get()));
    }
    for (Map.Entry<String, String> entry : values.entrySet()) {
      if (!entry.getValue().isEmpty()) {
        lines.add(SetupLine.format(entry.getKey(), entry.getValue()));
      }
    }
    return String.join("\n", lines) + "\n";
  }

  private static void checkReadable(String line, int number) {
    if (number > Limits.MAX_SETUP_LINES) {
      throw new InputException("a setup file is limited to " + Limits.MAX_SETUP_LINES + " lines.");
    }
    if (line.startsWith(FORMAT_MARK)
        && line.matches(FORMAT_MARK + "\\d{1,9}")
        && Integer.parseInt(line.substring(FORMAT_MARK.length())) > FORMAT) {
      throw new InputException("the file is in a newer format. Update OffGrid to read it.");
    }
  }

  private static <T> Setup.Builder apply(Setup.Builder builder, Key<T> key, String text) {
    return builder.set(key, parse(key, text));
  }

  /** Null stands for the default. */
  private static <T> T parse(Key<T> key, String text) {
    if (text.length() > Limits.MAX_VALUE_LENGTH) {
      throw new InputException(
          key.name + " is limited to " + Limits.MAX_VALUE_LENGTH + " characters.");
    }
    String value =
        key == Keys.CAMERA_MAPS
            ? text
            : SetupLine.trim(text.replace('\u00a0', ' ').replace('\u202f', ' '));
    boolean isOptional = key.fallback == null || key instanceof Key.PerPlane || key == Keys.EM_GAIN;
    boolean isAbsent =
        value.trim().isEmpty() || isOptional && Names.find(value, WORDS_FOR_NO_VALUE) != null;
    return isAbsent ? null : key.parse(value);
  }

  private static <T> String respell(Key<T> key, String text, Path file) {
    T value = parse(key, text);
    if (value instanceof Path) {
      value = key.type.cast(folderOf(file).resolve((Path) value));
    }
    return value == null ? "" : key.format(key.accept(value));
  }

  private static <T> String format(Key<T> key, Setup setup) {
    T value = setup.get(key);
    return value == null ? "" : key.format(value);
  }

  private static Path folderOf(Path file) {
    return file.toAbsolutePath().getParent();
  }

  /** Relative if the file is in or under the folder, so that the two can move together. */
  private static String pathFrom(Path folder, Path file) {
    if (!file.startsWith(folder) || file.equals(folder)) {
      return file.toString();
    }
    Path relative = file.subpath(folder.getNameCount(), file.getNameCount());
    String text = relative.toString().replace(file.getFileSystem().getSeparator(), "/");
    return Names.find(text, WORDS_FOR_NO_VALUE) == null ? text : "./" + text;
  }
}
