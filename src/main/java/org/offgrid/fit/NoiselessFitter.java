package org.offgrid.fit;

import java.util.Arrays;
import java.util.List;
import org.offgrid.InputException;
import org.offgrid.camera.Camera;
import org.offgrid.image.Box;
import org.offgrid.movie.Patch;
import org.offgrid.setup.Keys;
import org.offgrid.setup.Settings;
import org.offgrid.solver.Covariances;
import org.offgrid.solver.Criterion;
import org.offgrid.solver.Estimate;
import org.offgrid.solver.ExactRecovery;
import org.offgrid.solver.Layout;
import org.offgrid.solver.LeastSquares;
import org.offgrid.solver.Monitor;
import org.offgrid.solver.Operator;
import org.offgrid.solver.Solvers;
import org.offgrid.solver.Spike;
import org.offgrid.solver.StopReason;
import org.offgrid.table.Localization;

/** Fits the paper's case: plain least squares with no background, to rounding error. */
public final class NoiselessFitter implements Fitter {
  private final Instrument instrument;
  private final Operator operator;
  private final double[] photons;
  private Box box;
  private LeastSquares term;
  private Estimate estimate;

  public NoiselessFitter(Layout layout, Instrument instrument) {
    this.instrument = instrument;
    operator = instrument.operator(layout, Double.POSITIVE_INFINITY);
    photons = new double[layout.size()];
  }

  @Override
  public StopReason fit(Patch patch, Monitor monitor) {
    box = patch.box;
    patch.copyTo(photons);
    Camera camera = instrument.camera;
    double gain = camera.photonsPerAdu / camera.emGain;
    for (int i = 0; i < photons.length; i++) {
      photons[i] = (photons[i] - camera.offset) * gain;
      if (!Double.isFinite(photons[i])) {
        throw new InputException(
            "The stack has pixels that are NaN or infinite, which noiseless=true cannot leave out.");
      }
    }
    Settings setup = instrument.setup;
    term = new LeastSquares(operator.layout(), photons);
    estimate = new Estimate(operator, term);
    Criterion criterion =
        new ExactRecovery(
            term, setup.get(Keys.SIGNIFICANCE), setup.find(Keys.TOLERANCE).orElse(0.0));
    return Solvers.create(estimate, criterion, SolverChoice.of(setup).options).solve(monitor);
  }

  @Override
  public float[] model() {
    Camera camera = instrument.camera;
    float[] model = background();
    for (int i = 0; i < model.length; i++) {
      model[i] +=
          (float) ((photons[i] - term.residual()[i]) * camera.emGain / camera.photonsPerAdu);
    }
    return model;
  }

  @Override
  public float[] background() {
    float[] dark = new float[photons.length];
    Arrays.fill(dark, (float) instrument.camera.offset);
    return dark;
  }

  /** What is left of the residual stands in for the noise. It is also reported as chi-square. */
  @Override
  public void report(int frame, List<Localization> rows) {
    double variance = Math.max(term.squaredResidual() / photons.length, Double.MIN_NORMAL);
    new Covariances(estimate).compute(variance);
    for (Spike spike : estimate.spikes()) {
      Localization.Quality quality = instrument.quality(spike, variance, 1);
      rows.add(instrument.localization(frame, box, spike, 1, 0, quality));
    }
  }
}
