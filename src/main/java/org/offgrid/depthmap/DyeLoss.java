package org.offgrid.depthmap;

import org.apache.commons.math3.util.MathArrays;
import org.offgrid.math.Quantiles;
import org.offgrid.optics.BleachingRate;
import org.offgrid.optics.DepthProfile;
import org.offgrid.text.Numbers;

/**
 * Measures bleaching from a few sweeps spread over a movie. It compares amounts of dye, not light,
 * so a membrane that rises is not taken for one that fades.
 */
final class DyeLoss {
  private static final int MOST_SWEEPS = 5;

  /** In standard errors of a block's light. */
  private static final double CLEAR_SIGNAL = 10;

  private static final int LEAST_BLOCKS = 20;

  private final DepthProfile profile;
  private final BlockReader sweeps;
  private final BackgroundSource background;

  DyeLoss(DepthProfile profile, BlockReader sweeps, BackgroundSource background) {
    this.profile = profile;
    this.sweeps = sweeps;
    this.background = background;
  }

  /** The share lost at each exposure, or 0 unless the dye falls from each sweep to the next. */
  double rate() {
    int frames = sweeps.movie.frames();
    int count = Math.min(frames, MOST_SWEEPS);
    Quantiles rates = new Quantiles();
    double[] last = null;
    int lastFrame = 0;
    for (int i = 0; i < count && count > 1; i++) {
      int frame = (int) ((long) i * (frames - 1) / (count - 1));
      Blocks blocks = sweeps.blocks(frame);
      double[] dye = logDye(blocks, background.of(sweeps, frame, blocks));
      if (last != null) {
        double loss = loss(last, dye, (frame - lastFrame) * profile.planes());
        if (loss == 0) {
          return 0;
        }
        // NaN, once too little is left to see, is passed over.
        rates.add(loss);
      }
      last = dye;
      lastFrame = frame;
    }
    return rates.size() > 0 ? Numbers.round(rates.median(), 3) : 0;
  }

  private static double loss(double[] before, double[] after, int exposures) {
    double[] losses = MathArrays.scale(1.0 / exposures, MathArrays.ebeSubtract(before, after));
    return Quantiles.of(losses).size() < LEAST_BLOCKS
        ? Double.NaN
        : new BleachingRate(losses, 0).ifClear(0);
  }

  /** NaN for a block without a clear signal. */
  private double[] logDye(Blocks blocks, BlockBackground backdrop) {
    double[] dye = new double[blocks.rows * blocks.columns];
    for (int i = 0; i < dye.length; i++) {
      int column = i % blocks.columns;
      int row = i / blocks.columns;
      double signal = blocks.total[row][column] - backdrop.total(column, row);
      dye[i] =
          signal > CLEAR_SIGNAL * blocks.noise[row][column]
              ? Math.log(
                  signal / profile.brightness(blocks.height(backdrop, sweeps.table, column, row)))
              : Double.NaN;
    }
    return dye;
  }
}
