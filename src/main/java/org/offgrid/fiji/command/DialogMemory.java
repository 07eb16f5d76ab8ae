package org.offgrid.fiji.command;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import org.offgrid.setup.Keys;
import org.scijava.prefs.PrefService;

/**
 * What dialogs keep from one use to the next. Commands that work on an image share the fields of
 * the microscope, so each starts from the one last used.
 */
final class DialogMemory {
  /** Not SciJava's own preference keys, which also keep the values of macro runs. */
  private static final String PREFIX = "dialog.";

  private static final Class<?> SHARED = MicroscopeCommand.class;

  private final PrefService preferences;
  private final Class<?> owner;
  private final Set<String> sharedKeys = new HashSet<>();

  DialogMemory(OffGridCommand command, PrefService preferences) {
    this.preferences = preferences;
    owner = command.getClass();
    if (command.takesImage && command instanceof MicroscopeCommand) {
      CommandKey.declared(command, SHARED).forEach(key -> sharedKeys.add(key.name()));
      sharedKeys.add(Keys.PSF.name);
      sharedKeys.add(Keys.Z_SCALE.name);
    }
  }

  String recall(String key, String fallback) {
    String own = preferences.get(owner, PREFIX + key, fallback);
    String shared = sharedKeys.contains(key) ? preferences.get(SHARED, PREFIX + key, own) : own;
    return shared.isEmpty() ? fallback : shared;
  }

  /** Blank text returns the field to its default. */
  void remember(String key, String text) {
    preferences.put(sharedKeys.contains(key) ? SHARED : owner, PREFIX + key, text);
  }

  /** Makes a setup file the whole of the microscope last used. */
  void rememberMicroscope(Path setup) {
    sharedKeys.forEach(key -> remember(key, ""));
    remember("setup", setup.toAbsolutePath().toString());
  }
}
