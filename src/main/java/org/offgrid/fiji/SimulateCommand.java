package org.offgrid.fiji;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.offgrid.Progress;
import org.offgrid.fiji.command.MenuOrder;
import org.offgrid.io.ImageSource;
import org.offgrid.job.SimulationFiles;
import org.offgrid.localize.Setup;
import org.offgrid.localize.SetupFile;
import org.offgrid.movie.Movies;
import org.offgrid.psf.pupil.Objective;
import org.offgrid.setup.Keys;
import org.offgrid.setup.ViewLayout;
import org.offgrid.simulate.Microscopes;
import org.offgrid.simulate.Scene;
import org.offgrid.simulate.Simulation;
import org.offgrid.simulate.TwoColours;
import org.scijava.command.Command;
import org.scijava.plugin.Menu;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Writes a seeded stack with its truth table and setup file. */
@Plugin(
    type = Command.class,
    menu = {
      @Menu(label = "Plugins"),
      @Menu(label = "OffGrid"),
      @Menu(label = "OffGrid Simulate...", weight = MenuOrder.SIMULATE)
    },
    description = "Makes a stack of known emitters, with its truth table and setup file.",
    headless = true)
public final class SimulateCommand extends ObjectiveCommand {
  private static final int SIDE = 128;
  private static final int PAPER_SIDE = 64;

  /** The microscope that the setup file and the keys start from. */
  public enum Preset {
    AUTO,
    TIRF,
    EMCCD,
    FLAT,
    PAPER
  }

  @Parameter(
      label = "Save stack as",
      description =
          "The TIFF to write. NAME.setup and NAME.truth.csv go beside it. Default: in a temporary folder.",
      style = "save",
      required = false,
      persist = false)
  private File output;

  @Parameter(
      label = "Preset",
      description =
          "The microscope whose values stand in for the defaults of the other keys. auto is the setup"
              + " file if there is one, else tirf. flat is 2D.")
  private Preset preset = Preset.AUTO;

  @Parameter(label = "Seed", description = "The same seed and keys give the same stack.")
  private long seed = 1;

  @Parameter(
      label = "Sample",
      description =
          "Molecules at random or on filaments; beads on the coverslip, raised, or on a sphere;"
              + " vesicles, which stay on; a membrane with adhesions and fibres; or a living cell.",
      style = "group:Sample")
  private Scene.Sample sample = Scene.Sample.RANDOM;

  @Parameter(
      label = "Width (pixels)",
      description = "Default: 128, or the paper's 64.",
      style = "group:Sample",
      required = false)
  private Integer width;

  @Parameter(
      label = "Height (pixels)",
      description = "Default: the width.",
      style = "group:Sample",
      required = false)
  private Integer height;

  @Parameter(
      label = "Spots in a frame",
      description = "Default: 30, or the paper's 50.",
      style = "group:Sample",
      required = false)
  private Integer spots;

  @Parameter(
      label = "Photons of a spot",
      description =
          "The median in one frame, over all planes. Default: 4000, or 30000 for a bead on the coverslip.",
      style = "group:Sample",
      required = false)
  private Double photons;

  @Parameter(
      label = "Photon spread",
      description =
          "The standard deviation of the photons' logarithm. Default: 0.35, or 0.1 for beads.",
      style = "group:Sample",
      required = false)
  private Double photonSpread;

  @Parameter(
      label = "Background (photons)",
      description = "In one pixel of one plane, on average.",
      style = "group:Sample")
  private double background = 10;

  @Parameter(
      label = "Uneven background",
      description = "Whether the background has a slope and a hill.",
      style = "group:Sample")
  private boolean uneven;

  @Parameter(
      label = "Least spacing (nm)",
      description = "The least distance in 3D between spots. Default: 0, or the paper's 400.",
      style = "group:Sample",
      required = false)
  private Double spacing;

  @Parameter(
      label = "Lowest z (nm)",
      description =
          "From the coverslip with angles, else from the focal plane. Default: 0, or -400 for"
              + " astigmatism or a helix without angles.",
      style = "group:Sample",
      required = false)
  private Double zMin;

  @Parameter(
      label = "Highest z (nm)",
      description =
          "Default: 75% of maxDepth with angles; else 0, or 400 for astigmatism or a helix.",
      style = "group:Sample",
      required = false)
  private Double zMax;

  @Parameter(
      label = "Sphere radius (nm)",
      description = "For beads on a sphere.",
      style = "group:Sample")
  private double sphereRadius = 100_000;

  @Parameter(
      label = "Membrane (photons)",
      description = "For a cell: those of a pixel of its bare membrane, were it on the coverslip.",
      style = "group:Sample")
  private double membrane = 400;

  @Parameter(label = "Frames", description = "Sweeps of the angles.", style = "group:Time")
  private int frames = 10;

  @Parameter(
      label = "Blink length (frames)",
      description = "How long a molecule stays on, on average.",
      style = "group:Time")
  private double blinkLength = 1;

  @Parameter(
      label = "Blink inside a sweep",
      description = "Whether molecules switch at any moment, and not only between sweeps.",
      style = "group:Time")
  private boolean blinkInSweep;

  @Parameter(
      label = "Own motion (nm)",
      description = "Each spot's RMS step along x and along y between exposures.",
      style = "group:Time")
  private double motion;

  @Parameter(
      label = "Descent (nm a frame)",
      description = "How fast each spot sinks towards the coverslip, which brightens it.",
      style = "group:Time")
  private double descent;

  @Parameter(
      label = "Flicker",
      description =
          "The standard deviation of the logarithm of a spot's photons from frame to frame.",
      style = "group:Time")
  private double flicker;

  @Parameter(
      label = "Creep (nm a frame)",
      description = "For a cell: its organelles' RMS speed along x and along y.",
      style = "group:Time")
  private double creep = 4;

  @Parameter(
      label = "Shared motion (nm)",
      description = "The whole sample's RMS step along x and along y between exposures.",
      style = "group:Time")
  private double shake;

  @Parameter(
      label = "Shift with the angle (nm)",
      description = "How far the image moves along x from a sweep's first plane to its last.",
      style = "group:Optics")
  private double angleShift;

  @Parameter(
      label = "Fringes",
      description =
          "The light's standard deviation over its mean, up to 0.4. Each angle has its own pattern,"
              + " which NAME.flat.tif shows.",
      style = "group:Optics")
  private double fringes;

  @Parameter(
      label = "Drift in x (nm)",
      description = "From the first frame to the last.",
      style = "group:Time")
  private double driftX;

  @Parameter(
      label = "Drift in y (nm)",
      description = "From the first frame to the last.",
      style = "group:Time")
  private double driftY;

  @Parameter(
      label = "Drift in z (nm)",
      description = "From the first frame to the last.",
      style = "group:Time")
  private double driftZ;

  @Parameter(
      label = "Fiducials",
      description = "Bright beads on the coverslip that are on in every frame.",
      style = "group:Time")
  private int fiducials;

  @Parameter(
      label = "Second excitation (nm)",
      description = "The wavelength of the second colour, if views is given.",
      min = "400",
      max = "900",
      style = "group:Colours")
  private double secondLaser = 488;

  @Parameter(
      label = "Noiseless",
      description = "Whether to write expected counts, with no noise and no background.",
      style = "group:Camera",
      choices = {"false", "true"},
      required = false)
  private String noiseless;

  @Override
  protected void execute(Progress progress) {
    Setup setup = microscope(progress);
    Path flat = setup.settings().get(Keys.ILLUMINATION);
    Objective objective = objective(setup, progress);
    TwoColours colours =
        setup.settings().get(Keys.VIEWS) == ViewLayout.ONE
            ? null
            : new TwoColours(setup, scene(), objective, secondLaser);
    Simulation simulation = new Simulation(setup, scene(), objective);
    if (setup.cameraMaps().isPresent()) {
      simulation = simulation.withCameraMaps(ImageSource.cameraMaps(setup.cameraMaps().get()));
    }
    if (flat != null) {
      try (ImageSource source = ImageSource.open(flat)) {
        simulation = simulation.withIllumination(Movies.asOneFrame(source));
      }
    }
    SimulationFiles files =
        output == null
            ? SimulationFiles.temporary("simulated")
            : new SimulationFiles(output.toPath());
    givenSetupFile().ifPresent(files::spare);
    setup.cameraMaps().ifPresent(files::spare);
    Optional.ofNullable(flat).ifPresent(files::spare);
    if (colours == null
        ? files.write(simulation, beads(simulation), progress)
        : files.write(colours, progress)) {
      report(files.toString());
      if (!isInShell()) {
        SimulationFiles.show(files.open());
      }
    }
  }

  @Override
  protected void customize() {
    super.customize();
    dialog.sideFiles = this::sideFiles;
  }

  /** What the keys may have written beside the stack. */
  private List<Path> sideFiles() {
    List<Path> paths = new ArrayList<>();
    if (output != null) {
      SimulationFiles files = new SimulationFiles(output.toPath());
      Collections.addAll(paths, files.stack, files.setup, files.truth);
      paths.remove(output.toPath());
      if (hasObjective()) {
        paths.add(files.beads);
      }
      if (!dialog.text("views").matches("(one)?")) {
        paths.add(files.viewBeads);
        Collections.addAll(paths, files.viewSetups);
      }
      if (fringes != 0) {
        paths.add(files.flat);
      }
      if (sample == Scene.Sample.MEMBRANE) {
        paths.add(files.heights);
      }
    }
    return paths;
  }

  /** What the dialog's preset gives to the fields that are blank. */
  @Override
  protected Map<String, String> blankMeanings() {
    Preset chosen = Preset.valueOf(dialog.text("preset").toUpperCase(Locale.ROOT));
    Setup start = microscope(chosen, !dialog.text("setup").isEmpty()).build();
    Map<String, String> meanings = SetupFile.values(Microscopes.completed(start));
    meanings.put("output", "a temporary folder");
    meanings.put("height", "the width");
    meanings.put("photonSpread", "0.35; beads: 0.1");
    meanings.put("bleaching", "0");
    meanings.put("aperture", "none: a Gaussian PSF");
    meanings.put("emission", "670");
    meanings.put("focus", "100 with angles, else -zMin");
    meanings.put("zMin", "0; z from the PSF: -400");
    meanings.put("zMax", "75% of maxDepth; z from the PSF: 400");
    boolean isPaper = chosen == Preset.PAPER;
    meanings.put("width", Integer.toString(isPaper ? PAPER_SIDE : SIDE));
    meanings.put("spots", isPaper ? "50" : "30");
    meanings.put("photons", isPaper ? "amplitudes from 1 to 2" : "4000; beads: 30000");
    meanings.put("spacing", isPaper ? "400" : "0");
    return meanings;
  }

  private Setup microscope(Progress progress) {
    Setup.Builder builder = setupOver(microscope(preset, givenSetupFile().isPresent()));
    if (builder.build().psfFile().isPresent()) {
      progress.warn(
          "Simulate cannot draw the PSF file that the setup names, and leaves it out. Describe the"
              + " objective with aperture, astigmatism or helix.");
    }
    // These keys described another stack.
    for (String key :
        new String[] {
          "viewSetups",
          "registration",
          "psf",
          "zScale",
          "aperture",
          "emission",
          "travel",
          "astigmatism",
          "channel",
          "angleAxis",
          "firstFrame",
          "lastFrame"
        }) {
      SetupFile.apply(builder, key, "");
    }
    if (builder.build().planes() == frames && frames > 1) {
      builder.angleAxis(Setup.AngleAxis.SLICES);
    }
    return builder.build();
  }

  /** Presets leave open what should follow other keys, such as the gain of an EMCCD. */
  private static Setup.Builder microscope(Preset preset, boolean hasFile) {
    switch (preset) {
      case PAPER:
        return Microscopes.paper().toBuilder();
      case EMCCD:
        return Microscopes.emccd().toBuilder().set(Keys.PSF_SIGMA, null);
      case FLAT:
        return Setup.builder();
      default:
        return preset == Preset.AUTO && hasFile ? Setup.builder() : Microscopes.fourAngles();
    }
  }

  private Scene scene() {
    boolean isPaper = preset == Preset.PAPER;
    Scene scene = isPaper ? Scene.paper() : new Scene().spots(30);
    if (sample.isBeads()) {
      scene = scene.photons(30_000).photonSpread(0.1);
    }
    scene = spots == null ? scene : scene.spots(spots);
    scene = photons == null ? scene : scene.photons(photons);
    scene = photonSpread == null ? scene : scene.photonSpread(photonSpread);
    scene = spacing == null ? scene : scene.spacing(spacing);
    scene = zMin == null ? scene : scene.zMin(zMin);
    scene = zMax == null ? scene : scene.zMax(zMax);
    int columns = width != null ? width : isPaper ? PAPER_SIDE : SIDE;
    return scene
        .sample(sample)
        .size(columns, height == null ? columns : height)
        .frames(frames)
        .background(background)
        .unevenBackground(uneven)
        .sphereRadius(sphereRadius)
        .onFrames(blinkLength)
        .drift(driftX, driftY, driftZ)
        .blinkInSweep(blinkInSweep)
        .motion(motion)
        .descent(descent)
        .flicker(flicker)
        .cellPhotons(membrane)
        .creep(creep)
        .shake(shake)
        .angleShift(angleShift)
        .fringes(fringes)
        .fiducials(fiducials)
        .seed(seed);
  }
}
