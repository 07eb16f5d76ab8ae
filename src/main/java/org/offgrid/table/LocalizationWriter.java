package org.offgrid.table;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.offgrid.text.AtomicFile;
import org.offgrid.text.Numbers;

/** Streams localizations to a CSV file, which appears only at {@link #commit}. */
public final class LocalizationWriter implements AutoCloseable {
  private static final int POSITION_DECIMALS = 4;
  private static final int FITTED_DIGITS = 6;
  private static final int QUALITY_DIGITS = 4;

  private final AtomicFile file;
  private final boolean hasDepth;
  private final byte[] buffer = new byte[1 << 16];
  private final int longestRow;
  private int length;
  private long rows;

  /** Writes to a draft that the caller may commit with others. */
  public LocalizationWriter(AtomicFile file, boolean hasDepth) {
    List<String> columns = columns(hasDepth);

    this.file = file;
    this.hasDepth = hasDepth;
    this.longestRow = columns.size() * (Numbers.MAX_LENGTH + 1);
    file.writeText('"' + String.join("\",\"", columns) + "\"\n");
  }

  /** Fails at once if the file cannot be written. A table without depth has no z columns. */
  public static LocalizationWriter create(Path path, boolean hasDepth) {
    return new LocalizationWriter(AtomicFile.create(path), hasDepth);
  }

  /** The headers, in order. */
  public static List<String> columns(boolean hasDepth) {
    List<String> columns =
        new ArrayList<>(
            Arrays.asList(
                "id",
                "frame",
                "x [nm]",
                "y [nm]",
                "z [nm]",
                "sigma [nm]",
                "intensity [photon]",
                "offset [photon]",
                "uncertainty_xy [nm]",
                "uncertainty_z [nm]",
                "chi2",
                "z_on_bound",
                "sigma1 [nm]",
                "sigma2 [nm]",
                "unsteady"));
    if (!hasDepth) {
      columns.removeAll(Arrays.asList("z [nm]", "uncertainty_z [nm]", "z_on_bound", "unsteady"));
    }
    return columns;
  }

  /** Appends rows. Their ids count on from 1. */
  public void write(List<Localization> localizations) {
    for (Localization localization : localizations) {
      if (length + longestRow > buffer.length) {
        flush();
      }
      writeRow(localization);
    }
    flush();
  }

  /** Puts the finished table in its place. */
  public void commit() {
    file.commit();
  }

  /** Without a commit, discards the rows and leaves an existing file as it was. */
  @Override
  public void close() {
    file.close();
  }

  private void writeRow(Localization spot) {
    fixed(++rows, 0);
    fixed(spot.frame(), 0);
    fixed(spot.x(), POSITION_DECIMALS);
    fixed(spot.y(), POSITION_DECIMALS);
    if (hasDepth) {
      fixed(spot.z(), POSITION_DECIMALS);
    }
    significant(spot.sigma(), FITTED_DIGITS);
    significant(spot.photons(), FITTED_DIGITS);
    significant(spot.background(), QUALITY_DIGITS);
    significant(spot.uncertaintyXy(), QUALITY_DIGITS);
    if (hasDepth) {
      significant(spot.uncertaintyZ(), QUALITY_DIGITS);
    }
    significant(spot.chiSquare(), QUALITY_DIGITS);
    if (hasDepth) {
      fixed(spot.isZOnBound() ? 1 : 0, 0);
    }
    significant(spot.sigmaX(), FITTED_DIGITS);
    significant(spot.sigmaY(), FITTED_DIGITS);
    if (hasDepth) {
      fixed(spot.isUnsteady() ? 1 : 0, 0);
    }
    buffer[length - 1] = '\n';
  }

  private void fixed(double value, int decimals) {
    length = Numbers.putFixed(buffer, length, value, decimals);
    buffer[length++] = ',';
  }

  private void significant(double value, int digits) {
    length = Numbers.putSignificant(buffer, length, value, digits);
    buffer[length++] = ',';
  }

  private void flush() {
    file.write(buffer, length);
    length = 0;
  }
}
