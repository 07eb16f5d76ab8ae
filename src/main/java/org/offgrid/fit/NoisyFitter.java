package org.offgrid.fit;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.offgrid.background.Background;
import org.offgrid.camera.Defects;
import org.offgrid.camera.Exposure;
import org.offgrid.camera.Outliers;
import org.offgrid.movie.Patch;
import org.offgrid.solver.Box;
import org.offgrid.solver.Covariances;
import org.offgrid.solver.Estimate;
import org.offgrid.solver.Layout;
import org.offgrid.solver.Monitor;
import org.offgrid.solver.Operator;
import org.offgrid.solver.Solver;
import org.offgrid.solver.Solvers;
import org.offgrid.solver.Spike;
import org.offgrid.solver.StopReason;
import org.offgrid.table.Localization;

/** Fits camera data by Poisson likelihood over a background. */
public final class NoisyFitter implements Fitter {
  private static final double CHI_SQUARE_WIDTHS = 2.5;

  public final Exposure exposure;

  private final Instrument instrument;
  private final SolverChoice choice;
  private final Background background;
  private final Outliers outliers;
  private final Map<Double, Engine> engines = new HashMap<>();
  private Engine engine;
  private Box box;

  public NoisyFitter(Layout layout, Instrument instrument, SolverChoice choice, Defects defects) {
    this.choice = choice;
    this.instrument = instrument;
    exposure = new Exposure(layout, instrument.camera, instrument.maps, defects);
    background = new Background(exposure, instrument.widthInPixels());
    outliers = new Outliers(exposure, instrument.widthInPixels());
  }

  @Override
  public StopReason fit(Patch patch, Monitor monitor) {
    box = patch.box;
    exposure.load(patch);
    background.start();
    outliers.mask(false);
    double strength = exposure.hasSaturation() ? Double.MAX_VALUE : outliers.strongestPixel();
    engine = engines.computeIfAbsent(instrument.psf.strengthServed(strength), Engine::new);
    engine.estimate.reset();
    engine.criterion.reset();
    StopReason reason = engine.solver.solve(monitor);
    engine.covariances.compute(1);
    return reason;
  }

  /** The spots of the last patch, in its own coordinates. */
  public Estimate estimate() {
    return engine.estimate;
  }

  @Override
  public void report(int frame, List<Localization> rows) {
    double photonsPerCount = instrument.camera.photonsPerCount();
    for (Spike spike : engine.estimate.spikes()) {
      double x = instrument.column(spike);
      double y = instrument.row(spike);
      double offset = photonsPerCount * Math.max(0, background.at(x, y));
      Localization.Quality quality = instrument.quality(spike, chiSquare(x, y));
      rows.add(instrument.localization(frame, box, spike, photonsPerCount, offset, quality));
    }
  }

  @Override
  public double modelAt(int index) {
    return exposure.toAdu(index, exposure.term.model()[index]);
  }

  /** Pearson's statistic around a point given in pixels, for each degree of freedom. */
  private double chiSquare(double x, double y) {
    Layout layout = exposure.layout;
    double radius = Math.max(2, CHI_SQUARE_WIDTHS * instrument.widthInPixels());
    int left = (int) Math.max(0, Math.round(x - radius));
    int right = (int) Math.min(layout.width, Math.round(x + radius));
    int top = (int) Math.max(0, Math.round(y - radius));
    int bottom = (int) Math.min(layout.height, Math.round(y + radius));
    double[] score = exposure.term.score();
    double[] model = exposure.term.model();
    double[] trust = exposure.term.trust();
    double sum = 0;
    double used = 0;
    for (int plane = 0; plane < layout.planes; plane++) {
      for (int row = top; row < bottom; row++) {
        int end = layout.index(right, row, plane);
        for (int i = layout.index(left, row, plane); i < end; i++) {
          sum += score[i] * score[i] * model[i];
          used += trust[i];
        }
      }
    }
    return sum / Math.max(1, used - (layout.planes > 1 ? 4 : 3));
  }

  /** The solver for one size of window. */
  private final class Engine {
    final Estimate estimate;
    final PhotonNoise criterion;
    final Solver solver;
    final Covariances covariances;

    Engine(double strength) {
      Operator operator = instrument.operator(exposure.layout, strength);
      estimate = new Estimate(operator, exposure.term);
      SpotPrice price =
          new SpotPrice(estimate, exposure, background, instrument, choice.significance);
      criterion = new PhotonNoise(estimate, background, outliers, instrument, price);
      solver = Solvers.create(estimate, criterion, choice.options);
      covariances = new Covariances(estimate);
    }
  }
}
