package org.offgrid.depthmap;

import java.util.List;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.offgrid.Warnings;
import org.offgrid.camera.Camera;
import org.offgrid.camera.CameraMaps;
import org.offgrid.camera.Defects;
import org.offgrid.camera.Exposure;
import org.offgrid.camera.Illumination;
import org.offgrid.camera.NoiseCurve;
import org.offgrid.image.Box;
import org.offgrid.movie.Movie;
import org.offgrid.movie.Patch;
import org.offgrid.setup.Keys;
import org.offgrid.setup.Settings;
import org.offgrid.solver.Layout;
import org.offgrid.text.Numbers;

/**
 * Finds the camera values that a setup leaves out, and checks the others, from how the noise of the
 * first sweep grows with its light. Localize's survey fits spots for this, and here are none.
 */
final class CameraNoise {
  private static final int SIDE = 64;
  private static final int MEASUREMENTS = 600_000;
  private static final int LEAST_READINGS = 160;

  /** In electrons. It stands in where the data show only the sum of offset and read noise. */
  private static final double TYPICAL_READ_NOISE = 1.5;

  /** Real cameras depart from their data sheets by about this factor in variance. */
  private static final double ACCEPTED_DISPERSION = 1.35;

  private final Settings setup;
  private final CameraMaps maps;
  private final Warnings warnings;

  // Null where unknown.
  private final Double offset;
  private final Double gain;
  private final Double readNoise;

  /** The maps may be null. */
  CameraNoise(Settings setup, CameraMaps maps, Warnings warnings) {
    this.setup = setup;
    this.maps = maps;
    this.warnings = warnings;
    offset = setup.get(Keys.CAMERA_OFFSET);
    gain = maps == null ? setup.get(Keys.PHOTONS_PER_ADU) : (Double) maps.typicalPhotonsPerAdu();
    readNoise = maps == null ? setup.get(Keys.READ_NOISE) : (Double) maps.typicalReadNoise();
  }

  Camera camera(Movie movie, Tiles.Sweep sweep) {
    double emGain = setup.get(Keys.EM_GAIN);
    Camera camera =
        new Camera(or(offset, 0), or(gain, emGain), or(readNoise, TYPICAL_READ_NOISE), emGain);
    if (setup.get(Keys.NOISELESS)) {
      return camera;
    }
    NoiseCurve.Line line = measure(movie, sweep, camera);
    if (offset == null || gain == null || readNoise == null) {
      boolean isTold = line != null && (line.hasSlope() || offset != null || gain != null);
      if (!isTold) {
        warnings.warn(
            "The stack's noise cannot tell the camera values, so photon counts and uncertainties"
                + " may be off by any factor. Give cameraOffset, photonsPerAdu and readNoise.");
      }
      if (line == null) {
        return camera;
      }
      camera = estimate(camera, line);
      // From here on a run with estimates and its repeat from the setup file do the same.
      line = measure(movie, sweep, camera);
    }
    return line == null ? camera : checked(camera, line);
  }

  /** In ADU: variance = (level - offset) * excess / gain + (readNoise / gain)². */
  private Camera estimate(Camera trial, NoiseCurve.Line line) {
    double unit = trial.countsPerAdu();
    double level = trial.offset + (line.level - trial.pedestal() + trial.padding()) / unit;
    double variance = line.variance / (unit * unit);
    double excess = trial.excessNoise() * trial.emGain;
    double shot = (level - trial.offset) * excess;
    double noise = trial.readNoise;
    double fromLevel = (shot + Math.hypot(shot, 2 * Math.sqrt(variance) * noise)) / (2 * variance);
    double found = line.hasSlope() ? trial.photonsPerAdu / line.slope : fromLevel;
    double newGain = or(gain, Numbers.round(Math.max(1e-6, Math.min(found, 1e6)), 4));
    double electrons = variance * newGain * newGain;
    double newOffset =
        or(offset, Numbers.round(level - (electrons - noise * noise) / (excess * newGain), 6));
    if (offset != null) {
      noise = or(readNoise, Numbers.round(Math.sqrt(Math.max(0, electrons - shot * newGain)), 3));
    }
    tell(gain, "Estimated photonsPerAdu = %s from the noise.", newGain);
    tell(offset, "Estimated cameraOffset = %s from the noise.", newOffset);
    tell(readNoise, (offset == null ? "Assumed" : "Estimated") + " readNoise = %s.", noise);
    return new Camera(newOffset, newGain, noise, trial.emGain);
  }

  private void tell(Double given, String format, double value) {
    if (given == null) {
      warnings.inform(format, value);
    }
  }

  private Camera checked(Camera camera, NoiseCurve.Line line) {
    double dispersion = line.dispersion();
    if (dispersion < ACCEPTED_DISPERSION && dispersion > 1 / ACCEPTED_DISPERSION) {
      return camera;
    }
    if (line.level <= 0) {
      warnings.warn(
          "The background lies under cameraOffset = %s, which is probably too high.",
          Numbers.brief(camera.offset));
      return camera;
    }
    warnings.warn(
        "The noise is %s times what the camera values predict. Check photonsPerAdu, emGain and"
            + " cameraOffset, or leave them out to have them estimated.",
        Numbers.round(Math.sqrt(dispersion), 2));
    // Else the extra noise would become signal and misfit, and uncertainties would be too small.
    return dispersion > 1 ? camera.withOverdispersion(dispersion) : camera;
  }

  /** Null if the sweep has too little noise to measure. */
  private NoiseCurve.Line measure(Movie movie, Tiles.Sweep sweep, Camera camera) {
    int width = Math.min(SIDE, movie.width());
    int height = Math.min(SIDE, movie.height());
    Layout layout = new Layout(width, height, movie.planes());
    Tile tile =
        new Tile(new Exposure(layout, camera, maps, new Defects(movie.width())), Illumination.EVEN);
    int most = (int) Math.max(2, Math.sqrt((double) MEASUREMENTS / layout.size()));
    int columns = Math.min(most, movie.width() / width);
    int rows = Math.min(most, movie.height() / height);
    List<RandomAccessibleInterval<? extends RealType<?>>> planes = sweep.read(movie, 0);
    NoiseCurve curve = new NoiseCurve();
    for (int i = 0; i < columns * rows; i++) {
      int left = (2 * (i % columns) + 1) * movie.width() / (2 * columns) - width / 2;
      int top = (2 * (i / columns) + 1) * movie.height() / (2 * rows) - height / 2;
      tile.load(Patch.of(planes, new Box().set(left, top, left + width, top + height)));
      add(tile, curve, camera.padding());
    }
    NoiseCurve.Line line = curve.size() < LEAST_READINGS ? null : curve.fit();
    return line == null || line.variance < 1e-6 ? null : line;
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

  private static double or(Double value, double fallback) {
    return value == null ? fallback : value;
  }
}
