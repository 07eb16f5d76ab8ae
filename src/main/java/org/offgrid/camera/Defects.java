package org.offgrid.camera;

import java.util.BitSet;
import java.util.EnumMap;
import java.util.Map;
import java.util.StringJoiner;

/** Counts the pixels that carried no weight in any plane of a run. */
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

  /** For an image of the given width. */
  public Defects(int width) {
    this.width = width;
  }

  synchronized void add(Kind kind, int x, int y) {
    pixels.computeIfAbsent(kind, unused -> new BitSet()).set(y * width + x);
  }

  public synchronized boolean isEmpty() {
    return pixels.isEmpty();
  }

  public synchronized String describe() {
    StringJoiner counts = new StringJoiner(", ", "Pixels that carried no weight: ", ".");
    for (Map.Entry<Kind, BitSet> entry : pixels.entrySet()) {
      counts.add(entry.getValue().cardinality() + " " + entry.getKey().label);
    }
    return counts.toString();
  }
}
