package org.offgrid.localize;

import java.nio.file.Path;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.offgrid.table.Names;

/** Every key of a setup, in the order in which setup files list them. */
final class Keys {
  private static final Map<String, Key<?>> BY_NAME = new LinkedHashMap<>();

  static final Key<Double> PIXEL_SIZE =
      add(new Key.Real("pixelSize", null, Range.length(10, 100_000)));
  static final Key<Double> PSF_SIGMA =
      add(new Key.Real("psfSigma", null, Range.length(10, 100_000)));
  static final Key<double[]> ANGLES = add(new Key.PerPlane("angles", Range.ANGLE));
  static final Key<double[]> DEPTHS =
      add(new Key.PerPlane("depths", Range.length(10, Double.POSITIVE_INFINITY)));
  static final Key<Setup.Model> MODEL = add(new Key.Choice<>("model", Setup.Model.EVANESCENT));
  static final Key<Double> WAVELENGTH =
      add(new Key.Real("wavelength", null, Range.length(100, 3000)));
  static final Key<Double> GLASS_INDEX = add(new Key.Real("glassIndex", 1.518, Range.INDEX));
  static final Key<Double> SAMPLE_INDEX = add(new Key.Real("sampleIndex", 1.333, Range.INDEX));
  static final Key<Double> S_POLARIZATION = add(new Key.Real("sPolarization", 0.75, Range.SHARE));
  static final Key<double[]> PLANE_GAINS = add(new Key.PerPlane("planeGains", Range.GAIN));
  static final Key<Double> SCATTER_FRACTION =
      add(new Key.Real("scatterFraction", 0.0, new Range(0, 0.999)));
  static final Key<Double> MAX_DEPTH =
      add(new Key.Real("maxDepth", 500.0, Range.length(10, 100_000)));
  static final Key<Double> CAMERA_OFFSET =
      add(new Key.Real("cameraOffset", null, new Range(-1e10, 1e10)));
  static final Key<Double> PHOTONS_PER_ADU = add(new Key.Real("photonsPerAdu", null, Range.GAIN));
  static final Key<Double> READ_NOISE = add(new Key.Real("readNoise", null, new Range(0, 1e6)));
  static final Key<Double> EM_GAIN =
      add(
          new Key.Real("emGain", 1.0, new Range(1, 100_000)) {
            @Override
            Double accept(Double value) {
              return value == 0 ? fallback : super.accept(value);
            }
          });
  static final Key<Path> CAMERA_MAPS = add(new Key.Location("cameraMaps"));
  static final Key<Boolean> NOISELESS = add(new Key.Flag("noiseless"));
  static final Key<Setup.AngleAxis> ANGLE_AXIS =
      add(new Key.Choice<>("angleAxis", Setup.AngleAxis.AUTO));
  static final Key<Long> FIRST_FRAME =
      add(new Key.Whole("firstFrame", null, new Range(1, Integer.MAX_VALUE)));
  static final Key<Long> LAST_FRAME =
      add(new Key.Whole("lastFrame", null, new Range(1, Integer.MAX_VALUE)));
  static final Key<Long> THREADS = add(new Key.Whole("threads", null, new Range(1, 1024)));
  static final Key<Setup.Solver> SOLVER = add(new Key.Choice<>("solver", Setup.Solver.BCD));
  static final Key<Setup.Update> UPDATE = add(new Key.Choice<>("update", Setup.Update.NEWTON));
  static final Key<Setup.Selection> SELECTION =
      add(new Key.Choice<>("selection", Setup.Selection.THRESHOLD));
  static final Key<Double> BLOCK_THRESHOLD = add(new Key.Real("blockThreshold", 1e-3, Range.SHARE));
  static final Key<Double> SEPARATION =
      add(new Key.Real("separation", null, Range.length(0, 100_000)));
  static final Key<Double> SIGNIFICANCE =
      add(new Key.Real("significance", 5.0, new Range(1, 1000)));
  static final Key<Double> TOLERANCE = add(new Key.Real("tolerance", null, Range.NOT_NEGATIVE));
  static final Key<Double> LAMBDA = add(new Key.Real("lambda", null, Range.NOT_NEGATIVE));
  static final Key<Long> SEED =
      add(new Key.Whole("seed", 1L, new Range(Long.MIN_VALUE, Long.MAX_VALUE)));

  private Keys() {}

  static Collection<Key<?>> all() {
    return Collections.unmodifiableCollection(BY_NAME.values());
  }

  static Collection<String> names() {
    return Collections.unmodifiableSet(BY_NAME.keySet());
  }

  /** The key of a name in any letter case, or an error that suggests the nearest. */
  static Key<?> named(String name) {
    return BY_NAME.get(Names.require("key", name, names()));
  }

  private static <T> Key<T> add(Key<T> key) {
    BY_NAME.put(key.name, key);
    return key;
  }
}
