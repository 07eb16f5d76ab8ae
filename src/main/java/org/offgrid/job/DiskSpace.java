package org.offgrid.job;

import java.io.File;
import java.nio.file.Path;
import org.offgrid.text.FileErrors;
import org.offgrid.text.Numbers;

/** Refuses output that would fill the disk. */
final class DiskSpace {
  private static final String[] UNITS = {"bytes", "kB", "MB", "GB", "TB", "PB"};

  private DiskSpace() {}

  /** A file that is replaced frees nothing, for it stays until the new one is whole. */
  static void require(Path target, double bytes, String cure) {
    File folder = target.toAbsolutePath().getParent().toFile();
    long free = folder.getUsableSpace();
    // Some network drives report no size at all.
    if (folder.getTotalSpace() > 0 && bytes > free) {
      throw FileErrors.cannotWrite(
          target,
          "it needs " + size(bytes) + ", and its disk has " + size(free) + " free. " + cure);
    }
  }

  private static String size(double bytes) {
    int unit = (int) Math.min(UNITS.length - 1, Math.log10(Math.max(1, bytes)) / 3);
    return Numbers.brief(Numbers.round(bytes / Math.pow(1000, unit), 3)) + " " + UNITS[unit];
  }
}
