package org.offgrid.setup;

import java.nio.file.Path;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.offgrid.solver.SolverOptions;
import org.offgrid.text.Names;

/**
 * Every key of a setup with its range, default, label and help, in the order in which setup files
 * list them.
 */
public final class Keys {
  // The dialog's tabs.
  private static final String MAIN = "";
  private static final String OPTICS = "Optics";
  private static final String CAMERA = "Camera";
  private static final String COLOURS = "Colours";
  private static final String FRAMES = "Frames";
  private static final String SOLVER_TAB = "Solver";

  private static final Map<String, Key<?>> BY_NAME = new LinkedHashMap<>();

  public static final Key<Double> PIXEL_SIZE =
      add(
          new Key.Real("pixelSize", null, Range.length(10, 100_000)),
          MAIN,
          "Pixel size (nm)",
          "The width of a pixel in the sample.",
          "from the image");

  public static final Key<Double> PSF_SIGMA =
      add(
          new Key.Real("psfSigma", null, Range.length(10, 100_000)),
          MAIN,
          "PSF sigma (nm)",
          "The standard deviation of the Gaussian PSF, from which a learned one starts.",
          "estimated");

  public static final Key<PsfChoice> PSF =
      add(
          new Key.PsfSource("psf"),
          MAIN,
          "PSF",
          "auto learns the spots' shape from the stack, and gaussian keeps to a Gaussian. Anything else is a PSF file from Calibrate or an earlier run.");

  public static final Key<Double> Z_SCALE =
      add(
          new Key.Real("zScale", 1.0, new Range(0.1, 10)),
          OPTICS,
          "z scale",
          "The true height for each nm of a measured PSF's z, if that was calibrated without aperture and emission.");

  public static final Key<Double> APERTURE =
      add(
          new Key.Real("aperture", null, new Range(0.3, 1.7)),
          OPTICS,
          "Numerical aperture",
          "The objective's NA. With the emission, it gives true heights and whole photons.",
          "not known");
  public static final Key<Double> EMISSION =
      add(
          new Key.Real("emission", null, Range.length(350, 1000)),
          OPTICS,
          "Emission (nm)",
          "The emission's mean wavelength in vacuum.",
          "not known");
  public static final Key<Double> TRAVEL =
      add(
          new Key.Real("travel", null, new Range(-1000, 20_000)),
          OPTICS,
          "Objective travel (nm)",
          "How far the objective has moved towards the sample from where the coverslip is sharp. The estimate starts there.",
          "estimated");
  public static final Key<Double> ASTIGMATISM =
      add(
          new Key.Real("astigmatism", null, new Range(-200, 200)),
          OPTICS,
          "Astigmatism (nm RMS)",
          "For 3D with no beads: about 60 if spots above the focus are wide along x, and -60 if along y.",
          "none");
  public static final Key<Double> BEAD_PIXEL =
      add(
          new Key.Real("beadPixel", null, Range.length(10, 100_000)),
          OPTICS,
          "Pixel of the beads (nm)",
          "Calibrate notes here a pixel size that it only read from its stack. While that is the pixel size, a movie's own calibration beats it.",
          "none");
  public static final Key<double[]> ANGLES =
      add(
          new Key.PerPlane("angles", Range.ANGLE),
          MAIN,
          "Angles (degrees)",
          "The angle of incidence of each plane, in acquisition order.",
          "none: 2D");

  public static final Key<double[]> DEPTHS =
      add(
          new Key.PerPlane("depths", Range.length(10, Double.POSITIVE_INFINITY)),
          OPTICS,
          "Penetration depths (nm)",
          "The measured depth of each plane, in place of angles. inf is a widefield plane.",
          "none");

  public static final Key<DepthModel> MODEL =
      add(
          new Key.Choice<>("model", DepthModel.EVANESCENT),
          OPTICS,
          "Depth model",
          "Use evanescent on a microscope. paper is the publication's operator.");

  public static final Key<Double> WAVELENGTH =
      add(
          new Key.Real("wavelength", null, Range.length(100, 3000)),
          MAIN,
          "Wavelength (nm)",
          "The excitation wavelength in vacuum.",
          "needed with angles");

  public static final Key<Double> GLASS_INDEX =
      add(
          new Key.Real("glassIndex", 1.518, Range.INDEX),
          OPTICS,
          "Glass index",
          "The refractive index of the coverslip.");

  public static final Key<Double> SAMPLE_INDEX =
      add(
          new Key.Real("sampleIndex", 1.333, Range.INDEX),
          OPTICS,
          "Sample index",
          "The refractive index of the sample.");

  public static final Key<Double> S_POLARIZATION =
      add(
          new Key.Real("sPolarization", 0.75, Range.SHARE),
          OPTICS,
          "s-polarized share",
          "From 0 for p-polarized to 1 for s-polarized excitation.");

  public static final Key<double[]> PLANE_GAINS =
      add(
          new Key.PerPlane("planeGains", Range.GAIN),
          OPTICS,
          "Plane gains",
          "The relative laser power times exposure of each plane.",
          "all 1");

  public static final Key<Path> ILLUMINATION =
      add(
          new Key.Location("illumination"),
          OPTICS,
          "Illumination",
          "A TIFF with one sweep of an even layer of dye, in camera counts.",
          "even");

  public static final Key<Double> BLEACHING =
      add(
          new Key.Real("bleaching", null, new Range(0, 0.5)),
          OPTICS,
          "Bleaching",
          "The share of the light that is lost at each exposure.",
          "estimated");

  public static final Key<Double> SCATTER_FRACTION =
      add(
          new Key.Real("scatterFraction", 0.0, new Range(0, 0.999)),
          OPTICS,
          "Scatter fraction",
          "The share of the excitation that is not evanescent.");

  public static final Key<Double> MAX_DEPTH =
      add(
          new Key.Real("maxDepth", 500.0, Range.length(10, 100_000)),
          MAIN,
          "Maximum depth (nm)",
          "The greatest height of an emitter above the coverslip.");

  public static final Key<Emitters> EMITTERS =
      add(
          new Key.Choice<>("emitters", Emitters.INDEPENDENT),
          MAIN,
          "Emitters",
          "still: they blink in place, as in STORM and PAINT. moving: they are tracked, as vesicles are. independent: each frame is fitted alone.");
  public static final Key<ViewLayout> VIEWS =
      add(
          new Key.Choice<>("views", ViewLayout.ONE),
          COLOURS,
          "Colours lie in",
          "Where the colours lie in the stack: in its channels, or in two halves of the frame.");
  public static final Key<Path[]> VIEW_SETUPS =
      add(
          new Key.Locations("viewSetups"),
          COLOURS,
          "Setup of each colour",
          "A setup file for each view, with commas between, holding the keys in which it differs, such as wavelength or psf.",
          "none");
  public static final Key<Path> REGISTRATION =
      add(
          new Key.Location("registration"),
          COLOURS,
          "Registration",
          "The pairs of beads that Calibrate's mode=views has saved.",
          "none");
  public static final Key<Double> CAMERA_OFFSET =
      add(
          new Key.Real("cameraOffset", null, new Range(-1e10, 1e10)),
          CAMERA,
          "Offset (ADU)",
          "The count of a pixel in the dark.",
          "estimated");

  public static final Key<Double> PHOTONS_PER_ADU =
      add(
          new Key.Real("photonsPerAdu", null, Range.GAIN),
          CAMERA,
          "Photons per ADU",
          "Electrons in one count, after the EM register.",
          "estimated");

  public static final Key<Double> READ_NOISE =
      add(
          new Key.Real("readNoise", null, new Range(0, 1e6)),
          CAMERA,
          "Read noise (electrons)",
          "RMS, after the EM register.",
          "estimated");

  public static final Key<Double> EM_GAIN =
      add(
          new Key.Factor("emGain", new Range(1, 100_000)),
          CAMERA,
          "EM gain",
          "0 and 1 both mean none.");

  public static final Key<Path> CAMERA_MAPS =
      add(
          new Key.Location("cameraMaps"),
          CAMERA,
          "Camera maps",
          "An sCMOS camera's TIFF of three planes: offset, variance, photons per ADU.",
          "none");

  public static final Key<Boolean> NOISELESS =
      add(
          new Key.Flag("noiseless"),
          SOLVER_TAB,
          "Noiseless",
          "Plain least squares with no background, run to rounding error.");

  public static final Key<AngleAxis> ANGLE_AXIS =
      add(
          new Key.Choice<>("angleAxis", AngleAxis.AUTO),
          FRAMES,
          "Angles lie along",
          "The axis of the image along which the angles change.");

  public static final Key<Long> CHANNEL =
      add(
          new Key.Whole("channel", null, new Range(1, Integer.MAX_VALUE)),
          FRAMES,
          "Channel",
          "The one channel or view of the image to use, counted from 1.",
          "all");

  public static final Key<Long> POSITION =
      add(
          new Key.Whole("position", null, new Range(1, Integer.MAX_VALUE)),
          FRAMES,
          "Position",
          "The stage position or series to use, counted from 1, where a file holds several. Batch takes each.",
          "the first");

  public static final Key<Long> FIRST_FRAME =
      add(
          new Key.Whole("firstFrame", null, new Range(1, Integer.MAX_VALUE)),
          FRAMES,
          "First frame",
          "Counted from 1. A frame is one sweep of the angles.",
          "1");

  public static final Key<Long> LAST_FRAME =
      add(
          new Key.Whole("lastFrame", null, new Range(1, Integer.MAX_VALUE)),
          FRAMES,
          "Last frame",
          "The last frame that is localized.",
          "the last");

  public static final Key<Double> FRAME_TIME =
      add(
          new Key.Real("frameTime", null, new Range(1e-9, 1e7)),
          FRAMES,
          "Frame time (s)",
          "From the start of one frame to that of the next. A frame is one sweep of the angles.",
          "from the image");
  public static final Key<Long> THREADS =
      add(
          new Key.Whole("threads", null, new Range(1, 1024)),
          FRAMES,
          "Threads",
          "Default: ImageJ's setting, or every processor in the shell.",
          "ImageJ's setting, or all processors");

  public static final Key<SolverOptions.Method> SOLVER =
      add(
          new Key.Choice<>("solver", SolverOptions.Method.BCD),
          SOLVER_TAB,
          "Solver",
          "Block coordinate descent, projected gradient, sliding COMP or sliding Frank-Wolfe.");

  public static final Key<SolverOptions.Update> UPDATE =
      add(
          new Key.Choice<>("update", SolverOptions.Update.NEWTON),
          SOLVER_TAB,
          "Block update",
          "Damped Gauss-Newton, or the paper's FISTA.");

  public static final Key<SolverOptions.Selection> SELECTION =
      add(
          new Key.Choice<>("selection", SolverOptions.Selection.THRESHOLD),
          SOLVER_TAB,
          "Block selection",
          "The rule that picks the blocks to update.");

  public static final Key<Double> BLOCK_THRESHOLD =
      add(
          new Key.Real("blockThreshold", 1e-3, Range.SHARE),
          SOLVER_TAB,
          "Block threshold",
          "The share of the largest gradient above which a block is selected.");

  public static final Key<Double> SEPARATION =
      add(
          new Key.Real("separation", null, Range.length(0, 100_000)),
          SOLVER_TAB,
          "Separation (nm)",
          "Spikes closer than this merge.",
          "from the data");

  public static final Key<Double> SIGNIFICANCE =
      add(
          new Key.Real("significance", 5.0, new Range(1, 1000)),
          MAIN,
          "Significance (SD)",
          "How far a spot must stand above the noise. Higher gives fewer false spots.");

  public static final Key<Double> TOLERANCE =
      add(
          new Key.Real("tolerance", null, Range.NOT_NEGATIVE),
          SOLVER_TAB,
          "Tolerance",
          "The squared residual at which to stop.",
          "from the data");

  public static final Key<Double> LAMBDA =
      add(
          new Key.Real("lambda", null, Range.NOT_NEGATIVE),
          SOLVER_TAB,
          "Lambda",
          "The weight of the amplitudes' sum in sfw.",
          "from the data");

  public static final Key<Long> SEED =
      add(
          new Key.Whole("seed", 1L, new Range(Long.MIN_VALUE, Long.MAX_VALUE)),
          SOLVER_TAB,
          "Seed",
          "For random block selection.");

  private Keys() {}

  public static Collection<Key<?>> all() {
    return Collections.unmodifiableCollection(BY_NAME.values());
  }

  public static Collection<String> names() {
    return Collections.unmodifiableSet(BY_NAME.keySet());
  }

  /** The key of a name in any letter case, or an error that suggests the nearest. */
  public static Key<?> named(String name) {
    return BY_NAME.get(Names.require("key", name, names()));
  }

  /** The key of exactly this name, if there is one. */
  public static Optional<Key<?>> find(String name) {
    return Optional.ofNullable(BY_NAME.get(name));
  }

  private static <T> Key<T> add(Key<T> key, String tab, String label, String help) {
    return add(key, tab, label, help, key.format(key.fallback));
  }

  /** For a key with no default value, {@code ifBlank} says what applies instead. */
  private static <T> Key<T> add(Key<T> key, String tab, String label, String help, String ifBlank) {
    key.describe(new Key.Description(tab, label, help, ifBlank));
    BY_NAME.put(key.name, key);
    return key;
  }
}
