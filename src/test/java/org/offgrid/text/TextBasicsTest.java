package org.offgrid.text;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;
import static org.offgrid.Refusals.assertRefused;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;
import org.offgrid.table.Localization;
import org.offgrid.table.LocalizationWriter;
import org.offgrid.table.RunColumns;

/** Reading lines, spelling numbers and writing whole files. */
public class TextBasicsTest {
  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  @Test
  public void everyEncodingAndLineEndingGivesTheSameLines() throws IOException {
    List<String> lines = Arrays.asList("x [\u00b5m];y", "", "\u20ac 1,5", "last");
    for (String ending : new String[] {"\n", "\r\n", "\r"}) {
      String text = String.join(ending, lines);
      assertEquals(lines, linesOf(text.getBytes("windows-1252")));
      for (String charset : new String[] {"UTF-8", "UTF-16LE", "UTF-16BE"}) {
        assertEquals(lines, linesOf(text.getBytes(charset)));
        assertEquals(lines, linesOf(('\ufeff' + text + ending).getBytes(charset)));
      }
    }
  }

  @Test
  public void linesSurviveTheEdgesOfTheBuffer() throws IOException {
    List<String> lines = Collections.nCopies(70_000, "\u00b5a");
    assertEquals(lines, linesOf(String.join("\r\n", lines).getBytes(UTF_8)));
  }

  @Test
  public void whatIsNoTextIsRefused() throws IOException {
    byte[] endless = new byte[TextFile.MAX_LINE_LENGTH + 1];
    Arrays.fill(endless, (byte) 'a');
    Path tooLong = fileOf(endless);
    Path binary = fileOf(new byte[] {'a', '\n', 'I', 'I', '*', 0, 8, 0, 0, 0});
    assertRefused(() -> linesOf(tooLong), "line 1", "limit");
    assertRefused(() -> linesOf(binary), "line 2", "not a text file");
    assertRefused(() -> linesOf(binary.resolveSibling("gone")), "gone", "does not exist");
    assertRefused(() -> linesOf(binary.getParent()), "folder");
  }

  @Test
  public void onlyPlainFiniteNumbersParse() {
    assertEquals(-1500, Numbers.parse("k", " \u22121.5E3 "), 0);
    assertEquals(Long.MAX_VALUE, Numbers.parseWhole("k", "9223372036854775807"));
    assertEquals(3, Numbers.parseWhole("k", "3.0"));
    for (String bad : new String[] {"", ".", "NaN", "Infinity", "1e999", "1f", "0x10", "1 2"}) {
      assertRefused(() -> Numbers.parse("maxDepth", bad), "maxDepth");
    }
    assertRefused(() -> Numbers.parseWhole("threads", "2.7"), "threads", "2.7");
  }

  @Test
  public void writtenNumbersKeepTheirPromisedDigits() {
    Random random = new Random(1);
    byte[] text = new byte[Numbers.MAX_LENGTH];
    for (int i = 0; i < 5000; i++) {
      double value = random.nextGaussian() * Math.pow(10, random.nextInt(50) - 25);
      assertEquals(value, Double.parseDouble(Numbers.exact(value)), 0);
      assertEquals(
          value, Double.parseDouble(Numbers.fixed(value, 4)), 0.5e-4 + 2 * Math.ulp(value));
      String four = new String(text, 0, Numbers.putSignificant(text, 0, value, 4), US_ASCII);
      assertEquals(value, Double.parseDouble(four), Math.abs(value) * 0.501e-3);
    }
    assertEquals("10.00", Numbers.fixed(9.999, 2));
    assertEquals("0.00", Numbers.fixed(-0.001, 2));
    assertEquals("NaN", Numbers.fixed(Double.NaN, 2));
  }

  @Test
  public void anUnknownNameSuggestsTheNearest() {
    List<String> known = Arrays.asList("pixelSize", "psfSigma", "seed");
    assertEquals("pixelSize", Names.require("key", "PIXELSIZE", known));
    assertRefused(() -> Names.require("key", "pixel_sise", known), "pixel_sise", "pixelSize");
    assertRefused(() -> Names.require("key", "sigma", known), "psfSigma");
  }

  @Test
  public void aTableAppearsOnlyWhenCommitted() throws IOException {
    Path table = fileOf("old".getBytes(UTF_8));
    List<Localization> rows =
        Collections.singletonList(
            new Localization(
                7,
                1234.56789,
                -0.5,
                80,
                130,
                0.00123456789,
                0,
                new Localization.Quality(2.5e-7, 12.3456, 1, true)));
    try (LocalizationWriter writer =
        LocalizationWriter.create(table, new RunColumns(true, false, false))) {
      writer.write(Collections.nCopies(5000, rows.get(0)));
    }
    assertEquals(Arrays.asList("old"), linesOf(table));
    assertArrayEquals(new String[] {table.toFile().getName()}, folder.getRoot().list());
    try (LocalizationWriter writer =
        LocalizationWriter.create(table, new RunColumns(true, false, false))) {
      writer.write(Collections.nCopies(5000, rows.get(0)));
      writer.commit();
    }
    assertEquals(
        "5000,7,1234.5679,-0.5000,80.0000,130.000,0.00123457,0,0.0000002500,12.35,1.000,1,130.000,130.000,0",
        linesOf(table).get(5000));
    try (LocalizationWriter writer =
        LocalizationWriter.create(table, new RunColumns(false, false, false))) {
      writer.write(rows);
      writer.commit();
    }
    assertEquals(
        Arrays.asList(
            "\"id\",\"frame\",\"x [nm]\",\"y [nm]\",\"sigma [nm]\",\"intensity [photon]\","
                + "\"offset [photon]\",\"uncertainty_xy [nm]\",\"chi2\",\"sigma1 [nm]\",\"sigma2 [nm]\"",
            "1,7,1234.5679,-0.5000,130.000,0.00123457,0,0.0000002500,1.000,130.000,130.000"),
        linesOf(table));
  }

  @Test
  public void aTargetThatCannotBeWrittenIsRefusedAtOnce() {
    Path root = folder.getRoot().toPath();
    assertRefused(() -> AtomicFile.create(root), "is a folder");
    assertRefused(() -> AtomicFile.create(root.resolve("no/a.csv")), "folder does not exist");
    assertTrue(Files.isDirectory(root));
  }

  private Path fileOf(byte[] bytes) throws IOException {
    return Files.write(folder.newFile().toPath(), bytes);
  }

  private List<String> linesOf(byte[] bytes) throws IOException {
    return linesOf(fileOf(bytes));
  }

  private static List<String> linesOf(Path path) {
    List<String> lines = new ArrayList<>();
    try (TextFile file = TextFile.open(path)) {
      for (String line = file.readLine(); line != null; line = file.readLine()) {
        lines.add(line);
      }
    }
    return lines;
  }
}
