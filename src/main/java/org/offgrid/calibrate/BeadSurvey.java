package org.offgrid.calibrate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.camera.Illumination;
import org.offgrid.image.Plane;
import org.offgrid.image.Saturation;
import org.offgrid.localize.Setup;
import org.offgrid.math.PointIndex;
import org.offgrid.math.Quantiles;
import org.offgrid.movie.FrameRange;
import org.offgrid.movie.Movie;
import org.offgrid.movie.Pixels;
import org.offgrid.psf.beads.Blob;
import org.offgrid.psf.beads.LeftOutBeads;
import org.offgrid.psf.beads.LeftOutBeads.Flaw;
import org.offgrid.setup.Keys;

/**
 * The single, whole, unsaturated beads of a stack. Each frame is measured by itself, so frames may
 * show one field, drifting or not, or different fields.
 */
final class BeadSurvey {
  /** In nm: where the search for the PSF's width starts. */
  private static final double USUAL_SIGMA = 130;

  private static final int MOST_SCALE_TRIES = 5;

  /** A neighbour under this share of a bead's height does it no harm, and may be its own ring. */
  private static final double FAINT = 0.05;

  /** An equally bright neighbour must be this many PSF widths away. */
  private static final double CLEARANCE = 5.5;

  final List<Bead> beads = new ArrayList<>();

  /** Beads that could be measured, but differ in shape from the others. */
  final List<Bead> clumps = new ArrayList<>();

  private final LeftOutBeads flaws = new LeftOutBeads();
  private final double pixelSize;
  private final Progress progress;

  private BeadSurvey(double pixelSize, Progress progress) {
    this.pixelSize = pixelSize;
    this.progress = progress;
  }

  /**
   * Finds at least one bead, or says why there is none. The beads' counts are as under even light
   * and with no bleaching.
   *
   * @param areStill whether a bead keeps its height from frame to frame
   */
  static BeadSurvey of(
      Movie movie, Setup setup, Illumination light, boolean areStill, Progress progress) {
    if (light.isEven()
        && movie.planes() > 1
        && setup.settings().find(Keys.ILLUMINATION).isPresent()) {
      throw new InputException("The setup names illumination, but its flat field was not passed.");
    }
    double pixelSize = setup.settings().pixelSize();
    FrameRange range = new FrameRange(setup.settings(), movie);
    BeadSurvey survey = new BeadSurvey(pixelSize, progress);
    double sigma = Math.max(1, setup.psfSigma().orElse(USUAL_SIGMA) / pixelSize);
    for (int frame = range.first; frame <= range.last; frame++) {
      sigma = survey.addFrame(movie, frame, sigma);
      progress.advance(frame - range.first + 1, range.count());
    }
    survey.dropClumps();
    survey.flatten(light);
    if (survey.beads.isEmpty()) {
      throw new InputException(
          "No usable bead was found"
              + survey.flaws
              + ". Calibration needs single, unsaturated beads that lie well apart.");
    }
    progress.inform("Measured " + survey.beads.size() + " bead images" + survey.flaws + ".");
    if (movie.planes() > 1) {
      List<Bead> steady =
          new BeadBleaching(new ArrayList<>(survey.beads)).undone(setup, areStill, progress);
      Collections.copy(survey.beads, steady);
    }
    return survey;
  }

  /** The PSF's width in nm. */
  double sigma() {
    return Quantiles.of(beads, bead -> bead.sigma).median();
  }

  /** The standard error of {@link #sigma}. */
  double sigmaError() {
    double noise = sigma() * Quantiles.of(beads, bead -> bead.noise).median();
    double spread = beads.size() < 5 ? noise : Quantiles.of(beads, bead -> bead.sigma).spread();
    return Quantiles.MEDIAN_ERROR * spread / Math.sqrt(beads.size());
  }

  static InputException tooDim(int plane) {
    return new InputException(
        "The beads are too dim in plane " + (plane + 1) + " to calibrate it.");
  }

  /** Until there are beads to go by, tries widths in pixels. Returns the one for the next frame. */
  private double addFrame(Movie movie, int frame, double firstSigma) {
    Plane[] planes = new Plane[movie.planes()];
    Plane sum = new Plane(movie.width(), movie.height());
    for (int k = 0; k < planes.length; k++) {
      progress.stopIfCanceled();
      Plane plane = Pixels.plane(movie, frame - 1, k);
      Arrays.setAll(sum.values, i -> sum.values[i] + plane.values[i]);
      planes[k] = plane;
    }
    double sigma = firstSigma;
    for (int tries = 1; ; tries++) {
      BeadSurvey trial = new BeadSurvey(pixelSize, progress);
      trial.measure(sum, planes, frame, sigma);
      double seen = trial.beads.isEmpty() || beads.size() >= 5 ? sigma : trial.sigma() / pixelSize;
      if (Math.abs(seen / sigma - 1) < 0.03 || tries == MOST_SCALE_TRIES) {
        beads.addAll(trial.beads);
        flaws.addAll(trial.flaws);
        return sigma;
      }
      sigma = seen;
    }
  }

  private void measure(Plane sum, Plane[] planes, int frame, double sigma) {
    double[] ceilings = Arrays.stream(planes).mapToDouble(Saturation::ceiling).toArray();
    List<Blob> peaks = Blob.find(sum, sigma, 2 * sigma);
    PointIndex<Blob> index =
        new PointIndex<>(peaks, peak -> peak.x, peak -> peak.y, 5 * CLEARANCE * sigma);
    for (Blob peak : peaks) {
      progress.stopIfCanceled();
      BeadWindow window = new BeadWindow(peak, sigma);
      if (!window.fitsIn(sum)) {
        flaws.add(Flaw.EDGE, 1);
      } else if (window.reaches(planes, ceilings)) {
        flaws.add(Flaw.SATURATED, 1);
      } else if (index.near(peak).stream().anyMatch(other -> spoils(other, peak, sigma))) {
        flaws.add(Flaw.CROWDED, 1);
      } else {
        Optional<Bead> bead = window.measure(sum, planes, frame, pixelSize);
        bead.ifPresent(beads::add);
        flaws.add(Flaw.NO_BEAD, bead.isPresent() ? 0 : 1);
      }
    }
  }

  /** The rings of a real PSF fall with the cube of the distance. */
  private static boolean spoils(Blob other, Blob bead, double sigma) {
    double ratio = other.height / bead.height;
    return other != bead
        && ratio > FAINT
        && bead.distanceTo(other.x, other.y) < CLEARANCE * sigma * Math.cbrt(Math.max(1, ratio));
  }

  /** Beads are judged against each other, since a real PSF is never quite round. */
  private void dropClumps() {
    double usualElongation = Quantiles.of(beads, bead -> bead.elongation).median();
    drop(bead -> bead.elongation > usualElongation + 0.02 + 3 * bead.noise);
    double sigma = sigma();
    double spread = Math.max(0.01, Quantiles.of(beads, bead -> bead.sigma).spread() / sigma);
    drop(bead -> Math.abs(bead.sigma / sigma - 1) > 3 * Math.max(spread, bead.noise));
    flaws.add(Flaw.CLUMP, clumps.size());
  }

  private void flatten(Illumination light) {
    int before = beads.size();
    beads.removeIf(bead -> light.isDark(bead.x / pixelSize, bead.y / pixelSize));
    flaws.add(Flaw.UNLIT, before - beads.size());
    beads.replaceAll(bead -> bead.over(k -> light.at(k, bead.x / pixelSize, bead.y / pixelSize)));
  }

  private void drop(Predicate<Bead> isClump) {
    beads.stream().filter(isClump).forEach(clumps::add);
    beads.removeIf(isClump);
  }
}
