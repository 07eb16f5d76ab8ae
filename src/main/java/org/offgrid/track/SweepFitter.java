package org.offgrid.track;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.offgrid.background.LearnedBackground;
import org.offgrid.background.Trouble;
import org.offgrid.camera.Defects;
import org.offgrid.fit.Fitter;
import org.offgrid.fit.Instrument;
import org.offgrid.fit.NoisyFitter;
import org.offgrid.fit.Precedent;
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

  private final Conditions conditions;
  final NoisyFitter steady;
  final FittedField field;
  private final Refit refit;
  private final boolean refitsAll;
  private final AdjacentSweep before;
  private final AdjacentSweep after;
  // Of the last patch: the spikes that stay as they are, and the emitters that replace the others.
  final List<Spike> kept = new ArrayList<>();
  final List<Finding> findings = new ArrayList<>();
  private final List<List<Emitter>> neighbourhoods = new ArrayList<>();

  public SweepFitter(
      Layout layout,
      Instrument instrument,
      Conditions conditions,
      Defects defects,
      int imageWidth) {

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
    List<Spike> replaced =
        refitsAll
            ? steady.estimate().spikes()
            : field.planes > 1 ? Suspects.withNeighbours(field) : Collections.emptyList();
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
    neighbourhoods.clear();
    for (Emitter emitter : refit.crowd.all()) {
      if (steady.mayProceed()) {
        Group group = refit.finish(emitter);
        findings.add(new Finding(field, group, emitter, refit.blinks, null));
        neighbourhoods.add(group.members);
      }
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
    for (List<Emitter> near : neighbourhoods) {
      Emitter emitter = near.get(0);
      emitter.unsteady =
          emitter.unsteady
              || emitter.free
              || (patch == null ? doubtfulIfNone : !neighbour.showsFirstOf(near));
    }
  }

  @Override
  public void report(int frame, List<Localization> rows) {
    for (Spike spike : kept) {
      rows.add(steady.row(frame, spike));
    }
    for (Finding finding : findings) {
      rows.add(finding.row(0, frame));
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

  @Override
  public Trouble trouble() {
    return steady.trouble();
  }

  @Override
  public Precedent precedent() {
    return steady.precedent();
  }

  @Override
  public void resume(Precedent precedent) {
    steady.resume(precedent);
  }
}
