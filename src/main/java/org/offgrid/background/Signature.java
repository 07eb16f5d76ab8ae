package org.offgrid.background;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.offgrid.camera.Exposure;
import org.offgrid.kernel.Blend;
import org.offgrid.kernel.KernelChoice;
import org.offgrid.kernel.Kernels;
import org.offgrid.math.Matrices;
import org.offgrid.math.Quantiles;
import org.offgrid.math.WeightedLine;
import org.offgrid.movie.Span;
import org.offgrid.solver.Layout;

/**
 * Where a frame has hills and hollows about as wide as a spot: a cheap look that tells whether any
 * of them stay, and when they change at once.
 */
public final class Signature {
  /** In PSF widths. */
  private static final double BIN_WIDTHS = 1.5;

  /** In standard deviations. A bright spot then counts no more than a faint edge. */
  private static final float CLIP = 2.5f;

  /** Chance gets so many standard deviations far in one field of ten thousand. */
  private static final double DEVIATIONS = 5.5;

  /** A spot covers so many bins, which therefore err together. */
  private static final int BINS_OF_SPOT = 6;

  /** Detail that is so many times as strong, or as weak, is that of another scene. */
  private static final double OTHER_POWER = 1.3;

  /** A jump parts two frames by so much more than the frames around it are parted. */
  private static final double JUMP_FACTOR = 1.5;

  private static final int STEPS_AROUND = 4;

  /** Bins along the side of a block. */
  private static final int BLOCK = 4;

  /** Outlines that differ so many times as much as usual are those of two scenes. */
  private static final double OTHER_OUTLINE = 4;

  /** By bin: its excess over those around it, in standard deviations. */
  private final float[] detail;

  private final double power;

  /** By block of bins: the darkest one, which spots leave alone, in standard deviations. */
  private final double[] outline;

  /** Of the patch that was last loaded, for a PSF whose width is given in pixels. */
  public Signature(Exposure exposure, double sigma) {
    Layout layout = exposure.layout;
    int bin = (int) Math.max(1, Math.round(BIN_WIDTHS * sigma));
    int columns = layout.width / bin;
    int rows = layout.height / bin;
    float[] sums = binned(exposure, bin, columns, rows);
    detail = new float[Math.max(0, columns - 4) * Math.max(0, rows - 4)];
    float mean = 0;
    for (int y = 2, k = 0; y < rows - 2; y++) {
      for (int i = y * columns + 2; i < (y + 1) * columns - 2; i++, k++) {
        float around =
            (sums[i - 2] + sums[i + 2] + sums[i - 2 * columns] + sums[i + 2 * columns]) / 4;
        float deviations = (sums[i] - around) / (float) Math.sqrt(sums[i] + around / 4);
        detail[k] = Float.isNaN(deviations) ? 0 : Math.max(-CLIP, Math.min(deviations, CLIP));
        mean += detail[k];
      }
    }
    mean /= detail.length;
    float squares = 0;
    for (int k = 0; k < detail.length; k++) {
      detail[k] -= mean;
      squares += detail[k] * detail[k];
    }
    power = squares / detail.length;
    int across = columns / BLOCK;
    outline = Matrices.filled(across * (rows / BLOCK), Double.POSITIVE_INFINITY);
    for (int y = 0; y < rows / BLOCK * BLOCK; y++) {
      for (int x = 0; x < across * BLOCK; x++) {
        int block = y / BLOCK * across + x / BLOCK;
        float sum = sums[y * columns + x];
        outline[block] = Float.isNaN(sum) ? outline[block] : Math.min(outline[block], sum);
      }
    }
    Arrays.setAll(outline, i -> 2 * Math.sqrt(outline[i]));
  }

  /** NaN for a bin with a pixel that has no weight. */
  private static float[] binned(Exposure exposure, int bin, int columns, int rows) {
    float[] sums =
        binned(exposure.sumOf(exposure.term.counts()), exposure.layout.width, bin, columns, rows);
    float[] trust = exposure.term.trust();
    int size = exposure.layout.size();
    int width = exposure.layout.width;
    for (int i = nextIgnored(trust, 0, size); i < size; i = nextIgnored(trust, i + 1, size)) {
      int column = i % width / bin;
      int row = i / width % exposure.layout.height / bin;
      if (column < columns && row < rows) {
        sums[row * columns + column] = Float.NaN;
      }
    }
    return sums;
  }

  private static float[] binned(float[] image, int width, int bin, int columns, int rows) {
    Blend total = new Blend(Matrices.filled(bin, 1));
    float[] down = Kernels.padded(width);
    float[] across = Kernels.padded(width);
    float[] sums = new float[columns * rows];
    for (int row = 0; row < rows && columns > 0; row++) {
      KernelChoice.current().blend(total.every(width), image, row * bin * width, down, 0, width);
      KernelChoice.current().blend(total.every(1), down, 0, across, 0, width - bin + 1);
      for (int column = 0; column < columns; column++) {
        sums[row * columns + column] = across[column * bin];
      }
    }
    return sums;
  }

  /** Whether frames that lie far apart share any detail, in one place or all over the field. */
  public static boolean anyLasts(List<Signature> frames) {
    int size = frames.get(0).detail.length;
    float[] sums = new float[size];
    double power = 0;
    Quantiles pairs = new Quantiles();
    for (int i = 0; i < frames.size(); i++) {
      Signature frame = frames.get(i);
      for (int k = 0; k < size; k++) {
        sums[k] += frame.detail[k];
      }
      power += frame.power;
      frames.subList(0, i).forEach(other -> pairs.add(frame.covariance(other)));
    }
    double largest = 0;
    for (float sum : sums) {
      largest = Math.max(largest, sum * sum);
    }
    // What only a few of them share does not stay.
    double shared = frames.size() * pairs.median();
    // What the sums' squares would be if nothing lasted.
    double chance = power - shared;
    return largest > DEVIATIONS * DEVIATIONS * chance
        || (frames.size() - 1) * shared
            > chance * DEVIATIONS * Math.sqrt(2.0 * BINS_OF_SPOT / size);
  }

  /** Whether one of some frames has far more detail than another, or another outline. */
  public static boolean areUnlike(List<Signature> frames) {
    Quantiles powers = Quantiles.of(frames, frame -> frame.power);
    Quantiles steps =
        Quantiles.of(frames.size() - 1, i -> frames.get(i).outlineDistance(frames.get(i + 1)));
    return powers.quantile(1) > OTHER_POWER * powers.quantile(0)
        || steps.quantile(1) > OTHER_OUTLINE * (1 + steps.median());
  }

  /** The mean squared difference from another frame's. */
  public double distanceTo(Signature other) {
    double sum = 0;
    for (int k = 0; k < detail.length; k++) {
      sum += (detail[k] - other.detail[k]) * (detail[k] - other.detail[k]);
    }
    return sum / detail.length + outlineDistance(other);
  }

  /** Cuts a span where the scene jumps, given each frame's distance to the next. */
  public static List<Span> scenes(Span span, double[] steps) {
    double noise =
        Quantiles.of(steps.length - 1, i -> steps[i + 1] - steps[i]).spread() / Math.sqrt(2);
    List<Span> scenes = new ArrayList<>();
    int first = span.first;
    for (int i = 0; i < steps.length; i++) {
      double around = 0;
      for (int k = Math.max(0, i - STEPS_AROUND);
          k < Math.min(steps.length, i + 1 + STEPS_AROUND);
          k++) {
        around = k == i ? around : Math.max(around, steps[k]);
      }
      if (steps[i] > Math.max(JUMP_FACTOR * around, around + DEVIATIONS * noise)) {
        scenes.add(new Span(first, span.first + i + 1));
        first = span.first + i + 1;
      }
    }
    scenes.add(new Span(first, span.end));
    return scenes;
  }

  /**
   * The typical square of what no multiple of another's outline, and no level, explains of this
   * one.
   */
  private double outlineBeyond(Signature other) {
    WeightedLine line = new WeightedLine();
    for (int i = 0; i < outline.length; i++) {
      if (Double.isFinite(outline[i] + other.outline[i])) {
        line.add(other.outline[i], outline[i], 1);
      }
    }
    double square =
        Quantiles.of(outline.length, i -> Math.pow(outline[i] - line.at(other.outline[i]), 2))
            .quantile(0.68);
    return Double.isFinite(square) ? square : 0;
  }

  private double outlineDistance(Signature other) {
    return outlineBeyond(other) + other.outlineBeyond(this);
  }

  /** In two sums, since each addition waits for the one before. */
  private double covariance(Signature other) {
    float even = 0;
    float odd = 0;
    for (int k = 0; k + 1 < detail.length; k += 2) {
      even += detail[k] * other.detail[k];
      odd += detail[k + 1] * other.detail[k + 1];
    }
    return (even + odd) / detail.length;
  }

  private static int nextIgnored(float[] trust, int from, int end) {
    return KernelChoice.current().skipBetween(trust, from, end, 0.5f, 2);
  }
}
