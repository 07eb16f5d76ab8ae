package org.offgrid;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Tells the user about a run as it goes, and keeps the warnings for its summary. */
public final class Warnings {
  private final List<String> warnings = new ArrayList<>();

  private final Progress progress;
  private final List<Runnable> messages = new ArrayList<>();
  private Warnings parent;

  public Warnings(Progress progress) {
    this.progress = progress;
  }

  /** For a part of the work that may be done again. It tells nothing until it is released. */
  public Warnings held() {
    Warnings held = new Warnings(Progress.SILENT);
    held.parent = this;
    return held;
  }

  /** Passes on what was held. */
  public void release() {
    messages.forEach(Runnable::run);
  }

  /** The warnings so far. */
  public List<String> all() {
    return warnings;
  }

  public void inform(String format, Object... values) {
    progress.inform(String.format(Locale.ROOT, format, values));
    hold(() -> parent.inform(format, values));
  }

  public void warn(String format, Object... values) {
    String message = String.format(Locale.ROOT, format, values);
    warnings.add(message);
    progress.warn(message);
    hold(() -> parent.warn(format, values));
  }

  private void hold(Runnable message) {
    if (parent != null) {
      messages.add(message);
    }
  }
}
