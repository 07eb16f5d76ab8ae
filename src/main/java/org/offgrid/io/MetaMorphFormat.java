package org.offgrid.io;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.offgrid.text.Numbers;
import org.offgrid.text.TextFile;

/**
 * The calibration in MetaMorph's two formats: STK, which VisiView writes too, and MetaSeries. Their
 * resolution tags are not the pixel size.
 */
final class MetaMorphFormat extends TiffFormat {
  /** Pairs of an id and a value or its offset. */
  private static final int UIC1 = 33628;

  /** One record for each plane. */
  private static final int UIC2 = 33629;

  private static final int IS_CALIBRATED = 3;
  private static final int X_CALIBRATION = 4;
  private static final int Y_CALIBRATION = 5;
  private static final int UNIT = 6;

  private MetaMorphFormat(TiffFile tiff) {
    super(tiff);
  }

  static TiffFormat recognize(TiffFile tiff) {
    return isMetaSeries(tiff) || tiff.first.count(UIC1) > 1 ? new MetaMorphFormat(tiff) : null;
  }

  /** The planes of an STK file, or 0. */
  static long planes(TiffTags.Page first) {
    return first.count(UIC2);
  }

  @Override
  StackMetadata read(TiffSet set) throws IOException {
    tiff.survey().requireOneKind();
    return StackMetadata.plain(set.planes(), pixelSize());
  }

  private PixelSize pixelSize() throws IOException {
    if (!isMetaSeries(tiff)) {
      return stkPixelSize(tiff.tags, tiff.first);
    }
    return property("state").equals("off")
        ? PixelSize.UNKNOWN
        : PixelSize.of(
            Numbers.tryParse(property("x")), Numbers.tryParse(property("y")), property("units"));
  }

  private static boolean isMetaSeries(TiffFile tiff) {
    return tiff.head.startsWith("<MetaData>");
  }

  private String property(String name) throws IOException {
    String element =
        Fields.after(tiff.description(), "id=\"spatial-calibration-" + name + "\"", ">");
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
