package org.offgrid.fiji;

import ij.ImagePlus;
import java.io.File;
import java.nio.file.Path;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.calibrate.Calibration;
import org.offgrid.calibrate.CameraCalibration;
import org.offgrid.calibrate.CoverslipBeads;
import org.offgrid.calibrate.DepthPrecision;
import org.offgrid.calibrate.FlatField;
import org.offgrid.calibrate.RaisedBeads;
import org.offgrid.calibrate.ViewBeads;
import org.offgrid.camera.Illumination;
import org.offgrid.fiji.command.ImageInput;
import org.offgrid.fiji.command.MenuOrder;
import org.offgrid.fiji.command.MicroscopeCommand;
import org.offgrid.fiji.display.Charts;
import org.offgrid.io.ImageSource;
import org.offgrid.io.PsfFile;
import org.offgrid.job.BeadStacks;
import org.offgrid.job.CalibrationFiles;
import org.offgrid.job.CameraStacks;
import org.offgrid.localize.Setup;
import org.offgrid.localize.SetupFile;
import org.offgrid.movie.Movie;
import org.offgrid.psf.beads.MeasuredPsf;
import org.offgrid.register.Registration;
import org.offgrid.setup.Keys;
import org.offgrid.setup.Settings;
import org.offgrid.setup.ViewLayout;
import org.offgrid.setup.ViewSetups;
import org.offgrid.table.CsvReader;
import org.offgrid.text.AtomicFile;
import org.offgrid.text.FileErrors;
import org.offgrid.text.Numbers;
import org.scijava.command.Command;
import org.scijava.plugin.Menu;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Measures the microscope or its camera, and writes a setup file for Localize. */
@Plugin(
    type = Command.class,
    menu = {
      @Menu(label = "Plugins"),
      @Menu(label = "OffGrid"),
      @Menu(label = "OffGrid Calibrate...", weight = MenuOrder.CALIBRATE)
    },
    description = "Measures the PSF, the depths or the camera, and writes a setup file.",
    headless = true)
public final class CalibrateCommand extends MicroscopeCommand {
  /** What is measured. */
  public enum Mode {
    AUTO,
    BEADS,
    DEPTHS,
    CAMERA,
    PRECISION,
    PSF,
    VIEWS
  }

  /** The active image, unless a script gives another. */
  @Parameter(required = false, persist = false)
  private ImagePlus image;

  @Parameter(
      label = "Measure",
      description =
          "auto is psf if a z step or bead size is given, depths if heights or a sphere are given, camera if dark or lit frames are, else beads on the coverslip. precision needs no image. views registers the colours.",
      persist = false)
  private Mode mode = Mode.AUTO;

  @Parameter(
      label = "Stack",
      description =
          "An image file. In Fiji, also an open image's title. Default: the active image.",
      required = false,
      persist = false)
  private Object input;

  @Parameter(
      label = "Save setup as",
      description = "The setup file to write: the values given, with the measured ones.",
      style = "save",
      required = false,
      persist = false)
  private File output;

  @Parameter(
      label = "Save plot as",
      description = "A PNG file. Default without a display: beside the setup file.",
      style = "save",
      required = false,
      persist = false)
  private File plot;

  @Parameter(
      label = "z step (nm)",
      description =
          "How far the objective moved towards the sample between slices. Negative for the other direction. Default: the image's calibration.",
      style = "group:PSF",
      required = false,
      persist = false)
  private Double zStep;

  @Parameter(
      label = "Bead diameter (nm)",
      description = "The beads' own blur is taken out of the PSF. Default: 0.",
      style = "group:PSF",
      min = "0",
      max = "500",
      required = false,
      persist = false)
  private Double beadSize;

  @Parameter(required = false)
  private String aperture;

  @Parameter(required = false)
  private String emission;

  @Parameter(
      label = "Table of heights",
      description = "A CSV file with each bead's z, and its x and y, its frame, or both.",
      style = "group:Beads",
      required = false,
      persist = false)
  private File heights;

  @Parameter(
      label = "Sphere radius (nm)",
      description = "Of the sphere or lens that rests on the coverslip and carries the beads.",
      style = "group:Beads",
      min = "500",
      required = false,
      persist = false)
  private Double sphereRadius;

  @Parameter(
      label = "Planes in a frame",
      description = "For depths, if no angles are given.",
      style = "group:Beads",
      min = "2",
      max = "256",
      required = false,
      persist = false)
  private Integer planes;

  @Parameter(
      label = "Angle axis",
      description = "The axis of the image along which the angles change.",
      style = "group:Beads",
      choices = {"auto", "channels", "slices", "frames", "interleaved"},
      required = false)
  private String angleAxis;

  @Parameter(
      label = "Channel",
      description = "The one channel of the image to measure, counted from 1.",
      style = "group:Beads",
      required = false,
      persist = false)
  private String channel;

  @Parameter(
      label = "Position",
      description = "The stage position or series to measure, counted from 1.",
      style = "group:Beads",
      required = false,
      persist = false)
  private String position;

  @Parameter(
      label = "First frame",
      description =
          "The first sweep of the angles to measure, counted from 1. For psf, the first slice.",
      style = "group:Beads",
      required = false,
      persist = false)
  private String firstFrame;

  @Parameter(
      label = "Last frame",
      description = "The last sweep of the angles to measure. For psf, the last slice.",
      style = "group:Beads",
      required = false,
      persist = false)
  private String lastFrame;

  @Parameter(
      label = "Dark frames",
      description = "A stack taken with no light.",
      style = "group:Camera",
      required = false,
      persist = false)
  private File dark;

  @Parameter(
      label = "Lit frames",
      description =
          "A folder of evenly lit stacks at several levels of light, or one stack of them all.",
      style = "directory,group:Camera",
      required = false,
      persist = false)
  private File lit;

  @Parameter(
      label = "Photons of a spot",
      description = "In one frame, over all planes.",
      style = "group:Precision",
      min = "1",
      max = "1000000000")
  private double photons = 4000;

  @Parameter(
      label = "Background (photons)",
      description = "In one pixel of one plane, on average.",
      style = "group:Precision",
      min = "0",
      max = "1000000000")
  private double background = 10;

  @Override
  protected void execute(Progress progress) {
    Setup all = setupOver(Setup.builder()).build();
    Setup given = givenSetupFile().map(file -> CalibrationFiles.microscope(all, file)).orElse(all);
    Mode chosen = chosenMode();
    given = chosen == Mode.VIEWS || chosen == Mode.CAMERA ? given : ofOneView(given);
    Path picture = plotPath(chosen);
    try (CalibrationFiles files = output == null ? null : filesAt(output);
        AtomicFile png = picture == null ? null : AtomicFile.create(picture)) {
      givenSetupFile().ifPresent(file -> CalibrationFiles.tellInherited(file, progress));
      Calibration result = measure(chosen, given, progress);
      report(String.join("\n", result.findings()));
      if (files != null) {
        save(result, files, progress);
      }
      if (png != null) {
        Charts.write(result.charts(), png);
        png.commit();
        report("Plot: " + picture);
      }
      if (hasDisplay()) {
        Charts.show(result.charts());
      } else if (png == null) {
        progress.inform("To see the plot, name a file with plot=FILE.png.");
      }
      if (files == null && chosen != Mode.PRECISION) {
        saveIfWanted(result, progress);
      }
    } catch (CancellationException e) {
      progress.warn("Stopped, so no setup file was saved.");
    }
  }

  @Override
  protected void customize() {
    super.customize();

    dialog.sideFiles = this::sideFiles;
  }

  /** What would be written beside the setup file. */
  private List<Path> sideFiles() {
    Mode chosen = chosenMode();
    if (output == null || !EnumSet.of(Mode.PSF, Mode.CAMERA, Mode.VIEWS).contains(chosen)) {
      return Collections.emptyList();
    }
    String ending =
        chosen == Mode.PSF
            ? PsfFile.ENDING
            : chosen == Mode.VIEWS ? Registration.ENDING : CalibrationFiles.MAPS_ENDING;
    return Collections.singletonList(CalibrationFiles.beside(output.toPath(), ending));
  }

  private CalibrationFiles filesAt(File setupFile) {
    if (chosenMode() == Mode.PSF) {
      Path psf = CalibrationFiles.beside(setupFile.toPath(), PsfFile.ENDING);
      ImageInput.of(input, image)
          .file()
          .ifPresent(stack -> FileErrors.requireNotInput(stack, "output", psf));
    }
    return new CalibrationFiles(setupFile.toPath(), givenSetupFile());
  }

  private void save(Calibration result, CalibrationFiles files, Progress progress) {
    files.write(result, progress);
    report("Setup: " + output);
    result.psf().ifPresent(psf -> report("PSF: " + sideFiles().get(0)));
    handToLocalize(output.toPath());
  }

  private void saveIfWanted(Calibration result, Progress progress) {
    if (dialog == null) {
      progress.warn("No setup file was saved. Name one with output=FILE.setup.");
    } else if (dialog.askUser("Save this calibration for Localize?", "Don't save", "Save...")
        == 1) {
      // The recorder takes the field's value, so that the macro saves the file too.
      output = dialog.chooseFileToWrite("microscope.setup").orElse(null);
      if (output != null) {
        try (CalibrationFiles files = filesAt(output)) {
          save(result, files, progress);
        }
      }
    }
  }

  @Override
  protected Map<String, String> blankMeanings() {
    Map<String, String> meanings = super.blankMeanings();
    meanings.put("input", image == null ? "" : image.getTitle());
    meanings.put("zStep", "the image's calibration");
    meanings.put("beadSize", "0");
    meanings.put("pixelSize", "the image's calibration");
    return meanings;
  }

  private Mode chosenMode() {
    boolean hasHeights = heights != null || sphereRadius != null;
    boolean hasLevels = dark != null || lit != null;
    if (heights != null && sphereRadius != null) {
      throw new InputException("Give heights or sphereRadius, not both.");
    }
    boolean hasSlices = zStep != null || beadSize != null;
    Mode implied =
        hasHeights ? Mode.DEPTHS : hasLevels ? Mode.CAMERA : hasSlices ? Mode.PSF : Mode.BEADS;
    Mode chosen = mode == Mode.AUTO ? implied : mode;
    if (hasSlices && chosen != Mode.PSF) {
      throw new InputException(
          "Only mode = psf takes zStep and beadSize. Calibrate one thing at a time.");
    }
    if (hasHeights != (chosen == Mode.DEPTHS)) {
      throw new InputException(
          "mode = depths needs heights or sphereRadius, and no other mode takes them.");
    }
    if (hasLevels && chosen != Mode.CAMERA) {
      throw new InputException(
          "Only mode = camera takes dark and lit. Calibrate one thing at a time.");
    }
    return chosen;
  }

  /** Null if no file is wanted. */
  private Path plotPath(Mode chosen) {
    if (plot != null && !plot.getName().matches("(?is).*\\.png")) {
      throw FileErrors.cannotWrite(plot.toPath(), "plot needs a name that ends in .png");
    }
    if (plot != null || output == null || hasDisplay()) {
      return pathOf(plot);
    }
    return CalibrationFiles.beside(
        output.toPath(), "." + chosen.name().toLowerCase(Locale.ROOT) + ".png");
  }

  private Calibration measure(Mode chosen, Setup given, Progress progress) {
    if (chosen == Mode.PRECISION) {
      return new DepthPrecision(given, background).result(photons, progress);
    }
    if (chosen == Mode.CAMERA) {
      return measureCamera(given, progress);
    }
    try (ImageSource source = ImageInput.of(input, image).open()) {
      Settings filled =
          source
              .calibrate(given.settings(), progress)
              .withValuesOf(given.settings(), Keys.FRAME_TIME);
      double stated = source.pixelSize().orElse(filled.pixelSize());
      if (Math.abs(stated / filled.pixelSize() - 1) > 0.01
          && givenSetupFile()
              .filter(file -> SetupFile.readValues(file).containsKey(Keys.PIXEL_SIZE.name))
              .isPresent()) {
        progress.warn(
            "The image has pixels of "
                + Numbers.brief(stated)
                + " nm, but pixelSize is "
                + Numbers.brief(filled.pixelSize())
                + ". If "
                + givenSetupFile().get().getFileName()
                + " is of another microscope, leave setup blank.");
      }
      boolean isRead =
          given.settings().find(Keys.BEAD_PIXEL).equals(given.settings().find(Keys.PIXEL_SIZE));
      Setup known = Setup.of(isRead ? filled.with(Keys.BEAD_PIXEL, filled.pixelSize()) : filled);
      if (chosen == Mode.VIEWS) {
        source.warnOfMetadata(known.settings(), progress);
        return ViewBeads.calibrate(source, known, progress);
      }
      return chosen == Mode.PSF
          ? measurePsf(source, known, progress)
          : measureBeads(chosen, source, known, progress);
    }
  }

  private Calibration measurePsf(ImageSource source, Setup known, Progress progress) {
    double step = zStep == null ? BeadStacks.step(source, progress) : zStep;
    return new Calibration(
        known,
        new MeasuredPsf(
            new BeadStacks(source, known, progress),
            known.settings(),
            step,
            beadSize == null ? 0 : beadSize,
            progress));
  }

  private Calibration measureBeads(
      Mode chosen, ImageSource source, Setup known, Progress progress) {
    Setup sweep = withPlanes(known, chosen);
    Movie movie = source.movie(sweep.settings(), progress);
    Illumination light =
        known
            .settings()
            .find(Keys.ILLUMINATION)
            .filter(file -> movie.planes() > 1)
            .map(
                file ->
                    FlatField.of(
                        ImageSource.illumination(file, sweep.settings()), movie, known, progress))
            .orElse(Illumination.EVEN);
    if (movie.planes() == 1 && movie.frames() > 1 && source.zStep().isPresent()) {
      progress.warn(
          "This looks like a z-stack, whose blurred slices make psfSigma too wide. To measure the PSF from it, give mode=psf.");
    }
    if (chosen == Mode.BEADS) {
      return CoverslipBeads.calibrate(movie, known, light, progress);
    }
    return heights == null
        ? RaisedBeads.fromSphere(movie, known, light, sphereRadius, progress)
        : RaisedBeads.fromTable(
            movie, known, light, CsvReader.read(heights.toPath(), progress), progress);
  }

  /** A setup that only serves to group the image's planes into frames. */
  private Setup withPlanes(Setup known, Mode chosen) {
    if (planes == null || planes == known.planes()) {
      return known;
    }
    if (known.planes() > 1) {
      throw new InputException(
          "planes is " + planes + ", but there are " + known.planes() + " angles or depths.");
    }
    if (chosen == Mode.BEADS) {
      throw new InputException(
          "planeGains go with angles or depths. Give these in place of planes.");
    }
    double[] unknown =
        DoubleStream.generate(() -> Double.POSITIVE_INFINITY).limit(planes).toArray();
    return Setup.builder().depths(unknown).angleAxis(known.angleAxis()).build();
  }

  private Calibration measureCamera(Setup given, Progress progress) {
    try (CameraStacks stacks = new CameraStacks()) {
      if (input != null || lit == null) {
        ImageInput stack = ImageInput.of(input, image);
        stack.file().ifPresent(stacks::add);
        stack.openImage().ifPresent(open -> stacks.add(ImageSource.of(open)));
      }
      Stream.of(dark, lit).filter(Objects::nonNull).map(File::toPath).forEach(stacks::add);
      return CameraCalibration.calibrate(stacks.movies(progress), given, progress);
    }
  }

  /** Of several views one is measured at a time, into a setup file of its own. */
  private Setup ofOneView(Setup given) {
    if (given.settings().get(Keys.VIEWS) == ViewLayout.ONE) {
      return given;
    }
    if (!given.settings().find(Keys.CHANNEL).isPresent()) {
      throw new InputException(
          "The setup has several views. Register them with mode=views, or give the channel to measure.");
    }
    if (output != null
        && givenSetupFile().filter(file -> FileErrors.isSame(file, output.toPath())).isPresent()) {
      throw new InputException(
          "What is measured holds for one view. Give output another name, and list that file in viewSetups.");
    }
    return Setup.of(ViewSetups.chosen(given.settings()).with(Keys.REGISTRATION, null));
  }
}
