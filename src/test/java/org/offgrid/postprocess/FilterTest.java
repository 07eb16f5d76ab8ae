package org.offgrid.postprocess;

import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;
import static org.offgrid.Refusals.assertRefused;

import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.Random;
import org.junit.Test;
import org.offgrid.InputException;
import org.offgrid.Refusals;
import org.offgrid.table.Table;

/** Conditions as people type them. */
public class FilterTest {
  @Test
  public void conditionsKeepTheRightRowsInOrder() {
    assertKeeps("z > 100", 2, 4);
    assertKeeps("Z [nm]>=100 && photons<900", 1, 2);
    assertKeeps("100 < z <= 200 OR id=3", 2, 3);
    assertKeeps("id = 1 | id = 2 & z > 1e3", 1);
    assertKeeps("not (id = 1 or id == 2) and \"my score\" > -0.5", 4);
    assertKeeps("label = 'a b' | label == \u201cc\u201d", 1, 3, 4);
    assertKeeps("label != \"c\" & z < intensity", 1, 2);
    assertKeeps(" ", 1, 2, 3, 4);
  }

  @Test
  public void everyColumnCanBeNamed() {
    String[] headers = {
      "z [nm]",
      "z [um]",
      "my score",
      "or",
      "2",
      "",
      "a`b \"c\" 'd'",
      "\u201ce\u201d",
      "f(x)<1",
      " g"
    };
    Table table = new Table("test");
    for (int i = 0; i < headers.length; i++) {
      table.with(headers[i], -1, 10 + i, 99);
    }
    for (int i = 0; i < headers.length; i++) {
      String name = Filter.nameOf(table.columns().get(i), table);
      String condition = (9.5 + i) + " <= " + name + " <= " + (10.5 + i);
      assertArrayEquals(condition, new int[] {1}, Filter.rows("filter", condition, table));
    }
    assertEquals("z", Filter.nameOf(table.columns().get(0), table));
    assertEquals(3, table.size());
  }

  @Test
  public void faultsAreNamed() {
    assertRefused(() -> kept("intensty > 5"), "filter", "Did you mean intensity [photon]?");
    assertRefused(() -> kept("z [um] > 5"), "z [nm]");
    assertRefused(() -> kept("z > 1,5"), "decimal point");
    assertRefused(() -> kept("z >"), "at its end");
    assertRefused(() -> kept("(z > 1"), "closing bracket");
    assertRefused(() -> kept("z > 1 id < 2"), "& or |");
    assertRefused(() -> kept(String.join("", Collections.nCopies(5000, "("))), "limit");
  }

  @Test
  public void damagedConditionsGiveRowsOrAnInputError() {
    Random random = new Random(4);
    byte[] text = "!(z [nm] < 1.5e2 | label = 'c') and 0<id<=3".getBytes(StandardCharsets.UTF_8);
    int refused = 0;
    for (int trial = 0; trial < 1500; trial++) {
      try {
        kept(new String(Refusals.mutate(text, random), StandardCharsets.ISO_8859_1));
      } catch (InputException expected) {
        refused++;
      }
    }
    assertTrue("refused " + refused, refused > 100 && refused < 1500);
  }

  private static void assertKeeps(String condition, double... ids) {
    assertArrayEquals(condition, ids, kept(condition), 0);
  }

  private static double[] kept(String condition) {
    Table table =
        new Table("test")
            .with("id", 1, 2, 3, 4)
            .with("z [nm]", 100, 200, Double.NaN, 300)
            .with("intensity [photon]", 500, 800, 100, 900)
            .with("my score", 0, 0, -1, 1)
            .withText("label", "a b", "b", "c", "c");
    Filter.apply("filter", condition, table);
    return table.column("id").toArray();
  }
}
