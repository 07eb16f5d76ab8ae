package org.offgrid.io;

import java.io.IOException;
import java.util.Locale;
import org.offgrid.movie.Axes;
import org.offgrid.text.Numbers;

/** The {@code key=value} lines with which ImageJ describes a TIFF. */
final class ImageJFormat extends TiffFormat {
  private ImageJFormat(TiffFile tiff) {
    super(tiff);
  }

  static TiffFormat recognize(TiffFile tiff) {
    return describes(tiff.head) ? new ImageJFormat(tiff) : null;
  }

  static boolean describes(String description) {
    return description.startsWith("ImageJ=");
  }

  /** The planes that the description promises, or 0. */
  static int planes(String description) {
    return describes(description) ? Fields.whole(value(description, "images"), 0) : 0;
  }

  /** Whether 16-bit samples are signed ones that ImageJ saved with 32768 added. */
  static boolean isShifted(String description) {
    return describes(description)
        && Numbers.tryParse(value(description, "c0")) == -32768
        && Numbers.tryParse(value(description, "c1")) == 1;
  }

  @Override
  StackMetadata read(TiffSet set) throws IOException {
    tiff.survey().requireOneKind();
    String text = tiff.head;
    String unit = value(text, "unit");
    String zUnit = value(text, "zunit");
    PixelSize pixelSize =
        tiff.resolution(unit, value(text, "yunit"))
            .withStep(Numbers.tryParse(value(text, "spacing")), zUnit.isEmpty() ? unit : zUnit)
            .withInterval(Numbers.tryParse(value(text, "finterval")), value(text, "tunit"));
    String order = value(text, "order").toUpperCase(Locale.ROOT);
    Axes axes =
        StackMetadata.axes(
            order.isEmpty() ? "CZT" : order,
            length(text, "channels"),
            length(text, "slices"),
            length(text, "frames"));
    if (axes.size() == set.planes()) {
      return StackMetadata.of(axes, pixelSize);
    }
    return axes.size() == 1
        ? StackMetadata.plain(set.planes(), pixelSize)
        : StackMetadata.doubtful(set.planes(), pixelSize, "The image is described as " + axes);
  }

  private static int length(String description, String axis) {
    return Math.max(1, Fields.whole(value(description, axis), 1));
  }

  private static String value(String description, String key) {
    return Fields.after(description, "\n" + key + "=", "\n\0");
  }
}
