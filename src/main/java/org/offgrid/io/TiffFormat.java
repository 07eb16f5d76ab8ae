package org.offgrid.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** One program's way to say, in a TIFF, which files make the movie and which plane is which. */
class TiffFormat {
  /** The first that knows a file reads it. */
  private static final List<Recognizer> ALL =
      Arrays.asList(
          MmStackFormat::recognize,
          ImageJFormat::recognize,
          OmeFormat::recognize,
          MetaMorphFormat::recognize,
          NdTiffFormat::recognize,
          TifffileFormat::recognize);

  /** The file that was opened. */
  final TiffFile tiff;

  TiffFormat(TiffFile tiff) {
    this.tiff = tiff;
  }

  static TiffFormat of(TiffFile tiff) throws IOException {
    for (Recognizer recognizer : ALL) {
      TiffFormat format = recognizer.recognize(tiff);
      if (format != null) {
        return format;
      }
    }
    return new TiffFormat(tiff);
  }

  /** The movie's files that are there, in order, the opened one among them. Reads only headers. */
  List<Path> files() throws IOException {
    return Collections.singletonList(tiff.path);
  }

  /**
   * The axes and pixel size of the planes of {@link #files}. By itself, a TIFF is a plain stack.
   */
  StackMetadata read(TiffSet set) throws IOException {
    tiff.survey().requireOneKind();
    return StackMetadata.plain(set.planes(), tiff.resolution());
  }

  private interface Recognizer {
    /** Null if the file is not of this format. */
    TiffFormat recognize(TiffFile tiff) throws IOException;
  }
}
