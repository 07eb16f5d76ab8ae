package org.offgrid.psf.pupil;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import ij.IJ;
import ij.ImagePlus;
import java.io.File;
import java.io.IOException;
import java.nio.ShortBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import net.imglib2.img.array.ArrayImgs;
import org.junit.Rule;
import org.junit.Test;
import org.junit.rules.TemporaryFolder;
import org.offgrid.Progress;
import org.offgrid.cli.Main;
import org.offgrid.localize.Localizer;
import org.offgrid.localize.SetupFile;
import org.offgrid.math.Quantiles;
import org.offgrid.table.Spots;
import org.offgrid.table.TableFile;

/** On any objective, a pupil gives true heights, whole photons and honest uncertainties. */
public class PupilTest {
  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  private Path file(String name) {
    return folder.getRoot().toPath().resolve(name);
  }

  private void run(String line, Object... values) {
    String call = String.format(Locale.ROOT, line, values);
    assertEquals(
        call,
        0,
        Main.run(call.replace("@", folder.getRoot() + File.separator).split(" (?=\\w+=)")));
  }

  private Spots spots(String name) {
    return Spots.of(TableFile.read(file(name), Progress.SILENT));
  }

  /** Compares each true spot with the row nearest to it. Returns the shift in z that all share. */
  private double assertHonest(String what, double limit) {
    Spots truth = spots("a.truth.csv");
    Spots found = spots("a.csv");
    List<int[]> pairs = new ArrayList<>();
    for (int row = 0; row < found.size(); row++) {
      for (int spot = 0; spot < truth.size(); spot++) {
        if (truth.frame(spot) == found.frame(row)
            && Math.hypot(truth.x(spot) - found.x(row), truth.y(spot) - found.y(row)) < 150) {
          pairs.add(new int[] {spot, row});
        }
      }
    }
    assertEquals(what, 1, (double) pairs.size() / truth.size(), 0.03);
    assertEquals(what, 1, (double) pairs.size() / found.size(), 0.03);
    double shift = Quantiles.of(pairs, pair -> found.z(pair[1]) - truth.z(pair[0])).median();
    double inZ =
        Quantiles.of(
                pairs,
                pair ->
                    Math.abs(found.z(pair[1]) - truth.z(pair[0]) - shift)
                        / found.uncertainty(2).get(pair[1]))
            .quantile(0.683);
    double inX =
        Quantiles.of(
                pairs,
                pair ->
                    Math.abs(found.x(pair[1]) - truth.x(pair[0]))
                        / found.uncertainty(0).get(pair[1]))
            .quantile(0.683);
    assertEquals(what + ": z", 1, inZ, limit - 1);
    assertEquals(what + ": x", 1, inX, limit - 1);
    assertEquals(
        what + ": photons",
        1,
        Quantiles.of(
                pairs,
                pair ->
                    found.table().column("intensity").get(pair[1])
                        / truth.table().column("intensity").get(pair[0]))
            .median(),
        0.08);
    return shift;
  }

  @Test
  public void fromBeadsOnRandomObjectivesAtRandomDepths() throws IOException {
    Random random = new Random(1);
    for (int pixel : new int[] {65, 110, 160}) {
      String lens =
          String.format(
              Locale.ROOT,
              "aperture=%.2f emission=%d",
              1.3 + 0.19 * random.nextDouble(),
              560 + random.nextInt(140));
      int focus = 400 + random.nextInt(900);
      run(
          "simulate output=@a.tif preset=flat pixelSize=%d width=%d frames=40 spots=8 spacing=1500 photons=6000 zStep=50 zMin=-300 zMax=300 focus=%d sampleIndex=%.3f astigmatism=%d coma=%d spherical=%d %s",
          pixel,
          10_000 / pixel,
          focus,
          1.333 + 0.06 * random.nextDouble(),
          (random.nextBoolean() ? 1 : -1) * (50 + random.nextInt(20)),
          random.nextInt(30) - 15,
          random.nextInt(20) - 10,
          lens);
      run(
          "calibrate input=@a.beads.tif setup=@a.setup mode=psf beadSize=100 output=@b.setup "
              + lens);
      run("localize input=@a.tif setup=@b.setup output=@a.csv");
      String what = lens + " focus=" + focus + " pixelSize=" + pixel;
      assertEquals(what, focus, assertHonest(what, 1.35), 0.2 * focus);
    }
    run("localize input=@a.tif setup=@a.csv.setup output=@again.csv");
    assertEquals(Files.readAllLines(file("a.csv")), Files.readAllLines(file("again.csv")));
    run("batch input=@a.tif setup=@b.setup parts=2 output=@parts");
    assertEquals(Files.readAllLines(file("a.csv")), Files.readAllLines(file("parts/a.csv")));
    assertTrue(Files.exists(SetupFile.read(file("parts/a.csv.setup")).psfFile().get()));
  }

  @Test
  public void fromTheMovieAloneWithARoughAstigmatism() {
    run(
        "simulate output=@a.tif preset=flat width=96 frames=40 spots=8 spacing=1500 photons=6000 aperture=1.45 astigmatism=-55 coma=10 zStep=200 zMin=-350 zMax=350");
    run(
        "localize input=@a.tif setup=@a.setup aperture=1.45 emission=670 astigmatism=-80 output=@a.csv");
    assertHonest("no beads", 1.35);
  }

  @Test
  public void withAnglesAndSmallPixels() {
    run(
        "simulate output=@a.tif pixelSize=65 width=160 frames=20 spots=10 spacing=1200 photons=20000 aperture=1.49");
    run("localize input=@a.tif setup=@a.setup aperture=1.49 emission=670 output=@a.csv");
    assertEquals(0, assertHonest("angles", 1.3), 3);
  }

  @Test
  public void beadsAloneDrawAWarningAtDepth() {
    run(
        "simulate output=@a.tif preset=flat width=96 frames=20 spots=8 photons=6000 aperture=1.49 astigmatism=60 focus=1200 zStep=50");
    run("calibrate input=@a.beads.tif setup=@a.setup mode=psf beadSize=100 output=@b.setup");
    ImagePlus image = IJ.openImage(file("a.tif").toString());
    List<String> warnings =
        Localizer.localize(
                ArrayImgs.unsignedShorts(flat(image), 96, 96, 20), SetupFile.read(file("b.setup")))
            .warnings();
    assertTrue(warnings.toString(), warnings.toString().contains("aperture and emission"));
  }

  private static short[] flat(ImagePlus image) {
    ShortBuffer all =
        ShortBuffer.allocate(image.getWidth() * image.getHeight() * image.getStackSize());
    IntStream.rangeClosed(1, image.getStackSize())
        .forEach(slice -> all.put((short[]) image.getStack().getPixels(slice)));
    return all.array();
  }
}
