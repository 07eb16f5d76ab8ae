package org.offgrid.localize;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;
import static org.offgrid.Refusals.assertRefused;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Random;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;
import org.offgrid.InputException;
import org.offgrid.Refusals;

/** Setup files as the product writes them and as people type them. */
public class SetupFileTest {
  private static final String CLEAN =
      "pixelSize = 106.5\nangles = 62.5, 64.25, 70\nwavelength = 640\nselection = cyclic\nnoiseless = true\n";

  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  @Test
  public void everyValueSurvivesExactly() {
    Random random = new Random(2);
    for (int i = 0; i < 30; i++) {
      double sigma = 100 + random.nextDouble();
      double tolerance = Math.pow(10, -40 * random.nextDouble());
      double[] depths = {Double.POSITIVE_INFINITY, 50 + random.nextDouble()};
      Setup setup =
          Setup.builder()
              .psfSigma(sigma)
              .tolerance(tolerance)
              .depths(depths)
              .seed(random.nextLong())
              .cameraOffset(random.nextGaussian())
              .lastFrame(9)
              .solver(Setup.Solver.SFW)
              .build();
      SetupFile.write(file(), setup, "A comment\npixelSize = 50");
      Setup read = SetupFile.read(file());
      assertEquals(setup, read);
      assertEquals(sigma, read.psfSigma().getAsDouble(), 0);
      assertEquals(tolerance, read.tolerance().getAsDouble(), 0);
      assertArrayEquals(depths, read.depths(), 0);
    }
  }

  @Test
  public void typedFormsGiveTheCleanResultInAnyLocale() {
    Setup clean = read(CLEAN);
    String[] forms = {
      CLEAN.toUpperCase(Locale.ROOT),
      CLEAN.toUpperCase(new Locale("tr")),
      CLEAN.replace("\n", "  # note\r\n\r\n"),
      CLEAN.replace(" ", "\u00a0"),
      CLEAN.replace(" = ", ": "),
      CLEAN.replace(" = ", " = \"").replace("\n", "\"\n"),
      CLEAN.replace(", ", ";").replace(" = ", ";").replace('.', ',').replace("\n", ";;\n"),
      CLEAN.replace(", ", "\t").replace(" = ", "\t").replace('.', ','),
      "Scope 2, 100x objective\n=====\nkey;value\n" + CLEAN + "wavelength = 640.0 nm\nemGain =\n"
    };
    Locale before = Locale.getDefault();
    try {
      for (Locale locale : new Locale[] {Locale.GERMANY, new Locale("tr", "TR")}) {
        Locale.setDefault(locale);
        for (String form : forms) {
          assertEquals(form, clean, read(form));
        }
        assertEquals(clean, read(CLEAN.getBytes(UTF_16)));
        SetupFile.write(file(), clean);
        assertEquals(clean, SetupFile.read(file()));
      }
    } finally {
      Locale.setDefault(before);
    }
  }

  @Test
  public void faultsNameTheLineAndTheCause() {
    assertRefused(() -> read("\n# c\npsfSigma = wide"), "a.setup, line 3", "psfSigma", "wide");
    assertRefused(() -> read(CLEAN + "maxDeph = 300"), "line 6", "maxDepth");
    assertRefused(() -> read(CLEAN + "pixelsize = 100"), "line 6", "line 1");
    assertRefused(() -> read(CLEAN + "stray words"), "line 6", "key = value");
    assertRefused(() -> read("maxDepth 300\n" + CLEAN), "line 1", "key = value");
    assertRefused(() -> read("solver pgd # slow\n" + CLEAN), "line 1", "key = value");
    assertRefused(() -> read("maxDeph: 300\n" + CLEAN), "line 1", "maxDepth");
    assertRefused(() -> read(""), "empty");
    assertRefused(() -> read("output = a.csv"), "output", "command");
    assertRefused(() -> read("id,frame\n1,1\n"), "not a setup file");
    assertRefused(() -> read("# OffGrid setup, format 3\n" + CLEAN), "newer");
    assertRefused(() -> read(new String(new char[20_000]).replace('\0', '\n')), "10000 lines");
  }

  @Test
  public void cameraMapsMoveWithTheirFolder() throws IOException {
    Path before = folder.newFolder("before").toPath();
    Path after = before.resolveSibling("after");
    for (String name : new String[] {"maps #2 [a=b].tif", "sub/it's \"m\".tif", "none", "m#1;"}) {
      SetupFile.write(
          before.resolve("a.setup"), Setup.builder().cameraMaps(before.resolve(name)).build());
      Files.move(before, after);
      assertEquals(
          after.resolve(name),
          SetupFile.read(after.resolve("a.setup")).cameraMaps().get().normalize());
      Files.move(after, before);
    }
    Setup elsewhere = Setup.builder().cameraMaps(after.resolve("maps.tif")).build();
    SetupFile.write(before.resolve("a.setup"), elsewhere);
    assertEquals(elsewhere, SetupFile.read(Files.copy(before.resolve("a.setup"), file())));
  }

  @Test
  public void fuzzedFilesGiveASetupThatSurvivesOrOurOwnError() throws IOException {
    SetupFile.write(file(), read(CLEAN + "cameraMaps = m.tif\nplaneGains = 1,5;2;1\nthreads = 2"));
    byte[] original = Files.readAllBytes(file());
    Random random = new Random(3);
    int accepted = 0;
    for (int i = 0; i < 600; i++) {
      Setup setup;
      try {
        setup = read(Refusals.mutate(original, random));
      } catch (InputException refused) {
        continue;
      }
      accepted++;
      SetupFile.write(file(), setup);
      assertEquals(setup, SetupFile.read(file()));
    }
    assertTrue(accepted + " accepted", accepted > 10 && accepted < 590);
  }

  private Path file() {
    return folder.getRoot().toPath().resolve("a.setup");
  }

  private Setup read(String text) {
    return read(text.getBytes(UTF_8));
  }

  private Setup read(byte[] bytes) {
    try {
      return SetupFile.read(Files.write(file(), bytes));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
