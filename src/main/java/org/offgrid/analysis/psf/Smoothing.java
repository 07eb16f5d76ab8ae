package org.offgrid.analysis.psf;

import java.util.Arrays;

/**
 * Takes the noise out of a model with a local Wiener filter. The model is split into bands of
 * frequency across and along the stack, and each band is kept where it stands out from the noise.
 * So a bright core keeps its detail, while faint wings and far slices are smoothed widely.
 */
final class Smoothing {
  /** The middle of each band across, as a share of the highest frequency. */
  private static final double[] BANDS = {0, 0.08, 0.17, 0.3, 0.45, 0.6, 0.8, 1};

  /** In nm: the periods that part the bands along the stack. */
  private static final double[] PERIODS = {900, 450, 220};

  /** In nm: the sigmas over which a band's power is averaged. */
  private static final double ACROSS = 220;

  private static final double ALONG = 100;

  /** Above 1, so that noise which is strong by chance goes too. */
  private static final double CAUTION = 1.3;

  private final Waves waves;

  /** From waves to as many places across the window, and back. */
  private final double[][] toPlaces;

  private final double[][] toWaves;
  private final double[][] blurAcross;
  private final double[][] blurAlong;

  private Smoothing(Model model) {
    waves = model.waves;
    double spacing = (double) waves.side / waves.count;
    toPlaces = waves.at(-(waves.count / 2) * spacing, spacing, waves.count);
    toWaves = Matrices.inverse(toPlaces);
    blurAcross = Image.blur(waves.count, Math.max(2, ACROSS / waves.pixelSize / spacing));
    blurAlong = Image.blur(model.knots.count, ALONG / model.knots.step / model.knots.spacing);
  }

  static Model of(Model model, Model noise) {
    Smoothing smoothing = new Smoothing(model);
    double[][][] smoothers = new double[PERIODS.length][][];
    Arrays.setAll(smoothers, i -> model.knots.smoother(PERIODS[i]));
    double[][] kept = Model.dark(model.waves, model.knots).weights;
    for (int band = 0; band < BANDS.length; band++) {
      double[][][] signals = smoothing.parts(model, band, smoothers);
      double[][][] noises = smoothing.parts(noise, band, smoothers);
      for (int part = 0; part < signals.length; part++) {
        if (band > 0 || part > 0) {
          smoothing.shrink(signals[part], noises[part]);
        }
        Matrices.add(kept, 1, signals[part]);
      }
    }
    return model.with(Matrices.filtered(kept, smoothing.toWaves, smoothing.toWaves));
  }

  /** One band across, split along the stack from slow to quick. */
  private double[][][] parts(Model model, int band, double[][][] smoothers) {
    double[] shares = waves.radial(frequency -> share(band, frequency / waves.limit));
    double[][] rest = Matrices.filtered(Matrices.scaled(model.weights, shares), toPlaces, toPlaces);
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

  private void shrink(double[][] signal, double[][] noise) {
    double[][] all = power(signal);
    double[][] random = power(noise);
    for (int k = 0; k < signal.length; k++) {
      for (int i = 0; i < signal[k].length; i++) {
        double doubt = CAUTION * random[k][i];
        signal[k][i] *= all[k][i] > doubt ? 1 - doubt / all[k][i] : 0;
      }
    }
  }

  private double[][] power(double[][] values) {
    double[][] squares = new double[values.length][];
    Arrays.setAll(squares, k -> Matrices.scaled(new double[][] {values[k]}, values[k])[0]);
    return Matrices.filtered(Matrices.times(blurAlong, squares), blurAcross, blurAcross);
  }
}
