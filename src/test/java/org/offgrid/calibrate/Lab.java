package org.offgrid.calibrate;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.type.numeric.RealType;
import org.apache.commons.math3.stat.StatUtils;
import org.offgrid.Progress;
import org.offgrid.localize.Setup;
import org.offgrid.movie.Movie;
import org.offgrid.movie.Pixels;
import org.offgrid.simulate.Microscopes;

/** What the calibration tests share: microscopes, flawed images, and a record of warnings. */
final class Lab implements Progress {
  final List<String> warnings = new ArrayList<>();

  /** Changes one plane's counts. */
  interface Flaw {
    void apply(int frame, double[] counts);
  }

  @Override
  public void warn(String message) {
    warnings.add(message);
  }

  void assertWarned(String words) {
    assertTrue(warnings.toString(), warnings.toString().contains(words));
  }

  /** 2 to 8 angles with uneven gains, pixels of 65 to 160 nm, and every third camera an EMCCD. */
  static Setup microscope(int seed) {
    Random random = new Random(seed * 7919L);
    int planes = 2 + seed * 3 % 7;
    double[] angles = new double[planes];
    double[] gains = new double[planes];
    for (int k = 0; k < planes; k++) {
      angles[k] = 62.3 + 10.0 * k / (planes - 1);
      gains[k] = 0.7 + 0.6 * random.nextDouble();
    }
    return (seed % 3 == 0 ? Microscopes.emccd() : Microscopes.tirf())
        .toBuilder()
            .angles(angles)
            .planeGains(gains)
            .wavelength(488 + 160 * random.nextDouble())
            .pixelSize(new double[] {65, 100, 130, 160}[seed % 4])
            .psfSigma(105 + 50 * random.nextDouble())
            .build();
  }

  /** What a user knows before calibrating. */
  static Setup nominal(Setup truth) {
    Setup.Builder known = Setup.builder().pixelSize(truth.pixelSize().getAsDouble());
    truth.wavelength().ifPresent(known::wavelength);
    return known.angles(truth.angles()).depths(truth.depths()).build();
  }

  static Movie flawed(Movie movie, Flaw flaw) {
    return new Movie() {
      @Override
      public int width() {
        return movie.width();
      }

      @Override
      public int height() {
        return movie.height();
      }

      @Override
      public int planes() {
        return movie.planes();
      }

      @Override
      public int frames() {
        return movie.frames();
      }

      @Override
      public RandomAccessibleInterval<? extends RealType<?>> plane(int frame, int plane) {
        double[] counts = Pixels.plane(movie, frame, plane).values;
        flaw.apply(frame, counts);
        return ArrayImgs.doubles(counts, width(), height());
      }
    };
  }

  /** Gains count only relative to each other. */
  static void assertGains(double[] expected, double[] found, double tolerance) {
    assertEquals(expected.length, found.length);
    for (int k = 0; k < found.length; k++) {
      assertEquals("gain " + k, 1, found[k] * StatUtils.mean(expected) / expected[k], tolerance);
    }
  }
}
