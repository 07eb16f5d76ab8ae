package org.offgrid.io;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;

/** An open TIFF. Only its first page is read at once, and the rest when it is asked for. */
final class TiffFile implements Closeable {
  static final int DESCRIPTION = 270;

  /** Micro-Manager's JSON on each plane. */
  static final int MICRO_MANAGER = 51123;

  private static final int X_RESOLUTION = 282;
  private static final int Y_RESOLUTION = 283;
  private static final int RESOLUTION_UNIT = 296;

  /** By the tag's value. The last two are DNG's, which tifffile writes too. */
  private static final String[] UNITS = {"", "", "inch", "cm", "mm", "um"};

  /** None, LZW, JPEG, Deflate, PackBits and the older Deflate. */
  private static final long[] DECODED = {0, 1, 5, 6, 7, 8, 32773, 32946};

  private static final int HEAD_BYTES = 1 << 16;

  final Path path;
  final TiffTags tags;
  final TiffTags.Page first;

  /** The start of the description. OME-XML may run to megabytes, in each of a set's files. */
  final String head;

  private final BufferedFile file;
  private TiffSurvey survey;
  private PlaneReader reader;

  private TiffFile(Path path, BufferedFile file) throws IOException {
    this.path = path;
    this.file = file;
    this.tags = new TiffTags(file);
    this.first = tags.page(tags.firstDirectory());
    this.head = first.text(DESCRIPTION, HEAD_BYTES);
  }

  /** Null if the file is no TIFF. */
  static TiffFile open(Path path) throws IOException {
    BufferedFile file = new BufferedFile(path);
    TiffFile tiff = null;
    try {
      if (file.length() == 0) {
        throw new IOException("the file is empty");
      }
      tiff = TiffTags.isTiff(file) ? new TiffFile(path, file) : null;
      return tiff;
    } finally {
      if (tiff == null) {
        file.close();
      }
    }
  }

  /** Whether a program laid the file out, and died before it wrote a plane. */
  static boolean isUnwritten(Path path) throws IOException {
    try (BufferedFile file = new BufferedFile(path)) {
      return TiffTags.isTiff(file) && new TiffTags(file).isUnwritten();
    }
  }

  String description() throws IOException {
    return first.count(DESCRIPTION) <= HEAD_BYTES ? head : first.text(DESCRIPTION);
  }

  boolean isMicroManagers() {
    return first.count(MICRO_MANAGER) > 0;
  }

  TiffSurvey survey() throws IOException {
    if (survey == null) {
      survey = new TiffSurvey(this);
    }
    return survey;
  }

  /** Null if nothing here decodes the file. */
  PlaneReader reader() throws IOException {
    if (reader == null
        && Arrays.binarySearch(DECODED, survey().first.number(TiffSurvey.COMPRESSION, 1)) < 0) {
      return null;
    }
    if (reader == null) {
      reader = RawTiffReader.open(file, survey());
    }
    // ImageJ starts faster. TwelveMonkeys reads more, and notices damage in compressed data.
    if (reader == null && !survey.isRaw()) {
      reader = ImageIoTiffReader.open(file, survey);
    }
    if (reader == null) {
      reader = ImageJTiffReader.open(file, survey);
    }
    if (reader == null && survey.isRaw()) {
      reader = ImageIoTiffReader.open(file, survey);
    }
    return reader;
  }

  /** What keeps a file from being decoded, for messages. */
  String obstacle() throws IOException {
    long code = survey().first.number(TiffSurvey.COMPRESSION, 1);
    if (Arrays.binarySearch(DECODED, code) >= 0) {
      return "its layout of tiles, samples or predictor is not supported";
    }
    return "its compression, " + nameOfCompression(code) + ", is not supported";
  }

  private static String nameOfCompression(long code) {
    if (code == 34712 || code / 10 == 3300) {
      return "JPEG 2000";
    }
    switch ((int) code) {
      case 34926:
      case 50000:
        return "zstd";
      case 34925:
        return "LZMA";
      case 34887:
        return "LERC";
      case 50001:
        return "WebP";
      case 50002:
        return "JPEG XL";
      default:
        return "number " + code;
    }
  }

  /** The pixel size in the standard tags. */
  PixelSize resolution() throws IOException {
    return resolution("", "");
  }

  /** The same, where a unit that is not empty replaces the tag's. */
  PixelSize resolution(String xUnit, String yUnit) throws IOException {
    TiffTags.Page page = survey().first;
    long code = page.number(RESOLUTION_UNIT, 1);
    String unit =
        !xUnit.isEmpty() ? xUnit : code > 0 && code < UNITS.length ? UNITS[(int) code] : "";
    return PixelSize.of(
        1 / page.fraction(X_RESOLUTION), unit, 1 / page.fraction(Y_RESOLUTION), yUnit);
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
