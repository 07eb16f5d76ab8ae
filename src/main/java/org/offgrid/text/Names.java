package org.offgrid.text;

import java.util.Collection;
import java.util.Locale;
import org.offgrid.InputException;

/** Matches the names that people type against known ones, in any letter case and locale. */
public final class Names {
  private static final int LONGEST_QUOTE = 60;

  private Names() {}

  /** The known spelling of a name, or null. */
  public static String find(String typed, Collection<String> known) {
    for (String name : known) {
      if (name.equalsIgnoreCase(typed)) {
        return name;
      }
    }
    return null;
  }

  /**
   * The known spelling of a name, or an error that suggests the nearest.
   *
   * @param kind what the name is, such as "key" or "column"
   */
  public static String require(String kind, String typed, Collection<String> known) {
    String name = find(typed, known);
    if (name == null) {
      String hint = known.isEmpty() ? "" : " Did you mean " + nearest(typed, known) + "?";
      throw new InputException("Unknown " + kind + " " + quote(typed) + "." + hint);
    }
    return name;
  }

  /** The known name that is the fewest edits away, with a preference for one that holds it. */
  public static String nearest(String typed, Collection<String> known) {
    String nearest = null;
    double least = Double.POSITIVE_INFINITY;
    for (String name : known) {
      boolean holds = typed.length() > 2 && fold(name).contains(fold(typed));
      double cost = distance(typed, name) * (holds ? 0.25 : 1);
      if (cost < least) {
        least = cost;
        nearest = name;
      }
    }
    return nearest;
  }

  /** The letters to add, drop or change to make one name of the other. */
  public static int distance(String one, String other) {
    String a = fold(one);
    String b = fold(other);
    int[] row = new int[b.length() + 1];
    for (int j = 0; j < row.length; j++) {
      row[j] = j;
    }
    for (int i = 0; i < a.length(); i++) {
      int diagonal = row[0]++;
      for (int j = 0; j < b.length(); j++) {
        int changed = diagonal + (a.charAt(i) == b.charAt(j) ? 0 : 1);
        diagonal = row[j + 1];
        row[j + 1] = Math.min(changed, Math.min(row[j], diagonal) + 1);
      }
    }
    return row[b.length()];
  }

  /** The user's text for a message: in quotes, on one line, and cut if it is long. */
  public static String quote(String text) {
    String shown = text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text;
    return '"' + shown.replaceAll("\\p{Cc}", " ") + '"';
  }

  /** Such as "1 frame" or "3 frames". */
  public static String count(long number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }

  /** In lower case, the same in every locale. */
  public static String fold(String name) {
    return name.toLowerCase(Locale.ROOT);
  }
}
