package org.offgrid.camera;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.offgrid.camera.Defects.Kind;
import org.offgrid.image.Box;
import org.offgrid.image.Saturation;
import org.offgrid.kernel.Blend;
import org.offgrid.kernel.KernelChoice;
import org.offgrid.kernel.Kernels;
import org.offgrid.math.Matrices;
import org.offgrid.movie.Patch;
import org.offgrid.solver.Layout;
import org.offgrid.solver.PoissonLikelihood;

/** One patch as Poisson counts, in buffers that serve patch after patch. */
public final class Exposure {
  /** So many standard deviations under the dark level, a reading of zero is no noise. */
  private static final double DEAD_DEVIATIONS = 6;

  public final Layout layout;
  public final PoissonLikelihood term;

  /** The counts of each pixel of a plane in the dark. */
  public final double[] pedestal;

  private final Camera camera;
  private final CameraMaps maps;
  private final Defects defects;
  private final double[] countsPerAdu;
  private final double[] zeroAdu;
  private final float[] summedScore;
  private final float[] summedWeights;
  private final Blend allPlanes;

  /** The pedestal in floats. */
  private final float[] dark;

  private final BitSet saturated = new BitSet();
  private Box box;
  private double leastPedestal;
  private double ceiling;

  /** The maps may be null. */
  public Exposure(Layout layout, Camera camera, CameraMaps maps, Defects defects) {
    this.layout = layout;
    this.camera = camera;
    this.maps = maps;
    this.defects = defects;
    term = new PoissonLikelihood(layout);
    int pixels = layout.width * layout.height;
    pedestal = new double[pixels];
    countsPerAdu = new double[maps == null ? 0 : pixels];
    summedScore = Kernels.padded(layout.planes > 1 ? pixels : 0);
    summedWeights = summedScore.clone();
    allPlanes = new Blend(Matrices.filled(layout.planes, 1)).every(pixels);
    dark = new float[pixels];
    Arrays.fill(dark, (float) camera.pedestal());
    zeroAdu = new double[countsPerAdu.length];
    leastPedestal = camera.pedestal();
    Arrays.fill(pedestal, leastPedestal);
  }

  /** Fills the term's counts and trust. */
  public void load(Patch patch) {
    if (maps != null && patch.box != box) {
      maps.read(patch.box, camera, zeroAdu, countsPerAdu, pedestal);
      leastPedestal = Arrays.stream(pedestal).min().getAsDouble();
      for (int i = 0; i < dark.length; i++) {
        dark[i] = (float) pedestal[i];
      }
    }
    box = patch.box;
    saturated.clear();
    patch.copyTo(term.counts());
    // A fit that ended on a NaN, or was stopped, must leave nothing to the next patch.
    Arrays.fill(term.pending(), 0);
    Arrays.fill(term.trust(), 0, layout.size(), 1);
    for (int start = 0; start < layout.size(); start += pedestal.length) {
      screen(start, start + pedestal.length);
      convert(start, start + pedestal.length);
    }
    ignoreAll(camera.pattern.hot, Kind.HOT);
    ignoreAll(camera.pattern.cold, Kind.DEAD);
    // Every plane must see the same part of a spot, or a PSF that is not Gaussian would bias z.
    for (int pixel = saturated.nextSetBit(0); pixel >= 0; pixel = saturated.nextSetBit(pixel + 1)) {
      for (int i = pixel; i < layout.size(); i += pedestal.length) {
        ignore(i, Kind.SATURATED);
      }
    }
  }

  private void ignoreAll(BitSet pixels, Kind kind) {
    int width = camera.pattern.width;
    int end = box.bottom * width;
    for (int at = pixels.nextSetBit(box.top * width); at >= 0 && at < end; ) {
      int x = at % width;
      int y = at / width;
      if (x < box.left || x >= box.right) {
        at = pixels.nextSetBit((x < box.left ? y : y + 1) * width + box.left);
        continue;
      }
      int pixel = layout.index(x - box.left, y - box.top, 0);
      saturated.clear(pixel);
      for (int i = pixel; i < layout.size(); i += pedestal.length) {
        if (term.trust()[i] > 0) {
          ignore(i, kind);
        }
      }
      at = pixels.nextSetBit(at + 1);
    }
  }

  /** Where the last patch lies in the whole image. */
  public Box box() {
    return box;
  }

  /** The readings that would give these counts. Not finite for an unusable pixel. */
  public float[] toAdu(float[] counts) {
    float[] adu = new float[layout.size()];
    for (int i = 0; i < adu.length; i++) {
      int pixel = i % pedestal.length;
      double light = counts[i] - pedestal[pixel];
      adu[i] =
          (float)
              (maps == null
                  ? camera.offset + light / camera.countsPerAdu()
                  : zeroAdu[pixel] + light / countsPerAdu[pixel]);
    }
    return adu;
  }

  public double typicalPedestal() {
    return camera.pedestal();
  }

  public double leastPedestal() {
    return leastPedestal;
  }

  /** The term's score, summed over the planes. Valid until the term changes. */
  public float[] scoreOfAllPlanes() {
    return sumPlanes(term.score(), summedScore);
  }

  /** The variance of that sum. */
  float[] weightOfAllPlanes() {
    return sumPlanes(term.weights(), summedWeights);
  }

  private float[] sumPlanes(float[] values, float[] sum) {
    if (layout.planes == 1) {
      return values;
    }
    KernelChoice.current().blend(allPlanes, values, 0, sum, 0, pedestal.length);
    return sum;
  }

  /** A signal's sum over the planes, in a new array. */
  public float[] sumOf(float[] signal) {
    float[] sum = Kernels.padded(pedestal.length);
    KernelChoice.current().blend(allPlanes, signal, 0, sum, 0, pedestal.length);
    return sum;
  }

  /** Sets a plane of a signal to the pedestal. */
  public void darken(int plane, float[] signal) {
    System.arraycopy(dark, 0, signal, plane * dark.length, dark.length);
  }

  /** The counts over the model, summed over the planes that carry weight. */
  public double residual(int pixel) {
    float[] score = term.score();
    double sum = 0;
    for (int i = pixel; i < layout.size(); i += pedestal.length) {
      sum += score[i] * term.model()[i];
    }
    return sum;
  }

  public double model(int pixel) {
    float[] model = term.model();
    double sum = 0;
    for (int i = pixel; i < layout.size(); i += pedestal.length) {
      sum += model[i];
    }
    return sum;
  }

  /** The pixels of a plane that are saturated in any. */
  BitSet saturated() {
    return saturated;
  }

  /** The counts at which they are. */
  double ceiling() {
    return ceiling;
  }

  boolean isSaturated(int pixel) {
    return saturated.get(pixel);
  }

  public boolean hasSaturation() {
    return !saturated.isEmpty();
  }

  /** Whether the pixel nearest to a point, given in pixels, has no weight in some plane. */
  public boolean isIgnored(double x, double y) {
    return isIgnored(pixelAt(x, y));
  }

  /** The index in a plane of the pixel nearest to a point given in pixels. */
  public int pixelAt(double x, double y) {
    int column = (int) Math.max(0, Math.min(x, layout.width - 1));
    return (int) Math.max(0, Math.min(y, layout.height - 1)) * layout.width + column;
  }

  public boolean isIgnored(int pixel) {
    for (int i = pixel; i < layout.size(); i += pedestal.length) {
      if (term.trust()[i] == 0) {
        return true;
      }
    }
    return false;
  }

  public static boolean isBlank(float[] adu) {
    return IntStream.range(0, adu.length).allMatch(i -> adu[i] == adu[0]);
  }

  /** Takes the weight from one measurement. The caller refreshes the term. */
  void ignore(int index, Kind kind) {
    term.trust()[index] = 0;
    term.counts()[index] = 0;
    int pixel = index % pedestal.length;
    defects.add(kind, box.left + pixel % layout.width, box.top + pixel / layout.width);
  }

  /** Finds the readings of one plane that cannot be true, from their raw values alone. */
  private void screen(int start, int end) {
    float[] adu = term.counts();
    float lowest = Float.MAX_VALUE;
    float highest = -Float.MAX_VALUE;
    int atHighest = 0;
    boolean finite = true;
    Kernels kernels = KernelChoice.current();
    for (int i = start; i < end; i++) {
      if (highest > Float.MIN_VALUE) {
        i = kernels.skipBetween(adu, i, end, Math.max(lowest, Float.MIN_VALUE), highest);
        if (i == end) {
          break;
        }
      }
      float value = adu[i];
      if (Float.isFinite(value)) {
        atHighest = value > highest ? 1 : value == highest ? atHighest + 1 : atHighest;
        lowest = value < lowest ? value : lowest;
        highest = value > highest ? value : highest;
      } else {
        finite = false;
      }
    }
    boolean zeroIsDead =
        lowest <= 0
            && camera.offset * camera.countsPerAdu()
                > DEAD_DEVIATIONS * Math.sqrt(camera.pedestal());
    // A plane of one value is a dropped or padded one: it holds no light and no defects.
    boolean blank = !(highest > lowest);
    if (!blank && TestPattern.matches(i -> adu[start + i], layout.width, layout.height)) {
      defects.addTestPattern();
      blank = true;
    }
    boolean clipped =
        !blank && Saturation.isCeiling(highest, atHighest, i -> adu[start + i], end - start);
    for (int i = start; i < end && (!finite || zeroIsDead || clipped); i++) {
      if (!Double.isFinite(adu[i])) {
        ignore(i, Kind.NOT_A_NUMBER);
      } else if (clipped && adu[i] == highest) {
        saturated.set(i - start);
        ceiling = (highest - camera.offset) * camera.countsPerAdu();
      } else if (zeroIsDead && !blank && adu[i] == 0) {
        ignore(i, Kind.DEAD);
      }
    }
    if (blank) {
      Arrays.fill(term.trust(), start, end, 0);
    }
  }

  private void convert(int start, int end) {
    float[] counts = term.counts();
    if (maps == null) {
      float gain = (float) camera.countsPerAdu();
      float offset = (float) camera.offset;
      float level = (float) camera.pedestal();
      for (int i = start; i < end; i++) {
        counts[i] = (counts[i] - offset) * gain + level;
      }
      return;
    }
    for (int i = start; i < end; i++) {
      int pixel = i - start;
      if (countsPerAdu[pixel] > 0) {
        counts[i] = (float) ((counts[i] - zeroAdu[pixel]) * countsPerAdu[pixel] + pedestal[pixel]);
      } else {
        ignore(i, Kind.DEAD);
      }
    }
  }
}
