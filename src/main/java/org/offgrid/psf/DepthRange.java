package org.offgrid.psf;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.offgrid.math.Matrices;
import org.offgrid.math.Quantiles;

/**
 * Where a PSF tells z: how precisely it does for a usual molecule, and where it looks the same
 * twice.
 */
public final class DepthRange {
  public static final double PHOTONS = 5000;

  /** Photons in a pixel of 100 nm. */
  static final double BACKGROUND = 20;

  /** In nm: a larger bound on the error in z does not tell z. */
  public static final double WORST_BOUND = 120;

  /** In nm. This near to the focus a PSF is kept, since any may be slow to change there. */
  private static final double NEAR = 300;

  /**
   * Images less than this chi-square apart are mixed up in 2% of the molecules that have a third of
   * those photons.
   */
  private static final double DISTINCT = 50;

  /** In nm: a twin this close is only an imprecise z. */
  private static final double TWIN_DISTANCE = 200;

  private final PsfSamples psf;
  private final double[] bounds;

  /** Whether the slice of the first index could be taken for that of the second. */
  private final boolean[][] twins;

  /** The largest chi-square between the slice in focus and another. */
  private double change;

  private int first;
  private int last;
  private final boolean isMirrored;

  /** The PSF has a slice at z = 0, and at least one more. */
  public DepthRange(PsfSamples psf) {
    this.psf = psf;
    int count = psf.count();
    bounds = new double[count];
    twins = new boolean[count][count];
    compare();
    int focus = (int) Math.round(-psf.first / psf.step);
    first = focus;
    last = focus;
    while (first > 0 && tells(first - 1)) {
      first--;
    }
    while (last < count - 1 && tells(last + 1)) {
      last++;
    }
    int[] near =
        IntStream.rangeClosed(first, last)
            .filter(k -> Math.abs(z(k)) >= TWIN_DISTANCE / 2 && Math.abs(z(k)) <= NEAR)
            .toArray();
    isMirrored = 3 * Arrays.stream(near).filter(this::hasTwin).count() > near.length;
    // A PSF that repeats, as a helix does after half a turn, loses its ends.
    while (!isMirrored && (isRepeat(first) || isRepeat(last))) {
      boolean isLast = isRepeat(last) && (!isRepeat(first) || z(last) > -z(first));
      first += isLast ? 0 : 1;
      last -= isLast ? 1 : 0;
    }
  }

  /** Whether spots above the focus look like those below. */
  public boolean isMirrored() {
    return isMirrored;
  }

  /** Whether any slice differs from the one in focus. */
  public boolean changes() {
    return change > DISTINCT;
  }

  /** The slices in the range. */
  public PsfSamples samples() {
    float[][] slices =
        IntStream.rangeClosed(first, last).mapToObj(psf::slice).toArray(float[][]::new);
    return new PsfSamples(psf.pixelSize, psf.oversampling, psf.axis, z(first), psf.step, slices);
  }

  /** Each slice's z in the range, in nm. */
  public double[] heights() {
    return IntStream.rangeClosed(first, last).mapToDouble(this::z).toArray();
  }

  /** The Cramér-Rao bound on z at each of {@link #heights}, in nm. */
  public double[] bounds() {
    return Arrays.copyOfRange(bounds, first, last + 1);
  }

  private double z(int slice) {
    return psf.first + slice * psf.step;
  }

  private boolean tells(int slice) {
    return Math.abs(z(slice)) <= NEAR || bounds[slice] <= WORST_BOUND;
  }

  private boolean hasTwin(int slice) {
    return IntStream.rangeClosed(first, last).anyMatch(other -> twins[slice][other]);
  }

  private boolean isRepeat(int slice) {
    return Math.abs(z(slice)) > NEAR && hasTwin(slice);
  }

  private void compare() {
    int count = psf.count();
    double[][] images = new double[count][];
    Arrays.setAll(images, k -> pixels(k, 0, 0));
    double[] ones = Matrices.filled(images[0].length, 1);
    double background = BACKGROUND * Math.pow(psf.pixelSize / 100, 2);
    for (int k = 0; k < count; k++) {
      double[] weights = Arrays.stream(images[k]).map(light -> 1 / (light + background)).toArray();
      double[] inX = pixels(k, 1, 0);
      double[] inY = pixels(k, 0, 1);
      Matrices.add(inX, -1, pixels(k, -1, 0));
      Matrices.add(inY, -1, pixels(k, 0, -1));
      double[] distances = new double[count];
      for (int other = 0; other < count; other++) {
        distances[other] =
            Matrices.products(weights, 4, ones, images[k], inX, inY, images[other])[0][0];
      }
      if (z(k) == 0) {
        change = Quantiles.of(distances).quantile(1);
      }
      double toNext = (distances[k > 0 ? k - 1 : 1] + distances[k < count - 1 ? k + 1 : k - 1]) / 2;
      bounds[k] = psf.step / Math.sqrt(Math.max(toNext, 1e-12));
      for (int other = 0; other < count; other++) {
        twins[k][other] =
            distances[other] < DISTINCT
                && Math.abs(z(k) - z(other)) >= TWIN_DISTANCE
                && distances[other] <= distances[Math.max(0, other - 1)]
                && distances[other] <= distances[Math.min(count - 1, other + 1)];
      }
    }
  }

  /** A molecule's photons in the camera's pixels, moved by some samples. */
  private double[] pixels(int slice, int right, int down) {
    int step = psf.oversampling;
    int side = psf.side / step - 1;
    float[] samples = psf.slice(slice);
    double[] pixels = new double[side * side];
    Arrays.setAll(
        pixels,
        i ->
            PHOTONS
                * samples[
                    ((i / side + 1) * step + down) * psf.side + (i % side + 1) * step + right]);
    return pixels;
  }
}
