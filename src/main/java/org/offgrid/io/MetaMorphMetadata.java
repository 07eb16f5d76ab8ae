package org.offgrid.io;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.offgrid.table.Numbers;
import org.offgrid.table.TextFile;

/**
 * The calibration in MetaMorph's two formats: STK, which VisiView writes too, and MetaSeries. Their
 * resolution tags are not the pixel size.
 */
final class MetaMorphMetadata {
  /** Pairs of an id and a value or its offset. */
  private static final int UIC1 = 33628;

  /** One record for each plane. */
  private static final int UIC2 = 33629;

  private static final int IS_CALIBRATED = 3;
  private static final int X_CALIBRATION = 4;
  private static final int Y_CALIBRATION = 5;
  private static final int UNIT = 6;

  private MetaMorphMetadata() {}

  static boolean describes(TiffSurvey tiff) {
    return isMetaSeries(tiff) || tiff.first.count(UIC1) > 1;
  }

  /** The planes of an STK file, or 0. */
  static long planes(TiffTags.Page first) {
    return first.count(UIC2);
  }

  static PixelSize pixelSize(TiffSurvey tiff) throws IOException {
    if (!isMetaSeries(tiff)) {
      return stkPixelSize(tiff.tags, tiff.first);
    }
    return property(tiff, "state").equals("off")
        ? PixelSize.UNKNOWN
        : PixelSize.of(
            Numbers.tryParse(property(tiff, "x")),
            Numbers.tryParse(property(tiff, "y")),
            property(tiff, "units"));
  }

  private static boolean isMetaSeries(TiffSurvey tiff) {
    return tiff.description.startsWith("<MetaData>");
  }

  private static String property(TiffSurvey tiff, String name) {
    String element = Fields.after(tiff.description, "id=\"spatial-calibration-" + name + "\"", ">");
    return Fields.after(element, "value=\"", "\"");
  }

  private static PixelSize stkPixelSize(TiffTags tags, TiffTags.Page page) throws IOException {
    ByteBuffer pairs = tags.bytes(page.offset(UIC1), page.count(UIC1) * 8);
    double width = Double.NaN;
    double height = Double.NaN;
    String unit = "";
    while (pairs.remaining() >= 8) {
      int id = pairs.getInt();
      long value = pairs.getInt() & 0xffffffffL;
      if (id == IS_CALIBRATED && value == 0) {
        return PixelSize.UNKNOWN;
      } else if (id == X_CALIBRATION) {
        width = tags.rational(value);
      } else if (id == Y_CALIBRATION) {
        height = tags.rational(value);
      } else if (id == UNIT) {
        unit = TextFile.decodeBytes(tags.bytes(value + 4, tags.bytes(value, 4).getInt()).array());
      }
    }
    return PixelSize.of(width, height, unit);
  }
}
