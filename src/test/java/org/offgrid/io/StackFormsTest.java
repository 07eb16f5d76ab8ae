package org.offgrid.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;
import static org.offgrid.Refusals.assertRefused;

import ij.IJ;
import ij.ImagePlus;
import ij.ImageStack;
import ij.io.FileSaver;
import ij.process.FloatProcessor;
import ij.process.ImageProcessor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntUnaryOperator;
import org.junit.Before;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;
import org.offgrid.Progress;
import org.offgrid.job.FileRun;
import org.offgrid.localize.Setup;
import org.offgrid.localize.SetupFile;
import org.offgrid.simulate.Scene;
import org.offgrid.simulate.Simulation;

/** One stack, saved in each form that people have, gives one table. */
public class StackFormsTest {
  private static final int WIDTH = 24;
  private static final int HEIGHT = 18;
  private static final int ANGLES = 3;
  private static final int FRAMES = 2;
  private static final IntUnaryOperator ANGLES_FIRST = index -> index;
  private static final IntUnaryOperator TIME_FIRST =
      index -> index % FRAMES * ANGLES + index / FRAMES;

  /** With no pixel size: each form brings its own. The counts fit 8 bits. */
  private static final Setup SETUP =
      Setup.builder()
          .psfSigma(130)
          .depths(300, 150, 80)
          .cameraOffset(20)
          .photonsPerAdu(2)
          .readNoise(1)
          .build();

  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  private final float[][] planes = new float[ANGLES * FRAMES][WIDTH * HEIGHT];
  private final List<String> heard = new ArrayList<>();
  private String expected;

  @Before
  public void simulate() throws IOException {
    Setup microscope = SETUP.toBuilder().pixelSize(106).build();
    Simulation movie =
        new Simulation(
            microscope,
            new Scene()
                .size(WIDTH, HEIGHT)
                .frames(FRAMES)
                .spots(2)
                .spacing(700)
                .photons(3000)
                .photonSpread(0)
                .background(10)
                .seed(5));
    for (int index = 0; index < planes.length; index++) {
      for (int i = 0; i < WIDTH * HEIGHT; i++) {
        planes[index][i] =
            movie.plane(index / ANGLES, index % ANGLES).getAt(i % WIDTH, i / WIDTH).getRealFloat();
      }
    }
    expected = tableOf(ImageSource.open(save(tiff(ANGLES_FIRST))), microscope);
    assertTrue(expected, expected.split("\n").length >= 1 + FRAMES);
  }

  @Test
  public void imageJsForms() throws IOException {
    ImagePlus[] forms = {
      image(16, ANGLES_FIRST, 1, ANGLES, FRAMES, 0.106, "micron"),
      image(8, ANGLES_FIRST, ANGLES, 1, FRAMES, 106, "nm"),
      image(32, TIME_FIRST, 1, FRAMES, ANGLES, 1.06e-5, "cm"),
      image(16, ANGLES_FIRST, 1, ANGLES * FRAMES, 1, 0.106, "\u00b5m"),
      image(16, ANGLES_FIRST, 1, 1, ANGLES * FRAMES, 1.06e-4, "mm")
    };
    for (ImagePlus form : forms) {
      assertEquals(expected, tableOf(ImageSource.of(form), SETUP));
      String file = path().toString();
      assertTrue(new FileSaver(form).saveAsTiff(file));
      assertEquals(expected, tableOf(ImageSource.open(path()), SETUP));
      assertEquals(expected, tableOf(ImageSource.of(IJ.openVirtual(file)), SETUP));
    }
    Path zip = path().resolveSibling("stack.zip");
    assertTrue(new FileSaver(forms[0]).saveAsZip(zip.toString()));
    assertEquals(expected, tableOf(ImageSource.open(zip), SETUP));
  }

  @Test
  public void otherProgramsForms() throws IOException {
    String ome = "<OME><Image><Pixels SizeC='1' SizeZ='3' SizeT='2' %s</Pixels></Image></OME>";
    String reversed = "";
    for (int page = 0; page < planes.length; page++) {
      reversed +=
          "<TiffData IFD='"
              + (5 - page)
              + "' FirstZ='"
              + page % 3
              + "' FirstT='"
              + page / 3
              + "'/>";
    }
    String metaSeries =
        "<MetaData><prop id=\"spatial-calibration-x\" type=\"float\" value=\"0.106\"/>"
            + "<prop id=\"spatial-calibration-units\" type=\"string\" value=\"um\"/></MetaData>";
    TestTiff[] forms = {
      inCm(ANGLES_FIRST).bigEndian().samples(16, 2),
      inCm(ANGLES_FIRST).samples(32, 1),
      inCm(ANGLES_FIRST).samples(64, 3).deflated(),
      inCm(ANGLES_FIRST).big(),
      inCm(ANGLES_FIRST).tiled().deflated(),
      inCm(TIME_FIRST).description("{\"shape\": [3, 2, 18, 24], \"axes\": \"CTYX\"}"),
      tiff(ANGLES_FIRST).stk(0.106),
      tiff(ANGLES_FIRST).description(metaSeries),
      tiff(TIME_FIRST)
          .description(String.format(ome, "DimensionOrder='XYTZC' PhysicalSizeX='0.106'>")),
      tiff(index -> 5 - index)
          .description(
              String.format(ome, "PhysicalSizeX='106' PhysicalSizeXUnit='nm'>" + reversed)),
      tiff(TIME_FIRST)
          .tag(
              51123,
              page ->
                  "{\"PixelSizeUm\":0.106,\"Axes\":{\"angle\":"
                      + page / 2
                      + ",\"time\":"
                      + page % 2
                      + "}}")
    };
    for (int i = 0; i < forms.length; i++) {
      assertEquals("Form " + i, expected, tableOf(ImageSource.open(save(forms[i])), SETUP));
    }
  }

  @Test
  public void aRunsSetupFileRepeatsItWithItsEstimates() throws IOException {
    Setup unknownWidth = SetupFile.apply(SETUP.toBuilder(), "psfSigma", "").build();
    String first = tableOf(ImageSource.open(save(inCm(ANGLES_FIRST))), unknownWidth);
    Setup used = SetupFile.read(SetupFile.beside(table()));
    assertEquals(130, used.psfSigma().getAsDouble(), 15);
    assertEquals(first, tableOf(ImageSource.open(save(tiff(ANGLES_FIRST))), used));
  }

  @Test
  public void anOutputNeverReplacesTheImage() throws IOException {
    byte[] before = Files.readAllBytes(save(inCm(ANGLES_FIRST)));
    try (ImageSource image = ImageSource.open(path())) {
      FileRun run = new FileRun(image, SETUP).writingTo(path());
      assertRefused(() -> run.execute(Progress.SILENT, (frame, rows) -> {}), "no table");
    }
    assertArrayEquals(before, Files.readAllBytes(path()));
  }

  @Test
  public void aStoppedRunIsMarkedAndItsSetupRepeatsTheFinishedFrames() throws IOException {
    Files.delete(table());
    assertEquals(table(), stopAfterOneFrame());
    String partial = new String(Files.readAllBytes(table()), UTF_8);
    Path record = SetupFile.beside(table());
    assertEquals(
        "# PARTIAL: the run was stopped after frame 1.", Files.readAllLines(record).get(1));
    assertEquals(partial, tableOf(ImageSource.open(path()), SetupFile.read(record)));
  }

  @Test
  public void aStoppedRunReplacesNoTable() throws IOException {
    byte[] record = Files.readAllBytes(SetupFile.beside(table()));
    assertEquals(table().resolveSibling("cell [1].partial.csv"), stopAfterOneFrame());
    Path second = stopAfterOneFrame();
    assertEquals(table().resolveSibling("cell [1].partial2.csv"), second);
    assertEquals(expected, new String(Files.readAllBytes(table()), UTF_8));
    assertArrayEquals(record, Files.readAllBytes(SetupFile.beside(table())));
    assertEquals(1, SetupFile.read(SetupFile.beside(second)).lastFrame().getAsInt());
    assertTrue(heard.toString(), heard.stream().anyMatch(text -> text.contains(second.toString())));
  }

  private Path stopAfterOneFrame() throws IOException {
    AtomicBoolean stopped = new AtomicBoolean();
    Progress progress =
        new Progress() {
          @Override
          public void warn(String message) {
            heard.add(message);
          }

          @Override
          public boolean isCanceled() {
            return stopped.get();
          }
        };
    try (ImageSource image = ImageSource.open(save(inCm(ANGLES_FIRST)))) {
      FileRun run = new FileRun(image, SETUP).writingTo(table());
      run.execute(progress, (frame, rows) -> stopped.set(true));
      return run.savedTable().get();
    }
  }

  private TestTiff inCm(IntUnaryOperator order) {
    return tiff(order).resolution(1e7 / 106, 3);
  }

  private TestTiff tiff(IntUnaryOperator order) {
    float[][] stored = new float[planes.length][];
    for (int index = 0; index < stored.length; index++) {
      stored[index] = planes[order.applyAsInt(index)];
    }
    return new TestTiff(stored, WIDTH);
  }

  private ImagePlus image(
      int bits,
      IntUnaryOperator order,
      int channels,
      int slices,
      int frames,
      double size,
      String unit) {
    ImageStack stack = new ImageStack(WIDTH, HEIGHT);
    for (int index = 0; index < planes.length; index++) {
      ImageProcessor plane = new FloatProcessor(WIDTH, HEIGHT, planes[order.applyAsInt(index)]);
      stack.addSlice(
          bits == 8
              ? plane.convertToByte(false)
              : bits == 16 ? plane.convertToShort(false) : plane);
    }
    ImagePlus image = new ImagePlus("stack", stack);
    image.setDimensions(channels, slices, frames);
    image.getCalibration().setUnit(unit);
    image.getCalibration().pixelWidth = size;
    image.getCalibration().pixelHeight = size;
    return image;
  }

  private String tableOf(ImageSource source, Setup setup) throws IOException {
    try (ImageSource image = source) {
      new FileRun(image, setup).writingTo(table()).execute(Progress.SILENT, (frame, rows) -> {});
    }
    return new String(Files.readAllBytes(table()), UTF_8);
  }

  private Path save(TestTiff tiff) throws IOException {
    return Files.write(path(), tiff.bytes());
  }

  /** Java can name a non-ASCII file only in a locale that has the letters. */
  private Path path() {
    boolean isUnicode = "UTF-8".equals(System.getProperty("sun.jnu.encoding"));
    return folder
        .getRoot()
        .toPath()
        .resolve("cell [1] " + (isUnicode ? "\u00fc\u7d30" : "") + ".tif");
  }

  private Path table() {
    return folder.getRoot().toPath().resolve("cell [1].csv");
  }
}
