package org.offgrid.store;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.OptionalDouble;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.analysis.calibrate.Calibration;
import org.offgrid.io.TiffWriter;
import org.offgrid.localize.Setup;
import org.offgrid.localize.SetupFile;
import org.offgrid.table.AtomicFile;
import org.offgrid.table.FileErrors;

/** A calibration on disk: {@code NAME.setup}, and for a camera {@code NAME.maps.tif}. */
public final class CalibrationFiles implements AutoCloseable {
  static final String MAPS_ENDING = ".maps.tif";

  private final Path path;
  private final AtomicFile file;

  /** Fails before any work is spent if the file cannot be written, or holds something else. */
  public CalibrationFiles(Path output) {
    boolean isOther = output.toString().matches("(?is).*\\.(tiff?|png|csv)");
    if (isOther || Files.isRegularFile(output) && !isSetup(output)) {
      throw FileErrors.cannotWrite(
          output,
          "output is the setup file, and plot the picture. Give output a name that ends in .setup");
    }
    path = output;
    file = AtomicFile.create(output);
  }

  /** The file of the same name with another ending in place of {@code .setup}. */
  public static Path beside(Path setup, String ending) {
    return Paths.get(setup.toString().replaceFirst("(?i)\\.setup$", "") + ending);
  }

  /** Writes the setup, with the findings as its comments. */
  public void write(Calibration calibration, Progress progress) {
    Setup.Builder setup = calibration.setup().toBuilder();
    // The frames that were measured must not limit the movies that the setup is used for.
    SetupFile.apply(setup, "firstFrame", "");
    SetupFile.apply(setup, "lastFrame", "");
    Path maps = beside(path, MAPS_ENDING);
    calibration.maps().ifPresent(planes -> setup.cameraMaps(maps));
    file.writeText(SetupFile.text(path, setup.build(), calibration.findings()));
    if (calibration.maps().isPresent()) {
      try (AtomicFile mapsFile = AtomicFile.create(maps)) {
        TiffWriter.write(calibration.maps().get(), OptionalDouble.empty(), mapsFile, progress);
        mapsFile.commit();
      }
    }
    file.commit();
  }

  @Override
  public void close() {
    file.close();
  }

  private static boolean isSetup(Path file) {
    try {
      SetupFile.readValues(file);
      return true;
    } catch (InputException e) {
      return file.toString().matches("(?is).*\\.setup");
    }
  }
}
