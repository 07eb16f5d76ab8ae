package org.offgrid.io;

import java.util.Arrays;
import org.offgrid.movie.Axes;
import org.offgrid.setup.AngleAxis;

/** What an image's metadata says of its planes: their axes, their order and their pixel size. */
final class StackMetadata {
  final Axes axes;
  final PixelSize pixelSize;

  /** Why the axes in the metadata were set aside, or null. */
  final String doubt;

  /** The stored index of each plane in the order of {@link #axes}. Null if they are the same. */
  private final int[] stored;

  private StackMetadata(Axes axes, PixelSize pixelSize, int[] stored, String doubt) {
    this.axes = axes;
    this.pixelSize = pixelSize;
    this.stored = stored;
    this.doubt = doubt;
  }

  static StackMetadata of(Axes axes, PixelSize pixelSize) {
    return new StackMetadata(axes, pixelSize, null, null);
  }

  static StackMetadata plain(int planes, PixelSize pixelSize) {
    return of(Axes.of(1, planes, 1), pixelSize);
  }

  /** A plain stack, for an image whose metadata does not fit its planes. */
  static StackMetadata doubtful(int planes, PixelSize pixelSize, String reason) {
    String doubt =
        reason
            + ", so its "
            + planes
            + " planes are taken in their stored order. Confirm with angleAxis=interleaved.";
    return new StackMetadata(Axes.of(1, planes, 1), pixelSize, null, doubt);
  }

  /**
   * A hyperstack, or a plain stack unless each place is filled exactly once.
   *
   * @param places where each stored plane belongs in the order of the axes
   */
  static StackMetadata placed(Axes axes, PixelSize pixelSize, int[] places) {
    int[] stored = new int[places.length];
    Arrays.fill(stored, -1);
    for (int index = 0; index < places.length; index++) {
      int place = places[index];
      if (axes.size() != places.length
          || place < 0
          || place >= stored.length
          || stored[place] >= 0) {
        return doubtful(places.length, pixelSize, "The image's planes do not fill its " + axes);
      }
      stored[place] = index;
    }
    return new StackMetadata(axes, pixelSize, stored, null);
  }

  /**
   * Axes from letters, the fastest first. Letters other than C, Z and T are skipped.
   *
   * @param order in capitals
   */
  static Axes axes(String order, long channels, long slices, long frames) {
    Axes axes = Axes.NONE;
    for (char letter : order.toCharArray()) {
      if (letter == 'C') {
        axes = axes.then(AngleAxis.CHANNELS, channels);
      } else if (letter == 'Z') {
        axes = axes.then(AngleAxis.SLICES, slices);
      } else if (letter == 'T') {
        axes = axes.then(AngleAxis.FRAMES, frames);
      }
    }
    return axes;
  }

  StackMetadata with(PixelSize other) {
    return new StackMetadata(axes, other, stored, doubt);
  }

  int storedIndex(int index) {
    return stored == null ? index : stored[index];
  }
}
