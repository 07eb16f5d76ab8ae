package org.offgrid.io;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import org.offgrid.InputException;
import org.offgrid.localize.Setup;
import org.offgrid.movie.Sweeps;

/**
 * How files and movies correspond, found without reading a pixel. A file that cannot be read counts
 * as one movie, and opening it tells what is wrong.
 */
public final class MovieFiles {
  private MovieFiles() {}

  /** The files of the set that a file belongs to, in order. */
  public static List<Path> of(Path path) {
    try (TiffFile tiff = Files.isRegularFile(path) ? TiffFile.open(path) : null) {
      return tiff == null ? Collections.singletonList(path) : TiffFormat.of(tiff).files();
    } catch (IOException | InputException toldOnOpening) {
      return Collections.singletonList(path);
    }
  }

  /** How many movies a file's set holds, among which the key {@code position} chooses. */
  public static int positions(Path path, Setup setup) {
    try (TiffFile tiff = Files.isRegularFile(path) ? TiffFile.open(path) : null;
        TiffSet set = tiff == null ? null : new TiffSet(tiff)) {
      return set == null ? 1 : Sweeps.positions(set.load().axes, setup.settings());
    } catch (IOException | InputException toldOnOpening) {
      return 1;
    }
  }
}
