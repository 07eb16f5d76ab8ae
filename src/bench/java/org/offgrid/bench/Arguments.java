package org.offgrid.bench;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A benchmark's command line: names, and words of the form key=value. */
final class Arguments {
  private final List<String> names = new ArrayList<>();
  private final Map<String, String> values = new HashMap<>();

  /** Refuses a name or a key that is not among the known ones. */
  Arguments(String[] words, Collection<String> knownNames, String... knownKeys) {
    for (String word : words) {
      String[] parts = word.split("=", 2);
      if (parts.length == 1 && knownNames.contains(word)) {
        names.add(word);
      } else if (parts.length == 2 && Arrays.asList(knownKeys).contains(parts[0])) {
        values.put(parts[0], parts[1]);
      } else {
        throw new IllegalArgumentException(
            word + " is unknown. Names: " + knownNames + ". Keys: " + Arrays.toString(knownKeys));
      }
    }
  }

  /** With no name on the command line, all are chosen. */
  boolean chooses(String name) {
    return names.isEmpty() || names.contains(name);
  }

  String get(String key, String fallback) {
    return values.getOrDefault(key, fallback);
  }
}
