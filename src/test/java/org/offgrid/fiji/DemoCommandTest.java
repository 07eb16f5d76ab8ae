package org.offgrid.fiji;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.nio.file.Paths;
import org.junit.Test;
import org.offgrid.cli.Main;
import org.offgrid.evaluate.Score;
import org.offgrid.table.CsvReader;
import org.offgrid.table.Spots;
import org.scijava.util.FileUtils;

/** The demo prints where its table is, and that table's true score. */
public class DemoCommandTest {
  @Test
  public void printsTheScoreOfTheTableThatItNames() {
    PrintStream out = System.out;
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    System.setOut(new PrintStream(printed, true));
    try {
      assertEquals(0, Main.run("demo"));
    } finally {
      System.setOut(out);
    }
    String text = printed.toString();
    Path table = Paths.get(text.substring(text.indexOf("Table: ") + "Table: ".length()).trim());
    Spots truth = Spots.of(CsvReader.read(table.resolveSibling("demo.truth.csv")));
    Score score = Score.of(truth, Spots.of(CsvReader.read(table)));
    FileUtils.deleteRecursively(table.getParent().toFile());
    assertTrue(score.toString(), score.jaccard() > 0.95);
    assertTrue(text, text.contains(score.toString().trim()));
  }
}
