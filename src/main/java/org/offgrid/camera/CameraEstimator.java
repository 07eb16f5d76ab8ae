package org.offgrid.camera;

import java.util.function.Supplier;
import org.offgrid.Warnings;
import org.offgrid.camera.NoiseCurve.Line;
import org.offgrid.setup.Keys;
import org.offgrid.setup.Settings;
import org.offgrid.text.Numbers;

/** Estimates the camera values that a setup leaves out, and checks those that it gives. */
public final class CameraEstimator {
  /** In electrons. It stands in where the data show only the sum of offset and read noise. */
  private static final double TYPICAL_READ_NOISE = 1.5;

  /** The counts that a first guess gives to the darker pixels. */
  private static final double GUESSED_DARK_COUNTS = 20;

  /** Fewer readings tell the noise to no better than 15%. */
  public static final int LEAST_READINGS = 160;

  // What a setup accepts.
  private static final double MOST_GAIN = 1e6;
  private static final double MOST_OFFSET = 1e10;

  private final Settings setup;
  private final FixedPattern pattern;

  // NaN where unknown.
  private final double offset;
  private final double gain;
  private final double readNoise;

  /** The maps may be null. */
  public CameraEstimator(Settings setup, CameraMaps maps, FixedPattern pattern) {
    this.pattern = pattern;
    this.setup = setup;
    offset = setup.find(Keys.CAMERA_OFFSET).orElse(Double.NaN);
    gain =
        maps != null
            ? maps.typicalPhotonsPerAdu()
            : setup.find(Keys.PHOTONS_PER_ADU).orElse(Double.NaN);
    readNoise =
        maps != null ? maps.typicalReadNoise() : setup.find(Keys.READ_NOISE).orElse(Double.NaN);
  }

  public boolean isKnown() {
    return !Double.isNaN(offset + gain + readNoise);
  }

  /** The given values, with those of an ideal photon counter for the rest. */
  public Camera given() {
    return camera(or(offset, 0), or(gain, 1), or(readNoise, 0));
  }

  private Camera camera(double zero, double photonsPerAdu, double noise) {
    return new Camera(zero, photonsPerAdu, noise, setup.get(Keys.EM_GAIN)).with(pattern);
  }

  /** A camera that has the noise of the darker pixels of a curve in ADU: enough for a first fit. */
  public Camera firstGuess(Supplier<NoiseCurve> curve, CameraMaps maps) {
    if (!Double.isNaN(offset + gain)) {
      return camera(offset, gain, or(readNoise, TYPICAL_READ_NOISE));
    }
    Line dark = curve.get().darkEnd();
    if (!(dark.variance > 1e-6)) {
      return camera(or(offset, or(dark.level, 0)), or(gain, 1), or(readNoise, 0));
    }
    double countsPerElectron = given().countsPerElectron();
    double guess = or(gain, Math.sqrt(GUESSED_DARK_COUNTS / dark.variance) / countsPerElectron);
    double level = dark.level - (maps == null ? 0 : maps.typicalOffset());
    double zero = level - dark.variance * guess * countsPerElectron;
    return camera(zero, guess, 0);
  }

  /** The camera that fits a line, which was measured in the counts of the last camera. */
  public Camera refine(Camera last, Line line) {
    // In ADU: variance = (level - offset) * excess / gain + (readNoise / gain)^2.
    double level =
        last.offset + (line.level + last.padding() - last.pedestal()) / last.countsPerAdu();
    double variance = line.variance / (last.countsPerAdu() * last.countsPerAdu());
    double excess = last.excessNoise() * last.emGain;
    double noise = or(readNoise, TYPICAL_READ_NOISE);
    double newGain = gain;
    if (Double.isNaN(gain)) {
      boolean fromSlope = line.hintsAtSlope() && Double.isNaN(offset + readNoise);
      double shot = (level - offset) * excess;
      double fromLevel =
          (shot + Math.sqrt(shot * shot + 4 * variance * noise * noise)) / (2 * variance);
      newGain =
          fromSlope
              ? last.photonsPerAdu / line.slope
              : fromLevel > 0 ? fromLevel : last.photonsPerAdu;
    }
    double electrons = variance * newGain * newGain;
    if (Double.isNaN(offset)) {
      double newOffset = level - (electrons - noise * noise) / (excess * newGain);
      return rounded(newOffset, newGain, noise);
    }
    double dark = electrons - (level - offset) * excess * newGain;
    return rounded(offset, newGain, or(readNoise, Math.sqrt(Math.max(0, dark))));
  }

  /** Estimates keep few digits, so that the setup file shows the very values that were used. */
  public Camera rounded(double newOffset, double newGain, double newReadNoise) {
    return camera(
        or(offset, Numbers.round(Math.max(-MOST_OFFSET, Math.min(newOffset, MOST_OFFSET)), 6)),
        or(gain, Numbers.round(Math.max(1 / MOST_GAIN, Math.min(newGain, MOST_GAIN)), 4)),
        or(readNoise, Numbers.round(Math.min(newReadNoise, MOST_GAIN), 3)));
  }

  /** Says what was estimated. The line is null if the stack showed no noise to measure. */
  public void reportEstimates(Camera camera, Line line, Warnings warnings) {
    boolean told = line != null && (line.hasSlope() || !Double.isNaN(or(gain, offset)));
    if (!told) {
      warnings.warn(
          "The stack's noise cannot tell the camera values, so photon counts and uncertainties may"
              + " be off by any factor. Give cameraOffset, photonsPerAdu and readNoise.");
      return;
    }
    if (Double.isNaN(gain)) {
      warnings.inform("Estimated photonsPerAdu = %s from the noise.", camera.photonsPerAdu);
    }
    if (Double.isNaN(offset)) {
      warnings.inform("Estimated cameraOffset = %s from the noise.", camera.offset);
    }
    if (Double.isNaN(readNoise)) {
      warnings.inform(
          Double.isNaN(offset)
              ? "Assumed readNoise = %s: without cameraOffset, the stack cannot tell them apart."
              : "Estimated readNoise = %s from the noise.",
          camera.readNoise);
    }
  }

  /** Warns if the noise, in this camera's counts, is not what its values predict. Returns if so. */
  public boolean check(Camera camera, Line line, boolean underOffset, Warnings warnings) {
    int before = warnings.all().size();
    CameraSlips.check(camera, line, underOffset, Double.isNaN(offset), warnings);
    return warnings.all().size() > before;
  }

  /** Why the given gain cannot be, for a sample whose typical peak is so many ADU high; or null. */
  public String objection(double peakAdu, boolean fitted) {
    return Double.isNaN(gain) ? null : CameraSlips.tooFewPhotons(given(), peakAdu, fitted);
  }

  private static double or(double value, double fallback) {
    return Double.isNaN(value) ? fallback : value;
  }
}
