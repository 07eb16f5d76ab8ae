package org.offgrid.table;

import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;
import static org.offgrid.Refusals.assertRefused;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;
import org.offgrid.Progress;

/** One molecule as each program writes it: in the first frame, at 830 and 770 nm. */
public class DialectTest {
  private static final Units PIXEL = new Units(null, 100.0);
  private static final String PICASSO = ",frame,x,y,photons,lpx,lpy\n0,0,7.8,7.2,2000,0.05,0.05\n";
  private static final String RAPID_STORM =
      "# <localizations insequence=\"true\">"
          + field("Position-0-0", "nanometer")
          + field("Position-0-0-uncertainty", "nanometer")
          + field("Position-1-0", "micrometer")
          + field("ImageNumber-0-0", "frame")
          + field("Amplitude-0-0", "A/D count")
          + "</localizations>\n780 5 0.72 0 1.19e+006\n";

  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  private final List<String> heard = new ArrayList<>();
  private final Progress listener =
      new Progress() {
        @Override
        public void inform(String message) {
          heard.add(message);
        }

        @Override
        public void warn(String message) {
          heard.add("Warning: " + message);
        }
      };

  @Test
  public void picassoCountsPixelsFromACentreAndFramesFromZero() {
    assertMolecule("Picasso", text(PICASSO), PIXEL);
    assertRefused(() -> read(text(PICASSO), Units.DEFAULT), "Picasso", "cameraPixel");
  }

  @Test
  public void picassosPixelIsTheLastInItsYaml() throws IOException {
    write("in.yaml", "Pixelsize: 130\n---\nPixelsize: 100.0\nCamera.Pixelsize: 160\n");
    assertMolecule("Picasso", text(PICASSO), Units.DEFAULT);
    assertEquals(1660, read(text(PICASSO), new Units(null, 200.0)).x(0), 1e-9);
    assertTrue(heard.toString(), heard.get(0).matches("Warning.*own pixel is 100 nm.*"));
  }

  @Test
  public void picassosHdf5KeepsZInNanometres() throws IOException {
    Spots spots = read(resource("picasso.hdf5"), PIXEL);
    assertArrayEquals(new double[] {830, 2310}, spots.axis(0).toArray(), 0);
    assertArrayEquals(new double[] {-120.5, 80}, spots.axis(2).toArray(), 0);
    assertEquals(5, spots.frame(1));
    assertEquals(Math.sqrt(12.5), spots.uncertainty(0).get(0), 1e-4);
  }

  @Test
  public void aCutHdf5FileIsRefused() throws IOException {
    Path path = resource("picasso.hdf5");
    byte[] bytes = Files.readAllBytes(path);
    for (int length : new int[] {8, 100, 1000, bytes.length - 10}) {
      Files.write(path, Arrays.copyOf(bytes, length));
      assertRefused(() -> read(path, PIXEL), "cut short");
    }
  }

  @Test
  public void onisNewerExportNamesItsPrecision() {
    Path path =
        text(
            "x (nm),y (nm),intensity (photons),channelIndex,frameIndex,localization precision (nm)\n830,770,2000,1,0,5\n");
    assertMolecule("ONI", path, Units.DEFAULT);
  }

  @Test
  public void picassosMoleculesHaveAMeanFrame() {
    assertEquals(123, read(text(PICASSO.replace("0,0,7.8", "0,121.7,7.8")), PIXEL).frame(0));
  }

  @Test
  public void smapsLayersAreChannels() {
    assertFalse(
        new Channels(read(text("xnm,ynm,phot,layer\n1,1,9,1\n1,1,9,2\n"), PIXEL).table())
            .areSame(0, 1));
  }

  @Test
  public void rowsOfHdf5ThatWereNeverWrittenAreNoSpots() throws IOException {
    Path path = resource("picasso.hdf5");
    byte[] bytes = Files.readAllBytes(path);
    // The second of its two rows ends the file.
    int rowBytes = Float.BYTES * TableFile.read(path, Progress.SILENT).columns().size();
    Arrays.fill(bytes, bytes.length - rowBytes, bytes.length, (byte) 0);
    assertEquals(1, read(Files.write(path, bytes), PIXEL).size());
    assertTrue(heard.toString(), heard.toString().contains("never wrote"));
  }

  @Test
  public void thunderStormGetsNumbersAloneAndBothNamesOfTheUncertainty() {
    Table plain =
        ThunderStormTable.of(
            read(
                text(
                    "x [nm],y [nm],uncertainty_xy [nm],well,z_above [nm]\n1,2,3,A1,4\n1,2,3,A2,\n"),
                PIXEL),
            listener);
    assertEquals(
        "[x [nm], y [nm], uncertainty_xy [nm], uncertainty [nm]]", plain.headers().toString());
    assertTrue(heard.toString(), heard.get(0).contains("well, z_above"));
  }

  @Test
  public void smapPutsTheFirstCentreAtOnePixel() {
    Path path = text("ID,frame,xnm,ynm,znm,phot,bg,locprecnm \n1,1,880,820,0,2000,9,5\n");
    assertMolecule("SMAP", path, PIXEL);
    assertEquals(880, read(path, Units.DEFAULT).x(0), 0);
    assertTrue(heard.toString(), heard.get(0).matches("Warning.*half a pixel more.*cameraPixel."));
  }

  @Test
  public void onisNanometresCountAndNotItsPixels() {
    Path path =
        text(
            "Channel,Frame,X (pix),Y (pix),X (nm),Y (nm),X precision (pix),X precision (nm),"
                + "Y precision (nm),Photons,Background\n0,0,8,7,830,770,0.01,1,7,2000,3\n");
    assertMolecule("ONI", path, Units.DEFAULT);
    assertEquals(830, read(path, Units.DEFAULT).table().column("x").get(0), 0);
  }

  @Test
  public void nstormsMostCorrectedPositionCounts() {
    String header = "Channel Name\tX\tY\tXc\tYc\tFrame\tZ\tZc\tLateral Localization Accuracy";
    assertMolecule("N-STORM", text(header + "\n647\t1\t2\t830\t770\t1\t0\t0\t5\n"), Units.DEFAULT);
    Path warped = text(header + "\tXwc\tYwc\n405/647\t1\t2\t3\t4\t1\t-9\t-20\t5\t830\t770\n");
    assertMolecule("N-STORM", warped, Units.DEFAULT);
    assertEquals(-20, read(warped, Units.DEFAULT).z(0), 0);
    Path unfilled = text(header + "\tXwc\tYwc\n647\t1\t2\t830\t770\t1\t0\t0\t5\t9\t0\n");
    assertMolecule("N-STORM", unfilled, Units.DEFAULT);
    assertRefused(
        () ->
            read(text(header + "\n1\t1\t2\t3\t7\t1\t0\t0\t5\n1\t1\t2\tno\t7\t1\t0\t0\t5\n"), PIXEL),
        "Xc",
        "row 2");
  }

  @Test
  public void elyrasFooterIsNoRow() {
    String rows =
        "Index\tFirst Frame\tPosition X [nm]\tPosition Y [nm]\tPrecision [nm]\r\n"
            + "1\t1\t830\t770\t5\r\n";
    String footer = "VoxelSizeX : 0.1\r\r\nROI List : \r\r\n";
    assertMolecule("Elyra", text(rows + "\0\r\r\n" + footer), Units.DEFAULT);
    assertMolecule("Elyra", text(rows + footer), Units.DEFAULT);
    assertEquals(5, read(text(rows), PIXEL).table().column("Precision").get(0), 0);
    assertRefused(() -> read(text("x,y\n1,2\n\0\0\0"), PIXEL), "not a text file");
  }

  @Test
  public void rapidStormDeclaresItsColumnsInXml() {
    assertMolecule("rapidSTORM", text(RAPID_STORM), PIXEL);
    assertRefused(
        () -> read(text(RAPID_STORM.replace("</", "<localizations></")), PIXEL), "tracks");
  }

  @Test
  public void pymeIsReadAsTextAndAsHdf5() throws IOException {
    assertMolecule(
        "PYME",
        text("#fitResults_x0, x, y, t, tIndex, error_x\n1e+00, 7.8e+02, 7.2e+02, 0e+00, 0, 5\n"),
        PIXEL);
    Spots spots = read(resource("pyme.h5r"), Units.DEFAULT);
    assertArrayEquals(new double[] {770, 940}, spots.axis(1).toArray(), 0);
    assertEquals(5, spots.frame(1));
    assertEquals(5, spots.uncertainty(0).get(1), 0);
  }

  @Test
  public void ourTablesHaveWhatPicassoImports() {
    List<String> both =
        Arrays.asList(
            "frame",
            "x [nm]",
            "y [nm]",
            "intensity [photon]",
            "offset [photon]",
            "uncertainty_xy [nm]");
    List<String> deep = new RunColumns(true, false, false).headers();
    List<String> flat = new RunColumns(false, false, false).headers();
    assertTrue(deep.containsAll(both) && flat.containsAll(both) && flat.contains("sigma [nm]"));
    assertTrue(deep.containsAll(Arrays.asList("z [nm]", "sigma1 [nm]", "sigma2 [nm]")));
  }

  /** Also after it is written again, when nothing may be converted twice. */
  private void assertMolecule(String program, Path path, Units units) {
    Path again = folder.getRoot().toPath().resolve("again.csv");
    for (Path file : Arrays.asList(path, again)) {
      Spots spots = read(file, units);
      assertArrayEquals(
          new double[] {1, 1, 830, 770, 5},
          new double[] {
            spots.size(), spots.frame(0), spots.x(0), spots.y(0), spots.uncertainty(0).get(0)
          },
          1e-9);
      assertEquals(heard.toString(), file == path ? 1 : 0, heard.size());
      heard.forEach(message -> assertTrue(message, message.contains("a table of " + program)));
      CsvWriter.write(spots.table(), again);
    }
  }

  private Spots read(Path path, Units units) {
    heard.clear();
    return Spots.of(TableFile.read(path, listener), units, listener);
  }

  private Path text(String text) {
    try {
      return write("in.csv", text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Path write(String name, String text) throws IOException {
    return Files.write(
        folder.getRoot().toPath().resolve(name), text.getBytes(StandardCharsets.UTF_8));
  }

  private Path resource(String name) throws IOException {
    Path path = folder.getRoot().toPath().resolve(name);
    try (InputStream stream = getClass().getResourceAsStream("/tables/" + name)) {
      Files.copy(stream, path);
    }
    return path;
  }

  private static String field(String identifier, String unit) {
    return "<field identifier=\"" + identifier + "\" syntax=\"a b\" unit=\"" + unit + "\" />";
  }
}
