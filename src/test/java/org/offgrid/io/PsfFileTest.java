package org.offgrid.io;

import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import ij.ImagePlus;
import ij.io.FileSaver;
import ij.io.Opener;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;
import org.offgrid.InputException;
import org.offgrid.psf.PsfSamples;
import org.offgrid.text.AtomicFile;

/** PSF files read back exactly, or not at all. */
public class PsfFileTest {
  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  @Test
  public void readsBackExactlyAlsoAfterFijiSavedIt() {
    for (PsfSamples psf :
        Arrays.asList(psf(PsfSamples.Axis.HEIGHT, 5), psf(PsfSamples.Axis.BLUR, 1))) {
      assertSame(psf, PsfFile.read(written(psf)));
      assertSame(psf, PsfFile.read(edited(psf, image -> {})));
    }
  }

  @Test
  public void fijiShowsItsScale() {
    PsfSamples psf = psf(PsfSamples.Axis.HEIGHT, 5);
    ImagePlus image = new Opener().openImage(written(psf).toString());
    assertEquals(32, image.getBitDepth());
    assertEquals(psf.pixelSize / 3000, image.getCalibration().pixelWidth, 1e-6);
    assertEquals(psf.last() / 1000, image.getCalibration().getZ(4), 1e-6);
  }

  @Test
  public void refusesWhatIsNoWholePsf() throws IOException {
    PsfSamples psf = psf(PsfSamples.Axis.HEIGHT, 5);
    assertRefused(folder.getRoot().toPath().resolve("gone.tif"), "does not exist");
    assertRefused(edited(psf, image -> image.setProperty("Info", null)), "not a PSF file");
    assertRefused(edited(psf, image -> reword(image, "Psf = 1", "Psf = 3")), "newer");
    assertRefused(edited(psf, image -> reword(image, "step = ", "step = -")), "step");
    assertRefused(edited(psf, image -> image.getProcessor().setf(3, Float.NaN)), "NaN");
    assertRefused(edited(psf, image -> image.getProcessor().multiply(1e4)), "no share");
    assertRefused(edited(psf, image -> image.setStack(image.crop("1-3").getStack())), "cropped");
    Path cut = written(psf);
    Files.write(cut, Arrays.copyOf(Files.readAllBytes(cut), 1200));
    assertRefused(cut, "truncated");
  }

  private static void reword(ImagePlus image, String from, String to) {
    image.setProperty("Info", image.getInfoProperty().replace(from, to));
  }

  private static void assertRefused(Path path, String cause) {
    String message = assertThrows(InputException.class, () -> PsfFile.read(path)).getMessage();
    assertTrue(message, message.contains(cause) && message.contains("mode=psf"));
  }

  private static void assertSame(PsfSamples expected, PsfSamples read) {
    assertEquals(expected.pixelSize, read.pixelSize, 0);
    assertEquals(expected.oversampling, read.oversampling);
    assertEquals(expected.axis, read.axis);
    assertEquals(expected.first, read.first, 0);
    assertEquals(expected.step, read.step, 0);
    assertEquals(expected.count(), read.count());
    for (int index = 0; index < read.count(); index++) {
      assertArrayEquals(expected.slice(index), read.slice(index), 0);
    }
  }

  private static PsfSamples psf(PsfSamples.Axis axis, int count) {
    Random random = new Random(1);
    float[][] slices = new float[count][81];
    for (float[] slice : slices) {
      for (int i = 0; i < slice.length; i++) {
        slice[i] = random.nextFloat() / 9;
      }
    }
    return new PsfSamples(320.0 / 3, 3, axis, -1e-4 / 3, 100.0 / 7, slices);
  }

  private Path written(PsfSamples psf) {
    Path path = folder.getRoot().toPath().resolve("scope.psf.tif");
    try (AtomicFile file = AtomicFile.create(path)) {
      PsfFile.write(psf, file);
      file.commit();
    }
    return path;
  }

  private Path edited(PsfSamples psf, Consumer<ImagePlus> edit) {
    ImagePlus image = new Opener().openImage(written(psf).toString());
    edit.accept(image);
    Path path = folder.getRoot().toPath().resolve("saved.tif");
    new FileSaver(image).saveAsTiff(path.toString());
    return path;
  }
}
