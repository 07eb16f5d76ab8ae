package org.offgrid.psf.pupil;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import org.offgrid.math.Lagrange;
import org.offgrid.math.Matrices;
import org.offgrid.setup.Settings;

/**
 * The images of a simulated objective along z. Slices are computed when first needed, and
 * interpolated between.
 */
public final class FocalSeries {
  /** In samples: half way to where the image of a sampled pupil starts to repeat. */
  public static final int RADIUS = 48;

  /** Samples of an image along one side. The emitter lies on the middle one. */
  public static final int SIDE = 2 * RADIUS + 1;

  /** In nm: under half the depth of the supercritical light. */
  private static final double SLICE = 30;

  /** So many series are remembered, at 38 kB a slice. */
  private static final int REMEMBERED = 6;

  private static final Map<List<Object>, FocalSeries> RECENT = new LinkedHashMap<>();

  public final Pupil pupil;

  private final float[] transmission;
  private final DoubleFunction<float[][]> fields;
  private final Map<Integer, float[]> slices = new ConcurrentHashMap<>();

  private FocalSeries(Objective objective, Pupil pupil, DoubleFunction<float[][]> fields) {
    this.pupil = pupil;
    this.fields = fields;
    transmission = pupil.transmission((x, y) -> 0, objective::phase);
  }

  /** Emitters at a height z above the coverslip, with the focal plane at {@code focus}. */
  public static FocalSeries ofHeights(Objective objective, Settings setup, double focus) {
    return remembered(
        objective,
        setup,
        "focus " + focus,
        pupil -> z -> pupil.fields(z, focus / pupil.focalShift));
  }

  /** An emitter at a fixed height, with the objective z short of its focus on it. */
  public static FocalSeries ofTravel(Objective objective, Settings setup, double height) {
    return remembered(
        objective,
        setup,
        "height " + height,
        pupil -> z -> pupil.fields(height, height / pupil.focalShift - z));
  }

  /** The distance between an image's samples in nm. Its finest detail needs two thirds as many. */
  public double step() {
    return pupil.step(4 * RADIUS);
  }

  /** Adds the image at z, by the cubic through the four nearest slices. */
  public void addTo(float[] image, double z, double weight) {
    int below = (int) Math.floor(z / SLICE);
    double[] shares = Lagrange.weights(4, z / SLICE - below + 1);
    for (int node = 0; node < shares.length; node++) {
      if (shares[node] != 0) {
        Matrices.add(
            image,
            (float) (weight * shares[node]),
            slices.computeIfAbsent(below + node - 1, this::slice));
      }
    }
  }

  private float[] slice(int index) {
    int period = 4 * RADIUS;
    float[][] whole =
        Pupil.image(fields.apply(index * SLICE), transmission, new Diffraction(period));
    float[] image = new float[SIDE * SIDE];
    for (int i = 0; i < image.length; i++) {
      image[i] =
          whole[(i % SIDE - RADIUS + period) % period][(i / SIDE - RADIUS + period) % period];
    }
    return image;
  }

  private static synchronized FocalSeries remembered(
      Objective objective,
      Settings setup,
      String fixed,
      Function<Pupil, DoubleFunction<float[][]>> fields) {
    Lens lens = objective.lens(setup);
    List<Object> key =
        Arrays.asList(
            lens.aperture,
            lens.emission,
            lens.glassIndex,
            lens.sampleIndex,
            objective.astigmatism,
            objective.coma,
            objective.spherical,
            objective.helix,
            fixed);
    FocalSeries series = RECENT.remove(key);
    if (series == null) {
      Pupil pupil = new Pupil(lens);
      series = new FocalSeries(objective, pupil, fields.apply(pupil));
    }
    RECENT.put(key, series);
    if (RECENT.size() > REMEMBERED) {
      RECENT.remove(RECENT.keySet().iterator().next());
    }
    return series;
  }
}
