package org.offgrid.depthmap;

import java.util.List;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.offgrid.Warnings;
import org.offgrid.camera.Camera;
import org.offgrid.camera.CameraEstimator;
import org.offgrid.camera.CameraMaps;
import org.offgrid.camera.Defects;
import org.offgrid.camera.Exposure;
import org.offgrid.camera.FixedPattern;
import org.offgrid.camera.Illumination;
import org.offgrid.camera.NoiseCurve;
import org.offgrid.image.Box;
import org.offgrid.movie.Movie;
import org.offgrid.movie.Patch;
import org.offgrid.setup.Keys;
import org.offgrid.setup.Settings;
import org.offgrid.solver.Layout;

/**
 * Measures the noise of a movie's first sweep for the {@link CameraEstimator}. Localize's survey
 * fits spots for this, and here are none.
 */
final class CameraNoise {
  private static final int SIDE = 64;
  private static final int MEASUREMENTS = 600_000;

  private final Settings setup;
  private final CameraMaps maps;
  private final Warnings warnings;

  private final CameraEstimator estimator;

  /** The maps may be null. */
  CameraNoise(Settings setup, CameraMaps maps, Warnings warnings) {
    this.setup = setup;
    this.maps = maps;
    this.warnings = warnings;
    estimator = new CameraEstimator(setup, maps, FixedPattern.NONE);
  }

  Camera camera(BlockReader sweeps) {
    if (setup.get(Keys.NOISELESS)) {
      return estimator.given();
    }
    Camera camera = estimator.firstGuess(() -> measure(sweeps, new Camera(0, 1, 0, 1)), maps);
    NoiseCurve.Line line = fit(sweeps, camera);
    if (!estimator.isKnown()) {
      camera = line == null ? estimator.given() : estimator.refine(camera, line);
      estimator.reportEstimates(camera, line, warnings);
      // From here on a run with estimates and its repeat from the setup file do the same.
      line = fit(sweeps, camera);
    }
    if (line == null) {
      return camera;
    }
    boolean isOff = estimator.check(camera, line, line.level <= 0, warnings);
    // Else the extra noise would become signal and misfit, and uncertainties would be too small.
    return isOff && line.dispersion() > 1 ? camera.withOverdispersion(line.dispersion()) : camera;
  }

  /** Null if the sweep has too little noise to measure. */
  private NoiseCurve.Line fit(BlockReader sweeps, Camera camera) {
    NoiseCurve curve = measure(sweeps, camera);
    NoiseCurve.Line line = curve.size() < CameraEstimator.LEAST_READINGS ? null : curve.fit();
    return line == null || line.variance < 1e-6 ? null : line;
  }

  private NoiseCurve measure(BlockReader sweeps, Camera camera) {
    Movie movie = sweeps.movie;
    int width = Math.min(SIDE, movie.width());
    int height = Math.min(SIDE, movie.height());
    Layout layout = new Layout(width, height, movie.planes());
    Tile tile =
        new Tile(new Exposure(layout, camera, maps, new Defects(movie.width())), Illumination.EVEN);
    int most = (int) Math.max(2, Math.sqrt((double) MEASUREMENTS / layout.size()));
    int columns = Math.min(most, movie.width() / width);
    int rows = Math.min(most, movie.height() / height);
    List<RandomAccessibleInterval<? extends RealType<?>>> planes = sweeps.read(movie, 0);
    NoiseCurve curve = new NoiseCurve();
    for (int i = 0; i < columns * rows; i++) {
      int left = (2 * (i % columns) + 1) * movie.width() / (2 * columns) - width / 2;
      int top = (2 * (i / columns) + 1) * movie.height() / (2 * rows) - height / 2;
      tile.load(Patch.of(planes, new Box().set(left, top, left + width, top + height), 0));
      add(tile, curve, camera.padding());
    }
    return curve;
  }

  private static void add(Tile tile, NoiseCurve curve, double padding) {
    Layout plane = new Layout(tile.width, tile.height, 1);
    float[] level = new float[plane.size()];
    for (float[][] counts : tile.counts) {
      for (int y = 0, i = 0; y < tile.height; y++) {
        for (int x = 0; x < tile.width; x++, i++) {
          level[i] = tile.usable[y][x] > 0 ? counts[y][x] + tile.pedestal[y][x] : Float.NaN;
        }
      }
      curve.add(plane, level, level, padding);
    }
  }
}
