package org.offgrid.io;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import org.offgrid.InputException;
import org.offgrid.movie.Sweeps;
import org.offgrid.setup.Settings;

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

  /**
   * Whether release 1.0.0 made a wrong table of this file with no warning. It ignored the order of
   * bits, and took the planes of an array that it did not understand in their stored order.
   */
  public static boolean wasMisreadByFirstRelease(Path path, Settings setup) {
    try (TiffFile tiff = TiffFile.open(path)) {
      if (tiff == null || tiff.survey().isRaw() && tiff.survey().isReversed) {
        return tiff != null;
      }
      TifffileShape shape = TifffileShape.on(tiff.survey().first, tiff.survey());
      if (shape == null || shape.isHyperstackOf(tiff.survey().planes())) {
        return false;
      }
    } catch (IOException | InputException toldOnOpening) {
      return false;
    }
    try (ImageSource image = ImageSource.open(path)) {
      int[] first = image.stackPositions(setup).apply(0);
      return first[first.length - 1] != first.length;
    } catch (InputException refusedNow) {
      return true;
    }
  }

  /** How many movies a file's set holds, among which the key {@code position} chooses. */
  public static int positions(Path path, Settings setup) {
    try (TiffSet set = Files.isRegularFile(path) ? TiffSet.open(path) : null) {
      if (set != null) {
        return Sweeps.positions(set.load().axes, setup);
      }
      try (BioFormatsReader vendors = BioFormatsReader.open(path)) {
        return vendors == null ? 1 : Sweeps.positions(vendors.layout.axes, setup);
      }
    } catch (IOException | InputException toldOnOpening) {
      return 1;
    }
  }
}
