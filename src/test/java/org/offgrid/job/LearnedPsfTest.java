package org.offgrid.job;

import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;

import ij.ImagePlus;
import ij.ImageStack;
import ij.io.FileSaver;
import ij.process.ShortProcessor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.Random;
import java.util.TreeSet;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;
import org.offgrid.Progress;
import org.offgrid.io.ImageSource;
import org.offgrid.localize.Setup;
import org.offgrid.localize.SetupFile;

/** A PSF that was learned stays with its table, in one run and in parts. */
public class LearnedPsfTest {
  private static final int SIDE = 96;
  private static final int SPACING = 24;
  private static final Setup SETUP =
      Setup.builder().pixelSize(100).cameraOffset(100).photonsPerAdu(1).readNoise(1).build();

  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  @Test
  public void theSetupRepeatsTheRunAndThePartsJoinIntoIt() throws IOException {
    Path movie = saveSpotsWithSkirts();
    Path table = movie.resolveSibling("one.csv");
    Path psf = LearnedPsf.beside(table);
    byte[] rows = localize(movie, SETUP, table);
    Setup used = SetupFile.read(SetupFile.beside(table));
    assertEquals(psf, used.psfFile().get());
    Files.setLastModifiedTime(psf, FileTime.fromMillis(0));
    assertArrayEquals(rows, localize(movie, used, table));
    assertEquals("The input is not written again", 0, psf.toFile().lastModified());

    Path output = movie.resolveSibling("tables");
    Batch batch = new Batch(movie, null, SETUP, output, 2);
    assertFalse(batch.runPart(2, Progress.SILENT).hasFailures());
    assertEquals("1 done, 0 already done, 0 failed", batch.run(Progress.SILENT).toString());
    assertEquals(
        "[movie.csv, movie.csv.psf.tif, movie.csv.setup, summary.csv]",
        new TreeSet<>(Arrays.asList(output.toFile().list())).toString());
    Path joined = output.resolve("movie.csv");
    assertArrayEquals(rows, Files.readAllBytes(joined));
    assertArrayEquals(Files.readAllBytes(psf), Files.readAllBytes(LearnedPsf.beside(joined)));
    assertEquals(
        LearnedPsf.beside(joined), SetupFile.read(SetupFile.beside(joined)).psfFile().get());
    assertEquals("0 done, 1 already done, 0 failed", batch.plan(Progress.SILENT).toString());
    Files.delete(LearnedPsf.beside(joined));
    assertEquals(
        "0 done, 0 already done, 0 failed, 1 still to do", batch.plan(Progress.SILENT).toString());
  }

  private static byte[] localize(Path movie, Setup setup, Path table) throws IOException {
    try (ImageSource image = ImageSource.open(movie)) {
      new FileRun(image, setup).writingTo(table).execute(Progress.SILENT, (frame, rows) -> {});
    }
    return Files.readAllBytes(table);
  }

  private Path saveSpotsWithSkirts() {
    Random random = new Random(1);
    ImageStack stack = new ImageStack(SIDE, SIDE);
    for (int frame = 0; frame < 8; frame++) {
      double[] photons = new double[SIDE * SIDE];
      for (int cell = 0; cell < 16; cell++) {
        double x = cell % 4 * SPACING + 8 + 8 * random.nextDouble();
        double y = cell / 4 * SPACING + 8 + 8 * random.nextDouble();
        for (int i = 0; i < photons.length; i++) {
          double square = Math.pow(i % SIDE - x, 2) + Math.pow(i / SIDE - y, 2);
          photons[i] += 900 * Math.exp(-square / 2.6) + 90 * Math.exp(-square / 14);
        }
      }
      ShortProcessor plane = new ShortProcessor(SIDE, SIDE);
      for (int i = 0; i < photons.length; i++) {
        plane.set(
            i,
            (int)
                Math.round(130 + photons[i] + Math.sqrt(31 + photons[i]) * random.nextGaussian()));
      }
      stack.addSlice(plane);
    }
    Path movie = folder.getRoot().toPath().resolve("movie.tif");
    new FileSaver(new ImagePlus("", stack)).saveAsTiff(movie.toString());
    return movie;
  }
}
