package org.offgrid.localize;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;
import static org.offgrid.Refusals.assertRefused;

import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.Test;
import org.offgrid.Progress;
import org.offgrid.math.Quantiles;
import org.offgrid.psf.PsfSamples;
import org.offgrid.psf.beads.MeasuredPsf;
import org.offgrid.psf.pupil.Objective;
import org.offgrid.run.Run;
import org.offgrid.simulate.Microscopes;
import org.offgrid.simulate.Scene;
import org.offgrid.simulate.Simulation;
import org.offgrid.simulate.TrueEmitter;
import org.offgrid.table.Localization;

/** Stacks whose PSF comes from wave optics, with that PSF learned or measured. */
public class RealPsfTest {
  private static final Objective LENS = new Objective(1.35).astigmatism(55).spherical(10);
  private static final Simulation ASTIGMATIC = engineered(100, LENS, 1);
  private static final PsfSamples ASTIGMATIC_PSF = measure(ASTIGMATIC);

  private static Scene scene(double pixelSize, long seed) {
    int side = (int) (7000 / pixelSize);
    return new Scene().size(side, side).frames(20).spots(8).photons(8000).seed(seed);
  }

  private static Simulation engineered(double pixelSize, Objective objective, long seed) {
    Setup matched =
        Microscopes.flat().toBuilder()
            .pixelSize(pixelSize)
            .glassIndex(1.405)
            .sampleIndex(1.405)
            .build();
    return new Simulation(matched, scene(pixelSize, seed).spots(5), objective);
  }

  private static PsfSamples measure(Simulation movie) {
    double pixelSize = movie.setup().pixelSize().getAsDouble();
    return new MeasuredPsf(movie.beadStack(40, 100), pixelSize, 40, 100, Progress.SILENT).samples();
  }

  /** The PSF may be null. */
  private static Outcome localize(Simulation movie, Setup setup, PsfSamples psf) {
    List<List<TrueEmitter>> truth =
        IntStream.range(0, movie.frames()).mapToObj(movie::emitters).collect(Collectors.toList());
    return new Outcome(new Run(movie, setup.settings()).withPsf(psf), truth);
  }

  /** Of errors over their uncertainties, about their median: beads do not tell a PSF's origin. */
  private static void assertHonest(
      Outcome outcome,
      ToDoubleFunction<TrueEmitter> truth,
      ToDoubleFunction<Localization> found,
      ToDoubleFunction<Localization> uncertainty) {
    double shift =
        outcome.median((emitter, row) -> found.applyAsDouble(row) - truth.applyAsDouble(emitter));
    double typical =
        outcome.median(
            (emitter, row) ->
                Math.abs(found.applyAsDouble(row) - truth.applyAsDouble(emitter) - shift)
                    / uncertainty.applyAsDouble(row));
    assertEquals(1, typical / 0.6745, 0.35);
  }

  @Test
  public void aLearnedPsfHoldsOnManyMicroscopes() {
    Random random = new Random(11);
    for (double pixelSize : new double[] {65, 95, 130, 160}) {
      Objective objective =
          new Objective(1.3 + 0.19 * random.nextDouble())
              .emission(580 + 100 * random.nextDouble())
              .spherical(15 * random.nextDouble())
              .astigmatism(10 * random.nextDouble());
      Setup setup = Microscopes.tirf().toBuilder().pixelSize(pixelSize).build();
      Simulation movie =
          new Simulation(setup, scene(pixelSize, random.nextInt()).frames(60), objective);
      Outcome outcome = localize(movie, movie.setup(), null);
      outcome.assertJaccard(0.96).assertFact("Learned the PSF").assertNoWarning();
      assertHonest(outcome, TrueEmitter::x, Localization::x, Localization::uncertaintyXy);
      assertHonest(outcome, TrueEmitter::z, Localization::z, Localization::uncertaintyZ);
      assertEquals(0.9, outcome.median((emitter, row) -> row.photons() / emitter.photons()), 0.12);
    }
  }

  @Test
  public void aBlurredMoleculeIsOneRowWithItsOwnWidth() {
    Scene thick = scene(100, 2).zMin(-300).zMax(300);
    Simulation movie = new Simulation(Microscopes.flat(), thick, new Objective(1.49));
    Outcome outcome = localize(movie, movie.setup(), null);
    outcome.assertJaccard(0.96).assertFact("differ in their blur");
    Quantiles widths = Quantiles.of(outcome.rows, Localization::sigma);
    assertTrue(widths.quantile(0.95) > 1.25 * widths.quantile(0.05));
    assertTrue(Double.isNaN(outcome.rows.get(0).z()));
    PsfSamples learned = outcome.summary.learnedPsf().get();
    assertEquals(
        outcome.table(), localize(movie, Setup.of(outcome.summary.setup()), learned).table());
  }

  @Test
  public void gaussianSpotsStayGaussianAlsoInCrowdsAndOnHills() {
    for (Scene scene :
        new Scene[] {
          scene(100, 3).spots(100).frames(6), scene(100, 4).background(200).unevenBackground(true)
        }) {
      Simulation movie = new Simulation(Microscopes.flat(), scene);
      assertFalse(localize(movie, movie.setup(), null).summary.learnedPsf().isPresent());
    }
  }

  @Test
  public void aMeasuredPsfGivesZ() {
    Simulation[] movies = {
      engineered(70, LENS.coma(10), 5), engineered(150, new Objective(1.2).helix(true), 6)
    };
    for (Simulation movie : movies) {
      Outcome outcome = localize(movie, movie.setup(), measure(movie));
      outcome.assertJaccard(0.96).assertNoWarning();
      assertHonest(outcome, TrueEmitter::y, Localization::y, Localization::uncertaintyXy);
      assertHonest(outcome, TrueEmitter::z, Localization::z, Localization::uncertaintyZ);
    }
  }

  @Test
  public void theBackgroundKeepsLittleOfManyBlurredSpots() {
    Scene crowd = scene(100, 8).spots(45).frames(8).photons(5000).background(20);
    Simulation movie = new Simulation(ASTIGMATIC.setup(), crowd, LENS);
    Outcome outcome = localize(movie, movie.setup(), ASTIGMATIC_PSF).assertJaccard(0.93);
    Quantiles levels = Quantiles.of(outcome.rows, Localization::background);

    assertEquals(20, levels.quantile(0.9), 3);
  }

  /**
   * More are without regrowing, gathering before the first descent, early skirts or
   * over-relaxation.
   */
  @Test
  public void fewBlurredSpotsOfACrowdAreTrapped() {
    Scene crowd = new Scene().size(64, 64).frames(60).spots(35).photons(8000).zMin(-500).zMax(500);
    Simulation movie = new Simulation(ASTIGMATIC.setup(), crowd, LENS);
    Outcome outcome = localize(movie, movie.setup(), measure(movie)).assertJaccard(0.98);
    double shift = outcome.median(Outcome::depthError);
    double trapped =
        Math.pow(
            outcome.rms(
                (emitter, row) ->
                    Math.abs(row.z() - emitter.z() - shift) > Math.min(4 * row.uncertaintyZ(), 150)
                        ? 1
                        : 0),
            2);
    assertTrue("Trapped: " + trapped, trapped < 0.0055);
  }

  @Test
  public void everySolverTakesAMeasuredPsf() {
    Setup.Builder two = ASTIGMATIC.setup().toBuilder().lastFrame(3);
    for (Setup.Solver solver : Setup.Solver.values()) {
      Outcome outcome = localize(ASTIGMATIC, two.solver(solver).build(), ASTIGMATIC_PSF);
      assertEquals(solver.name(), 0, outcome.assertJaccard(0.85).median(Outcome::depthError), 40);
    }
    Setup paper = two.solver(Setup.Solver.BCD).update(Setup.Update.FISTA).build();
    localize(ASTIGMATIC, paper, ASTIGMATIC_PSF).assertJaccard(0.85);
  }

  @Test
  public void whatIsWrongWithAPsfIsNamed() {
    Simulation helix = engineered(100, new Objective(1.35).helix(true), 7);
    Setup first = ASTIGMATIC.setup().toBuilder().lastFrame(1).build();
    localize(ASTIGMATIC, first, null).assertWarning("astigmatic PSF");
    localize(helix, first, null).assertWarning("double-helix PSF");
    localize(helix, first, ASTIGMATIC_PSF).assertWarning("PSF does not fit");
    localize(ASTIGMATIC, first.toBuilder().pixelSize(108).build(), ASTIGMATIC_PSF)
        .assertWarning("pixels of 100 nm");
    assertRefused(
        () -> localize(ASTIGMATIC, first.toBuilder().noiseless(true).build(), ASTIGMATIC_PSF),
        "psf=gaussian");
  }
}
