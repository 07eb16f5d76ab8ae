package org.offgrid.io;

import java.io.IOException;
import org.offgrid.movie.Axes;

/** Finds out which program wrote a TIFF, and reads its axes and pixel size in that one's way. */
final class TiffMetadata {
  private static final int X_RESOLUTION = 282;
  private static final int Y_RESOLUTION = 283;
  private static final int RESOLUTION_UNIT = 296;

  private TiffMetadata() {}

  static StackMetadata read(TiffSurvey tiff) throws IOException {
    if (ImageJMetadata.describes(tiff.description)) {
      return ImageJMetadata.read(tiff);
    }
    if (OmeMetadata.describes(tiff.description)) {
      return OmeMetadata.read(tiff);
    }
    if (MetaMorphMetadata.describes(tiff)) {
      return StackMetadata.plain(tiff.planes(), MetaMorphMetadata.pixelSize(tiff));
    }
    if (JsonMetadata.isMicroManager(tiff)) {
      return JsonMetadata.readMicroManager(tiff);
    }
    Axes shape = JsonMetadata.shape(tiff.description, tiff.width, tiff.height);
    PixelSize pixelSize = resolution(tiff, "");
    return shape.size() == tiff.planes()
        ? StackMetadata.of(shape, pixelSize)
        : StackMetadata.plain(tiff.planes(), pixelSize);
  }

  /**
   * The pixel size in the standard tags.
   *
   * @param unit replaces the tag's unit, unless it is empty
   */
  static PixelSize resolution(TiffSurvey tiff, String unit) throws IOException {
    long code = tiff.first.number(RESOLUTION_UNIT, 1);
    String tagUnit = code == 3 ? "cm" : code == 2 ? "inch" : "";
    return PixelSize.of(
        1 / tiff.first.fraction(X_RESOLUTION),
        1 / tiff.first.fraction(Y_RESOLUTION),
        unit.isEmpty() ? tagUnit : unit);
  }
}
