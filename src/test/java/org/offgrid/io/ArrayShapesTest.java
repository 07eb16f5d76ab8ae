package org.offgrid.io;

import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;
import static org.offgrid.Refusals.assertRefused;
import static org.offgrid.io.Acquisitions.HEIGHT;
import static org.offgrid.io.Acquisitions.WIDTH;
import static org.offgrid.io.Acquisitions.tiff;

import ij.ImagePlus;
import ij.io.Opener;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;
import org.offgrid.Refusals.Warnings;

/** The ways in which tifffile stores an array, and rare kinds of TIFF. */
public class ArrayShapesTest {
  private static final int[] ANGLES_SLOWEST = {0, 10, 20, 1, 11, 21};
  private static final String WHOLE = "0 1|10 11|20 21";

  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  private final Warnings warnings = new Warnings();

  @Test
  public void namedAxesNeedNoKeyHoweverManyThereAre() throws IOException {
    for (String shape :
        new String[] {
          shape("1, 2, 3, 1, 10, 12", "PCTZYX"),
          shape("2, 3, 10, 12, 1", "CTYXS"),
          shape("2, 3, 10, 12", "ATYX")
        }) {
      save("a.tif", tiff(ANGLES_SLOWEST).description(shape).bytes());
      assertEquals(shape, WHOLE, frames("a.tif"));
      assertTrue(warnings.heard.isEmpty());
    }
    assertRefused(() -> frames("a.tif", "depths=90 150 200"), "2 angles", "3 depths");
  }

  @Test
  public void aChoiceAmongUnnamedAxesOrSeriesIsTold() throws IOException {
    save("a.tif", tiff(ANGLES_SLOWEST).description(shape("1, 2, 3, 1, 10, 12, 1", "")).bytes());
    assertEquals(WHOLE, frames("a.tif"));
    warnings.assertOne("angleAxis=frames");
    assertTrue(MovieFiles.wasMisreadByFirstRelease(path("a.tif"), Acquisitions.setup().settings()));
    save("a.tif", series(3, "TYX", ANGLES_SLOWEST));
    assertEquals(WHOLE, frames("a.tif"));
    warnings.assertOne("series: confirm with angleAxis=slices");
    assertEquals(WHOLE, frames("a.tif", "angleAxis=slices"));
    assertTrue(warnings.heard.isEmpty());
  }

  @Test
  public void aMovieThatWasSavedPieceByPieceKeepsItsOrder() throws IOException {
    for (int planes = 1; planes <= 2; planes++) {
      save("a.tif", series(planes, "", 0, 1, 10, 11, 20, 21));
      assertEquals(WHOLE, frames("a.tif"));
      assertTrue(warnings.heard.isEmpty());
      assertFalse(
          MovieFiles.wasMisreadByFirstRelease(path("a.tif"), Acquisitions.setup().settings()));
    }
  }

  @Test
  public void samplesOfAPixelArePlanes() throws IOException {
    for (boolean isPacked : new boolean[] {false, true}) {
      float[][] pages = new float[2][3 * WIDTH * HEIGHT];
      for (int i = 0; i < pages[0].length; i++) {
        pages[0][i] = isPacked ? i % 3 : i / (WIDTH * HEIGHT);
        pages[1][i] = 10 + pages[0][i];
      }
      TestTiff rgb =
          new TestTiff(pages, WIDTH)
              .tag(257, page -> new int[] {HEIGHT})
              .tag(262, page -> new int[] {2})
              .tag(277, page -> new int[] {3})
              .tag(284, page -> new int[] {isPacked ? 1 : 2});
      save("photo.tif", rgb.bytes());
      assertRefused(() -> frames("photo.tif"), "RGB");
      save("a.tif", rgb.description(shape(isPacked ? "2, 10, 12, 3" : "2, 3, 10, 12", "")).bytes());
      assertEquals("0 1 2|10 11 12", frames("a.tif", "depths=90 150 200"));
      assertEquals(isPacked ? 1 : 0, warnings.heard.size());
    }
  }

  @Test
  public void pagesThatAreNoImagesAreRefused() throws IOException {
    save("a.tif", tiff(0, 1).description(shape("2, 10, 12", "YXC")).bytes());
    assertRefused(() -> frames("a.tif"), "YXC", "Y and X last");
  }

  @Test
  public void reversedBitsAreTurnedBack() throws IOException {
    save("a.tif", tiff(0x80, 0x40).tag(266, page -> new int[] {2}).bytes());
    assertEquals("1 2", frames("a.tif"));
  }

  @Test
  public void anOverviewIsLeftOutAndEachSideHasItsUnit() throws IOException {
    String xml =
        "<OME><Image><Pixels SizeX='3'><TiffData IFD='0'/></Pixels></Image><Image><Pixels SizeX='12'"
            + " SizeZ='2' PhysicalSizeX='100' PhysicalSizeXUnit='nm' PhysicalSizeY='0.1'>"
            + "<TiffData IFD='1' PlaneCount='2'/></Pixels></Image></OME>";
    save(
        "a.tif",
        tiff(9, 0, 1).description(xml).tag(256, page -> new int[] {page == 0 ? 3 : WIDTH}).bytes());
    assertEquals("0 1", frames("a.tif"));
    warnings.assertOne("left out");
    try (ImageSource image = ImageSource.open(path("a.tif"))) {
      assertEquals(100, image.pixelSize().getAsDouble(), 0);
    }
  }

  @Test
  public void channelChoosesOneInAFileAndInAnOpenImage() throws IOException {
    String hyperstack = "ImageJ=1.54p\nimages=6\nchannels=3\nslices=2\n";
    save("a.tif", tiff(0, 10, 20, 1, 11, 21).description(hyperstack).bytes());
    assertEquals("10 11", frames("a.tif", "channel=2"));
    ImagePlus image = new Opener().openImage(path("a.tif").toString());
    assertEquals("20 21", Acquisitions.frames(ImageSource.of(image), warnings, "channel=3"));
    assertTrue(warnings.heard.isEmpty());
    assertArrayEquals(
        new int[] {3, 6},
        ImageSource.of(image).stackPositions(Acquisitions.setup("channel=3").settings()).apply(0));
    assertRefused(() -> frames("a.tif", "channel=4"), "channel is 4", "3 channels");
    assertRefused(() -> frames("a.tif", "channel=1", "angleAxis=channels"), "are the angles");
  }

  private static byte[] series(int planes, String axes, int... codes) throws IOException {
    return tiff(codes)
        .tag(270, page -> page % planes == 0 ? shape(planes + ", 10, 12", axes) : null)
        .bytes();
  }

  private static String shape(String lengths, String axes) {
    return "{\"shape\": ["
        + lengths
        + "]"
        + (axes.isEmpty() ? "" : ", \"axes\": \"" + axes + "\"")
        + "}";
  }

  private String frames(String name, String... keys) {
    warnings.heard.clear();
    return Acquisitions.frames(ImageSource.open(path(name)), warnings, keys);
  }

  private void save(String name, byte[] bytes) throws IOException {
    Files.write(path(name), bytes);
  }

  private Path path(String name) {
    return folder.getRoot().toPath().resolve(name);
  }
}
