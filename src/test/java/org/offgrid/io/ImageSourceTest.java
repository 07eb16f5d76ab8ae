package org.offgrid.io;

import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;
import static org.offgrid.Refusals.assertRefused;

import ij.IJ;
import ij.ImagePlus;
import ij.io.FileSaver;
import ij.io.Opener;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.Refusals;
import org.offgrid.Refusals.Warnings;
import org.offgrid.localize.Setup;
import org.offgrid.movie.Movie;
import org.offgrid.setup.Keys;

/** Values, calibration and damage. {@link StackFormsTest} covers the axes. */
public class ImageSourceTest {
  private static final int WIDTH = 5;
  private static final float[][] ZEROS = new float[4][WIDTH * 3];
  private static final Setup PLAIN = Setup.builder().build();

  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  @Test
  public void theExtremesOfEveryTypeAreReadByEachDecoderThatTakesIt() throws IOException {
    double[][] kinds = {
      {8, 1, 0, 255}, {8, 2, -128, 127}, {16, 1, 0, 65535}, {16, 2, -32768, 32767},
      {32, 1, 0, 4e9}, {32, 2, -2e9, 2e9}, {32, 3, -1.5, 1e20}, {64, 3, -1.5, 1e20}
    };
    int takenByImageJ = 0;
    for (double[] kind : kinds) {
      float[] values = {(float) kind[2], 1, 2, 3, (float) kind[3]};
      TestTiff tiff =
          new TestTiff(new float[][] {new float[WIDTH], values}, WIDTH)
              .samples((int) kind[0], (int) kind[1]);
      for (byte[] bytes :
          Arrays.asList(
              tiff.bytes(),
              tiff.bigEndian().bytes(),
              tiff.deflated().bytes(),
              tiff.big().tiled().bytes())) {
        try (ImageSource image = ImageSource.open(save(bytes));
            BufferedFile file = new BufferedFile(path());
            TiffFile opened = TiffFile.open(path())) {
          assertArrayEquals(values, row(image.plane(1)), 0);
          PlaneReader raw = RawTiffReader.open(file, opened.survey());
          PlaneReader inFiji = raw != null ? raw : ImageJTiffReader.open(file, opened.survey());
          if (inFiji != null) {
            assertArrayEquals(values, row(inFiji.read(1)), 0);
            takenByImageJ++;
          }
        }
      }
    }
    assertEquals("8 plain kinds in two byte orders, and 4 compressed", 20, takenByImageJ);
  }

  @Test(timeout = 60_000)
  public void aCutDeflateStreamFailsInFijiTooAndDoesNotHang() throws IOException {
    save(new TestTiff(ZEROS, WIDTH).deflated().tag(279, page -> new int[] {4}).bytes());
    try (BufferedFile file = new BufferedFile(path());
        TiffFile opened = TiffFile.open(path())) {
      PlaneReader inFiji = ImageJTiffReader.open(file, opened.survey());
      assertThrows(UncheckedIOException.class, () -> inFiji.read(0));
    }
  }

  @Test
  public void signedValuesSurviveImageJsShift() throws IOException {
    float[][] values = {{-300, -1, 0, 1, 300}};
    ImagePlus image = openInImageJ(new TestTiff(values, WIDTH).samples(16, 2).bytes());
    assertArrayEquals(values[0], row(ImageSource.of(image).plane(0)), 0);
    assertEquals("The image is unchanged", 32768 - 300, image.getProcessor().get(0));
    new FileSaver(image).saveAsTiff(path().toString());
    try (ImageSource saved = ImageSource.open(path())) {
      assertArrayEquals(values[0], row(saved.plane(0)), 0);
    }
  }

  @Test
  public void aCalibrationThatCannotBeRightAsksForPixelSize() {
    assertRefused(() -> calibrate(1, 1, "pixel"), "no calibration", "pixelSize");
    assertRefused(() -> calibrate(1 / 300.0, 1 / 300.0, "inch"), "inch", "pixelSize");
    assertRefused(() -> calibrate(0.1, 0.1, "nm"), "\u00b5m", "pixelSize");
    assertRefused(() -> calibrate(0.1, 0.12, "um"), "not square", "pixelSize");
    assertRefused(() -> calibrate(100, 100, "steps"), "steps", "pixelSize");
    Warnings warnings = new Warnings();
    assertEquals(
        6500,
        PixelSize.of(6.5, 6.5, "\u03bcm").fill(PLAIN.settings(), warnings).get(Keys.PIXEL_SIZE),
        0);
    warnings.assertOne("pixelSize");
    Setup given = Setup.builder().pixelSize(80).build();
    assertEquals(
        given, Setup.of(PixelSize.of(0.1, 0.1, "um").fill(given.settings(), Progress.SILENT)));
  }

  @Test
  public void whatImageJMisreadsIsCorrectedUnlessTheUserChangedIt() throws IOException {
    ImagePlus image = openInImageJ(new TestTiff(ZEROS, WIDTH).stk(0.16).bytes());
    assertEquals(160, ImageSource.of(image).pixelSize().getAsDouble(), 0);
    image.getCalibration().setUnit("nm");
    image.getCalibration().pixelWidth = 90;
    image.getCalibration().pixelHeight = 90;
    assertEquals(90, ImageSource.of(image).pixelSize().getAsDouble(), 0);
    image = openInImageJ(new TestTiff(ZEROS, WIDTH).description(ome(2, "")).bytes());
    assertEquals("2 slices x 2 frames", ImageSource.of(image).axes().toString());
    image.setDimensions(4, 1, 1);
    assertEquals("4 channels", ImageSource.of(image).axes().toString());
  }

  @Test
  public void colourIsRefusedWithTheReason() throws IOException {
    ImagePlus colour = IJ.createImage("photo", "RGB", 8, 8, 1);
    assertRefused(() -> ImageSource.of(colour), "RGB", "camera counts");
    new FileSaver(colour).saveAsTiff(path().toString());
    assertRefused(() -> ImageSource.open(path()), "RGB", "camera counts");
  }

  @Test
  public void whatIsNoImageIsRefused() throws IOException {
    assertRefused(() -> ImageSource.open(path()), "does not exist");
    save(new byte[0]);
    assertRefused(() -> ImageSource.open(path()), "empty");
    save("pixelSize = 100\n".getBytes("UTF-8"));
    assertRefused(() -> ImageSource.open(path()), "not an image");
    save(new TestTiff(ZEROS, WIDTH).tag(256, page -> new int[] {100_000}).bytes());
    assertRefused(() -> ImageSource.open(path()), "limit");
    save(new TestTiff(ZEROS, WIDTH).bytes());
    assertRefused(() -> ImageSource.cameraMaps(path()), "three planes");
  }

  @Test
  public void aTiffCutAnywhereIsAnError() throws IOException {
    for (byte[] whole : samples()) {
      for (int length = whole.length - 1; length >= 4; length -= 7) {
        save(Arrays.copyOf(whole, length));
        assertRefused(() -> ImageSource.open(path()), "truncated");
      }
    }
  }

  @Test
  public void missingPlanesAreAnErrorEvenIfImageJOpenedTheRest() throws IOException {
    save(new TestTiff(ZEROS, WIDTH).description(ome(3, "")).bytes());
    assertRefused(() -> ImageSource.open(path()), "truncated", "4 of its 6");
    save(new TestTiff(ZEROS, WIDTH).description("ImageJ=1.54p\nimages=6\n").bytes());
    assertRefused(() -> ImageSource.open(path()), "truncated", "4 of its 6");
    byte[] whole = new TestTiff(ZEROS, WIDTH).bytes();
    ImagePlus shorter = openInImageJ(Arrays.copyOf(whole, whole.length - 2 - 12 * 10 - 4));
    assertEquals(3, shorter.getStackSize());
    assertRefused(() -> ImageSource.of(shorter), "truncated", "duplicate");
    assertEquals(3, ImageSource.of(shorter.duplicate()).axes().size());
  }

  @Test
  public void oneFileOfASetIsReadAloneWithAWarning() throws IOException {
    String files =
        "<TiffData><UUID FileName='a'/></TiffData><TiffData><UUID FileName='b'/></TiffData>";
    Warnings warnings = new Warnings();
    try (ImageSource image =
        ImageSource.open(save(new TestTiff(ZEROS, WIDTH).description(ome(4, files)).bytes()))) {
      assertEquals(4, image.movie(PLAIN.settings(), warnings).frames());
    }
    warnings.assertOne("angleAxis");
  }

  @Test
  public void fuzzedFilesGiveOnlyOurOwnError() throws IOException {
    Random random = new Random(4);
    int refused = 0;
    for (byte[] original : samples()) {
      for (int i = 0; i < 200; i++) {
        try (ImageSource image = ImageSource.open(save(Refusals.mutate(original, random)))) {
          Movie movie = image.movie(PLAIN.settings(), Progress.SILENT);
          movie.plane(movie.frames() - 1, 0);
        } catch (InputException e) {
          refused++;
          assertNull("Our parsers must not lean on the catch-all", ownCrash(e.getCause()));
        }
      }
    }
    assertTrue(refused + " refused", refused > 100 && refused < 1100);
  }

  /** The cause, if it is a programming error that no decoder had a part in. */
  private static Throwable ownCrash(Throwable cause) {
    boolean isCrash = cause instanceof RuntimeException && cause.getStackTrace().length > 0;
    return isCrash && !Arrays.toString(cause.getStackTrace()).matches(".*(twelvemonkeys|ij\\.io).*")
        ? cause
        : null;
  }

  private byte[][] samples() throws IOException {
    new FileSaver(IJ.createHyperStack("", WIDTH, 3, 1, 2, 2, 16)).saveAsTiff(path().toString());
    return new byte[][] {
      Files.readAllBytes(path()),
      new TestTiff(ZEROS, WIDTH).description("{\"shape\": [2, 2, 3, 5]}").deflated().bytes(),
      new TestTiff(ZEROS, WIDTH).big().tiled().deflated().resolution(1e5, 3).bytes(),
      new TestTiff(ZEROS, WIDTH).description(ome(2, "<TiffData IFD='1' FirstZ='1'/>")).bytes(),
      new TestTiff(ZEROS, WIDTH).stk(0.1).bytes(),
      new TestTiff(ZEROS, WIDTH).tag(51123, page -> "{\"Axes\":{\"time\":" + page + "}}").bytes()
    };
  }

  private static String ome(int frames, String content) {
    return "<OME><Image><Pixels DimensionOrder='XYZTC' SizeZ='2' SizeT='"
        + frames
        + "'>"
        + content
        + "</Pixels></Image></OME>";
  }

  private static void calibrate(double width, double height, String unit) {
    PixelSize.of(width, height, unit).fill(PLAIN.settings(), Progress.SILENT);
  }

  private static float[] row(RandomAccessibleInterval<? extends RealType<?>> plane) {
    float[] row = new float[WIDTH];
    for (int x = 0; x < WIDTH; x++) {
      row[x] = plane.getAt(x, 0).getRealFloat();
    }
    return row;
  }

  private ImagePlus openInImageJ(byte[] bytes) throws IOException {
    return new Opener().openImage(save(bytes).toString());
  }

  private Path save(byte[] bytes) throws IOException {
    return Files.write(path(), bytes);
  }

  private Path path() {
    return folder.getRoot().toPath().resolve("image.tif");
  }
}
