package org.offgrid.background;

import java.util.Arrays;
import org.apache.commons.math3.util.MathArrays;
import org.offgrid.camera.Exposure;
import org.offgrid.math.Matrices;
import org.offgrid.math.Quantiles;
import org.offgrid.math.Smoother;
import org.offgrid.movie.Span;
import org.offgrid.solver.Layout;
import org.offgrid.solver.PoissonLikelihood;

/**
 * Fits a {@link Structure} to some frames less their spots. A pixel counts little while a spot lies
 * on it, so it is known from the frames without one, or else from the pixels around it.
 */
public final class StructureFit {
  /** A spot's fitted light may be off by this share, through the background's own error. */
  private static final double SPOT_ERROR = 0.5;

  /** Frames for each further power of time, up to the second. */
  private static final int[] FRAMES_FOR_POWER = {8, 40};

  private final Layout layout;
  private final Span span;
  private final double sigma;
  private final int pixels;
  private final int count;
  private final SpotScale scale;

  // By power of time and measurement: the sums of the weights, and of the weighted light.
  private final float[][] weights;
  private final float[][] lights;

  // By pixel: the frames without a spot, and the sums over those of the variance and of the
  // residual times the last frame's. Neither noise nor a spot that blinks adds to that.
  private final double[] frames;
  private final double[] variances;
  private final double[] misfits;
  private final double[] lastErrors;

  /** By pixel: the least error of the spots' light in any frame. */
  private final double[] doubts;

  /**
   * For a PSF whose width is given in pixels.
   *
   * @param changes whether it may change in time
   */
  public StructureFit(Layout layout, double sigma, Span span, boolean changes) {
    this.layout = layout;
    this.sigma = sigma;
    this.span = span;
    pixels = layout.width * layout.height;
    count =
        1
            + (int)
                Arrays.stream(FRAMES_FOR_POWER)
                    .filter(least -> changes && span.length() >= least)
                    .count();
    scale = new SpotScale(layout.width, sigma);
    weights = new float[2 * count - 1][layout.size()];
    lights = new float[count][layout.size()];
    frames = new double[pixels];
    variances = new double[pixels];
    doubts = Matrices.filled(pixels, Double.MAX_VALUE);
    misfits = new double[pixels];
    lastErrors = new double[pixels];
  }

  /**
   * What the frame that has just been fitted adds, with the given light of spots. For any thread.
   */
  public Reading read(Exposure exposure, Background background, float[] spots, int frame) {
    Reading reading = new Reading(exposure, spots, background.wholeLevels(), span.time(frame), 1);
    reading.measureErrors(exposure);
    return reading;
  }

  /** Adds the exposure's counts as the mean of so many frames, with the given light of spots. */
  public void addMean(Exposure exposure, float[] spots, double frameCount) {
    add(new Reading(exposure, spots, Matrices.filled(layout.planes, 1), 0, frameCount));
  }

  /** Frames come in their order. */
  public void add(Reading frame) {
    for (int power = 0; power < weights.length; power++) {
      Matrices.add(weights[power], (float) Math.pow(frame.time, power), frame.weight);
      if (power < count) {
        Matrices.add(lights[power], (float) Math.pow(frame.time, power), frame.light);
      }
    }
    for (int i = 0; i < pixels; i++) {
      doubts[i] = frame.doubt[i] < doubts[i] ? frame.doubt[i] : doubts[i];
      frames[i] += frame.shares[i];
      variances[i] += frame.shares[i] * frame.variance[i];
      misfits[i] += frame.errors[i] * lastErrors[i];
      lastErrors[i] = frame.errors[i];
    }
  }

  /** Solves for the highest power first, with the lower ones unknown, and smooths each in turn. */
  public Structure solve() {
    AdaptiveSmoother smoother =
        new AdaptiveSmoother(
            layout.width, layout.height, layout.planes, new Smoother(layout.width, layout.height));
    double[][] observed = new double[layout.planes][pixels];
    double[][] information = new double[layout.planes][pixels];
    double[][] smoothed = new double[layout.planes][pixels];
    float[][] terms = new float[count][layout.size()];
    double[][] system = new double[count][count + 1];
    for (int power = count - 1; power >= 0; power--) {
      for (int i = 0; i < layout.size(); i++) {
        eliminate(system, terms, power, i);
        double left = Math.max(system[power][power], 0);
        information[i / pixels][i % pixels] = left * trusted(i % pixels);
        observed[i / pixels][i % pixels] = left > 0 ? system[power][count] / left : 0;
      }
      smoother.smooth(observed, information, smoothed);
      for (int i = 0; i < layout.size(); i++) {
        terms[power][i] = (float) smoothed[i / pixels][i % pixels];
      }
    }
    return new Structure(span, terms, errors(terms[0]));
  }

  /** Leaves a measurement's normal equation for one power, given the higher ones. */
  private void eliminate(double[][] system, float[][] terms, int power, int i) {
    for (int row = 0; row <= power; row++) {
      system[row][count] = lights[row][i];
      for (int column = 0; column < count; column++) {
        system[row][column] = weights[row + column][i];
        system[row][count] -= column > power ? weights[row + column][i] * terms[column][i] : 0;
      }
    }
    for (int pivot = 0; pivot < power; pivot++) {
      for (int row = pivot + 1; row <= power && system[pivot][pivot] > 0; row++) {
        Matrices.add(system[row], -system[row][pivot] / system[pivot][pivot], system[pivot]);
      }
    }
  }

  /**
   * Frames without a spot measure the structure. Without any, it is as uncertain as the detail
   * around is strong. What changes too fast for the polynomial adds to that.
   */
  private float[] errors(float[] level) {
    double[] sum = layout.sumOverPlanes(level);
    double[] clutter = scale.around(scale.power(sum));
    double[] light = scale.around(sum);
    double[] seen = scale.around(frames);
    double[] variance = MathArrays.ebeDivide(scale.around(variances), seen);
    double[] misfit = MathArrays.ebeDivide(scale.near(misfits), scale.near(frames));
    float[] errors = new float[pixels];
    for (int i = 0; i < pixels; i++) {
      double noise = 4 * Math.PI * sigma * sigma * variance[i];
      double measured = 1 / (frames[i] * trusted(i) / (count * noise) + 1 / clutter[i]);
      double error =
          Math.sqrt(
              measured
                  + Math.max(0, misfit[i] - scale.noiseGain * variance[i] / Math.sqrt(seen[i])));
      // It cannot be off by more than its own light, however ill a bead on it is fitted.
      double most = 2 * Math.PI * sigma * sigma * Math.max(0, light[i]);
      errors[i] = (float) (error < most ? error : most);
    }
    return errors;
  }

  /** The frames less their spots, averaged, in counts. It is smoothed only where spots hid it. */
  public float[] mean(double[] pedestal, Structure solved) {
    float[] mean = new float[layout.size()];
    for (int i = 0; i < mean.length; i++) {
      double hidden = 1 / (1 + Math.pow(frames[i % pixels] * trusted(i % pixels), 2));
      double plain = weights[0][i] > 0 ? lights[0][i] / weights[0][i] : solved.terms[0][i];
      mean[i] = (float) (plain + hidden * (solved.terms[0][i] - plain) + pedestal[i % pixels]);
    }
    return mean;
  }

  /** So many frames have gone into a typical pixel. */
  public double frames() {
    return Quantiles.of(frames).median();
  }

  /**
   * The share of a pixel's weight that counts. The error of a spot that stays does not average out.
   */
  private double trusted(int pixel) {
    double lasting = frames[pixel] * doubts[pixel];
    return variances[pixel] > 0 ? variances[pixel] / (variances[pixel] + lasting * lasting) : 0;
  }

  /** One frame less its spots. */
  public final class Reading {
    private final double time;

    /* By measurement. */
    private final float[] weight = new float[layout.size()];
    private final float[] light = new float[layout.size()];

    /* By pixel: the variance, the error of the spots' light, the share for which it counts, and the residual as a spot's amplitude. */
    private final float[] variance;
    private final float[] doubt;
    private final float[] shares = new float[pixels];
    private final float[] errors = new float[pixels];

    private Reading(Exposure exposure, float[] spots, double[] levels, double time, double times) {
      this.time = time;
      variance = exposure.sumOf(exposure.term.model());
      doubt = exposure.sumOf(spots);
      for (int i = 0; i < pixels; i++) {
        doubt[i] = (float) SPOT_ERROR * Math.abs(doubt[i]);
        shares[i] = (float) times * variance[i] / (variance[i] + doubt[i] * doubt[i]);
      }
      for (int plane = 0; plane < levels.length; plane++) {
        System.arraycopy(shares, 0, weight, plane * pixels, pixels);
        exposure.darken(plane, light);
        weigh(exposure.term, spots, (float) levels[plane], plane * pixels, (plane + 1) * pixels);
      }
      float[] trusted = exposure.sumOf(exposure.term.trust());
      for (int i = 0; i < pixels; i++) {
        shares[i] = trusted[i] < layout.planes ? 0 : shares[i];
      }
    }

    /** From the shares and the pedestal, which the two arrays hold. */
    private void weigh(PoissonLikelihood term, float[] spots, float level, int start, int end) {
      float[] counts = term.counts();
      float[] precisions = term.weights();
      float[] ownWeight = weight;
      float[] ownLight = light;
      for (int i = start; i < end; i++) {
        float own = ownWeight[i] * level * precisions[i];
        ownWeight[i] = own * level;
        ownLight[i] = own * (counts[i] - spots[i] - ownLight[i]);
      }
    }

    private void measureErrors(Exposure exposure) {
      float[] residual = exposure.sumOf(exposure.term.counts());
      double[] known = new double[pixels];
      for (int i = 0; i < pixels; i++) {
        known[i] = shares[i] > 0 ? residual[i] - variance[i] : Double.NaN;
      }
      double[] amplitudes = scale.amplitudes(known);
      for (int i = 0; i < pixels; i++) {
        errors[i] =
            shares[i] > 0 && Double.isFinite(amplitudes[i])
                ? (float) (amplitudes[i] * Math.sqrt(shares[i]))
                : 0;
      }
    }
  }
}
