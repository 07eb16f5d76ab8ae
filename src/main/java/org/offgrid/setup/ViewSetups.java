package org.offgrid.setup;

import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.offgrid.InputException;

/** The setups of a stack's views: the main one, with the keys of each view's own file over it. */
public final class ViewSetups {
  public static final int MOST_VIEWS = 4;

  /** What describes the whole run, and so cannot differ between its views. */
  private static final Key<?>[] SHARED = {
    Keys.PIXEL_SIZE,
    Keys.EMITTERS,
    Keys.NOISELESS,
    Keys.ANGLE_AXIS,
    Keys.POSITION,
    Keys.FIRST_FRAME,
    Keys.LAST_FRAME,
    Keys.FRAME_TIME
  };

  /** What a file from Calibrate may hold, and means nothing for a view. */
  private static final Key<?>[] PASSED_OVER = {
    Keys.BEAD_PIXEL, Keys.VIEWS, Keys.VIEW_SETUPS, Keys.REGISTRATION, Keys.CHANNEL, Keys.THREADS
  };

  private ViewSetups() {}

  /** Of the view that {@code channel} names, else of the first. A setup with no views is itself. */
  public static Settings chosen(Settings setup) {
    return setup.get(Keys.VIEWS) == ViewLayout.ONE
        ? setup
        : of(setup, setup.find(Keys.CHANNEL).orElse(1L).intValue());
  }

  /** Of a view counted from 1, which is its {@code channel}. */
  public static Settings of(Settings main, int view) {
    Path[] files = main.get(Keys.VIEW_SETUPS);
    Settings plain = main.with(Keys.CHANNEL, (long) view).with(Keys.VIEW_SETUPS, null);
    if (files == null) {
      return plain.checked();
    }
    Path file = files[view - 1];
    Map<String, String> values = SettingsText.readValues(file);
    try {
      requireShared(values, main);
      return SettingsText.applyAll(plain, values)
          .withValuesOf(plain, SHARED)
          .withValuesOf(plain, PASSED_OVER)
          .checked();
    } catch (InputException e) {
      throw new InputException("View " + view + ", with " + file + ": " + e.getMessage(), e);
    }
  }

  private static void requireShared(Map<String, String> own, Settings main) {
    Map<String, String> ofMain = SettingsText.values(main);
    Map<String, String> defaults = SettingsText.values(Settings.DEFAULTS);
    for (Key<?> key : SHARED) {
      String value = own.getOrDefault(key.name, defaults.get(key.name));
      boolean isOfBeads = key == Keys.PIXEL_SIZE && value.equals(own.get(Keys.BEAD_PIXEL.name));
      if (!isOfBeads
          && !value.equals(defaults.get(key.name))
          && !value.equals(ofMain.get(key.name))) {
        throw new InputException(
            key.name + " must be the same for all views, so give it in the main setup alone.");
      }
    }
  }

  /** Of each view that has a file. Throws if one cannot be used. */
  public static List<Settings> listed(Settings main) {
    int count = main.find(Keys.VIEW_SETUPS).map(files -> files.length).orElse(0);
    return IntStream.rangeClosed(1, count)
        .mapToObj(view -> of(main, view))
        .collect(Collectors.toList());
  }

  /** The text of a view's file, which over the main setup gives the view's setup. */
  public static String text(Path file, Settings view, Settings main) {
    Settings own =
        view.withValuesOf(Settings.DEFAULTS, SHARED).withValuesOf(Settings.DEFAULTS, PASSED_OVER);
    StringBuilder text =
        new StringBuilder(
            SettingsText.text(file, own, Collections.singletonList("One view of a run.")));
    Map<String, String> ofMain = SettingsText.values(main);
    SettingsText.values(view)
        .forEach(
            (key, value) ->
                text.append(value.isEmpty() && !ofMain.get(key).isEmpty() ? key + "=\n" : ""));
    return text.toString();
  }
}
