package org.offgrid.psf.beads;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.Workers;
import org.offgrid.math.Matrices;
import org.offgrid.math.Quantiles;
import org.offgrid.movie.Movie;
import org.offgrid.movie.Span;
import org.offgrid.psf.DepthRange;
import org.offgrid.psf.PsfSamples;
import org.offgrid.psf.PupilPsf;
import org.offgrid.psf.pupil.Lens;
import org.offgrid.psf.pupil.MeasuredPupil;
import org.offgrid.psf.pupil.PupilModel;
import org.offgrid.setup.Keys;
import org.offgrid.setup.Settings;
import org.offgrid.table.Chart;
import org.offgrid.text.Numbers;

/** A PSF measured from beads of any shape, with how well it tells z. It needs no camera value. */
public final class MeasuredPsf {
  static final int LEAST_SLICES = 5;

  /** Of the progress bar, in which averaging takes two. */
  private static final int STAGES = 5;

  private static final long BYTES_PER_THREAD = 20 << 20;

  /** In nm: a blur that joins the lobes of one bead. */
  private static final double SCALE = 350;

  /** In nm. Slices farther apart than this miss some of a PSF's change. */
  private static final double COARSE_STEP = 150;

  /** In nm. Larger pixels alias the image of a high aperture. */
  private static final double LARGE_PIXEL = 135;

  /** In nm: a stack must reach this far to each side of the focus. */
  static final double LEAST_REACH = 150;

  /** In nm: beads that come back worse than this make a doubtful PSF. */
  private static final double POOR_ERROR = 50;

  /** In nm: about how much of the stack goes into one slice of the PSF. */
  private static final double AVERAGED = 200;

  /** In nm for each nm of z. Coma gives beads less. */
  private static final double LARGE_LEAN = 0.1;

  /** A pupil that misses this share of the beads' average does not hold at other depths. */
  private static final double POOR_PUPIL = 0.3;

  private final Progress progress;
  private final BeadSearch search;
  private final BeadConsensus consensus;
  private final DepthRange range;
  private final PsfSamples samples;
  private final DepthCheck check;

  /** Null if the objective is not known. */
  private final BeadPupil pupil;

  private final List<String> findings = new ArrayList<>();

  /**
   * Measures the PSF, with all lengths in nm.
   *
   * @param stacks each frame is one field of beads, and its planes are the slices
   * @param zStep how far the beads' z falls from slice to slice
   * @param beadSize the beads' diameter, whose blur is taken out
   * @throws CancellationException if canceled
   */
  public MeasuredPsf(
      Movie stacks, double pixelSize, double zStep, double beadSize, Progress progress) {
    this(stacks, Settings.DEFAULTS.with(Keys.PIXEL_SIZE, pixelSize), zStep, beadSize, progress);
  }

  /** The same, with a pupil if the setup gives the aperture and the emission. */
  public MeasuredPsf(
      Movie stacks, Settings setup, double zStep, double beadSize, Progress progress) {
    double pixelSize = setup.pixelSize();
    this.progress = progress;
    requireStack(stacks.planes(), Math.abs(zStep));
    Optional<Lens> known = Lens.of(setup);
    search = searchOneSweep(stacks, Math.max(2, SCALE / pixelSize), Math.abs(zStep));
    progress.advance(1, STAGES);
    Waves waves = new Waves(search.radius, pixelSize);
    consensus = BeadConsensus.of(search.beads, waves, Math.abs(zStep), progress::stopIfCanceled);
    progress.advance(3, STAGES);
    int used = consensus.beads().size();
    search.flaws.add(LeftOutBeads.Flaw.UNLIKE, search.beads.size() - used);
    Sampling sampling = new Sampling(consensus.model(), zStep);
    range = new DepthRange(sampling.samples(beadSize));
    samples = range.samples();
    if (!range.changes()) {
      throw new InputException(
          "The beads hardly change from slice to slice, so they tell no z. Check that this is a"
              + " z-stack through the focus, and that zStep is in nm.");
    }
    check = new DepthCheck(consensus, sampling, samples, progress::stopIfCanceled);
    try (Workers workers = new Workers(setup.threads(BYTES_PER_THREAD), progress)) {
      int[] field = {stacks.width(), stacks.height()};
      pupil =
          known
              .map(
                  lens ->
                      new BeadPupil(lens, samples, consensus, sampling, beadSize, field, workers))
              .orElse(null);
    }
    progress.advance(STAGES, STAGES);
    findings.add("PSF from " + used + (used == 1 ? " bead" : " beads") + search.flaws);
    describe();
    describeLean(sampling);
    describePupil();
    warn(Math.abs(zStep));
  }

  public PsfSamples samples() {
    return pupil == null ? samples : samples.with(pupil.result);
  }

  /** Lines for people to read. */
  public List<String> findings() {
    return findings;
  }

  public List<Chart> charts() {
    double[] ends = {samples.first, samples.last()};
    double[] bounds =
        Arrays.stream(range.bounds()).map(b -> Math.min(b, 2 * DepthRange.WORST_BOUND)).toArray();
    List<Chart> charts = new ArrayList<>();
    Collections.addAll(
        charts,
        new Chart("z on the beads", "z by the stage (nm)", "Fitted z less the stage's (nm)")
            .line(null, 7, ends, new double[2])
            .points(null, 0, check.stage(), check.errors()),
        new Chart(
                "Best z precision at " + whole(DepthRange.PHOTONS) + " photons",
                "z (nm)",
                "Standard error of z (nm)")
            .line(null, 7, ends, new double[2])
            .line(null, 0, range.heights(), bounds),
        BeadPictures.places(
            search.blobs,
            consensus.beads().stream().map(bead -> bead.blob).collect(Collectors.toList())));
    if (pupil != null) {
      Collections.addAll(
          charts,
          BeadPictures.comparison(pupil.centred, pupil.drawn),
          BeadPictures.pupil(pupil.result.model));
    }
    return charts;
  }

  private static void requireStack(int slices, double step) {
    if (slices < LEAST_SLICES) {
      throw new InputException(
          "A PSF needs a z-stack of at least "
              + LEAST_SLICES
              + " slices, but there are "
              + slices
              + ".");
    }
    if (!(step * (slices - 1) >= LEAST_REACH)) {
      throw new InputException(
          "With zStep the stack spans only "
              + Numbers.brief(step * (slices - 1))
              + " nm. Give zStep in nm, for a stack from about 700 nm below the focus to 700 nm above.");
    }
    if (step > 1000) {
      throw new InputException(
          "Slices "
              + Numbers.brief(step)
              + " nm apart cannot show a PSF. Give zStep in nm, and take slices 10 to 50 nm apart.");
    }
  }

  private double error() {
    double[] errors = check.errors();
    return Math.sqrt(Matrices.dot(errors, errors) / errors.length);
  }

  /** In nm: the error in z that the beads' noise leaves in the PSF. */
  private double ownError(double step) {
    return error() / Math.sqrt(consensus.beads().size() * Math.max(1, AVERAGED / step));
  }

  private void describe() {
    Knots knots = consensus.model().knots;
    findings.add(
        (range.isMirrored()
                ? "It tells the distance from the focus, for z from "
                : "It tells z from ")
            + whole(samples.first)
            + " to "
            + whole(samples.last())
            + " nm");
    double images = consensus.beads().size() * (knots.last - knots.first + 1);
    if (knots.count > BeadAverage.MOST_SWALLOWED * images) {
      findings.add("There are too few images to check z on the beads");
    } else {
      findings.add(
          "On the beads, z comes back to "
              + Numbers.exact(Numbers.round(error(), 2))
              + " nm (root mean square of "
              + check.errors().length
              + " images)");
    }
    findings.add(
        "For "
            + whole(DepthRange.PHOTONS)
            + " photons, the best z precision is "
            + whole(Quantiles.of(range.bounds()).median())
            + " nm (median over the range)");
  }

  private void warn(double step) {
    if (Math.min(-samples.first, samples.last()) < LEAST_REACH) {
      progress.warn(
          "The stack ends near the beads' focus, so z = 0 is in doubt and molecules beyond it get a wrong z. Record from about 700 nm below the focus to 700 nm above.");
    } else if (range.isMirrored()) {
      progress.warn(
          "The beads look alike above and below the focus, so z from this PSF will often have the wrong sign. Add a cylindrical lens or a phase mask, or take z from angles.");
    } else if (error() > POOR_ERROR || ownError(step) > Quantiles.of(range.bounds()).median() / 2) {
      progress.warn(
          "z comes back poorly on the beads. Use brighter ones, and check that they are stuck and that the stage moves evenly.");
    }
    if (2 * consensus.beads().size() < search.beads.size()) {
      progress.warn(
          "Most of the beads differ from those that were used, so the PSF is in doubt. Image sparser beads with fewer clumps, in a smaller part of the field.");
    } else if (consensus.beads().size() < 2) {
      progress.warn(
          "One bead cannot be checked against others, and a clump would pass for it. Look at the PSF file, or image more beads.");
    }
    if (search.radius < 0.7 * search.wantedRadius) {
      progress.warn(
          "The beads are too near each other or the edge to show all their light, so photons will be counted low. Image sparser beads in a larger field.");
    }
    if (consensus.beads().size() < 3 && samples.pixelSize > LARGE_PIXEL) {
      progress.warn(
          "Pixels this large hide some of the PSF's detail from so few beads. Image five or more.");
    }
    if (Math.max(-samples.first, samples.last()) >= Sampling.FARTHEST) {
      progress.warn(
          "The beads still show "
              + whole(Sampling.FARTHEST)
              + " nm from their focus, where the PSF ends. Check zStep, which is in nm.");
    }
    if (step > COARSE_STEP) {
      progress.warn(
          "The slices are too far apart to follow the PSF closely. Take them 10 to 50 nm apart.");
    }
  }

  private static String whole(double value) {
    return Long.toString(Math.round(value));
  }

  /** Finds the beads, and again in one even sweep if the stack is not that. */
  private BeadSearch searchOneSweep(Movie stacks, double scale, double step) {
    BeadSearch found = new BeadSearch(stacks, scale, progress::stopIfCanceled);
    int repeats = new StageOrder(found.beads).repeats();
    int steps = stacks.planes() / repeats;
    if (repeats > 1) {
      progress.warn(
          "The stack has "
              + repeats
              + " slices at each step, which are averaged. zStep must be the distance from step to step, not that over "
              + repeats
              + ".");
      found =
          new BeadSearch(
              StageOrder.regular(stacks, 0, steps, repeats), scale, progress::stopIfCanceled);
    }
    Span sweep = new StageOrder(found.beads).sweep();
    if (sweep.length() == steps) {
      return found;
    }
    progress.warn(
        "The stack holds several sweeps of z, so only slices "
            + (sweep.first * repeats + 1)
            + " to "
            + (sweep.first + sweep.length()) * repeats
            + " are used. firstFrame and lastFrame choose another.");
    requireStack(sweep.length(), step);
    return new BeadSearch(
        StageOrder.regular(stacks, sweep.first * repeats, sweep.length(), repeats),
        scale,
        progress::stopIfCanceled);
  }

  private void describeLean(Sampling sampling) {
    SimpleRegression[] paths = {new SimpleRegression(), new SimpleRegression()};
    for (int slice : new Span(0, samples.count()).samples(2 * LEAST_SLICES)) {
      double z = samples.first + slice * samples.step;
      double[] centre = sampling.centre(sampling.sliceOf(z));
      paths[0].addData(z, centre[0] * samples.pixelSize);
      paths[1].addData(z, centre[1] * samples.pixelSize);
    }
    double lean = Math.hypot(paths[0].getSlope(), paths[1].getSlope());
    findings.add(
        "The beads move sideways by " + whole(1000 * lean) + " nm for each micrometre of z");
    if (lean > LARGE_LEAN) {
      progress.warn(
          "The beads lean: they move sideways with z. "
              + (pupil == null
                  ? "The PSF keeps that, which is right if the optics cause it. If the stage slides or drifts, x and y will be off by as much: give aperture and emission, or take the stack again."
                  : "What the pupil does not explain of that is put down to the stage, and left out."));
    }
  }

  private void describePupil() {
    if (pupil == null) {
      findings.add(
          "With aperture and emission, the PSF would follow the depth in the sample and the place in the field, and photons would count all the light");
      return;
    }
    PupilModel model = pupil.result.model;
    findings.add(
        (model.mask().isPresent() ? "The pupil has a phase mask, and" : "The pupil")
            + " misses "
            + whole(100 * pupil.misfit)
            + "% of the beads' image (root mean square). The PSF keeps that rest");
    findings.add("Aberrations in nm RMS: " + MeasuredPupil.describe(model, PupilPsf.SLIGHT_CHANGE));
    if (model.varies()) {
      findings.add(
          "They change by "
              + whole(model.change(0))
              + " nm RMS from the middle to the edge along x, and by "
              + whole(model.change(1))
              + " along y");
    }
    if (pupil.misfit > POOR_PUPIL) {
      progress.warn(
          "The pupil explains the beads poorly, so z may be off away from the coverslip. Check aperture, emission, pixelSize, zStep and beadSize.");
    }
  }
}
