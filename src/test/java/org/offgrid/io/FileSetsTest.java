package org.offgrid.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;
import static org.offgrid.Refusals.assertRefused;
import static org.offgrid.io.Acquisitions.HEIGHT;
import static org.offgrid.io.Acquisitions.MICRO_MANAGER;
import static org.offgrid.io.Acquisitions.WIDTH;
import static org.offgrid.io.Acquisitions.crashed;
import static org.offgrid.io.Acquisitions.mmStack;
import static org.offgrid.io.Acquisitions.ndTiff;
import static org.offgrid.io.Acquisitions.tiff;

import ij.ImagePlus;
import ij.io.Opener;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;
import org.offgrid.Refusals.Warnings;

/** Movies in several files, with several positions, or that ended early. */
public class FileSetsTest {
  private static final String PLAN = "{\"Slices\":2,\"Frames\":3,\"z-step_um\":-0.02}";
  private static final String WHOLE = "0 1|10 11|20 21";

  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  private final Warnings warnings = new Warnings();

  @Test
  public void anyFileOfAnNdTiffSetOpensAllOfIt() throws IOException {
    saveNdTiffSet();
    ndTiff(path("other_NDTiffStack_1.tif"), 30, 31);
    for (String name : new String[] {"a_NDTiffStack.tif", "a_NDTiffStack_2.tif"}) {
      assertEquals(WHOLE, frames(name));
      assertTrue(warnings.heard.isEmpty());
      assertEquals(3, MovieFiles.of(path(name)).size());
    }
    Files.delete(path("a_NDTiffStack.tif"));
    assertEquals("20 21", frames("a_NDTiffStack_2.tif"));
    assertTrue(warnings.heard.get(0).contains("lacks a_NDTiffStack.tif"));
  }

  @Test
  public void aLostPlaneCostsItsSweepAndShiftsNoAngle() throws IOException {
    ndTiff(path("a.tif"), 1, 10, 11, 21, 20, 40, 41);
    assertEquals("10 11|20 21|40 41", frames("a.tif"));
    warnings.assertOne("3 of its 5 sweeps");
  }

  @Test
  public void theIndexPlacesPlanesThatDoNotNameTheirAxes() throws IOException {
    int[] codes = {0, 10, 20, 1, 11, 21};
    String name = "NDTiffStack.tif";
    save(name, tiff(codes).tag(MICRO_MANAGER, page -> "{\"exposure\":1}").bytes());
    ByteBuffer index = Acquisitions.littleEndian(new byte[1000]);
    for (int page = 0; page < codes.length; page++) {
      for (String text : new String[] {Acquisitions.axes(codes[page]), name}) {
        index.putInt(text.length()).put(text.getBytes(UTF_8));
      }
      index.putInt(8 + page * 2 * WIDTH * HEIGHT).put(new byte[28]);
    }
    save("NDTiff.index", index.array());
    assertEquals(WHOLE, frames(name));
  }

  @Test
  public void positionsInOneFileAreMoviesOfTheirOwn() throws IOException {
    ndTiff(path("a.tif"), 0, 1, 100, 101, 10, 11, 110, 111);
    save("a_MMStack.ome.tif", mmStack("{}", 0, 1, 10, 11));
    save("a_MMStack_1.ome.tif", mmStack("{}", 100, 101, 110, 111));
    save(
        "b.tif",
        tiff(0, 1, 10, 11, 100, 101, 110, 111)
            .description(
                "<OME>"
                    + image(2, "<TiffData IFD='0' PlaneCount='4'/>")
                    + image(2, "<TiffData IFD='4' PlaneCount='4'/>")
                    + "</OME>")
            .bytes());
    for (String name : new String[] {"a.tif", "a_MMStack_1.ome.tif", "b.tif"}) {
      assertEquals("0 1|10 11", frames(name, "angleAxis=slices"));
      warnings.assertOne("position");
      assertEquals("100 101|110 111", frames(name, "position=2"));
      assertEquals(2, MovieFiles.positions(path(name), Acquisitions.setup().settings()));
      assertRefused(() -> frames(name, "position=3"), "position is 3");
    }
  }

  @Test
  public void aPositionsLabelIsNotTheNumberOfAFile() throws IOException {
    save("a_MMStack_Pos.ome.tif", mmStack(PLAN, 0, 1, 10, 11, 20, 21));
    save("a_MMStack_Pos_1.ome.tif", mmStack(PLAN, 100, 101, 110));
    save("a_MMStack_Pos_1_1.ome.tif", mmStack(PLAN, 111, 120, 121));
    assertEquals(WHOLE, frames("a_MMStack_Pos.ome.tif"));
    assertEquals("100 101|110 111|120 121", frames("a_MMStack_Pos_1_1.ome.tif"));
    assertTrue(warnings.heard.isEmpty());
    try (ImageSource image = ImageSource.open(path("a_MMStack_Pos.ome.tif"))) {
      assertEquals(-20, image.zStep().getAsDouble(), 0);
    }
  }

  @Test
  public void anOmeSetIsFoundByItsNamesOrItsUuids() throws IOException {
    String images = image(3, block("m.tif", 0, 0, 3) + block("m_1.tif", 1, 1, 3));
    save("m.tif", tiff(0, 1, 10).description("<OME UUID='id-m.tif'>" + images + "</OME>").bytes());
    String pointer = "<OME UUID='id-m_1.tif'><BinaryOnly MetadataFile='m.tif'/></OME>";
    save("m_1.tif", tiff(11, 20, 21).description(pointer).bytes());
    assertEquals(WHOLE, frames("m.tif"));
    assertEquals(WHOLE, frames("m_1.tif"));
    Files.move(path("m_1.tif"), path("end.tif"));
    assertEquals(WHOLE, frames("m.tif"));
    assertTrue(warnings.heard.isEmpty());
    Files.delete(path("end.tif"));
    save("m_1.tif", tiff(5, 5, 5).description("<OME UUID='of another set'/>").bytes());
    assertEquals("0 1", frames("m.tif"));
    assertTrue(warnings.heard.get(0).contains("lacks m_1.tif"));
  }

  @Test
  public void aStoppedAcquisitionGivesItsWholeSweeps() throws IOException {
    save("blank.tif", mmStack(PLAN, 0, 1, 10, 11, 20, -1));
    String skipped = "<TiffData IFD='0' PlaneCount='5'/><TiffData IFD='4' FirstZ='1' FirstT='2'/>";
    save(
        "skipped.tif",
        tiff(0, 1, 10, 11, 20).description("<OME>" + image(9, skipped) + "</OME>").bytes());
    ndTiff(path("nd.tif"), 0, 1, 10, 11, 20);
    for (String name : new String[] {"blank.tif", "skipped.tif", "nd.tif"}) {
      assertEquals(name, "0 1|10 11", frames(name));
      warnings.assertOne("stopped early");
    }
  }

  @Test
  public void soDoesOneThatCrashed() throws IOException {
    for (int zeros : new int[] {0, 500}) {
      save("mm.tif", crashed(mmStack(PLAN, 0, 1, 10, 11, 20, 21), zeros));
      save("nd.tif", crashed(ndTiff(0, 1, 10, 11, 20, 21).bytes(), zeros));
      for (String name : new String[] {"mm.tif", "nd.tif"}) {
        assertEquals(WHOLE, frames(name));
        warnings.assertOne("never closed");
      }
    }
    saveNdTiffSet();
    save("a_NDTiffStack_3.tif", Arrays.copyOf(new byte[] {'I', 'I', 42, 0, 8}, 100));
    assertEquals(WHOLE, frames("a_NDTiffStack.tif"));
    warnings.assertOne("never closed");
  }

  @Test
  public void aCutFileOfASetIsAnErrorThatNamesIt() throws IOException {
    saveNdTiffSet();
    save("a_NDTiffStack_2.tif", Arrays.copyOf(ndTiff(21).bytes(), 100));
    assertRefused(() -> frames("a_NDTiffStack.tif"), "a_NDTiffStack_2.tif", "truncated");
  }

  @Test
  public void aPlainStackMustDivideUnlessLastFrameKeepsToWholeSweeps() throws IOException {
    save("a.tif", tiff(0, 1, 10, 11, 20).bytes());
    assertRefused(() -> frames("a.tif"), "divide", "lastFrame=2");
    assertRefused(() -> frames("a.tif", "lastFrame=3"), "divide");
    assertEquals("0 1|10 11", frames("a.tif", "lastFrame=2"));
  }

  @Test
  public void anOpenFileOfASetStandsForTheMovieUnlessItWasEdited() throws IOException {
    saveNdTiffSet();
    ImagePlus image = new Opener().openImage(path("a_NDTiffStack.tif").toString());
    assertEquals(WHOLE, Acquisitions.frames(ImageSource.of(image), warnings));
    warnings.assertOne("read from the disk");
    try (ImageSource source = ImageSource.of(image)) {
      assertArrayEquals(
          new int[] {3}, source.stackPositions(Acquisitions.setup().settings()).apply(1));
      assertRefused(
          () -> source.stackPositions(Acquisitions.setup().settings()).apply(3), "no frame");
    }
    image.changes = true;
    assertEquals("0 1", Acquisitions.frames(ImageSource.of(image), warnings));
    assertTrue(warnings.heard.toString().contains("edited"));
  }

  private void saveNdTiffSet() throws IOException {
    ndTiff(path("a_NDTiffStack.tif"), 0, 1, 10);
    ndTiff(path("a_NDTiffStack_1.tif"), 11, 20);
    ndTiff(path("a_NDTiffStack_2.tif"), 21);
  }

  private static String image(int frames, String blocks) {
    return "<Image><Pixels DimensionOrder='XYZCT' SizeZ='2' SizeT='"
        + frames
        + "'>"
        + blocks
        + "</Pixels></Image>";
  }

  private static String block(String file, int slice, int frame, int planes) {
    return String.format(
        "<TiffData FirstZ='%s' FirstT='%s' IFD='0' PlaneCount='%s'><UUID FileName='%s'>id-%s</UUID></TiffData>",
        slice, frame, planes, file, file);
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
