package org.offgrid.localize;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertNotEquals;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;
import static org.offgrid.Refusals.assertRefused;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.function.IntSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.view.Views;
import org.apache.commons.math3.util.FastMath;
import org.junit.Test;
import org.offgrid.Progress;
import org.offgrid.io.ImageSource;
import org.offgrid.job.FileRun;
import org.offgrid.movie.Pixels;
import org.offgrid.setup.Key;
import org.offgrid.setup.Keys;
import org.offgrid.table.Localization;

/** The Java call opens the files that a setup names, as the command does. */
public class NamedFilesTest {
  private static final Path STORED = Paths.get("src/test/resources/releases/1.1.0");

  @Test
  public void aMeasuredPsfGivesHeights() {
    List<Localization> rows = assertAsTheCommand("psf/cell.tif", "psf/scope.setup", Keys.PSF);
    assertEquals(8, rows.size());
    DoubleSummaryStatistics z = rows.stream().mapToDouble(Localization::z).summaryStatistics();
    assertTrue(z.toString(), z.getMin() < -50 && z.getMax() > 50);
  }

  @Test
  public void cameraMapsAreUsed() {
    assertEquals(
        12, assertAsTheCommand("stacks/b.tif", "batch/b.csv.setup", Keys.CAMERA_MAPS).size());
  }

  @Test
  public void aFlatFieldIsUsed() {
    assertEquals(
        9, assertAsTheCommand("flat/cell.tif", "flat/cell.setup", Keys.ILLUMINATION).size());
  }

  @Test
  public void aMissingFileIsNamed() {
    for (String key : Arrays.asList("psf", "cameraMaps", "illumination")) {
      Setup setup = SetupFile.apply(Setup.builder().pixelSize(100), key, "absent.tif").build();
      assertRefused(
          () -> Localizer.localize(ArrayImgs.floats(24, 24), setup),
          "Cannot read",
          "absent.tif",
          "does not exist");
    }
  }

  @Test
  public void aSetupThatNamesNoFileNeedsNoImageJ()
      throws IOException, ReflectiveOperationException {
    URL[] path =
        Stream.of(Localizer.class, OneSpot.class, ArrayImgs.class, FastMath.class)
            .map(type -> type.getProtectionDomain().getCodeSource().getLocation())
            .toArray(URL[]::new);
    try (URLClassLoader loader =
        new URLClassLoader(path, ClassLoader.getSystemClassLoader().getParent())) {
      assertThrows(ClassNotFoundException.class, () -> loader.loadClass("ij.ImagePlus"));
      Object call = loader.loadClass(OneSpot.class.getName()).getConstructor().newInstance();
      assertEquals(1, ((IntSupplier) call).getAsInt());
    }
  }

  /** The rows are the command's, and differ from those without the key's file. */
  private static List<Localization> assertAsTheCommand(String stack, String setupFile, Key<?> key) {
    Setup setup = SetupFile.read(STORED.resolve(setupFile));
    List<Localization> expected = new ArrayList<>();
    try (ImageSource source = ImageSource.open(STORED.resolve(stack))) {
      new FileRun(source, setup).execute(Progress.SILENT, (frame, rows) -> expected.addAll(rows));
      RandomAccessibleInterval<FloatType> image = inMemory(source);
      List<Localization> rows = Localizer.localize(image, setup).localizations();
      assertEquals(values(expected), values(rows));
      Setup without = setup.toBuilder().set(key, null).build();
      assertNotEquals(values(rows), values(Localizer.localize(image, without).localizations()));
      return rows;
    }
  }

  private static RandomAccessibleInterval<FloatType> inMemory(ImageSource source) {
    List<RandomAccessibleInterval<FloatType>> planes = new ArrayList<>();
    for (int index = 0; index < source.axes().size(); index++) {
      planes.add(
          ArrayImgs.floats(Pixels.floats(source.plane(index)), source.width(), source.height()));
    }
    return Views.stack(planes);
  }

  private static List<List<Number>> values(List<Localization> rows) {
    return rows.stream()
        .map(
            row ->
                Arrays.<Number>asList(
                    row.frame(), row.x(), row.y(), row.z(), row.photons(), row.uncertaintyXy()))
        .collect(Collectors.toList());
  }

  /** Counts the spots that the call finds in an image of one. */
  public static final class OneSpot implements IntSupplier {
    @Override
    public int getAsInt() {
      Random random = new Random(1);
      float[] pixels = new float[24 * 24];
      for (int i = 0; i < pixels.length; i++) {
        double photons =
            20 + 400 * Math.exp(-(Math.pow(i % 24 - 11, 2) + Math.pow(i / 24 - 12, 2)) / 3.4);
        pixels[i] = (float) (photons + Math.sqrt(photons) * random.nextGaussian());
      }
      Setup setup =
          Setup.builder().pixelSize(100).cameraOffset(0).photonsPerAdu(1).readNoise(0).build();
      return Localizer.localize(ArrayImgs.floats(pixels, 24, 24), setup).localizations().size();
    }
  }
}
