package org.offgrid.psf.beads;

import java.util.EnumMap;
import java.util.Map;
import java.util.StringJoiner;

/** Counts the beads that are left out, by reason. */
final class Flaws {
  /** Why a bead is left out. */
  enum Flaw {
    EDGE("at the edge"),
    SATURATED("saturated"),
    CROWDED("too near another"),
    DIM("dim"),
    UNLIKE("unlike the rest, as pairs and clumps are"),
    SPARE("not needed");

    private final String words;

    Flaw(String words) {
      this.words = words;
    }
  }

  private final Map<Flaw, Integer> counts = new EnumMap<>(Flaw.class);

  void add(Flaw flaw, int beads) {
    if (beads > 0) {
      counts.merge(flaw, beads, Integer::sum);
    }
  }

  /** A remark in brackets, after a space. Empty if no bead was left out. */
  @Override
  public String toString() {
    StringJoiner text = new StringJoiner("; ", " (left out: ", ")").setEmptyValue("");
    counts.forEach((flaw, count) -> text.add(count + " " + flaw.words));
    return text.toString();
  }
}
