package org.offgrid.camera;

import java.util.List;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.offgrid.InputException;
import org.offgrid.image.Box;
import org.offgrid.math.Quantiles;
import org.offgrid.movie.Movie;
import org.offgrid.movie.Patch;
import org.offgrid.movie.Pixels;

/** An sCMOS camera pixel by pixel: offset above the common one, variance, and photons per ADU. */
public final class CameraMaps {
  private static final int OFFSET = 0;
  private static final int VARIANCE = 1;
  private static final int GAIN = 2;
  private static final int TYPICAL_SIDE = 128;

  private final List<RandomAccessibleInterval<? extends RealType<?>>> planes;
  private final Box middle;

  public CameraMaps(Movie maps, int width, int height) {
    int count = maps.planes() * maps.frames();
    if (count != 3 || maps.width() != width || maps.height() != height) {
      throw new InputException(
          String.format(
              "cameraMaps must hold 3 planes of %s x %s pixels, like the stack, but holds %s of"
                  + " %s x %s.",
              width, height, count, maps.width(), maps.height()));
    }
    planes = Patch.read(maps, 0);
    for (int frame = 1; frame < maps.frames(); frame++) {
      planes.addAll(Patch.read(maps, frame));
    }
    int left = Math.max(0, (width - TYPICAL_SIDE) / 2);
    int top = Math.max(0, (height - TYPICAL_SIDE) / 2);
    middle = new Box().set(left, top, width - left, height - top);
    if (!(typicalPhotonsPerAdu() > 0 && typical(VARIANCE) >= 0)) {
      throw new InputException(
          "cameraMaps must hold the offset, the variance and the photons per ADU, in that order,"
              + " but its variance is negative or its photons per ADU are not positive.");
    }
  }

  public double typicalPhotonsPerAdu() {
    return typical(GAIN);
  }

  /** In ADU. */
  public double typicalOffset() {
    return typical(OFFSET);
  }

  /** In electrons. */
  public double typicalReadNoise() {
    return Math.sqrt(typical(VARIANCE)) * typicalPhotonsPerAdu();
  }

  /** In ADU above the common offset. */
  RandomAccessibleInterval<? extends RealType<?>> offsets() {
    return planes.get(OFFSET);
  }

  private double typical(int map) {
    double[] values = new double[middle.area()];
    Pixels.copy(planes.get(map), middle, values, 0);
    return Quantiles.of(values).median();
  }

  /** Writes each pixel's values in counts. A pixel whose maps are unusable gets a gain of 0. */
  void read(Box box, Camera camera, double[] zeroAdu, double[] countsPerAdu, double[] pedestal) {
    Pixels.copy(planes.get(OFFSET), box, zeroAdu, 0);
    Pixels.copy(planes.get(VARIANCE), box, pedestal, 0);
    Pixels.copy(planes.get(GAIN), box, countsPerAdu, 0);
    for (int i = 0; i < pedestal.length; i++) {
      double gain = countsPerAdu[i];
      double readVariance = pedestal[i] * gain * gain;
      boolean usable = gain > 0 && readVariance >= 0 && Double.isFinite(zeroAdu[i] + readVariance);
      zeroAdu[i] += camera.offset;
      countsPerAdu[i] = usable ? gain * camera.countsPerElectron() : 0;
      pedestal[i] = camera.pedestal(usable ? readVariance : 0);
    }
  }
}
