package org.offgrid.job;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.calibrate.Calibration;
import org.offgrid.io.PsfFile;
import org.offgrid.io.TiffWriter;
import org.offgrid.localize.Setup;
import org.offgrid.localize.SetupFile;
import org.offgrid.psf.PsfSamples;
import org.offgrid.register.Registration;
import org.offgrid.setup.Keys;
import org.offgrid.setup.PsfChoice;
import org.offgrid.table.CsvWriter;
import org.offgrid.text.Drafts;
import org.offgrid.text.FileErrors;
import org.offgrid.text.Numbers;

/**
 * A calibration on disk: {@code NAME.setup}, with {@code NAME.maps.tif} or {@code NAME.psf.tif}.
 */
public final class CalibrationFiles implements AutoCloseable {
  public static final String MAPS_ENDING = ".maps.tif";

  /** Pixel sizes that differ by less than this share are one, rounded in two ways. */
  private static final double SAME_PIXELS = 0.01;

  private final Path path;
  private final Drafts drafts = new Drafts();

  /** Of the setup file that was given, unless it is a run's. */
  private final Map<String, String> givenValues;

  /** Fails before any work is spent if the file cannot be written, or holds something else. */
  public CalibrationFiles(Path output, Optional<Path> given) {
    givenValues =
        given
            .filter(file -> !isRunRecord(file))
            .map(SetupFile::readValues)
            .orElse(Collections.emptyMap());
    boolean isOther = output.toString().matches("(?is).*\\.(tiff?|png|csv)");
    if (isOther || Files.isRegularFile(output) && !isSetup(output)) {
      throw FileErrors.cannotWrite(
          output,
          "output is the setup file, and plot the picture. Give output a name that ends in .setup");
    }
    path = output;
    drafts.add("Setup", output);
  }

  /** The file of the same name with another ending in place of {@code .setup}. */
  public static Path beside(Path setup, String ending) {
    return Paths.get(setup.toString().replaceFirst("(?i)\\.setup$", "") + ending);
  }

  /**
   * A setup that was read from a file and then given keys. If that file is a run's, this leaves out
   * what the run found in its own movie: that its dye bleached, or that a Gaussian served.
   */
  public static Setup microscope(Setup given, Path file) {
    if (!isRunRecord(file)) {
      return given;
    }
    Setup.Builder setup = given.toBuilder();
    String recorded = SetupFile.readValues(file).getOrDefault(Keys.BLEACHING.name, "");
    if (given.settings().find(Keys.BLEACHING).equals(Optional.of(Numbers.tryParse(recorded)))) {
      setup.set(Keys.BLEACHING, null);
    }
    return (given.psfFile().isPresent() ? setup : setup.set(Keys.PSF, PsfChoice.AUTO)).build();
  }

  /** Writes the setup, with the findings as its comments, and the files that it names. */
  public void write(Calibration calibration, Progress progress) {
    Setup.Builder setup = calibration.setup().toBuilder();
    // What holds for the measured stack alone must not reach the movies that the setup is used for.
    setup.set(Keys.FIRST_FRAME, null).set(Keys.LAST_FRAME, null).set(Keys.POSITION, null);
    Stream.of(Keys.BLEACHING, Keys.CHANNEL)
        .forEach(key -> SetupFile.apply(setup, key.name, givenValues.getOrDefault(key.name, "")));
    if (calibration.maps().isPresent()) {
      Path maps = beside(path, MAPS_ENDING);
      setup.cameraMaps(maps);
      TiffWriter.write(
          calibration.maps().get(), OptionalDouble.empty(), drafts.add("Maps", maps), progress);
    }
    if (calibration.registration().isPresent()) {
      Path pairs = beside(path, Registration.ENDING);
      setup.set(Keys.REGISTRATION, pairs);
      CsvWriter.write(
          calibration.registration().get().table(), drafts.add("Registration", pairs), progress);
    }
    if (calibration.psf().isPresent()) {
      Path psf = beside(path, PsfFile.ENDING);
      setup.set(Keys.PSF, PsfChoice.of(psf));
      PsfFile.write(calibration.psf().get(), drafts.add("PSF", psf));
    } else {
      setup.set(Keys.PSF, inheritedPsf(calibration.setup(), progress));
    }
    drafts.get(path).writeText(SetupFile.text(path, setup.build(), calibration.findings()));
    drafts.commit();
  }

  /** Of the PSF files that a given setup may name, only one from beads is the microscope's. */
  private static PsfChoice inheritedPsf(Setup given, Progress progress) {
    PsfChoice choice = given.settings().get(Keys.PSF);
    if (!choice.file().isPresent()) {
      return choice;
    }
    String dropped = "The new setup has psf = auto in place of " + choice;
    PsfSamples psf;
    try {
      psf = PsfFile.read(choice.file().get());
    } catch (InputException e) {
      progress.warn(dropped + ". " + e.getMessage());
      return PsfChoice.AUTO;
    }
    if (psf.axis != PsfSamples.Axis.HEIGHT) {
      progress.inform(dropped + ", which was learned from one movie.");
      return PsfChoice.AUTO;
    }
    if (Math.abs(given.pixelSize().orElse(psf.pixelSize) / psf.pixelSize - 1) > SAME_PIXELS) {
      progress.warn(dropped + ", which has another pixel size. Measure it again with mode=psf.");
      return PsfChoice.AUTO;
    }
    return choice;
  }

  @Override
  public void close() {
    drafts.close();
  }

  private static boolean isRunRecord(Path file) {
    return file.toString().matches("(?is).*\\.csv\\.setup");
  }

  private static boolean isSetup(Path file) {
    try {
      SetupFile.readValues(file);
      return true;
    } catch (InputException e) {
      return file.toString().matches("(?is).*\\.setup");
    }
  }

  /** A dialog may have remembered the file from another microscope. */
  public static void tellInherited(Path file, Progress progress) {
    Map<String, String> values = SetupFile.readValues(file);
    values.entrySet().removeAll(SetupFile.values(Setup.builder().build()).entrySet());
    if (!values.isEmpty()) {
      progress.inform(
          "Unless given or measured here, these come from "
              + file
              + ": "
              + String.join(", ", values.keySet())
              + ". For another microscope, leave setup blank.");
    }
  }
}
