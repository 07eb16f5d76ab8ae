package org.offgrid.psf.beads;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.offgrid.math.Matrices;
import org.offgrid.psf.PsfSamples;

/**
 * Fits single slices of the beads as if they were molecules, and compares their z with the stage's.
 */
final class DepthCheck {
  private static final int MOST_IMAGES = 250;

  /** In nm: the spacing of the search over the whole range. */
  private static final double SEARCH = 100;

  /** For each image, its z by the stage and by the fit, in nm. */
  private final List<double[]> results = new ArrayList<>();

  private final BeadModel model;

  /** The slices of the model between which z is sought. */
  private final double first;

  private final double last;

  DepthCheck(BeadConsensus consensus, Sampling sampling, PsfSamples psf, Runnable tick) {
    model = consensus.model();
    first = Math.min(sampling.sliceOf(psf.first), sampling.sliceOf(psf.last()));
    last = Math.max(sampling.sliceOf(psf.first), sampling.sliceOf(psf.last()));
    List<BeadImages> beads = consensus.beads();
    int stride = (int) Math.ceil(beads.size() * (last - first) / MOST_IMAGES);
    for (int b = 0; b < beads.size(); b++) {
      tick.run();
      BeadImages bead = beads.get(b);
      double[][][] splines = {
        model.images(bead.x, bead.y),
        model.slopesInX(bead.x, bead.y),
        model.slopesInY(bead.x, bead.y)
      };
      DoubleUnaryOperator variance = variance(bead, bead.residuals(model));
      for (int s = b % stride; s < bead.windows.length; s += stride) {
        if (s - bead.z >= first && s - bead.z <= last) {
          double found = fit(bead, s, splines, variance);
          results.add(new double[] {sampling.zOf(s - bead.z), sampling.zOf(found)});
        }
      }
    }
  }

  /** In nm. */
  double[] stage() {
    return results.stream().mapToDouble(result -> result[0]).toArray();
  }

  /** The fitted z less the stage's, in nm. */
  double[] errors() {
    return results.stream().mapToDouble(result -> result[1] - result[0]).toArray();
  }

  /** A pixel's variance against its light, as the residuals show it: no camera value is needed. */
  static DoubleUnaryOperator variance(BeadImages bead, double[][] residuals) {
    SimpleRegression line = new SimpleRegression();
    double[] dark = new double[2];
    for (int s = 0; s < residuals.length; s++) {
      for (int i = 0; residuals[s] != null && i < bead.mask.length; i++) {
        double light = bead.windows[s][i] - residuals[s][i];
        double square = residuals[s][i] * residuals[s][i];
        if (bead.mask[i] > 0) {
          line.addData(light, square);
          dark[0] += light < 0.1 * bead.blob.height ? square : 0;
          dark[1] += light < 0.1 * bead.blob.height ? 1 : 0;
        }
      }
    }
    double floor = dark[0] / Math.max(1, dark[1]) + Math.pow(1e-3 * bead.blob.height, 2);
    double slope = line.getSlope() > 0 ? line.getSlope() : 0;
    return light -> floor + slope * Math.max(0, light);
  }

  /** The model's slice that fits best, with light, background and small shifts in x and y free. */
  private double fit(
      BeadImages bead, int slice, double[][][] splines, DoubleUnaryOperator variance) {
    double[] weights = Matrices.mix(model.knots.at(slice - bead.z), splines[0]);
    Arrays.setAll(
        weights, i -> bead.mask[i] / variance.applyAsDouble(bead.light[slice] * weights[i]));
    double[] ones = Matrices.filled(weights.length, 1);
    DoubleUnaryOperator misfit =
        place -> {
          double[] at = model.knots.at(place);
          return Matrices.products(
              weights,
              4,
              ones,
              Matrices.mix(at, splines[0]),
              Matrices.mix(at, splines[1]),
              Matrices.mix(at, splines[2]),
              bead.windows[slice])[0][0];
        };
    int spans = (int) Math.ceil((last - first) * model.knots.step / SEARCH);
    double span = (last - first) / spans;
    double[] misfits =
        IntStream.rangeClosed(0, spans)
            .mapToDouble(i -> misfit.applyAsDouble(first + i * span))
            .toArray();
    double best = first;
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i <= spans; i++) {
      int before = Math.max(0, i - 1);
      int after = Math.min(spans, i + 1);
      if (misfits[i] <= Math.min(misfits[before], misfits[after])) {
        double place =
            new BrentOptimizer(1e-9, 0.1 / model.knots.step)
                .optimize(
                    new MaxEval(200),
                    new UnivariateObjectiveFunction(misfit::applyAsDouble),
                    GoalType.MINIMIZE,
                    new SearchInterval(first + before * span, first + after * span))
                .getPoint();
        double value = misfit.applyAsDouble(place);
        best = value < least ? place : best;
        least = Math.min(least, value);
      }
    }
    return best;
  }
}
