package org.offgrid;

import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import java.awt.Color;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.imageio.ImageIO;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;
import org.offgrid.cli.Main;
import org.offgrid.evaluate.Score;
import org.offgrid.localize.Setup;
import org.offgrid.localize.SetupFile;
import org.offgrid.math.Quantiles;
import org.offgrid.table.CsvReader;
import org.offgrid.table.Spots;
import org.offgrid.table.Table;

/** Runs the commands as the tutorial writes them, and checks what it promises. */
public class TutorialTest {
  private static final Pattern COMMAND = Pattern.compile("(?m)^offgrid (.*)");
  private static final Pattern WORD = Pattern.compile("(?:[^\\s\"]|\"[^\"]*\")+");

  /** What the tutorial simulates. */
  private static final double[] DRIFT = {150, -100, 30};

  private static final int FRAMES = 600;

  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  @Test
  public void leadsFromBeadsToADepthColouredPicture() throws IOException {
    run(page()[0]);
    Setup scope = SetupFile.read(file("scope.setup"));
    assertEquals(140, scope.psfSigma().getAsDouble(), 2.8);
    assertArrayEquals(new double[] {1.2, 1, 0.9, 0.9}, scope.planeGains(), 0.018);

    Spots truth = spots("movie.truth.csv");
    Score raw = Score.of(truth, spots("movie.csv"));
    assertTrue(raw.toString(), raw.jaccard() > 0.95);

    for (int row = 0; row < truth.size(); row++) {
      for (int axis = 0; axis < 3; axis++) {
        double drift = DRIFT[axis] * (truth.frame(row) - 1) / (FRAMES - 1);
        truth.axis(axis).setRounded(row, truth.axis(axis).get(row) - drift);
      }
    }
    Score clean = Score.of(truth, spots("clean.csv"));
    assertTrue(
        clean.toString(), clean.rmseXy() < 15 && clean.rmseZ() < 15 && clean.precision() > 0.98);

    assertColouredByDepth("picture.png");
  }

  @Test
  public void leadsFromAStackOfBeadsToZFromThePsf() throws IOException {
    run(page()[1]);
    Score score = Score.of(spots("astig.truth.csv"), spots("astig.csv"));
    assertTrue(score.toString(), score.jaccard() > 0.95 && score.rmseZ() < 25);
    assertTrue(Files.exists(file("lens.psf.png")));
    assertColouredByDepth("astig.png");
  }

  @Test
  public void leadsFromACellToItsTracks() throws IOException {
    run(page()[2]);
    Score score = Score.of(spots("cell.truth.csv"), spots("cell.csv"));
    assertTrue(score.toString(), score.links() > 0.95);
    Table tracks = spots("cell.tracks.csv").table();
    assertEquals(-30, Quantiles.of(tracks.column("speed_z").toArray()).median(), 6);
    assertTrue(Files.exists(file("cell.xml")));
  }

  /** The parts on angles, on the PSF and on tracks. */
  private static String[] page() throws IOException {
    byte[] text = Files.readAllBytes(Paths.get("docs", "tutorial.md"));
    return new String(text, StandardCharsets.UTF_8)
        .split("## z from the PSF|## Vesicles in a cell");
  }

  private void run(String part) {
    for (Matcher command = COMMAND.matcher(part.replaceAll("\\\\\\R", "")); command.find(); ) {
      assertEquals(command.group(), 0, Main.run(words(command.group(1))));
    }
  }

  private void assertColouredByDepth(String name) throws IOException {
    BufferedImage picture = ImageIO.read(file(name).toFile());
    for (double hue : new double[] {0.15, 0.33, 0.5}) {
      assertTrue("hue " + hue, pixelsOfHue(picture, hue) > 500);
    }
  }

  /** Splits as a shell does, and puts the files in the test's folder. */
  private String[] words(String line) {
    List<String> words = new ArrayList<>();
    for (Matcher match = WORD.matcher(line); match.find(); ) {
      String word = match.group().replace("\"", "");
      int value = word.indexOf('=') + 1;
      boolean isFile = word.matches(".*\\.(tif|csv|setup|png|xml)");
      words.add(isFile ? word.substring(0, value) + file(word.substring(value)) : word);
    }
    return words.toArray(new String[0]);
  }

  /** In the upper three quarters, away from the colour bar. */
  private static int pixelsOfHue(BufferedImage picture, double hue) {
    int width = picture.getWidth();
    int count = 0;
    for (int rgb : picture.getRGB(0, 0, width, picture.getHeight() * 3 / 4, null, 0, width)) {
      float[] colour = Color.RGBtoHSB(rgb >> 16 & 255, rgb >> 8 & 255, rgb & 255, null);
      count += Math.abs(colour[0] - hue) < 0.05 && colour[1] > 0.5 && colour[2] > 0.2 ? 1 : 0;
    }
    return count;
  }

  private Spots spots(String name) {
    return Spots.of(CsvReader.read(file(name)));
  }

  private Path file(String name) {
    return folder.getRoot().toPath().resolve(name);
  }
}
