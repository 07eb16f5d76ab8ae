package org.offgrid.localize;

import java.util.List;
import org.offgrid.InputException;
import org.offgrid.optics.PixelProfile;
import org.offgrid.solver.Box;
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
final class NoiselessFitter implements Fitter {
  private final Instrument instrument;
  private final Operator operator;
  private final double[] photons;
  private Box box;
  private LeastSquares term;
  private Estimate estimate;

  NoiselessFitter(Layout layout, Instrument instrument) {
    this.instrument = instrument;
    operator = instrument.operator(layout, PixelProfile.exact(instrument.sigmaInPixels()));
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
    Setup setup = instrument.setup;
    term = new LeastSquares(operator.layout(), photons);
    estimate = new Estimate(operator, term);
    Criterion criterion =
        new ExactRecovery(term, setup.significance(), setup.tolerance().orElse(0));
    return Solvers.create(estimate, criterion, SolverChoice.of(setup).options).solve(monitor);
  }

  /** What is left of the residual stands in for the noise. It is also reported as chi-square. */
  @Override
  public void report(int frame, List<Localization> rows) {
    double variance = Math.max(term.squaredResidual() / photons.length, Double.MIN_NORMAL);
    new Covariances(estimate).compute(variance);
    for (Spike spike : estimate.spikes()) {
      Localization.Quality quality = instrument.quality(spike, variance);
      rows.add(instrument.localization(frame, box, spike, 1, 0, quality));
    }
  }
}
