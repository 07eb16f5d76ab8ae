package org.offgrid.io;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.offgrid.Progress;
import org.offgrid.movie.Axes;
import org.offgrid.setup.AngleAxis;

/** What an image's metadata says of its planes: their axes, their order and their pixel size. */
final class StackMetadata {
  /** Axes may span this many times the planes that there are, or this many planes in all. */
  private static final long MAX_SPARSENESS = 64;

  private static final long ALWAYS_SPANNED = 1 << 24;

  final Axes axes;
  final PixelSize pixelSize;

  /** Set only in a new copy. */
  ChannelColours colours = ChannelColours.UNKNOWN;

  /** Whether the axes span planes that were never saved. */
  final boolean lacksPlanes;

  /**
   * The stored index of each plane in the order of {@link #axes}, or -1 if there is none. Null if
   * the two orders are the same.
   */
  private final int[] stored;

  /** Warnings that {@code angleAxis=interleaved} answers. */
  private final List<String> doubts;

  /** The other warnings. */
  private final List<String> notes;

  private StackMetadata(
      Axes axes, PixelSize pixelSize, int[] stored, List<String> doubts, List<String> notes) {
    this.axes = axes;
    this.pixelSize = pixelSize;
    this.stored = stored;
    this.doubts = doubts;
    this.notes = notes;
    this.lacksPlanes = stored != null && Arrays.stream(stored).anyMatch(index -> index < 0);
  }

  static StackMetadata of(Axes axes, PixelSize pixelSize) {
    return new StackMetadata(
        axes, pixelSize, null, Collections.emptyList(), Collections.emptyList());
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
    return plain(planes, pixelSize).doubting(doubt);
  }

  /**
   * A hyperstack, which may lack planes. A plain stack if two planes claim one place.
   *
   * @param places where each stored plane belongs in the order of the axes; -1 leaves it out
   */
  static StackMetadata placed(Axes axes, PixelSize pixelSize, int[] places) {
    String misfit = "The image's planes do not fit its " + axes;
    if (axes.size() > Math.max(ALWAYS_SPANNED, MAX_SPARSENESS * places.length)) {
      return doubtful(places.length, pixelSize, misfit);
    }
    int[] stored = new int[axes.size()];
    Arrays.fill(stored, -1);
    for (int index = 0; index < places.length; index++) {
      int place = places[index];
      if (place >= stored.length || place >= 0 && stored[place] >= 0) {
        return doubtful(places.length, pixelSize, misfit);
      }
      if (place >= 0) {
        stored[place] = index;
      }
    }
    return new StackMetadata(
        axes, pixelSize, stored, Collections.emptyList(), Collections.emptyList());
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
    return new StackMetadata(axes, other, stored, doubts, notes).coloured(colours);
  }

  StackMetadata coloured(ChannelColours known) {
    StackMetadata copy = new StackMetadata(axes, pixelSize, stored, doubts, notes);
    copy.colours = known;
    return copy;
  }

  /** With one more warning, unless that is null. */
  StackMetadata noting(String note) {
    return note == null
        ? this
        : new StackMetadata(axes, pixelSize, stored, doubts, plus(notes, note)).coloured(colours);
  }

  /** With a warning that {@code angleAxis=interleaved} answers. */
  StackMetadata doubting(String doubt) {
    return new StackMetadata(axes, pixelSize, stored, plus(doubts, doubt), notes).coloured(colours);
  }

  /** Only a run of the stored planes, counted from its first. */
  StackMetadata within(int first, int count) {
    int[] kept = new int[axes.size()];
    for (int index = 0; index < kept.length; index++) {
      int own = storedIndex(index) - first;
      kept[index] = own >= 0 && own < count ? own : -1;
    }
    return new StackMetadata(axes, pixelSize, kept, doubts, notes).coloured(colours);
  }

  void warn(AngleAxis angleAxis, Progress progress) {
    notes.forEach(progress::warn);
    if (angleAxis != AngleAxis.INTERLEAVED) {
      doubts.forEach(progress::warn);
    }
  }

  /** -1 if the plane was never saved. */
  int storedIndex(int index) {
    return stored == null ? index : stored[index];
  }

  private static List<String> plus(List<String> list, String item) {
    List<String> longer = new ArrayList<>(list);
    longer.add(item);
    return longer;
  }
}
