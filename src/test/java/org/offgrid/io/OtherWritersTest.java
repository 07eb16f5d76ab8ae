package org.offgrid.io;

import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import ij.IJ;
import ij.ImagePlus;
import ij.VirtualStack;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;
import org.offgrid.Refusals;
import org.offgrid.math.Matrices;
import org.offgrid.movie.Movie;
import org.offgrid.movie.Pixels;
import org.offgrid.setup.AngleAxis;
import org.offgrid.setup.Keys;
import org.offgrid.setup.Settings;

/** What other programs' files say, or have lost, is used or named. */
public class OtherWritersTest {
  private static final float[][] PLANES = {{1, 2, 3, 4}, {5, 6, 7, 8}, {9, 1, 2, 3}, {4, 5, 6, 7}};

  @Rule public final TemporaryFolder folder = new TemporaryFolder();
  private final Refusals.Warnings warnings = new Refusals.Warnings();

  private Path write(String name, TestTiff tiff) throws IOException {
    return Files.write(folder.getRoot().toPath().resolve(name), tiff.bytes());
  }

  private Movie open(Path file, Settings setup) {
    try (ImageSource source = ImageSource.open(file)) {
      return source.movie(setup, warnings);
    }
  }

  @Test
  public void aResolutionMayBeInMicrometres() throws IOException {
    try (ImageSource source =
        ImageSource.open(write("a.tif", new TestTiff(PLANES, 2).resolution(8, 5)))) {
      assertEquals(125, source.pixelSize().getAsDouble(), 1e-9);
    }
  }

  @Test
  public void aCompressionThatIsNotSupportedIsNamed() throws IOException {
    Path file = write("a.tif", new TestTiff(PLANES, 2).tag(259, page -> new int[] {50000}));
    Refusals.assertRefused(() -> ImageSource.open(file), "zstd", "not supported");
  }

  @Test
  public void aPlaneThatWasTakenAgainReplacesTheFirst() throws IOException {
    int[] times = {0, 1, 1, 2};
    Path file =
        write(
            "a_NDTiffStack.tif",
            new TestTiff(PLANES, 2)
                .tag(51123, page -> "{\"Axes\":{\"time\":" + times[page] + "}}"));
    try (ImageSource source = ImageSource.open(file)) {
      Movie movie = source.movie(Settings.DEFAULTS, warnings);
      assertEquals(3, movie.frames());
      assertArrayEquals(PLANES[2], Pixels.floats(movie.plane(1, 0)), 0);
    }
    warnings.assertOne("taken again");
  }

  @Test
  public void oneFileOfAPrairieSetDrawsAWarning() throws IOException {
    write("T-001_Cycle00001_Ch1_000002.ome.tif", new TestTiff(PLANES, 2));
    open(write("T-001_Cycle00001_Ch1_000001.ome.tif", new TestTiff(PLANES, 2)), Settings.DEFAULTS);
    warnings.assertOne("Prairie");
  }

  @Test
  public void channelsOfTwoColoursNeedTwoWavelengths() throws IOException {
    Path file =
        write(
            "a.ome.tif",
            new TestTiff(PLANES, 2)
                .description(
                    "<OME><Image><Pixels DimensionOrder='XYCZT' SizeX='2' SizeY='2' SizeC='2' SizeZ='2' SizeT='1'><Channel ExcitationWavelength='640'/><Channel ExcitationWavelength='488'/><TiffData/></Pixels></Image></OME>"));
    Settings red =
        Settings.DEFAULTS.with(Keys.ANGLES, new double[] {63, 70}).with(Keys.WAVELENGTH, 640.0);
    open(file, red.with(Keys.CHANNEL, 1L));
    assertEquals(Collections.emptyList(), warnings.heard);
    open(file, red.with(Keys.CHANNEL, 2L));
    warnings.assertOne("excited at 488");
    warnings.heard.clear();
    open(file, red.with(Keys.ANGLE_AXIS, AngleAxis.SLICES));
    assertTrue(warnings.heard.toString(), warnings.heard.get(0).contains("views=channels"));
  }

  @Test
  public void aVirtualStackThatHasLostAPlaneIsRefused() throws IOException {
    VirtualStack sequence = new VirtualStack(64, 64, null, folder.getRoot() + File.separator);
    for (String name : Arrays.asList("a.tif", "b.tif")) {
      IJ.saveAsTiff(
          IJ.createImage(name, "16-bit black", 64, 64, 1),
          new File(folder.getRoot(), name).getPath());
      sequence.addSlice(name);
    }
    File whole = new File(folder.getRoot(), "c.tif");
    IJ.saveAsTiff(IJ.createImage("c", "16-bit noise", 64, 64, 4), whole.getPath());
    try (ImageSource files = ImageSource.of(new ImagePlus("", sequence));
        ImageSource one = ImageSource.of(IJ.openVirtual(whole.getPath()))) {
      assertEquals(0, Matrices.squares(Pixels.floats(files.plane(1))), 0);
      Files.delete(folder.getRoot().toPath().resolve("b.tif"));
      Refusals.assertRefused(() -> files.plane(1), "lost");
      Files.write(whole.toPath(), Arrays.copyOf(Files.readAllBytes(whole.toPath()), 20_000));
      Refusals.assertRefused(() -> one.plane(3), "lost");
    }
  }
}
