package org.offgrid.psf.beads;

import java.util.EnumMap;
import java.util.Map;
import java.util.StringJoiner;

/** Counts the beads that are left out, by reason. */
public final class LeftOutBeads {
  /** Why a bead is left out. */
  public enum Flaw {
    EDGE("at the edge"),
    SATURATED("saturated"),
    CROWDED("too near another"),
    DIM("dim"),
    UNLIKE("unlike the rest, as pairs and clumps are"),
    SPARE("not needed"),
    CLUMP("clumped or out of focus"),
    UNLIT("where illumination is dark"),
    NO_BEAD("not shaped like a bead");

    private final String words;

    Flaw(String words) {
      this.words = words;
    }
  }

  private final Map<Flaw, Integer> counts = new EnumMap<>(Flaw.class);

  public void add(Flaw flaw, int beads) {
    if (beads > 0) {
      counts.merge(flaw, beads, Integer::sum);
    }
  }

  public void addAll(LeftOutBeads other) {
    other.counts.forEach(this::add);
  }

  /** A remark in brackets, after a space. Empty if no bead was left out. */
  @Override
  public String toString() {
    StringJoiner text = new StringJoiner("; ", " (left out: ", ")").setEmptyValue("");
    counts.forEach((flaw, count) -> text.add(count + " " + flaw.words));
    return text.toString();
  }
}
