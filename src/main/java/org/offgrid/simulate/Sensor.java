package org.offgrid.simulate;

import net.imglib2.RandomAccess;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.type.numeric.RealType;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.random.RandomGenerator;
import org.offgrid.InputException;
import org.offgrid.localize.Setup;
import org.offgrid.movie.Movie;

/** Turns expected photons into the counts of an sCMOS camera or an EMCCD. */
final class Sensor {
  private static final int FULL_SCALE = 65_535;

  private final double offset;
  private final double photonsPerAdu;
  private final double readNoise;
  private final double emGain;
  private final boolean noiseless;

  /** Offset, variance and photons per ADU of each pixel; null if all pixels are alike. */
  private final double[][] maps;

  Sensor(Setup setup) {
    this(setup, null);
  }

  private Sensor(Setup setup, double[][] maps) {
    offset = setup.cameraOffset().getAsDouble();
    photonsPerAdu = setup.photonsPerAdu().getAsDouble();
    readNoise = setup.readNoise().orElse(0) / photonsPerAdu;
    emGain = setup.emGain();
    noiseless = setup.noiseless();
    this.maps = maps;
  }

  static Sensor mapped(Setup setup, Movie maps, int width, int height) {
    if (maps.width() != width || maps.height() != height || maps.planes() != 3) {
      throw new InputException(
          "cameraMaps must be three planes of "
              + width
              + " x "
              + height
              + " pixels, like the stack.");
    }
    double[][] values = new double[3][width * height];
    for (int plane = 0; plane < 3; plane++) {
      RandomAccess<? extends RealType<?>> pixel = maps.plane(0, plane).randomAccess();
      for (int i = 0; i < width * height; i++) {
        values[plane][i] = pixel.setPositionAndGet(i % width, i / width).getRealDouble();
      }
    }
    return new Sensor(setup, values);
  }

  /** The photons that fill a third of a pixel's range, which leaves room for the brightest. */
  double safePhotons() {
    return FULL_SCALE / 3.0 * photonsPerAdu / emGain;
  }

  /** One plane's counts, from its expected photons row by row. */
  RandomAccessibleInterval<? extends RealType<?>> record(
      double[] photons, int width, RandomGenerator random) {
    int height = photons.length / width;
    if (noiseless) {
      return ArrayImgs.floats(meanCounts(photons), width, height);
    }
    return ArrayImgs.unsignedShorts(expose(photons, random), width, height);
  }

  /** The mean counts, with no noise and no rounding to whole numbers. */
  private float[] meanCounts(double[] photons) {
    float[] counts = new float[photons.length];
    for (int i = 0; i < counts.length; i++) {
      counts[i] = (float) count(i, photons[i] * emGain, 0);
    }
    return counts;
  }

  /** Unsigned 16-bit counts with shot noise, multiplication noise and read noise. */
  private short[] expose(double[] photons, RandomGenerator random) {
    short[] counts = new short[photons.length];
    for (int i = 0; i < counts.length; i++) {
      double electrons = RandomStreams.poisson(random, photons[i]);
      if (emGain > 1 && electrons > 0) {
        electrons = new GammaDistribution(random, electrons, emGain).sample();
      }
      long count = Math.round(count(i, electrons, random.nextGaussian()));
      counts[i] = (short) Math.max(0, Math.min(FULL_SCALE, count));
    }
    return counts;
  }

  private double count(int pixel, double electrons, double deviate) {
    if (maps == null) {
      return offset + electrons / photonsPerAdu + readNoise * deviate;
    }
    double signal = maps[2][pixel] > 0 ? electrons / maps[2][pixel] : 0;
    return offset + maps[0][pixel] + signal + Math.sqrt(maps[1][pixel]) * deviate;
  }
}
