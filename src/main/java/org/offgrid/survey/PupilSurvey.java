package org.offgrid.survey;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.commons.math3.util.MathArrays;
import org.offgrid.Warnings;
import org.offgrid.fit.Instrument;
import org.offgrid.math.Quantiles;
import org.offgrid.movie.Span;
import org.offgrid.psf.DepthRange;
import org.offgrid.psf.Psf;
import org.offgrid.psf.PsfSamples;
import org.offgrid.psf.PupilPsf;
import org.offgrid.psf.pupil.Aberration;
import org.offgrid.psf.pupil.Cutout;
import org.offgrid.psf.pupil.Imager;
import org.offgrid.psf.pupil.Lens;
import org.offgrid.psf.pupil.MeasuredPupil;
import org.offgrid.psf.pupil.PupilFit;
import org.offgrid.psf.pupil.PupilModel;
import org.offgrid.setup.Keys;
import org.offgrid.setup.PsfChoice;
import org.offgrid.setup.Settings;
import org.offgrid.text.Numbers;

/**
 * Refines a pupil on a movie's own molecules, which also tell how deep the focus lies. The pupil
 * comes from beads, or starts from the setup's aperture, emission and astigmatism alone.
 */
public final class PupilSurvey {
  private static final int MOLECULES = 1000;
  private static final int FIRST_MOLECULES = 200;
  private static final int LEAST_MOLECULES = 15;
  private static final int MEASUREMENTS = 1_000_000;

  /** So many molecules choose among these travels in nm, if none is given. */
  private static final int SCOUTS = 60;

  private static final double[] TRAVELS = {
    0, 150, 300, 500, 800, 1200, 1800, 2600, 3600, 5000, 7000, 10_000
  };
  private static final double USUAL_TRAVEL = 600;

  /** In nm: how far a travel may be off that was given, and one that has been guessed. */
  private static final double GIVEN_TRAVEL_PRIOR = 200;

  private static final double TRAVEL_PRIOR = 1000;

  /** In nm RMS: what a sample adds to the beads' aberrations, and what an objective may have. */
  private static final double SAMPLE_PRIOR = 8;

  private static final double OBJECTIVE_PRIOR = 25;

  /** In nm: how far from the focus molecules are sought, and the radius of their windows. */
  private static final double REACH = 900;

  private static final double WINDOW = 1400;

  /** In nm. Noise puts some molecules on the coverslip this far under it. */
  private static final double UNDER_GLASS = 75;

  /**
   * With this chi-square of a pixel, what the molecules' windows hold is mostly not the PSF's
   * error.
   */
  private static final double POOR_MISFIT = 2;

  /** A pupil replaces a learned PSF unless its chi-square is so many times larger. */
  private static final double AS_GOOD = 1.03;

  private final Trials trials;
  private final Settings setup;
  private final Warnings warnings;
  private final int[] field;
  private final double pixel;
  private PsfSamples file;
  private PupilModel model;
  private boolean isFinal;
  private double travelError = Double.POSITIVE_INFINITY;

  /** The PSF file may be null. */
  PupilSurvey(Trials trials, Settings setup, PsfSamples psfFile, Warnings warnings) {
    this.trials = trials;
    this.setup = setup;
    this.warnings = warnings;
    field = new int[] {trials.movie.width(), trials.movie.height()};
    pixel = setup.pixelSize();
    file = psfFile == null && startsFromLens(setup) ? unseen(PsfSamples.Axis.HEIGHT) : psfFile;
  }

  /** Whether a run with no PSF file takes z from a pupil that it learns. */
  public static boolean startsFromLens(Settings setup) {
    return setup.get(Keys.PSF) == PsfChoice.AUTO && setup.find(Keys.ASTIGMATISM).orElse(0.0) != 0;
  }

  private PsfSamples unseen(PsfSamples.Axis axis) {
    PupilModel guess =
        new PupilModel(Lens.of(setup).get())
            .with(PupilModel.ABERRATIONS, setup.find(Keys.ASTIGMATISM).orElse(0.0));
    return new PsfSamples(pixel, 1, axis, 0, 1, new float[0][])
        .with(new MeasuredPupil(guess, extent(), null, new double[] {-REACH, REACH}, Double.NaN));
  }

  private double[] extent() {
    return new double[] {field[0] * pixel, field[1] * pixel};
  }

  /** The PSF for the first trial fits. Empty if there is no pupil. */
  Optional<Psf> start() {
    if (file == null || file.pupil == null) {
      return Optional.empty();
    }
    if (setup.get(Keys.Z_SCALE) != 1) {
      warnings.inform("zScale is not used: the pupil gives true heights.");
    }
    checkLens(file.pupil.model.pupil.lens);
    if (isDone()) {
      return Optional.of(PupilPsf.of(file, pixel, trials.workers));
    }
    model =
        file.pupil
            .model
            .in(setup.get(Keys.SAMPLE_INDEX))
            .with(PupilModel.TRAVEL, setup.find(Keys.TRAVEL).orElse(USUAL_TRAVEL))
            .with(PupilModel.LEAN, 0)
            .with(PupilModel.LEAN + 1, 0)
            .with(PupilModel.KEPT, 1);
    if (!isSameField() && model.varies()) {
      warnings.inform(
          "The beads' frame had another size, so the pupil's change across it is learned anew.");
      model = model.sameEverywhere();
    }
    return Optional.of(psf(usefulRange()));
  }

  private boolean isSameField() {
    return MathArrays.distanceInf(extent(), file.pupil.field)
        < pixel * (1 + Math.max(field[0], field[1]) / 100.0);
  }

  private void checkLens(Lens lens) {
    if (Math.abs(setup.find(Keys.APERTURE).orElse(lens.aperture) - lens.aperture) > 0.01
        || Math.abs(setup.find(Keys.EMISSION).orElse(lens.emission) / lens.emission - 1) > 0.02) {
      warnings.warn(
          "The PSF was measured with aperture = %s and emission = %s, which are used in place of the setup's. Measure it with these optics and this colour.",
          Numbers.brief(lens.aperture), Numbers.brief(lens.emission));
    }
  }

  /** Whether an earlier run has refined it for this very travel and frame. */
  private boolean isDone() {
    double travel = file.pupil.model.get(PupilModel.TRAVEL);
    return file.pupil.isRefined()
        && setup.find(Keys.TRAVEL).orElse(travel) == travel
        && isSameField();
  }

  /** With the refined pupil, if there is one to refine. */
  Instrument refined(Instrument first) {
    if (model == null) {
      return first;
    }
    PupilModel centre = model;
    SurveySample sample = trials.sample(MEASUREMENTS, 4);
    Instrument instrument = first;
    List<Cutout> molecules = Collections.emptyList();
    int passes = file.pupil.leftover == null ? 3 : 2;
    for (int pass = 0; pass < passes; pass++) {
      molecules =
          cutouts(
              sample,
              instrument,
              pass + 1 < passes ? FIRST_MOLECULES : MOLECULES,
              new ArrayList<>());
      if (molecules.size() < LEAST_MOLECULES) {
        warnings.warn(
            "Too few molecules stand alone to refine the PSF on them, so z may be off%s.",
            file.pupil.leftover == null
                ? " by much. Measure the PSF on beads with OffGrid Calibrate"
                : "");
        break;
      }
      centre = pass == 0 ? scouted(molecules) : centre;
      if (fit(molecules, centre, pass > 0) > POOR_MISFIT && file.pupil.leftover != null) {
        warnings.warn(
            "The molecules are too crowded, or too unlike the beads, to refine the PSF on them, so z may be off by tens of nm. Have fewer shine at once.");
        model = centre;
        travelError = Double.POSITIVE_INFINITY;
        molecules = Collections.emptyList();
        break;
      }
      instrument = first.with(psf(usefulRange()));
    }
    report(molecules.size());
    isFinal = true;
    return withTravel(instrument.with(psf(usefulRange())));
  }

  /**
   * With a pupil in place of a learned PSF, if the setup tells the lens and that fits as well. Else
   * as it is.
   */
  Instrument inPlaceOf(Instrument learned) {
    if (!Lens.of(setup).isPresent()) {
      return learned;
    }
    file = unseen(PsfSamples.Axis.BLUR);
    model = file.pupil.model.with(PupilModel.TRAVEL, setup.find(Keys.TRAVEL).orElse(0.0));
    List<Double> misfits = new ArrayList<>();
    List<Cutout> molecules = cutouts(trials.sample(MEASUREMENTS, 4), learned, MOLECULES, misfits);
    double usual =
        misfits.stream()
            .sorted()
            .limit((3L * misfits.size() + 3) / 4)
            .mapToDouble(misfit -> misfit)
            .average()
            .orElse(0);
    double misfit =
        molecules.size() < LEAST_MOLECULES ? Double.NaN : fit(molecules, scouted(molecules), true);

    if (!(misfit < AS_GOOD * usual)) {
      warnings.warn(
          "The spots are not those of points seen with this aperture and emission, so the photons leave out their far light, about 15%%. Check both keys.");
      return learned;
    }
    Quantiles heights = Quantiles.of(molecules, molecule -> molecule.position[2]);
    report(molecules.size());
    return withTravel(
        learned.with(
            psf(
                new double[] {
                  Math.max(lowest(UNDER_GLASS), heights.quantile(0.01) - 2 * UNDER_GLASS),
                  heights.quantile(0.99) + 2 * UNDER_GLASS
                })));
  }

  private List<Cutout> cutouts(
      SurveySample sample, Instrument instrument, int wanted, List<Double> misfits) {
    List<Cutout> all = new ArrayList<>();
    int each = Math.max(wanted / sample.patches.size() + 1, wanted / 32);
    trials.fitEach(
        sample.layout,
        sample.patches,
        instrument.with(PsfSurvey.UNFINISHED),
        (fitter, patch) ->
            new LoneSpots(fitter, instrument, trials.movie).cut(each, radius(), false),
        found -> {
          all.addAll(found.cutouts);
          misfits.addAll(found.misfits);
          return all.size() < wanted;
        });
    return all;
  }

  private int radius() {
    return Math.min(
        (int) Math.ceil(Math.max(WINDOW, reach() / 2) / pixel),
        Imager.mostRadius(model.pupil, pixel) - 2);
  }

  private double reach() {
    return Math.max(REACH, Math.max(-file.pupil.range[0], file.pupil.range[1]));
  }

  /** The lowest z from the focus, if molecules may lie so far under the coverslip. */
  private double lowest(double under) {
    boolean feelsGlass =
        model.pupil.lens.isMismatched() && (under > UNDER_GLASS || knowsTravel() || !isFinal);
    return Math.min(0, feelsGlass ? Math.max(-reach(), -model.focus() - under) : -reach());
  }

  private PupilFit newFit(List<Cutout> molecules, double under) {
    return new PupilFit(
        model,
        Imager.ofMolecules(pixel, radius() + 2, file.pupil.leftover),
        molecules,
        lowest(under),
        reach(),
        trials.workers);
  }

  /** Moves the model to the best of a few travels, unless one is given or none would show. */
  private PupilModel scouted(List<Cutout> molecules) {
    if (setup.find(Keys.TRAVEL).isPresent() || !model.pupil.lens.isMismatched()) {
      return model;
    }
    List<Cutout> scouts =
        Arrays.stream(new Span(0, molecules.size()).samples(SCOUTS))
            .mapToObj(molecules::get)
            .collect(Collectors.toList());
    PupilModel best = model;
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0, worse = 0; i < TRAVELS.length && worse < 3; i++) {
      model = best.with(PupilModel.TRAVEL, TRAVELS[i]);
      double misfit = newFit(scouts, UNDER_GLASS).place();

      worse = misfit < least || i < TRAVELS.length / 2 - 2 ? 0 : worse + 1;
      best = misfit < least ? model : best;
      least = Math.min(least, misfit);
    }
    model = best;
    return best;
  }

  /** Returns the typical chi-square of a pixel. */
  private double fit(List<Cutout> molecules, PupilModel centre, boolean withField) {
    boolean hasBeads = file.pupil.leftover != null;
    double[] priors = new double[PupilModel.PARAMETERS];
    if (model.pupil.lens.isMismatched()) {
      priors[PupilModel.TRAVEL] =
          setup.find(Keys.TRAVEL).isPresent() ? GIVEN_TRAVEL_PRIOR : TRAVEL_PRIOR;
    }
    priors[PupilModel.BLUR] = Math.pow(hasBeads ? 30 : 50, 2);
    priors[PupilModel.KEPT] = hasBeads ? 0.5 : 0;
    Arrays.fill(priors, PupilModel.DARKENING + 1, PupilModel.DARKENING + 3, hasBeads ? 0.1 : 0.3);
    Arrays.fill(
        priors,
        PupilModel.ABERRATIONS,
        PupilModel.ABERRATIONS + Aberration.SECOND_SPHERICAL.ordinal(),
        hasBeads ? SAMPLE_PRIOR : OBJECTIVE_PRIOR);
    if (hasBeads && priors[PupilModel.TRAVEL] > 0) {
      // The beads have shown the objective's own, and the rest is the work of the depth.
      priors[PupilModel.ABERRATIONS + Aberration.SPHERICAL.ordinal()] = 0;
    }
    newFit(molecules, UNDER_GLASS).place();
    PupilFit fit = newFit(molecules, 4 * UNDER_GLASS);
    model =
        (withField ? fit.fitWithField(centre, priors, SAMPLE_PRIOR) : fit.fit(centre, priors))
            .model;
    travelError =
        priors[PupilModel.TRAVEL] > 0 ? fit.error(PupilModel.TRAVEL) : Double.POSITIVE_INFINITY;
    model =
        model.with(
            PupilModel.TRAVEL, Math.rint(Math.max(-TRAVEL_PRIOR, model.get(PupilModel.TRAVEL))));

    return fit.misfit();
  }

  private boolean knowsTravel() {
    return setup.find(Keys.TRAVEL).isPresent() || travelError < GIVEN_TRAVEL_PRIOR;
  }

  private Instrument withTravel(Instrument instrument) {
    return knowsTravel()
        ? instrument.with(instrument.setup.with(Keys.TRAVEL, model.get(PupilModel.TRAVEL)))
        : instrument;
  }

  /** Where the PSF tells z, from the focus. */
  private double[] usefulRange() {
    double step = 50;
    double first = step * Math.floor(lowest(UNDER_GLASS) / step);
    PsfSamples coarse =
        Imager.ofMolecules(pixel, radius(), null)
            .draw(model, first, step, 1 + (int) ((reach() - first) / step), trials.workers);
    PsfSamples useful = new DepthRange(coarse).samples();
    return new double[] {useful.first, useful.last()};
  }

  private Psf psf(double[] range) {
    MeasuredPupil pupil =
        new MeasuredPupil(
            model, extent(), file.pupil.leftover, range, knowsTravel() ? model.focus() : 0);
    return PupilPsf.of(file.with(pupil), pixel, trials.workers);
  }

  private void report(int molecules) {
    if (molecules >= LEAST_MOLECULES) {
      warnings.inform(
          "Fitted the pupil to %d spots. Aberrations in nm RMS: %s%s.",
          molecules,
          MeasuredPupil.describe(model, PupilPsf.SLIGHT_CHANGE),
          model.varies() ? ", and they change across the field" : "");
    }
    if (file.axis != PsfSamples.Axis.HEIGHT || setup.planes() > 1) {
      return;
    }
    if (knowsTravel()) {
      warnings.inform(
          "z counts from the coverslip. With travel = %.0f nm, the focus lies %.0f nm above it.",
          model.get(PupilModel.TRAVEL), model.focus());
    } else {
      warnings.inform(
          "z counts from the focal plane, since the spots do not tell where the coverslip is. Give travel to count from there.");
    }
  }
}
