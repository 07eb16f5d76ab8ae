package org.offgrid.setup;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.offgrid.InputException;
import org.offgrid.text.FileErrors;
import org.offgrid.text.Names;
import org.offgrid.text.TextFile;

/**
 * {@link Settings} as text: files of {@code key = value} lines, and keys given one by one. Keys are
 * taken in any letter case, and a blank value is the key's default. Every failure is an {@link
 * InputException} that names the key and, in a file, the line.
 */
public final class SettingsText {
  private static final String FORMAT_MARK = "# OffGrid setup, format ";
  private static final int FORMAT = 2;
  private static final int MAX_LINES = 10_000;
  private static final List<String> WORDS_FOR_NO_VALUE = Arrays.asList("auto", "none", "all");

  private SettingsText() {}

  /**
   * The keys that a file gives, each checked alone, with their values as {@link #values} spells
   * them. A relative path is taken from the file's folder.
   */
  public static Map<String, String> readValues(Path file) {
    Map<String, String> values = new LinkedHashMap<>();
    Map<String, Integer> lineOfKey = new HashMap<>();
    try (TextFile text = TextFile.open(file)) {
      String title = null;
      List<String> comments = new ArrayList<>();
      for (String line = text.readLine(); line != null; line = text.readLine()) {
        try {
          checkReadable(line, text.lineNumber());
          if (line.startsWith("#")) {
            comments.add(line);
          }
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
      if (isRecordOfFormatOne(file, comments, values)) {
        values.putIfAbsent(Keys.PSF.name, PsfChoice.GAUSSIAN.toString());
        values.putIfAbsent(Keys.BLEACHING.name, "0");
      }
    }
    return values;
  }

  /** Sets one key from its text. */
  public static Settings apply(Settings settings, String key, String value) {
    return apply(settings, Keys.named(key.trim()), value);
  }

  /**
   * Sets keys over what the settings hold. Since angles and depths stand for each other, either one
   * replaces the other.
   */
  public static Settings applyAll(Settings settings, Map<String, String> values) {
    Settings changed = settings;
    for (Map.Entry<String, String> entry : values.entrySet()) {
      Key<?> key = Keys.named(entry.getKey().trim());
      if ((key == Keys.ANGLES || key == Keys.DEPTHS) && parse(key, entry.getValue()) != null) {
        changed = changed.with(Keys.ANGLES, null).with(Keys.DEPTHS, null);
      }
    }
    for (Map.Entry<String, String> entry : values.entrySet()) {
      changed = apply(changed, entry.getKey(), entry.getValue());
    }
    return changed;
  }

  /** Every key with its value as text, which is blank where there is none. */
  public static Map<String, String> values(Settings setup) {
    Map<String, String> values = new LinkedHashMap<>();
    for (Key<?> key : Keys.all()) {
      values.put(key.name, format(key, setup));
    }
    return values;
  }

  /** A file with every value, defaults included, so that it means the same to later versions. */
  public static String text(Path file, Settings setup, List<String> comments) {
    List<String> lines = new ArrayList<>();
    lines.add(FORMAT_MARK + FORMAT);
    for (String comment : comments) {
      lines.add("# " + comment.replaceAll("\\R", "\n# "));
    }
    Map<String, String> values = values(setup);
    setup.files().forEach((key, path) -> values.put(key.name, pathFrom(folderOf(file), path)));
    setup
        .find(Keys.VIEW_SETUPS)
        .ifPresent(
            files ->
                values.put(
                    Keys.VIEW_SETUPS.name,
                    Key.Locations.joined(
                        Arrays.stream(files).map(path -> pathFrom(folderOf(file), path)))));
    for (Map.Entry<String, String> entry : values.entrySet()) {
      if (!entry.getValue().isEmpty()) {
        lines.add(SetupLine.format(entry.getKey(), entry.getValue()));
      }
    }
    return String.join("\n", lines) + "\n";
  }

  /**
   * Whether release 1.0.0 wrote the file beside a table. That run had a Gaussian PSF and no
   * bleaching. Such a file gives all that can be estimated, and its comments are a run's.
   */
  private static boolean isRecordOfFormatOne(
      Path file, List<String> comments, Map<String, String> values) {
    boolean isComplete =
        Stream.of(Keys.PSF_SIGMA, Keys.CAMERA_OFFSET, Keys.PHOTONS_PER_ADU, Keys.READ_NOISE)
            .allMatch(key -> values.containsKey(key.name));
    return isComplete
        && !comments.isEmpty()
        && comments.get(0).trim().equals(FORMAT_MARK + 1)
        && (file.toString().matches("(?is).*\\.csv\\.setup")
            || comments.stream()
                .skip(1)
                .allMatch(line -> line.matches("# (PARTIAL|Warning|The run was).*")));
  }

  private static void checkReadable(String line, int number) {
    if (number > MAX_LINES) {
      throw new InputException("a setup file is limited to " + MAX_LINES + " lines.");
    }
    if (line.startsWith(FORMAT_MARK)
        && line.matches(FORMAT_MARK + "\\d{1,9}")
        && Integer.parseInt(line.substring(FORMAT_MARK.length())) > FORMAT) {
      throw new InputException("the file is in a newer format. Update OffGrid to read it.");
    }
  }

  private static <T> Settings apply(Settings settings, Key<T> key, String text) {
    return settings.with(key, parse(key, text));
  }

  /** Null stands for the default. */
  private static <T> T parse(Key<T> key, String text) {
    if (text.length() > SetupLine.MAX_LENGTH) {
      throw new InputException(
          key.name + " is limited to " + SetupLine.MAX_LENGTH + " characters.");
    }
    String value =
        key.isPath() ? text : SetupLine.trim(text.replace('\u00a0', ' ').replace('\u202f', ' '));
    boolean isAbsent =
        value.trim().isEmpty() || key.isOptional() && Names.find(value, WORDS_FOR_NO_VALUE) != null;
    return isAbsent ? null : key.parse(value);
  }

  private static <T> String respell(Key<T> key, String text, Path file) {
    T value = parse(key, text);
    return value == null ? "" : key.format(key.accept(key.resolve(folderOf(file), value)));
  }

  private static <T> String format(Key<T> key, Settings setup) {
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
    boolean isWord =
        Names.find(text, WORDS_FOR_NO_VALUE) != null
            || text.equalsIgnoreCase("gaussian")
            || text.matches("(?s)[, ].*");
    return !isWord ? text : "./" + text;
  }
}
