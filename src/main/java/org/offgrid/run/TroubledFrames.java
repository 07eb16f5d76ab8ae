package org.offgrid.run;

import java.util.BitSet;
import java.util.EnumMap;
import java.util.Map;
import java.util.StringJoiner;
import org.offgrid.Warnings;
import org.offgrid.background.Trouble;
import org.offgrid.fit.BackgroundLearner;

/** The frames of a run whose rows cannot be trusted, for a warning that names them. */
final class TroubledFrames {
  private static final int MOST_RANGES = 6;

  private final Map<Trouble, BitSet> frames = new EnumMap<>(Trouble.class);

  /** The frame counts from 1. */
  void add(int frame, Trouble trouble) {
    if (trouble != Trouble.NONE) {
      frames.computeIfAbsent(trouble, unused -> new BitSet()).set(frame);
    }
  }

  int count() {
    return frames.values().stream().mapToInt(BitSet::cardinality).max().orElse(0);
  }

  void report(Warnings warnings) {
    if (frames.containsKey(Trouble.CROWDING)) {
      warnings.warn(
          "The spots are too dense to resolve in %s: many are missed or merged, and the uncertainties are too small. Leave such frames out, or have fewer emitters shine at once.",
          named(frames.get(Trouble.CROWDING)));
    }
    if (frames.containsKey(Trouble.EFFORT)) {
      warnings.warn(
          "The fit did not settle in %s and was cut short, so rows there may be false or missing. Check that the PSF is that of these optics, and that the sample is made of points.",
          named(frames.get(Trouble.EFFORT)));
    }
    if (frames.containsKey(Trouble.MOTION)) {
      warnings.warn(
          "The emitters move or drift in %s, although emitters=still, so each row there has its own position. Use emitters=moving.",
          named(frames.get(Trouble.MOTION)));
    }
    if (frames.containsKey(Trouble.STRUCTURE)) {
      warnings.warn(
          "The background has sharp structure in %s, which makes false and shifted rows. It is learned only where it stays for %d frames or more: record a longer movie of each scene.",
          named(frames.get(Trouble.STRUCTURE)), BackgroundLearner.LEAST_FRAMES);
    }
  }

  /** As "frames 1 to 4, 9 and 20 more". */
  private static String named(BitSet set) {
    StringJoiner ranges = new StringJoiner(", ", set.cardinality() == 1 ? "frame " : "frames ", "");
    int first = set.nextSetBit(0);
    for (int count = 0; first >= 0 && count < MOST_RANGES; count++) {
      int end = set.nextClearBit(first);
      ranges.add(end == first + 1 ? Integer.toString(first) : first + " to " + (end - 1));
      first = set.nextSetBit(end);
    }
    return first < 0
        ? ranges.toString()
        : ranges + " and " + set.get(first, set.length()).cardinality() + " more";
  }
}
