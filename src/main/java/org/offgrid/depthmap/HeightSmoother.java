package org.offgrid.depthmap;

import java.util.Arrays;
import org.offgrid.image.Box;
import org.offgrid.image.GaussianBlur;

/**
 * Pools the heights of neighbouring pixels, as widely as the light calls for.
 *
 * <p>At each of several widths, height is fitted locally as a straight function of the logarithm of
 * the light. An adhesion is both low and bright, so its edge comes from the light, which is known
 * far better. Where the two are unrelated the slope is 0 and this is a plain blur. The widths are
 * then mixed by Stein's unbiased estimate of their local error, which also catches the other edges.
 */
final class HeightSmoother {
  /** In pixels. The widest must stay within the tiles' margin. */
  private static final double[] WIDTHS = {0.35, 0.85, 1.5, 2.6, 5};

  static final double WIDEST_GIVEN = 10;

  private static final GaussianBlur RISK_WINDOW = new GaussianBlur(4);

  /** Exponential weights with a temperature of 4 are as good as the best of the widths. */
  private static final float SHARPNESS = 1 / (4 * RISK_WINDOW.squared().sum());

  private static final float NEGLIGIBLE = 6;

  /** The slope that is expected, in nm for a factor e of the light. */
  private static final float TYPICAL_SLOPE = 60;

  /** Keeps rounding errors out of the slope where the light is even. */
  private static final float LEAST_SPREAD = 1e-4f;

  /** In nm: the result and its standard error, wherever a pixel has information. */
  final float[][] height;

  final float[][] error;

  private final GaussianBlur[] blurs;
  private final boolean isAutomatic;
  private final float[][] guide;

  // Information times 1, z, the guide, its square, and both; and the blur of each.
  private final float[][][] moments = new float[5][][];
  private final float[][][] sums = new float[5][][];

  // For each width.
  private final float[][][] heights;
  private final float[][][] errors;
  private final float[][][] risks;

  /** The width is in pixels; NaN chooses it. */
  HeightSmoother(Tile tile, double width) {
    isAutomatic = Double.isNaN(width);
    double[] widths = isAutomatic ? WIDTHS : new double[] {width};
    blurs = Arrays.stream(widths).mapToObj(GaussianBlur::new).toArray(GaussianBlur[]::new);
    height = tile.image();
    error = tile.image();
    guide = tile.image();
    Arrays.setAll(moments, i -> tile.image());
    Arrays.setAll(sums, i -> tile.image());
    heights = new float[blurs.length][tile.height][tile.width];
    errors = new float[blurs.length][tile.height][tile.width];
    risks = new float[blurs.length][tile.height][tile.width];
  }

  /** Gives results only within a box of the tile. */
  void run(PixelFit fit, float[][] level, Box wanted) {
    for (int y = 0; y < guide.length; y++) {
      weigh(y, fit.information[y], fit.height[y], level[y]);
    }
    float[][] loss = height;
    for (int i = 0; i < blurs.length; i++) {
      for (int moment = 0; moment < moments.length; moment++) {
        blurs[i].apply(moments[moment], sums[moment]);
      }
      blurs[i].squared().apply(moments[0], errors[i]);
      for (int y = 0; y < guide.length; y++) {
        regress(i, y, fit.height[y], loss[y]);
      }
      RISK_WINDOW.apply(loss, risks[i]);
    }
    for (int y = wanted.top; y < wanted.bottom; y++) {
      for (int x = wanted.left; x < wanted.right; x++) {
        if (fit.information[y][x] > 0) {
          mix(x, y, fit.sharedVariance[y][x]);
        }
      }
    }
  }

  private void weigh(int y, float[] information, float[] z, float[] level) {
    for (int x = 0; x < z.length; x++) {
      // Near 0 at a typical level, which spares the digits of a float.
      float light = isAutomatic && information[x] > 0 ? (float) Math.log(level[x] / 1000) : 0;
      guide[y][x] = light;
      moments[0][y][x] = information[x];
      moments[1][y][x] = information[x] * z[x];
      moments[2][y][x] = information[x] * light;
      moments[3][y][x] = information[x] * light * light;
      moments[4][y][x] = information[x] * light * z[x];
    }
  }

  /** One width's heights for a row, and what each adds to the estimate of the squared error. */
  private void regress(int width, int y, float[] raw, float[] loss) {
    float[] information = moments[0][y];
    float[] light = guide[y];
    float[] weights = sums[0][y];
    float[] sumZ = sums[1][y];
    float[] sumLight = sums[2][y];
    float[] sumSquare = sums[3][y];
    float[] sumProduct = sums[4][y];
    float[] result = heights[width][y];
    float[] variances = errors[width][y];
    float centre = blurs[width].centre();
    for (int x = 0; x < raw.length; x++) {
      loss[x] = 0;
      if (information[x] > 0) {
        float scale = 1 / weights[x];
        float meanZ = sumZ[x] * scale;
        float meanLight = sumLight[x] * scale;
        float variance = variances[x] * scale * scale;
        float spread = Math.abs(sumSquare[x] * scale - meanLight * meanLight);
        float damped = spread + variance * (1 / (TYPICAL_SLOPE * TYPICAL_SLOPE)) + LEAST_SPREAD;
        float offset = light[x] - meanLight;
        float lever = offset / damped;
        result[x] = meanZ + lever * (sumProduct[x] * scale - meanLight * meanZ);
        variances[x] = variance * (1 + lever * lever * spread);
        float miss = raw[x] - result[x];
        loss[x] = information[x] * (miss * miss + 2 * centre * scale * (1 + lever * offset));
      }
    }
  }

  /** How much the likely widths disagree is the measure of what smoothing may have cost. */
  private void mix(int x, int y, float sharedVariance) {
    int best = 0;
    for (int i = 1; i < blurs.length; i++) {
      best = risks[i][y][x] < risks[best][y][x] ? i : best;
    }
    float total = 0;
    float sum = 0;
    float squares = 0;
    float noise = 0;
    for (int i = 0; i < blurs.length; i++) {
      float excess = SHARPNESS * (risks[i][y][x] - risks[best][y][x]);
      if (excess < NEGLIGIBLE) {
        float weight = i == best ? 1 : (float) Math.exp(-excess);
        float change = heights[i][y][x] - heights[best][y][x];
        total += weight;
        sum += weight * change;
        squares += weight * change * change;
        noise += weight * (float) Math.sqrt(errors[i][y][x]);
      }
    }
    sum /= total;
    noise /= total;
    height[y][x] = heights[best][y][x] + sum;
    error[y][x] = (float) Math.sqrt(noise * noise + squares / total - sum * sum + sharedVariance);
  }
}
