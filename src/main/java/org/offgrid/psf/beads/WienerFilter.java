package org.offgrid.psf.beads;

import java.util.Arrays;
import org.apache.commons.math3.util.MathArrays;
import org.offgrid.image.Plane;
import org.offgrid.math.Matrices;

/**
 * Takes the noise out of a model with a local Wiener filter. The model is split into bands of
 * frequency across and along the stack, and each band is kept where it stands out from the noise.
 * So a bright core keeps its detail, while faint wings and far slices are smoothed widely.
 */
final class WienerFilter {
  /** The middle of each band across, as a share of the highest frequency. */
  private static final double[] BANDS = {0, 0.08, 0.17, 0.3, 0.45, 0.6, 0.8, 1};

  /** In nm: the periods that part the bands along the stack. */
  private static final double[] PERIODS = {900, 450, 220};

  /** In nm: the sigma along the stack over which each of those bands' power is averaged. */
  private static final double[] ALONG = {300, 200, 130, 100};

  /** The sigma across for that average, in periods of the band's width: a few grains of noise. */
  private static final double ACROSS = 0.3;

  /** Above 1, so that noise which is strong by chance goes too. */
  private static final double CAUTION = 2.2;

  private final Waves waves;
  private final Knots knots;

  /** From waves to as many places across the window, and back. */
  private final double[][] toPlaces;

  private final double[][] toWaves;

  private WienerFilter(BeadModel model) {
    waves = model.waves;
    double spacing = (double) waves.side / waves.count;
    toPlaces = waves.at(-(waves.count / 2) * spacing, spacing, waves.count);
    toWaves = Matrices.inverse(toPlaces);
    knots = model.knots;
  }

  static BeadModel of(BeadModel model, BeadModel noise) {
    WienerFilter smoothing = new WienerFilter(model);
    // The outermost splines' weights are mostly noise, whereas the values at the knots are sound.
    double[][] values = Matrices.times(model.knots.toValues(), model.weights);
    double[][] random = Matrices.times(model.knots.toValues(), noise.weights);
    double[][][] smoothers = new double[PERIODS.length][][];
    Arrays.setAll(smoothers, i -> model.knots.smoother(values.length, PERIODS[i]));
    double[][] kept = new double[values.length][values[0].length];
    for (int band = 0; band < BANDS.length; band++) {
      double[][][] signals = smoothing.parts(values, band, smoothers);
      double[][][] noises = smoothing.parts(random, band, smoothers);
      for (int part = 0; part < signals.length; part++) {
        if (band > 0 || part > 0) {
          smoothing.shrink(signals[part], noises[part], band, part);
        }
        Matrices.add(kept, 1, signals[part]);
      }
    }
    double[][] weights = Matrices.times(model.knots.toWeights(), kept);
    return model.with(Matrices.filtered(weights, smoothing.toWaves, smoothing.toWaves));
  }

  /** One band across, split along the stack from slow to quick. */
  private double[][][] parts(double[][] values, int band, double[][][] smoothers) {
    double[] shares = waves.radial(frequency -> share(band, frequency / waves.limit));
    double[][] rest = Matrices.filtered(Matrices.scaled(values, shares), toPlaces, toPlaces);
    double[][][] parts = new double[smoothers.length + 1][][];
    for (int part = 0; part < smoothers.length; part++) {
      parts[part] = Matrices.times(smoothers[part], rest);
      Matrices.add(rest, -1, parts[part]);
    }
    parts[smoothers.length] = rest;
    return parts;
  }

  /** The shares add up to 1 as far as the band limit, and fall to 0 beyond. */
  private static double share(int band, double frequency) {
    double next = band + 1 < BANDS.length ? BANDS[band + 1] : 1.1;
    double end = frequency < BANDS[band] ? BANDS[band - 1] : next;
    double away = Math.min(1, (frequency - BANDS[band]) / (end - BANDS[band]));
    return (1 + Math.cos(Math.PI * away)) / 2;
  }

  private void shrink(double[][] signal, double[][] noise, int band, int part) {
    int above = Math.min(band + 1, BANDS.length - 1);
    double width = (BANDS[above] - BANDS[above - 1]) * waves.limit;
    double across = ACROSS / width * waves.count / waves.side;
    double[][] along = bells(signal.length, ALONG[part] / knots.step / knots.spacing);
    double[][] all = power(signal, along, across);
    double[][] random = power(noise, along, across);
    for (int k = 0; k < signal.length; k++) {
      for (int i = 0; i < signal[k].length; i++) {
        double doubt = CAUTION * random[k][i];
        signal[k][i] *= all[k][i] > doubt ? 1 - doubt * doubt / (all[k][i] * all[k][i]) : 0;
      }
    }
  }

  private double[][] power(double[][] values, double[][] along, double across) {
    double[][] squares = new double[values.length][];
    Arrays.setAll(
        squares,
        k ->
            new Plane(waves.count, MathArrays.ebeMultiply(values[k], values[k]))
                .blurred(across)
                .values);
    return Matrices.times(along, squares);
  }

  /** The matrix that blurs a line, in which the outside weighs nothing. */
  private static double[][] bells(int length, double sigma) {
    double[][] responses = new double[length][length];
    for (int i = 0; i < length; i++) {
      responses[i][i] = 1;
      responses[i] = new Plane(length, responses[i]).blurred(sigma).values;
    }
    return Matrices.transposed(responses);
  }
}
