package org.offgrid.camera;

import java.util.BitSet;
import java.util.EnumMap;
import java.util.Map;
import java.util.StringJoiner;

/** Counts the pixels that carried no weight in any plane of a run, and tells the user. */
public final class Defects {
  /** Why a pixel was ignored. */
  enum Kind {
    HOT("hot"),
    DEAD("dead"),
    NOT_A_NUMBER("NaN"),
    SATURATED("saturated");

    private final String label;

    Kind(String label) {
      this.label = label;
    }
  }

  private final Map<Kind, BitSet> pixels = new EnumMap<>(Kind.class);
  private final int width;
  private volatile boolean testPattern;

  /** For an image of the given width. */
  public Defects(int width) {
    this.width = width;
  }

  synchronized void add(Kind kind, int x, int y) {
    pixels.computeIfAbsent(kind, unused -> new BitSet()).set(y * width + x);
  }

  void addTestPattern() {
    testPattern = true;
  }

  public synchronized boolean isEmpty() {
    return pixels.isEmpty() && !testPattern;
  }

  public synchronized String describe() {
    StringJoiner counts = new StringJoiner(", ", "Pixels that carried no weight: ", ".");
    for (Map.Entry<Kind, BitSet> entry : pixels.entrySet()) {
      counts.add(entry.getValue().cardinality() + " " + entry.getKey().label);
    }
    StringJoiner text = new StringJoiner(" ");
    if (!pixels.isEmpty()) {
      text.add(counts.toString());
    }
    if (testPattern) {
      text.add("Planes with neither noise nor spots, as a demo camera makes, were skipped.");
    }
    return text.toString();
  }
}
