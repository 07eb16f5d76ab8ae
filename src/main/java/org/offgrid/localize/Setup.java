package org.offgrid.localize;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.offgrid.InputException;
import org.offgrid.optics.Coverslip;
import org.offgrid.optics.DepthProfile;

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

  private final Map<Key<?>, Object> given;

  private Setup(Map<Key<?>, Object> given) {
    this.given = new HashMap<>(given);
  }

  /** A builder with every key at its default. */
  public static Builder builder() {
    return new Builder();
  }

  /** A builder that starts from this setup. */
  public Builder toBuilder() {
    Builder builder = new Builder();
    builder.given.putAll(given);
    return builder;
  }

  /** The width of a pixel in the sample. Empty: the image's calibration. */
  public OptionalDouble pixelSize() {
    return optionalDouble(Keys.PIXEL_SIZE);
  }

  /** The width of the Gaussian PSF. Empty: estimated. */
  public OptionalDouble psfSigma() {
    return optionalDouble(Keys.PSF_SIGMA);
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
    return get(Keys.MODEL);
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
    return get(Keys.ANGLE_AXIS);
  }

  /** Counted from 1. Empty: the first. */
  public OptionalInt firstFrame() {
    return optionalInt(Keys.FIRST_FRAME);
  }

  /** Counted from 1, and included. Empty: the last. */
  public OptionalInt lastFrame() {
    return optionalInt(Keys.LAST_FRAME);
  }

  public OptionalInt threads() {
    return optionalInt(Keys.THREADS);
  }

  public Solver solver() {
    return get(Keys.SOLVER);
  }

  public Update update() {
    return get(Keys.UPDATE);
  }

  public Selection selection() {
    return get(Keys.SELECTION);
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
    return Math.max(1, Math.max(angles().length, depths().length));
  }

  /** How photons are shared among the planes. It is flat in 2D. */
  public DepthProfile depthProfile() {
    if (planes() == 1) {
      return DepthProfile.flat();
    }
    double[] gains = planeGains();
    if (gains.length == 0) {
      gains = new double[planes()];
      Arrays.fill(gains, 1);
    }
    if (depths().length > 0) {
      return DepthProfile.measured(depths(), gains, scatterFraction());
    }
    Coverslip coverslip =
        new Coverslip(wavelength().getAsDouble(), glassIndex(), sampleIndex(), sPolarization());
    return model() == Model.PAPER
        ? DepthProfile.paper(coverslip, angles())
        : DepthProfile.evanescent(coverslip, angles(), gains, scatterFraction());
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

  /** The value given for a key, else its default, which may be null. */
  <T> T get(Key<T> key) {
    return key.type.cast(given.getOrDefault(key, key.fallback));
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
    private final Map<Key<?>, Object> given = new HashMap<>();

    private Builder() {}

    public Builder pixelSize(double pixelSize) {
      return set(Keys.PIXEL_SIZE, pixelSize);
    }

    public Builder psfSigma(double psfSigma) {
      return set(Keys.PSF_SIGMA, psfSigma);
    }

    public Builder angles(double... angles) {
      return set(Keys.ANGLES, angles);
    }

    public Builder depths(double... depths) {
      return set(Keys.DEPTHS, depths);
    }

    public Builder model(Model model) {
      return set(Keys.MODEL, model);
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
      return set(Keys.ANGLE_AXIS, angleAxis);
    }

    public Builder firstFrame(int firstFrame) {
      return set(Keys.FIRST_FRAME, (long) firstFrame);
    }

    public Builder lastFrame(int lastFrame) {
      return set(Keys.LAST_FRAME, (long) lastFrame);
    }

    public Builder threads(int threads) {
      return set(Keys.THREADS, (long) threads);
    }

    public Builder solver(Solver solver) {
      return set(Keys.SOLVER, solver);
    }

    public Builder update(Update update) {
      return set(Keys.UPDATE, update);
    }

    public Builder selection(Selection selection) {
      return set(Keys.SELECTION, selection);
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
      Setup setup = new Setup(given);
      SetupRules.check(setup);
      return setup;
    }

    /** Null returns the key to its default. */
    <T> Builder set(Key<T> key, T value) {
      if (value == null) {
        given.remove(key);
      } else {
        given.put(key, key.accept(value));
      }
      return this;
    }
  }
}
