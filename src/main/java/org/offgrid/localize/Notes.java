package org.offgrid.localize;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.offgrid.Progress;

/** Tells the user about a run as it goes, and keeps the warnings for its summary. */
final class Notes {
  final List<String> warnings = new ArrayList<>();

  private final Progress progress;

  Notes(Progress progress) {
    this.progress = progress;
  }

  void inform(String format, Object... values) {
    progress.inform(String.format(Locale.ROOT, format, values));
  }

  void warn(String format, Object... values) {
    String message = String.format(Locale.ROOT, format, values);
    warnings.add(message);
    progress.warn(message);
  }
}
