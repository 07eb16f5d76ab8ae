package org.offgrid;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.junit.Test;
import org.offgrid.fiji.LocalizeCommand;
import org.offgrid.fiji.command.CommandKey;
import org.offgrid.setup.Key;
import org.offgrid.setup.Keys;

/** The manual and the dialog follow the one declaration of each key. */
public class KeysInStepTest {
  @Test
  public void theManualHasEveryKeyWithItsDefault() throws IOException {
    Map<String, String> declared = new TreeMap<>();
    for (Key<?> key : Keys.all()) {
      declared.put(key.name, key.description().ifBlank);
    }
    Map<String, String> documented = documentedDefaults();
    assertEquals(declared.keySet(), documented.keySet());
    declared.forEach((name, value) -> assertEquals(name, value, documented.get(name)));
  }

  @Test
  public void everyKeyIsAFieldOfLocalize() {
    Set<String> missing = new TreeSet<>(Keys.names());
    CommandKey.of(new LocalizeCommand()).forEach(key -> missing.remove(key.name()));
    assertEquals(Collections.emptySet(), missing);
  }

  /** A row may hold several keys, with one default for all or one for each. */
  private static Map<String, String> documentedDefaults() throws IOException {
    List<String> lines = Files.readAllLines(Paths.get("docs/formats.md"));
    int header = lines.indexOf("| Key | Default | Meaning |");
    assertTrue("docs/formats.md has no table of keys", header >= 0);
    Map<String, String> defaults = new TreeMap<>();
    for (int row = header + 2; lines.get(row).startsWith("|"); row++) {
      String[] cells = lines.get(row).replace("`", "").split(" *\\| *");
      String[] names = cells[1].split(", ");
      String[] values = cells[2].split(", ", names.length);
      for (int i = 0; i < names.length; i++) {
        defaults.put(names[i], values[Math.min(i, values.length - 1)]);
      }
    }
    return defaults;
  }
}
