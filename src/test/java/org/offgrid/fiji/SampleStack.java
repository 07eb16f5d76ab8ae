package org.offgrid.fiji;

import static org.junit.Assert.assertEquals;

import ij.ImagePlus;
import ij.ImageStack;
import ij.WindowManager;
import ij.io.FileSaver;
import ij.measure.ResultsTable;
import ij.plugin.filter.Analyzer;
import ij.process.FloatProcessor;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import net.imglib2.type.numeric.RealType;
import net.imglib2.view.Views;
import org.junit.rules.TemporaryFolder;
import org.offgrid.localize.Setup;
import org.offgrid.localize.SetupFile;
import org.offgrid.simulate.Microscopes;
import org.offgrid.simulate.Scene;
import org.offgrid.simulate.Simulation;
import org.offgrid.simulate.TrueEmitter;

/** A small stack with known spots, on disk beside its setup file in an awkwardly named folder. */
public final class SampleStack extends TemporaryFolder {
  public static final int FRAMES = 3;
  public static final List<TrueEmitter> SPOTS =
      Arrays.asList(
          new TrueEmitter(830, 770, 60, 20_000), new TrueEmitter(2390, 2240, 250, 20_000));
  public static final int ROWS = FRAMES * SPOTS.size();
  static final Setup SETUP = Microscopes.tirf().toBuilder().pixelSize(100).build();

  private File folder;

  /** Angles on slices, with no calibration. */
  public static ImagePlus image(int frames) {
    Scene scene = new Scene().size(32, 32).frames(frames).spots(0).place(SPOTS).seed(1);
    Simulation movie = new Simulation(SETUP, scene);
    ImageStack stack = new ImageStack(movie.width(), movie.height());
    for (int index = 0; index < frames * movie.planes(); index++) {
      FloatProcessor plane = new FloatProcessor(movie.width(), movie.height());
      int pixel = 0;
      for (RealType<?> count :
          Views.flatIterable(movie.plane(index / movie.planes(), index % movie.planes()))) {
        plane.setf(pixel++, count.getRealFloat());
      }
      stack.addSlice(plane);
    }
    ImagePlus image = new ImagePlus("cell", stack);
    image.setDimensions(1, movie.planes(), frames);
    image.setOpenAsHyperStack(true);
    return image;
  }

  /** Asserts that the Results table has just the known spots. */
  static void assertResultsAreTheSpots() {
    ResultsTable table = Analyzer.getResultsTable();
    assertEquals(ROWS, table.size());
    for (int row = 0; row < ROWS; row++) {
      TrueEmitter spot = SPOTS.get(table.getValue("x [nm]", row) < 1600 ? 0 : 1);
      assertEquals(row / SPOTS.size() + 1, table.getValue("frame", row), 0);
      assertEquals(spot.x(), table.getValue("x [nm]", row), 10);
      assertEquals(spot.y(), table.getValue("y [nm]", row), 10);
      assertEquals(spot.z(), table.getValue("z [nm]", row), 25);
    }
  }

  public static String read(File file) {
    try {
      return new String(Files.readAllBytes(file.toPath()), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public File file(String name) {
    return new File(folder, name);
  }

  public File stack() {
    return file("cell.tif");
  }

  public File setup() {
    return file("scope.setup");
  }

  /** The setup that the run which wrote a table used. */
  public Setup used(String table) {
    return SetupFile.read(SetupFile.beside(file(table).toPath()));
  }

  @Override
  protected void before() throws Throwable {
    super.before();
    folder = newFolder("day [1] maxdepth=77 b");
    new FileSaver(image(FRAMES)).saveAsTiff(stack().getPath());
    SetupFile.write(setup().toPath(), SETUP);
    Analyzer.setResultsTable(null);
  }

  @Override
  protected void after() {
    for (int id : WindowManager.getIDList() == null ? new int[0] : WindowManager.getIDList()) {
      WindowManager.getImage(id).close();
    }
    WindowManager.setTempCurrentImage(null);
    super.after();
  }
}
