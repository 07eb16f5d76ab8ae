package org.offgrid.track;

import java.util.ArrayList;
import java.util.List;
import org.offgrid.background.LearnedBackground;
import org.offgrid.background.Trouble;
import org.offgrid.camera.Defects;
import org.offgrid.fit.Fitter;
import org.offgrid.fit.Instrument;
import org.offgrid.fit.NoisyFitter;
import org.offgrid.fit.SolverChoice;
import org.offgrid.movie.Patch;
import org.offgrid.setup.DepthModel;
import org.offgrid.setup.Keys;
import org.offgrid.setup.Settings;
import org.offgrid.solver.Layout;
import org.offgrid.solver.Monitor;
import org.offgrid.solver.Spike;
import org.offgrid.solver.StopReason;
import org.offgrid.table.Localization;

/**
 * Fits a patch of several planes as if it were steady, and then again under the movie's conditions.
 * Where those are steady, only the spots whose planes plainly fit no height are fitted again.
 */
public final class SweepFitter implements Fitter {
  /** The standard error of a guess, as a share of its range. */
  private static final double GUESS_ERROR = 0.29;

  private final Instrument instrument;
  private final Conditions conditions;
  private final NoisyFitter steady;
  private final FittedField field;
  private final Refit refit;
  private final boolean refitsAll;
  private final AdjacentSweep before;
  private final AdjacentSweep after;
  private final List<Spike> kept = new ArrayList<>();
  private final List<Finding> findings = new ArrayList<>();

  public SweepFitter(
      Layout layout,
      Instrument instrument,
      Conditions conditions,
      Defects defects,
      int imageWidth) {
    this.instrument = instrument;
    this.conditions = conditions;
    Settings setup = instrument.setup;
    Instrument bleached = instrument.with(withBleachingAsGains(setup, conditions.bleaching()));
    steady = new NoisyFitter(layout, bleached, SolverChoice.of(setup), defects);
    field = new FittedField(steady, instrument, conditions);
    refit = new Refit(field);
    refitsAll =
        conditions.hasMotion()
            || conditions.isBlinking()
            || conditions.scatter() > 0
            || !conditions.illumination().isEven()
            // The paper's model has no gains.
            || conditions.bleaching() > 0 && setup.get(Keys.MODEL) == DepthModel.PAPER;
    before = conditions.isBlinking() ? new AdjacentSweep(field, true, imageWidth) : null;
    after = conditions.isBlinking() ? new AdjacentSweep(field, false, imageWidth) : null;
  }

  /** Within a sweep, a steady loss is the same as a gain for each plane. */
  public static Settings withBleachingAsGains(Settings setup, double bleaching) {
    if (bleaching == 0) {
      return setup;
    }
    double[] given = setup.get(Keys.PLANE_GAINS);
    double[] gains = Conditions.STEADY.withBleaching(bleaching).light(setup.planes(), 0, 0);
    for (int plane = 0; plane < given.length; plane++) {
      gains[plane] *= given[plane];
    }
    return setup.with(Keys.PLANE_GAINS, gains);
  }

  @Override
  public StopReason fit(Patch patch, Monitor monitor) {
    return fitBetween(null, patch, null, monitor);
  }

  @Override
  public StopReason fitBetween(Patch earlier, Patch patch, Patch later, Monitor monitor) {
    StopReason reason = steady.fit(patch, monitor);
    List<Spike> replaced = refitsAll ? steady.estimate().spikes() : Suspects.withNeighbours(field);
    kept.clear();
    if (!refitsAll) {
      kept.addAll(steady.estimate().spikes());
      kept.removeAll(replaced);
    }
    refit.replace(replaced);
    if (refitsAll) {
      steady.refitBackground();
    }
    findings.clear();
    for (int i = 0; i < refit.emitters.size() && steady.mayProceed(); i++) {
      findings.add(new Finding(refit.emitters.get(i)));
    }
    if (conditions.isBlinking()) {
      follow(before, earlier, conditions.isOftenStarting());
      follow(after, later, conditions.isOftenEnding());
    }
    return reason;
  }

  @Override
  public void startFrom(LearnedBackground other) {
    steady.startFrom(other);
  }

  /** Marks the emitters that another sweep does not show. Past the movie's ends there is none. */
  private void follow(AdjacentSweep neighbour, Patch patch, boolean doubtfulIfNone) {
    if (patch != null) {
      neighbour.load(patch);
    }
    for (Finding finding : findings) {
      finding.unsteady =
          finding.unsteady
              || (patch == null ? doubtfulIfNone : !neighbour.showsFirstOf(finding.near));
    }
  }

  @Override
  public void report(int frame, List<Localization> rows) {
    for (Spike spike : kept) {
      rows.add(steady.row(frame, spike));
    }
    for (Finding finding : findings) {
      rows.add(finding.row(frame));
    }
  }

  @Override
  public float[] model() {
    return steady.model();
  }

  @Override
  public float[] background() {
    return steady.background();
  }

  /** An emitter after its last fit. */
  private final class Finding {
    final List<Emitter> near;
    boolean unsteady;

    private final double x;
    private final double y;
    private final double z;
    private final double shape;
    private final double blur;
    private final double counts;
    private final double errorXy;
    private final double errorZ;

    Finding(Emitter emitter) {
      Group group = refit.finish(emitter);
      near = group.members;
      unsteady = emitter.free;
      x = emitter.centre(0);
      y = emitter.centre(1);
      z = emitter.free ? refit.heightOf(group, emitter) : emitter.values[Emitter.Z];
      shape = emitter.values[Emitter.SHAPE];
      blur = emitter.blur;
      counts = emitter.total();
      double pixel = instrument.pixelSize();
      double error =
          steady.background.errorAt(x / pixel, y / pixel)
              * field.alone(emitter).strength()
              / counts;
      double inflation = error > 0 ? 1 + error * error : 1;
      errorXy =
          Math.sqrt(
              inflation
                  * (group.centreVariance(emitter, 0) + group.centreVariance(emitter, 1))
                  / 2);
      errorZ = emitter.free ? 0 : Math.sqrt(inflation * group.variance(emitter, Emitter.Z));
    }

    Localization row(int frame) {
      double pixel = instrument.pixelSize();
      double maxDepth = field.highest[Emitter.Z];
      Localization row =
          new Localization(
              frame,
              field.inImage(0, x) * pixel,
              field.inImage(1, y) * pixel,
              z,
              Instrument.blurred(instrument.psf.width(), blur),
              instrument.camera.photonsPerCount() * counts,
              steady.backgroundAt(x / pixel, y / pixel),
              new Localization.Quality(
                  errorXy,
                  Math.min(maxDepth, Math.max(errorZ, unsteady ? GUESS_ERROR * maxDepth : 0)),
                  steady.chiSquare(x / pixel, y / pixel),
                  z <= 0 || z >= maxDepth));
      row = instrument.withWidths(row, shape, blur);
      return unsteady ? row.markedUnsteady() : row;
    }
  }

  @Override
  public Trouble trouble() {
    return steady.trouble();
  }
}
