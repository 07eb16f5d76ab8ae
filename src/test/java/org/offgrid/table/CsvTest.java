package org.offgrid.table;

import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;
import static org.offgrid.Refusals.assertRefused;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.Locale;
import java.util.Random;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.Refusals;
import org.offgrid.text.Numbers;

/** Tables as programs and people save them. */
public class CsvTest {
  private static final String CLEAN =
      "\"frame\",\"x [nm]\",\"y [nm]\",\"label\"\n1,1200.500,30.250,\"Zelle \u00e4\"\n2,-7.000,1.125,\"b\"\n";

  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  @Test
  public void everyFormGivesTheCleanTable() throws IOException {
    String[] forms = {
      CLEAN,
      CLEAN.replace("\n", "\r\n\r\n"),
      CLEAN.replace(',', ';').replace('.', ','),
      CLEAN.replace(',', '\t').replace('.', ','),
      CLEAN.replace(',', ';').replace('.', ',').replace("1200", "1.200"),
      CLEAN.replace(",", " , "),
      CLEAN.replace(",", "  "),
      CLEAN.replace("\n", ",,\n") + ",,,,,\n",
      CLEAN.replace("1200.500", "\"1,200.5\"").replace("-7.000", "\u22127e0"),
      CLEAN.replace("\n2", "\n# a note\n" + CLEAN.substring(0, CLEAN.indexOf('\n')) + "\n2"),
      "Cell 3: x y and frame, second try\n\n" + CLEAN,
      "sep=,\n# " + CLEAN.trim(),
    };
    for (String form : forms) {
      for (String charset : new String[] {"UTF-8", "UTF-16", "UTF-16LE", "windows-1252"}) {
        if (Charset.forName(charset).newEncoder().canEncode(form)) {
          assertEquals(charset + form, CLEAN, written(read(form.getBytes(charset))));
        }
      }
    }
  }

  @Test
  public void theLocaleDoesNotMatter() throws IOException {
    Locale before = Locale.getDefault();
    try {
      Locale.setDefault(new Locale("tr", "TR"));
      Table table = read("FRAME,X [NM],Y [NM],INTENSITY\n1,2.5,3,4\n");
      assertEquals(4, table.find(Quantity.INTENSITY).get(0), 0);
      assertTrue(written(table).endsWith("1,2.500,3.000,4\n"));
    } finally {
      Locale.setDefault(before);
    }
  }

  @Test
  public void unitsAreHonoured() {
    String[] headers = {
      "x [um],y [\u00b5m]", "X (micron),Y (\u03bcm)", "x_um,y_um", "x [px],y [px]"
    };
    for (String header : headers) {
      Spots spots =
          Spots.of(read(header + "\n1.2345,2\n"), new Units(null, 1000.0), Progress.SILENT);
      assertEquals(header, 1234.5, spots.x(0), 0);
      assertEquals(Arrays.asList("x [nm]", "y [nm]"), spots.table().headers());
    }
    assertEquals(7, Spots.of(read("frame,xnano,ynano,znano\n1,5,6,7\n")).z(0), 0);
    Spots picasso =
        Spots.of(read("x,y,z,lpx\n1,2,30,0.1\n"), new Units("px", 130.0), Progress.SILENT);
    assertArrayEquals(
        new double[] {260, 30, 13},
        new double[] {picasso.y(0), picasso.z(0), picasso.uncertainty(0).get(0)},
        0);
    assertRefused(() -> Spots.of(read("x [px],y [px]\n1,2\n")), "cameraPixel");
    assertRefused(() -> Spots.of(read("x [inch],y\n1,2\n")), "unit", "inch");
  }

  @Test
  public void guessesAndLostRowsAreTold() {
    Refusals.Warnings unit = new Refusals.Warnings();
    Spots.of(read("x,y\n1,2\n"), Units.DEFAULT, unit);
    unit.assertOne("read as nm");
    Refusals.Warnings lost = new Refusals.Warnings();
    Spots spots = Spots.of(read("x [nm],y [nm],z [nm]\n1,NaN,\n3,4,\n"), Units.DEFAULT, lost);
    lost.assertOne("1 row");
    assertEquals(3, spots.x(0), 0);
    assertFalse(spots.hasDepth());
  }

  @Test
  public void faultsNameTheirLineAndCause() {
    assertRefused(() -> read("x,y\n1,2\n\n3,abc\n"), "line 4", "abc");
    assertRefused(() -> read("x,y\n1,2\n3"), "line 3", "1 cell");
    assertRefused(() -> read("x,y\n1,5,2,5\n"), "line 2", "decimal commas");
    assertRefused(() -> read("x;y\n1,5;2\n1.234;3\n"), "line 3", "one decimal mark");
    assertRefused(() -> read("x\ty\n7\t8\n1,234\t5\n"), "line 3", "thousands");
    assertRefused(() -> read("x,y,n\n1,2,\"open\n3,4,5\n"), "line 2", "quote");
    assertRefused(() -> read("id,x,y\n1,2,3\nTotal,2,3\n"), "line 3", "sums up");
    assertRefused(() -> read("\n\n"), "empty");
    assertRefused(() -> read("x,y,X\n"), "both");
    assertRefused(() -> read(String.join(",", Collections.nCopies(1001, "a"))), "limit");
    assertRefused(() -> Spots.of(read("a,y\n1,2\n")), "no column", "x [nm]");
    assertRefused(() -> Spots.of(read("frame,x,y\n1.5,1,2\n")), "row 1", "whole");
  }

  @Test
  public void unknownColumnsSurviveAndFormulasStayText() throws IOException {
    String kept =
        "\"a\",\"b\",\"c\",\"d\",\"e\"\n\"007\",\"12345678901234567890\",,NaN,\"say \"\"hi\"\",\ntwice\"\n";
    assertEquals(kept, written(read(kept)));
    String guarded = written(read("=h,n\n=1+1,-3\n"));
    assertEquals("\"'=h\",\"n\"\n\"'=1+1\",-3\n", guarded);
    assertEquals(guarded, written(read(guarded)));
  }

  @Test
  public void labelsComeBackAsTheyWere() throws IOException {
    String[] labels = {"1.10", "1E5", "-0", "inf", "1B2", "-ctrl", "+5 uM", "=A1", "2.50", " 7"};
    Table table = read("label,n\n\"" + String.join("\",0.50\n\"", labels) + "\",0.50\n");
    String text = written(table);
    assertTrue(text, text.contains("\n\"-ctrl\",0.5\n") && text.contains("\"'=A1\""));
    Column back = read(text).column("label");
    for (int row = 0; row < labels.length; row++) {
      assertEquals(labels[row], back.text(row));
    }
    assertEquals("\"well\"\n\"1E5\"\n\"2E3\"\n", written(read("well\n1E5\n2E3\n")));
  }

  @Test
  public void anyNumberReadsBackExactly() throws IOException {
    Random random = new Random(1);
    double[] values = new double[10_000];
    Arrays.setAll(
        values,
        i ->
            Numbers.round(
                random.nextGaussian() * Math.pow(10, random.nextInt(40) - 20), 1 + i % 17));
    Table back = read(written(new Table("t").with("x [nm]", values).with("other", values)));
    assertArrayEquals(values, back.column("x").toArray(), 0);
    assertArrayEquals(values, back.column("other").toArray(), 0);
  }

  @Test
  public void damagedFilesGiveATableOrAnInputError() {
    Random random = new Random(2);
    String[] samples = {
      CLEAN, CLEAN.replace(',', ';').replace('.', ','), "x_um y_um z\n1 2 3\n4e1 5 6"
    };
    int refused = 0;
    for (int trial = 0; trial < 600; trial++) {
      byte[] bytes = samples[trial % samples.length].getBytes(StandardCharsets.UTF_8);
      try {
        Spots spots = Spots.of(read(Refusals.mutate(bytes, random)));
        spots.table().columns().forEach(column -> assertEquals(spots.size(), column.size()));
      } catch (InputException expected) {
        refused++;
      }
    }
    assertTrue("refused " + refused, refused > 100 && refused < 590);
  }

  private Table read(String text) {
    return read(text.getBytes(StandardCharsets.UTF_8));
  }

  private Table read(byte[] bytes) {
    try {
      return CsvReader.read(Files.write(folder.getRoot().toPath().resolve("in.csv"), bytes));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private String written(Table table) throws IOException {
    Path path = folder.getRoot().toPath().resolve("out.csv");
    CsvWriter.write(table, path);
    return new String(Files.readAllBytes(path), StandardCharsets.UTF_8);
  }
}
