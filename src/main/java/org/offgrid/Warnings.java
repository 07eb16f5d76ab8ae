package org.offgrid;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Tells the user about a run as it goes, and keeps the warnings for its summary. */
public final class Warnings {
  private final List<String> warnings = new ArrayList<>();

  private final Progress progress;

  public Warnings(Progress progress) {
    this.progress = progress;
  }

  /** The warnings so far. */
  public List<String> all() {
    return warnings;
  }

  public void inform(String format, Object... values) {
    progress.inform(String.format(Locale.ROOT, format, values));
  }

  public void warn(String format, Object... values) {
    String message = String.format(Locale.ROOT, format, values);
    warnings.add(message);
    progress.warn(message);
  }
}
