package org.offgrid.io;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.offgrid.movie.Axes;
import org.offgrid.setup.AngleAxis;
import org.offgrid.table.Numbers;

/** The axes that Micro-Manager's NDTiff and Python's tifffile note as JSON. */
final class JsonMetadata {
  private static final int MICRO_MANAGER = 51123;

  private JsonMetadata() {}

  static boolean isMicroManager(TiffSurvey tiff) {
    return tiff.first.count(MICRO_MANAGER) > 0;
  }

  /** Each plane names its place, as in {@code "Axes":{"channel":"DAPI","time":0}}. */
  static StackMetadata readMicroManager(TiffSurvey tiff) throws IOException {
    String size = Fields.after(tiff.first.text(MICRO_MANAGER), "\"PixelSizeUm\":", ",}");
    PixelSize pixelSize =
        size.isEmpty()
            ? TiffMetadata.resolution(tiff, "")
            : PixelSize.of(Numbers.tryParse(size.replace("\"", "")), Double.NaN, "um");
    Map<String, NamedAxis> named = new LinkedHashMap<>();
    for (int plane = 0; plane < tiff.planes(); plane++) {
      String place = Fields.after(tiff.page(plane).text(MICRO_MANAGER), "\"Axes\":", "}");
      for (String pair : place.replaceAll("[{\"]", "").split(",")) {
        String[] parts = pair.split(":", 2);
        if (parts.length == 2 && (plane == 0 || named.containsKey(parts[0].trim()))) {
          named
              .computeIfAbsent(parts[0].trim(), name -> new NamedAxis(name, tiff.planes()))
              .note(plane, parts[1].trim());
        }
      }
    }
    return named.isEmpty()
        ? StackMetadata.plain(tiff.planes(), pixelSize)
        : arrange(new ArrayList<>(named.values()), tiff.planes(), pixelSize);
  }

  /** The array's shape, slowest axis first, as in {@code {"shape": [30, 4, 64, 64]}}. */
  static Axes shape(String description, int width, int height) {
    String[] shape = Fields.after(description, "\"shape\": [", "]").split(",");
    int count = shape.length - 2;
    if (count < 1
        || count > 3
        || Fields.whole(shape[count], 0) != height
        || Fields.whole(shape[count + 1], 0) != width) {
      return Axes.NONE;
    }
    String letters = Fields.after(description, "\"axes\": \"", "\"");
    if (!letters.matches("[CZT]{" + count + "}YX")) {
      letters = Arrays.asList("Z", "TZ", "TZC").get(count - 1);
    }
    Axes axes = Axes.NONE;
    for (int i = count - 1; i >= 0; i--) {
      AngleAxis name =
          letters.charAt(i) == 'C'
              ? AngleAxis.CHANNELS
              : letters.charAt(i) == 'Z' ? AngleAxis.SLICES : AngleAxis.FRAMES;
      axes = axes.then(name, Math.max(1, Fields.whole(shape[i], 1)));
    }
    return axes;
  }

  /** The axes keep the order of acquisition: the one that changes first is the fastest. */
  private static StackMetadata arrange(List<NamedAxis> named, int planes, PixelSize pixelSize) {
    named.sort((a, b) -> Integer.compare(a.firstChange, b.firstChange));
    Axes axes = Axes.NONE;
    int[] places = new int[planes];
    for (NamedAxis axis : named) {
      for (int plane = 0; plane < planes; plane++) {
        places[plane] += axes.size() * axis.positions[plane];
      }
      axes = axes.then(axis.kind, axis.labels.size());
    }
    return StackMetadata.placed(axes, pixelSize, places);
  }

  /** An axis whose labels are numbered as they first appear. */
  private static final class NamedAxis {
    final AngleAxis kind;
    final Map<String, Integer> labels = new LinkedHashMap<>();
    final int[] positions;
    int firstChange = Integer.MAX_VALUE;

    NamedAxis(String name, int planes) {
      this.kind =
          name.equals("channel")
              ? AngleAxis.CHANNELS
              : name.equals("time") ? AngleAxis.FRAMES : AngleAxis.SLICES;
      this.positions = new int[planes];
    }

    void note(int plane, String label) {
      labels.putIfAbsent(label, labels.size());
      positions[plane] = labels.get(label);
      if (positions[plane] > 0) {
        firstChange = Math.min(firstChange, plane);
      }
    }
  }
}
