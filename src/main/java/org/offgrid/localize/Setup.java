package org.offgrid.localize;

import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.UnaryOperator;
import org.offgrid.InputException;
import org.offgrid.optics.DepthProfile;
import org.offgrid.setup.DepthModel;
import org.offgrid.setup.Key;
import org.offgrid.setup.Keys;
import org.offgrid.setup.PsfChoice;
import org.offgrid.setup.Settings;
import org.offgrid.solver.SolverOptions;

/**
 * The microscope and the options of a run: immutable, and valid once built. Methods are named as
 * the keys of a setup file. Lengths are in nm and angles in degrees.
 */
public final class Setup {
  /** How excitation falls with height, given angles. */
  public enum Model {
    EVANESCENT,
    PAPER
  }

  /** The axis of the image along which the angles change. */
  public enum AngleAxis {
    AUTO,
    CHANNELS,
    SLICES,
    FRAMES,
    INTERLEAVED
  }

  /** Whether each frame has its own positions, a burst has one, or emitters are tracked. */
  public enum Emitters {
    INDEPENDENT,
    STILL,
    MOVING
  }

  /** Block coordinate descent, projected gradient descent, sliding COMP or sliding Frank-Wolfe. */
  public enum Solver {
    BCD,
    PGD,
    SCOMP,
    SFW
  }

  /** The step that a block takes. */
  public enum Update {
    NEWTON,
    FISTA
  }

  /** The rule that picks the blocks to update. */
  public enum Selection {
    THRESHOLD,
    LIPSCHITZ,
    CYCLIC,
    RANDOM
  }

  private final Settings settings;

  private Setup(Settings settings) {
    this.settings = settings;
  }

  /** Internal, and not part of the promised API. */
  public static Setup of(Settings settings) {
    return new Setup(settings.checked());
  }

  /** Internal, and not part of the promised API. */
  public Settings settings() {
    return settings;
  }

  /** A builder with every key at its default. */
  public static Builder builder() {
    return new Builder(Settings.DEFAULTS);
  }

  /** A builder that starts from this setup. */
  public Builder toBuilder() {
    return new Builder(settings);
  }

  /** The width of a pixel in the sample. Empty: the image's calibration. */
  public OptionalDouble pixelSize() {
    return optionalDouble(Keys.PIXEL_SIZE);
  }

  /** The width of the Gaussian PSF. Empty: estimated. */
  public OptionalDouble psfSigma() {
    return optionalDouble(Keys.PSF_SIGMA);
  }

  /** The PSF file, as an absolute path. Empty: learned from the stack, or Gaussian. */
  public Optional<Path> psfFile() {
    return get(Keys.PSF).file();
  }

  /** The angle of incidence of each plane, in acquisition order. May be empty. */
  public double[] angles() {
    return get(Keys.ANGLES).clone();
  }

  /** Measured penetration depths, in place of angles. Infinity is a widefield plane. */
  public double[] depths() {
    return get(Keys.DEPTHS).clone();
  }

  public Model model() {
    return Model.valueOf(get(Keys.MODEL).name());
  }

  /** Of the excitation, in vacuum. */
  public OptionalDouble wavelength() {
    return optionalDouble(Keys.WAVELENGTH);
  }

  public double glassIndex() {
    return get(Keys.GLASS_INDEX);
  }

  public double sampleIndex() {
    return get(Keys.SAMPLE_INDEX);
  }

  /** The s-polarized share of the excitation. */
  public double sPolarization() {
    return get(Keys.S_POLARIZATION);
  }

  /** Relative laser power times exposure of each plane. Empty: all 1. */
  public double[] planeGains() {
    return get(Keys.PLANE_GAINS).clone();
  }

  /** The share of the excitation that is not evanescent. */
  public double scatterFraction() {
    return get(Keys.SCATTER_FRACTION);
  }

  /** The greatest height above the coverslip at which emitters are sought. */
  public double maxDepth() {
    return get(Keys.MAX_DEPTH);
  }

  /** In counts. Empty: estimated. */
  public OptionalDouble cameraOffset() {
    return optionalDouble(Keys.CAMERA_OFFSET);
  }

  /** Electrons in one count, after the EM register. Empty: estimated. */
  public OptionalDouble photonsPerAdu() {
    return optionalDouble(Keys.PHOTONS_PER_ADU);
  }

  /** In electrons, after the EM register. Empty: estimated. */
  public OptionalDouble readNoise() {
    return optionalDouble(Keys.READ_NOISE);
  }

  /** At least 1, which means none. */
  public double emGain() {
    return get(Keys.EM_GAIN);
  }

  /** An sCMOS camera's offset, variance and gain for each pixel, as an absolute path. */
  public Optional<Path> cameraMaps() {
    return Optional.ofNullable(get(Keys.CAMERA_MAPS));
  }

  /** Whether to fit by plain least squares, with no background. */
  public boolean noiseless() {
    return get(Keys.NOISELESS);
  }

  public AngleAxis angleAxis() {
    return AngleAxis.valueOf(get(Keys.ANGLE_AXIS).name());
  }

  /** Counted from 1. Empty: the first. */
  public OptionalInt firstFrame() {
    return optionalInt(Keys.FIRST_FRAME);
  }

  /** Counted from 1, and included. Empty: the last. */
  public OptionalInt lastFrame() {
    return optionalInt(Keys.LAST_FRAME);
  }

  public Emitters emitters() {
    return Emitters.valueOf(get(Keys.EMITTERS).name());
  }

  /** In seconds. Empty: from the image, if it tells. */
  public OptionalDouble frameTime() {
    return optionalDouble(Keys.FRAME_TIME);
  }

  /** The objective's numerical aperture. */
  public OptionalDouble aperture() {
    return optionalDouble(Keys.APERTURE);
  }

  /** The emission's wavelength in vacuum. */
  public OptionalDouble emission() {
    return optionalDouble(Keys.EMISSION);
  }

  /** Of the objective towards the sample, from where the coverslip is sharp. Empty: estimated. */
  public OptionalDouble travel() {
    return optionalDouble(Keys.TRAVEL);
  }

  public OptionalInt threads() {
    return optionalInt(Keys.THREADS);
  }

  public Solver solver() {
    return Solver.valueOf(get(Keys.SOLVER).name());
  }

  public Update update() {
    return Update.valueOf(get(Keys.UPDATE).name());
  }

  public Selection selection() {
    return Selection.valueOf(get(Keys.SELECTION).name());
  }

  /** The share of the largest gradient above which a block is selected. */
  public double blockThreshold() {
    return get(Keys.BLOCK_THRESHOLD);
  }

  /** Spikes closer than this merge. Empty: from the data. */
  public OptionalDouble separation() {
    return optionalDouble(Keys.SEPARATION);
  }

  /** How strong a spot must be, in standard deviations of the noise. */
  public double significance() {
    return get(Keys.SIGNIFICANCE);
  }

  /** The squared residual at which to stop. Empty: from the data. */
  public OptionalDouble tolerance() {
    return optionalDouble(Keys.TOLERANCE);
  }

  /** The weight of the amplitudes' sum in {@link Solver#SFW}. Empty: from the data. */
  public OptionalDouble lambda() {
    return optionalDouble(Keys.LAMBDA);
  }

  /** For {@link Selection#RANDOM}. */
  public long seed() {
    return get(Keys.SEED);
  }

  /** Planes in one frame: one for each angle or depth, and 1 in 2D. */
  public int planes() {
    return settings.planes();
  }

  /** How photons are shared among the planes. It is flat in 2D. */
  public DepthProfile depthProfile() {
    return settings.depthProfile();
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Setup && toString().equals(other.toString());
  }

  @Override
  public int hashCode() {
    return toString().hashCode();
  }

  @Override
  public String toString() {
    return SetupFile.values(this).toString();
  }

  private <T> T get(Key<T> key) {
    return settings.get(key);
  }

  private OptionalDouble optionalDouble(Key<Double> key) {
    Double value = get(key);
    return value == null ? OptionalDouble.empty() : OptionalDouble.of(value);
  }

  private OptionalInt optionalInt(Key<Long> key) {
    Long value = get(key);
    return value == null ? OptionalInt.empty() : OptionalInt.of(value.intValue());
  }

  /** Collects values. Each method throws an {@link InputException} for one that is out of range. */
  public static final class Builder {
    private Settings settings;

    private Builder(Settings settings) {
      this.settings = settings;
    }

    public Builder pixelSize(double pixelSize) {
      return set(Keys.PIXEL_SIZE, pixelSize);
    }

    public Builder psfSigma(double psfSigma) {
      return set(Keys.PSF_SIGMA, psfSigma);
    }

    /** Keeps to the Gaussian PSF, whatever shape the spots have. */
    public Builder gaussianPsf() {
      return set(Keys.PSF, PsfChoice.GAUSSIAN);
    }

    /** The share of the light that is lost at each exposure. Else it is estimated. */
    public Builder bleaching(double bleaching) {
      return set(Keys.BLEACHING, bleaching);
    }

    public Builder angles(double... angles) {
      return set(Keys.ANGLES, angles);
    }

    public Builder depths(double... depths) {
      return set(Keys.DEPTHS, depths);
    }

    public Builder model(Model model) {
      return choose(Keys.MODEL, DepthModel.class, model);
    }

    public Builder wavelength(double wavelength) {
      return set(Keys.WAVELENGTH, wavelength);
    }

    public Builder glassIndex(double glassIndex) {
      return set(Keys.GLASS_INDEX, glassIndex);
    }

    public Builder sampleIndex(double sampleIndex) {
      return set(Keys.SAMPLE_INDEX, sampleIndex);
    }

    public Builder sPolarization(double sPolarization) {
      return set(Keys.S_POLARIZATION, sPolarization);
    }

    public Builder planeGains(double... planeGains) {
      return set(Keys.PLANE_GAINS, planeGains);
    }

    public Builder scatterFraction(double scatterFraction) {
      return set(Keys.SCATTER_FRACTION, scatterFraction);
    }

    public Builder maxDepth(double maxDepth) {
      return set(Keys.MAX_DEPTH, maxDepth);
    }

    public Builder cameraOffset(double cameraOffset) {
      return set(Keys.CAMERA_OFFSET, cameraOffset);
    }

    public Builder photonsPerAdu(double photonsPerAdu) {
      return set(Keys.PHOTONS_PER_ADU, photonsPerAdu);
    }

    public Builder readNoise(double readNoise) {
      return set(Keys.READ_NOISE, readNoise);
    }

    public Builder emGain(double emGain) {
      return set(Keys.EM_GAIN, emGain);
    }

    public Builder cameraMaps(Path cameraMaps) {
      return set(Keys.CAMERA_MAPS, cameraMaps);
    }

    public Builder noiseless(boolean noiseless) {
      return set(Keys.NOISELESS, noiseless);
    }

    public Builder angleAxis(AngleAxis angleAxis) {
      return choose(Keys.ANGLE_AXIS, org.offgrid.setup.AngleAxis.class, angleAxis);
    }

    public Builder firstFrame(int firstFrame) {
      return set(Keys.FIRST_FRAME, (long) firstFrame);
    }

    public Builder lastFrame(int lastFrame) {
      return set(Keys.LAST_FRAME, (long) lastFrame);
    }

    public Builder emitters(Emitters emitters) {
      return choose(Keys.EMITTERS, org.offgrid.setup.Emitters.class, emitters);
    }

    public Builder frameTime(double seconds) {
      return set(Keys.FRAME_TIME, seconds);
    }

    public Builder aperture(double aperture) {
      return set(Keys.APERTURE, aperture);
    }

    public Builder emission(double emission) {
      return set(Keys.EMISSION, emission);
    }

    public Builder travel(double travel) {
      return set(Keys.TRAVEL, travel);
    }

    /**
     * For 3D with no beads: a rough RMS of the cylindrical lens's wavefront, with the right sign.
     */
    public Builder astigmatism(double astigmatism) {
      return set(Keys.ASTIGMATISM, astigmatism);
    }

    public Builder threads(int threads) {
      return set(Keys.THREADS, (long) threads);
    }

    public Builder solver(Solver solver) {
      return choose(Keys.SOLVER, SolverOptions.Method.class, solver);
    }

    public Builder update(Update update) {
      return choose(Keys.UPDATE, SolverOptions.Update.class, update);
    }

    public Builder selection(Selection selection) {
      return choose(Keys.SELECTION, SolverOptions.Selection.class, selection);
    }

    public Builder blockThreshold(double blockThreshold) {
      return set(Keys.BLOCK_THRESHOLD, blockThreshold);
    }

    public Builder separation(double separation) {
      return set(Keys.SEPARATION, separation);
    }

    public Builder significance(double significance) {
      return set(Keys.SIGNIFICANCE, significance);
    }

    public Builder tolerance(double tolerance) {
      return set(Keys.TOLERANCE, tolerance);
    }

    public Builder lambda(double lambda) {
      return set(Keys.LAMBDA, lambda);
    }

    public Builder seed(long seed) {
      return set(Keys.SEED, seed);
    }

    /** Throws an {@link InputException} if the values contradict each other. */
    public Setup build() {
      return of(settings);
    }

    /** Internal, and not part of the promised API. Null returns the key to its default. */
    public <T> Builder set(Key<T> key, T value) {
      return change(current -> current.with(key, value));
    }

    Builder change(UnaryOperator<Settings> change) {
      settings = change.apply(settings);
      return this;
    }

    private <E extends Enum<E>> Builder choose(Key<E> key, Class<E> type, Enum<?> choice) {
      return set(key, choice == null ? null : Enum.valueOf(type, choice.name()));
    }
  }
}
