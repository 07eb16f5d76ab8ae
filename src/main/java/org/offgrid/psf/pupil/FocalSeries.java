package org.offgrid.psf.pupil;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import org.offgrid.setup.Keys;
import org.offgrid.setup.Settings;

/** A pupil's images along z. Slices are computed when first needed, and interpolated between. */
public final class FocalSeries {
  /** In nm: under half the depth of the supercritical light. */
  private static final double SLICE = 30;

  /** So many series are remembered, at 38 kB a slice. */
  private static final int REMEMBERED = 6;

  private static final Map<List<Object>, FocalSeries> RECENT = new LinkedHashMap<>();

  public final Pupil pupil;
  private final DoubleFunction<float[]> images;
  private final Map<Integer, float[]> slices = new ConcurrentHashMap<>();

  private FocalSeries(Pupil pupil, DoubleFunction<float[]> images) {
    this.pupil = pupil;
    this.images = images;
  }

  /** Emitters at a height z above the coverslip, with the focal plane at {@code focus}. */
  public static FocalSeries ofHeights(Objective objective, Settings setup, double focus) {
    return remembered(
        objective,
        setup,
        "focus " + focus,
        pupil -> {
          double travel = focus / pupil.focalShift();
          return z -> pupil.image(z, travel);
        });
  }

  /** An emitter at a fixed height, with the objective z short of its focus on it. */
  public static FocalSeries ofTravel(Objective objective, Settings setup, double height) {
    return remembered(
        objective,
        setup,
        "height " + height,
        pupil -> {
          double inFocus = height / pupil.focalShift();
          return z -> pupil.image(height, inFocus - z);
        });
  }

  /** Adds the image at z, by the cubic through the four nearest slices. */
  public void addTo(float[] image, double z, double weight) {
    int below = (int) Math.floor(z / SLICE);
    double t = z / SLICE - below;
    for (int node = -1; node <= 2; node++) {
      double share = weight;
      for (int other = -1; other <= 2; other++) {
        share *= other == node ? 1 : (t - other) / (node - other);
      }
      if (share != 0) {
        float[] slice = slices.computeIfAbsent(below + node, i -> images.apply(i * SLICE));
        Diffraction.addScaled(image, (float) share, slice);
      }
    }
  }

  private static synchronized FocalSeries remembered(
      Objective objective,
      Settings setup,
      String fixed,
      Function<Pupil, DoubleFunction<float[]>> images) {
    List<Object> key =
        Arrays.asList(
            Pupil.identity(objective, setup.get(Keys.GLASS_INDEX), setup.get(Keys.SAMPLE_INDEX)),
            fixed);
    FocalSeries series = RECENT.remove(key);
    if (series == null) {
      Pupil pupil = new Pupil(objective, setup.get(Keys.GLASS_INDEX), setup.get(Keys.SAMPLE_INDEX));
      series = new FocalSeries(pupil, images.apply(pupil));
    }
    RECENT.put(key, series);
    if (RECENT.size() > REMEMBERED) {
      RECENT.remove(RECENT.keySet().iterator().next());
    }
    return series;
  }
}
