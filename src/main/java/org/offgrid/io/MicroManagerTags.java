package org.offgrid.io;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.offgrid.text.Numbers;
import org.offgrid.text.TextFile;

/** The JSON that both of Micro-Manager's stack formats put in the header and on each plane. */
final class MicroManagerTags {
  /** Precedes the length of the summary. Its place in the header varies with the format. */
  private static final int SUMMARY_MARK = 2355492;

  private static final int HEADER_BYTES = 40;

  private MicroManagerTags() {}

  /** What was planned for the whole acquisition, or "". */
  static String summary(TiffFile tiff) throws IOException {
    ByteBuffer header = header(tiff);
    for (int at = 8; at + 8 <= header.limit(); at += 4) {
      if (header.getInt(at) == SUMMARY_MARK) {
        return TextFile.decodeBytes(tiff.tags.bytes(at + 8, header.getInt(at + 4)).array());
      }
    }
    return "";
  }

  /** The bytes before the summary. Empty if the first page lies among them. */
  static ByteBuffer header(TiffFile tiff) throws IOException {
    return tiff.tags.bytes(
        0, tiff.isMicroManagers() && tiff.tags.firstDirectory() >= 24 ? HEADER_BYTES : 0);
  }

  static String ofPlane(TiffTags.Page page) throws IOException {
    return page.text(TiffFile.MICRO_MANAGER);
  }

  /** The value of a key as text, without quotes, or "". */
  static String value(String json, String key) {
    return Fields.after(json, "\"" + key + "\":", ",}").replace("\"", "");
  }

  static PixelSize pixelSize(TiffFile tiff) throws IOException {
    String summary = summary(tiff);
    String size = value(ofPlane(tiff.first), "PixelSizeUm");
    size = size.isEmpty() ? value(summary, "PixelSize_um") : size;
    PixelSize pixelSize =
        size.isEmpty() ? tiff.resolution() : PixelSize.of(Numbers.tryParse(size), Double.NaN, "um");
    return pixelSize.withStep(Numbers.tryParse(value(summary, "z-step_um")), "um");
  }
}
