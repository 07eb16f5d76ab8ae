package org.offgrid.track;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import ij.IJ;
import ij.ImagePlus;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPath;
import javax.xml.xpath.XPathFactory;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;
import org.offgrid.Progress;
import org.offgrid.cli.Main;
import org.offgrid.evaluate.Score;
import org.offgrid.math.Matrices;
import org.offgrid.table.Spots;
import org.offgrid.table.Table;
import org.offgrid.table.TableFile;
import org.offgrid.text.AtomicFile;
import org.w3c.dom.Document;

/** From a simulated movie to its table of tracks, as a user gets there. */
public class TrackingTest {
  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  private Path file(String name) {
    return folder.getRoot().toPath().resolve(name);
  }

  private void run(String line) {
    String[] words = line.replace("@", folder.getRoot() + File.separator).split(" (?=\\w+=)");
    assertEquals(line, 0, Main.run(words));
  }

  private Spots spots(String name) {
    return Spots.of(TableFile.read(file(name), Progress.SILENT));
  }

  private String text(String name) throws IOException {
    return new String(Files.readAllBytes(file(name)), StandardCharsets.UTF_8);
  }

  private double sum(Table table, String one, String other) {
    return Matrices.dot(table.column(one).toArray(), table.column(other).toArray());
  }

  @Test
  public void diffusionAndDwellTimesComeBack() {
    for (double step : new double[] {20, 60}) {
      run(
          "simulate output=@a.tif preset=flat width=128 frames=200 spots=20 blinkLength=10 flicker=0.1 photons=600 motion="
              + step);
      run("localize input=@a.tif setup=@a.setup emitters=moving frameTime=0.05 output=@a.csv");
      run("postprocess input=@a.csv output=@b.csv tracks=@all.csv");
      run("postprocess input=@a.csv output=@b.csv tracks=@long.csv trackCondition=detections > 3");
      Score score = Score.of(spots("a.truth.csv"), spots("a.csv"));
      assertTrue(score.toString(), score.links() > 0.95);
      Table all = spots("all.csv").table();
      double ended = all.size() - StatUtils.sum(all.column("cut_off").toArray()) / 2;
      assertEquals(0.5, StatUtils.sum(all.column("duration [s]").toArray()) / ended, 0.05);
      Table longer = spots("long.csv").table();
      double rows = StatUtils.sum(longer.column("detections").toArray());
      assertEquals(rows, spots("b.csv").size(), 0);
      assertEquals(
          1, sum(longer, "diffusion", "detections") / rows / (step * step / 2 / 0.05 / 1e6), 0.1);
    }
  }

  @Test
  public void aVesicleSinksWithinItsUncertainties() {
    run(
        "simulate output=@a.tif sample=vesicles width=64 frames=19 spots=5 spacing=1200 zMin=200 zMax=200 descent=10 motion=5 seed=2");
    run("localize input=@a.tif setup=@a.setup emitters=moving output=@a.csv");
    run("postprocess input=@a.csv output=@b.csv tracks=@t.csv frameTime=0.1");
    Spots rows = spots("a.csv");
    double chiSquare =
        IntStream.range(0, rows.size())
            .mapToDouble(
                row ->
                    Math.pow(
                        (rows.z(row) - 210 + 10 * rows.frame(row)) / rows.uncertainty(2).get(row),
                        2))
            .average()
            .orElse(0);
    assertEquals(1, chiSquare, 0.35);
    Table tracks = spots("t.csv").table();
    assertEquals(5, tracks.size());
    assertEquals(200, StatUtils.mean(tracks.column("z_first").toArray()), 15);
    assertEquals(20, StatUtils.mean(tracks.column("z_lowest").toArray()), 6);
    assertEquals(-100, StatUtils.mean(tracks.column("speed_z [nm/s]").toArray()), 5);
  }

  @Test
  public void tracksCrossTilesBlocksAndPartsWhateverTheThreads() throws IOException {
    for (String emitters : Arrays.asList("still", "moving")) {
      run(
          "simulate output=@a.tif preset=flat width=2800 height=24 frames=70 spots=40 blinkLength=30 motion="
              + (emitters.equals("still") ? 0 : 25));
      String keys = " input=@a.tif setup=@a.setup emitters=" + emitters;
      run("localize output=@a.csv threads=1" + keys);
      run("batch output=@" + emitters + " parts=3 threads=3" + keys);
      assertEquals(text("a.csv"), text(emitters + "/a.csv"));
      Score score = Score.of(spots("a.truth.csv"), spots("a.csv"));
      assertTrue("links = " + score.links(), score.links() > 0.995);
    }
  }

  @Test
  public void aBurstCountsOnceInMerging() {
    run("simulate output=@a.tif preset=flat width=48 frames=20 spots=5 blinkLength=4 spacing=800");
    run("localize input=@a.tif setup=@a.setup emitters=still output=@a.csv");
    run("postprocess input=@a.csv output=@b.csv merge=true");
    Spots rows = spots("a.csv");
    Spots merged = spots("b.csv");
    assertEquals(Tracks.of(rows, Progress.SILENT).count(), merged.size());
    for (int row = 0; row < merged.size(); row++) {
      int first = (int) merged.table().column("id").get(row) - 1;
      assertEquals(rows.uncertainty(0).get(first), merged.uncertainty(0).get(row), 1e-3);
    }
  }

  @Test
  public void anyTableIsLinkedAndOpensInTrackMate() throws Exception {
    AtomicFile.writeText(
        file("a.csv"),
        "frame,x [nm],y [nm]\n"
            + IntStream.range(0, 24)
                .mapToObj(i -> (1 + i / 2) + "," + (550 + 40 * (i / 2) + i % 2 * 3000) + ",1050\n")
                .collect(Collectors.joining())
            + "5,2000,4000\n");
    run("postprocess input=@a.csv output=@a.xml cameraPixel=100 frameTime=2");
    Document xml =
        DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(file("a.xml").toFile());
    XPath path = XPathFactory.newInstance().newXPath();
    assertEquals(
        "25 2 22 2",
        path.evaluate(
            "concat(count(//Spot), ' ', count(//Track), ' ', count(//Edge), ' ', count(//TrackID))",
            xml));
    assertEquals(
        "1 2 0.54 1",
        path.evaluate(
            "concat(//Spot[@ID=2]/@FRAME, ' ', //Spot[@ID=2]/@POSITION_T, ' ', //Spot[@ID=2]/@POSITION_X, ' ', //Spot[@ID=2]/@POSITION_Y)",
            xml));
    assertEquals("2", path.evaluate("//Edge[@SPOT_SOURCE_ID=0]/@SPOT_TARGET_ID", xml));
  }

  @Test
  public void theFrameTimeComesFromTheImage() {
    run("simulate output=@a.tif width=32 frames=3 spots=2");
    ImagePlus image = IJ.openImage(file("a.tif").toString());
    image.getCalibration().frameInterval = 40;
    image.getCalibration().setTimeUnit("ms");
    IJ.saveAsTiff(image, file("sweeps.tif").toString());
    image.setDimensions(1, 1, 12);
    IJ.saveAsTiff(image, file("planes.tif").toString());
    for (String name : Arrays.asList("sweeps", "planes")) {
      run("localize input=@" + name + ".tif setup=@a.setup output=@a.csv");
      assertEquals(
          name.equals("sweeps") ? 0.08 : 0.32,
          StatUtils.max(spots("a.csv").table().column("time [s]").toArray()),
          1e-9);
    }
  }
}
