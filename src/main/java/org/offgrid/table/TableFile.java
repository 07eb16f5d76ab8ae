package org.offgrid.table;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.offgrid.Progress;
import org.offgrid.text.FileErrors;

/** Reads a table from a file of any kind that OffGrid knows: text or HDF5. */
public final class TableFile {
  private static final byte[] HDF5_SIGNATURE = {(byte) 0x89, 'H', 'D', 'F', '\r', '\n', 0x1a, '\n'};

  /** The share of the heap that a table's numbers may fill. The rest is room to work. */
  private static final double HEAP_SHARE = 0.7;

  private TableFile() {}

  /** The cells as they are stored. {@link Spots#of} brings them to OffGrid's conventions. */
  public static Table read(Path path, Progress progress) {
    return isHdf5(path) ? Hdf5Reader.read(path, progress) : CsvReader.read(path, progress);
  }

  /** A pipe is taken for text, as a look at it would use its bytes up. */
  static boolean isHdf5(Path path) {
    if (path == null || !Files.isRegularFile(path)) {
      return false;
    }
    try (InputStream stream = Files.newInputStream(path)) {
      byte[] head = new byte[HDF5_SIGNATURE.length];
      return stream.read(head) == head.length && Arrays.equals(head, HDF5_SIGNATURE);
    } catch (IOException e) {
      throw FileErrors.cannotRead(path, e);
    }
  }

  /** Refuses a table that needs at least, and probably, so many bytes. */
  static void requireRoom(Path path, double least, double probable) {
    long heap = Runtime.getRuntime().maxMemory();
    if (least > HEAP_SHARE * heap) {
      throw FileErrors.cannotRead(
          path,
          "it needs about "
              + ((long) (probable / HEAP_SHARE) >> 20)
              + " MB of memory, and Java may use "
              + (heap >> 20)
              + " MB. Allow more with -Xmx, or in Edit > Options > Memory & Threads");
    }
  }
}
