package org.offgrid.psf.beads;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import org.offgrid.math.Matrices;

/**
 * The model that fits some aligned beads best, by least squares. No image is resampled, so beads at
 * different offsets from the pixels together resolve what large pixels alias.
 */
final class BeadAverage {
  /** In nm. What the beads leave open is shared among the waves as in a Gaussian of this sigma. */
  private static final double PRIOR_SIGMA = 90;

  /** The prior's weight against the data at the lowest frequencies. */
  private static final double PRIOR_WEIGHT = 1e-4;

  /** Bridges knots that no slice is near. It is too weak to smooth. */
  private static final double STIFFNESS = 1e-4;

  /** With more knots than this for each image, the residuals hardly show the noise. */
  static final double MOST_SWALLOWED = 0.7;

  private static final int MOST_STEPS = 8;
  private static final double TOLERANCE = 1e-7;

  private final List<BeadImages> beads;
  private final BeadModel start;
  private final List<Term> terms = new ArrayList<>();
  private final double[][] along;
  private final double[][] stiffness;
  private final double[] prior;
  private final double[][] inverseAlong;
  private final double[][] inverseDown;
  private final double[][] inverseAcross;
  private int slices;

  /** The search starts from a model, which may be dark. */
  BeadAverage(List<BeadImages> beads, BeadModel start) {
    this.beads = beads;
    this.start = start;
    int knots = start.knots.count;
    along = new double[knots][knots];
    beads.forEach(bead -> terms.add(new Term(bead)));
    terms.forEach(term -> Matrices.add(along, 1, term.along));
    stiffness = new double[knots][knots];
    double mean = Arrays.stream(along).flatMapToDouble(Arrays::stream).sum() / knots;
    Matrices.add(stiffness, STIFFNESS * mean, Knots.roughness(knots));
    for (int k = 0; k < knots; k++) {
      stiffness[k][k] += 1e-9 * mean;
    }
    Matrices.add(along, 1, stiffness);
    int count = start.waves.count;
    prior = new double[count * count];
    Arrays.setAll(prior, i -> (1 + prior(i / count)) * (1 + prior(i % count)) - 1);
    inverseAlong = Matrices.inverse(along);
    inverseDown = inverse(term -> term.down);
    inverseAcross = inverse(term -> term.across);
  }

  BeadModel model() {
    return solve(bead -> bead.windows, start);
  }

  /** A sample of a model's noise: the same average of its residuals, with random signs. */
  BeadModel noise(BeadModel model) {
    Random random = new Random(1);
    // A fit swallows a share of the noise, and all of it if there is a knot for each image.
    boolean isTight = start.knots.count > MOST_SWALLOWED * slices;
    double[][] halving = start.knots.smoother(start.knots.count, 4 * start.knots.step);
    BeadModel fit = isTight ? model.with(Matrices.times(halving, model.weights)) : model;
    return solve(
        bead -> {
          double[][] residuals = bead.residuals(fit);
          for (int s = 0; s < residuals.length; s++) {
            if (residuals[s] != null) {
              double swallowed = leverage(bead, s) * (isTight ? 0.5 : 1);
              scramble(
                  residuals[s], bead.mask, 1 / Math.sqrt(Math.max(0.1, 1 - swallowed)), random);
            }
          }
          return residuals;
        },
        BeadModel.dark(start.waves, start.knots));
  }

  /** The share that one image has in the model at its own slice. */
  private double leverage(BeadImages bead, int slice) {
    double[] at = start.knots.at(slice - bead.z);
    double weight = bead.light[slice] * bead.light[slice] / bead.blob.height;
    return weight * Matrices.dot(at, Matrices.mix(at, inverseAlong));
  }

  /** A masked pixel holds the other beads' noise, and so borrows a residual. */
  private static void scramble(double[] residual, double[] mask, double size, Random random) {
    double seen = 0;
    for (int i = 0; i < residual.length; i++) {
      seen = mask[i] > 0 ? residual[i] : seen;
      residual[i] = (random.nextBoolean() ? size : -size) * seen;
    }
  }

  private double prior(int wave) {
    double sigma = Math.max(0.55, PRIOR_SIGMA / start.waves.pixelSize);
    return PRIOR_WEIGHT * Math.exp(Math.pow(2 * Math.PI * sigma * start.waves.frequency(wave), 2));
  }

  private double[][] inverse(Function<Term, double[][]> axis) {
    double[][] sum = new double[start.waves.count][start.waves.count];
    double total = beads.stream().mapToDouble(bead -> bead.blob.height).sum();
    terms.forEach(term -> Matrices.add(sum, term.bead.blob.height / total, axis.apply(term)));
    for (int wave = 0; wave < sum.length; wave++) {
      sum[wave][wave] += prior(wave);
    }
    return Matrices.inverse(sum);
  }

  /** Conjugate gradients, preconditioned by solving each axis by itself. */
  private BeadModel solve(Function<BeadImages, double[][]> data, BeadModel from) {
    double[][] residual = BeadModel.dark(start.waves, start.knots).weights;
    terms.forEach(term -> Matrices.add(residual, 1, term.project(data.apply(term.bead))));
    double goal = TOLERANCE * Matrices.dot(residual, precondition(residual));
    double[][] weights = Matrices.copy(from.weights);
    Matrices.add(residual, -1, normal(weights));
    double[][] direction = null;
    double previous = 0;
    for (int step = 0; step < MOST_STEPS; step++) {
      double[][] next = precondition(residual);
      double size = Matrices.dot(residual, next);
      if (!(size > goal)) {
        break;
      }
      if (direction != null) {
        Matrices.add(next, size / previous, direction);
      }
      direction = next;
      previous = size;
      double[][] image = normal(direction);
      double length = size / Matrices.dot(direction, image);
      Matrices.add(weights, length, direction);
      Matrices.add(residual, -length, image);
    }
    return from.with(weights);
  }

  private double[][] precondition(double[][] residual) {
    return Matrices.filtered(Matrices.times(inverseAlong, residual), inverseDown, inverseAcross);
  }

  private double[][] normal(double[][] weights) {
    double[][] sum = Matrices.times(along, Matrices.scaled(weights, prior));
    Matrices.add(sum, 1, Matrices.times(stiffness, weights));
    for (Term term : terms) {
      Matrices.add(
          sum, 1, Matrices.filtered(Matrices.times(term.along, weights), term.down, term.across));
    }
    return sum;
  }

  /** One bead's part of the normal equations, as a matrix for each axis. */
  private final class Term {
    final BeadImages bead;
    final double[][] along;
    final double[][] down;
    final double[][] across;

    /** From slices to splines. As with shot noise, a bead counts by its light. */
    private final double[][] gather;

    Term(BeadImages bead) {
      this.bead = bead;
      double[][] splines = new double[bead.light.length][start.knots.count];
      for (int s = 0; s < splines.length; s++) {
        if (start.knots.covers(s - bead.z)) {
          Matrices.add(splines[s], bead.light[s], start.knots.at(s - bead.z));
          slices++;
        }
      }
      gather =
          Matrices.scaled(
              Matrices.transposed(splines), Matrices.filled(splines.length, 1 / bead.blob.height));
      along = Matrices.times(gather, splines);
      down = overlaps(start.waves.atPixels(bead.y));
      across = overlaps(start.waves.atPixels(bead.x));
    }

    double[][] project(double[][] windows) {
      double[] dark = new double[bead.mask.length];
      double[][] all =
          Arrays.stream(windows).map(w -> w == null ? dark : w).toArray(double[][]::new);
      return Matrices.filtered(
          Matrices.times(gather, all),
          Matrices.transposed(start.waves.atPixels(bead.y)),
          Matrices.transposed(start.waves.atPixels(bead.x)));
    }

    /** Only aliases overlap. Exact zeros elsewhere are skipped in products. */
    private double[][] overlaps(double[][] waves) {
      double[][] overlaps = Matrices.times(Matrices.transposed(waves), waves);
      for (double[] row : overlaps) {
        Arrays.setAll(row, i -> Math.abs(row[i]) < 1e-12 ? 0 : row[i]);
      }
      return overlaps;
    }
  }
}
