package org.offgrid.camera;

import org.offgrid.Warnings;
import org.offgrid.camera.NoiseCurve.Line;
import org.offgrid.text.Numbers;

/** Holds camera values against the data, and names the slip that most likely led to wrong ones. */
final class CameraSlips {
  /** Real cameras depart from their data sheets by about this factor in variance. */
  private static final double ACCEPTED_DISPERSION = 1.35;

  /** The variance's rise with the light is known less well than its level. */
  private static final double ACCEPTED_SLOPE = 2;

  /** In electrons before any EM register. No camera for single molecules comes near it. */
  private static final double MOST_READ_NOISE = 100;

  /** In ADU. An offset far under zero is noise that the gain does not account for. */
  private static final double LEAST_OFFSET = -1000;

  /** An EM register is not worth its noise under this gain. */
  private static final double LEAST_EM_GAIN = 4;

  private static final double NEXT_TO_NO_NOISE = 0.01;

  /** A spot cannot stand out clearly if its brightest pixel has fewer photons. */
  private static final double LEAST_PEAK_PHOTONS = 1.5;

  /** With more, it is not for want of photons that a fit finds no clear spot. */
  private static final double SURE_PEAK_PHOTONS = 8;

  private CameraSlips() {}

  /** Warns if the noise, measured in this camera's counts, is not what its values predict. */
  static void check(
      Camera camera, Line line, boolean underOffset, boolean offsetEstimated, Warnings warnings) {
    double dispersion = line.dispersion() * camera.overdispersion;
    double slope = line.slope * camera.overdispersion;
    double readNoise = camera.readNoise / camera.emGain;
    if (underOffset) {
      warnings.warn(
          "The background lies under cameraOffset = %s, which is probably too high.",
          Numbers.brief(camera.offset));
    } else if (readNoise > MOST_READ_NOISE) {
      warnings.warn(
          "No camera has a read noise of %.0f electrons, so the photon counts are wrong. %s",
          readNoise, tooMuchNoise(camera, line));
    } else if (offsetEstimated && camera.offset < LEAST_OFFSET) {
      warnings.warn(
          "No camera has cameraOffset = %s, so the photon counts are probably wrong. %s",
          Numbers.brief(camera.offset), tooMuchNoise(camera, line));
    } else if (!isWithin(dispersion, ACCEPTED_DISPERSION)) {
      warnings.warn(
          "The noise is %s times what the camera values predict. %s",
          Numbers.round(Math.sqrt(dispersion), 2), likelyCause(camera, line));
    } else if (line.hasSlope() && !isWithin(slope, ACCEPTED_SLOPE)) {
      // An estimated offset or read noise has made up for the wrong gain in the background.
      warnings.warn(
          "The noise's variance grows with the light %s times as fast as the camera values predict,"
              + " so the photon counts are wrong. %s",
          Numbers.brief(Numbers.round(slope, 2)), wrongGain(camera, slope));
    }
  }

  /**
   * What is wrong if the gain leaves too few photons for a clear peak, given in ADU. Else null.
   *
   * @param fitted whether a fit with this gain has found clear spots
   */
  static String tooFewPhotons(Camera camera, double peakAdu, boolean fitted) {
    double photons = peakAdu * camera.photonsPerAdu / camera.emGain;
    if (!(photons < (fitted ? LEAST_PEAK_PHOTONS : SURE_PEAK_PHOTONS))) {
      return null;
    }
    return "With photonsPerAdu = "
        + Numbers.brief(camera.photonsPerAdu)
        + (camera.emGain > 1 ? " and emGain = " + Numbers.brief(camera.emGain) : "")
        + ", a typical spot has "
        + Numbers.round(photons, 2)
        + " photons in its brightest pixel, too few to be as clear as it is. "
        + (camera.emGain > 1
            ? dividedTwice()
            : "Check photonsPerAdu, or leave it out to have it estimated.");
  }

  private static String tooMuchNoise(Camera camera, Line line) {
    double slope = line.slope * camera.overdispersion;
    if (line.hintsAtSlope() && slope > ACCEPTED_SLOPE) {
      return wrongGain(camera, slope);
    }
    return camera.emGain > 1
        ? "Check photonsPerAdu, emGain, cameraOffset and readNoise."
        : "If the camera is an EMCCD, emGain is missing. If not, check photonsPerAdu.";
  }

  private static String likelyCause(Camera camera, Line line) {
    double factor = (line.hasSlope() ? line.slope : line.dispersion()) * camera.overdispersion;
    if (line.hasSlope() && isWithin(factor, 1.28)) {
      double shift = (line.level - line.variance / line.slope) / camera.countsPerAdu();
      return "Check cameraOffset and readNoise: the noise suggests cameraOffset = "
          + Math.round(camera.offset + shift)
          + ".";
    }
    return wrongGain(camera, factor);
  }

  /** For noise whose variance is so many times what the gain predicts. */
  private static String wrongGain(Camera camera, double factor) {
    double better = camera.photonsPerAdu / factor;
    boolean twice = camera.emGain > LEAST_EM_GAIN && isWithin(factor * camera.emGain, 4);
    String suggestion = "The noise suggests photonsPerAdu = " + Numbers.round(better, 2);
    if (Math.abs(Math.log(better * camera.photonsPerAdu))
        < Math.min(0.5, Math.abs(Math.log(factor)) / 5)) {
      return suggestion
          + ": was the gain given as its reciprocal, in ADU per photon?"
          + (twice ? " " + dividedTwice() : "");
    }
    // The register multiplies the variance by its gain, and doubles it.
    if (camera.emGain <= 1 && factor > 2 * LEAST_EM_GAIN) {
      return "If the camera is an EMCCD, emGain is missing: the noise suggests emGain = "
          + Numbers.brief(Numbers.round(factor / 2, 2))
          + ". If not, it suggests photonsPerAdu = "
          + Numbers.round(better, 2)
          + ".";
    }
    if (twice) {
      return dividedTwice();
    }
    return factor < NEXT_TO_NO_NOISE
        ? "Check photonsPerAdu and emGain, or set noiseless=true if the stack has no noise."
        : suggestion + "; check that gain, emGain and cameraOffset.";
  }

  private static String dividedTwice() {
    return "Was photonsPerAdu divided by emGain already? Give the data sheet's electrons per count."
        + " If the EM register was off, leave emGain out.";
  }

  private static boolean isWithin(double ratio, double factor) {
    return !(ratio > factor || ratio < 1 / factor);
  }
}
