package org.offgrid.run;

import java.util.Timer;
import java.util.TimerTask;
import org.offgrid.fit.Instrument;
import org.offgrid.kernel.KernelChoice;
import org.offgrid.kernel.KernelKind;
import org.offgrid.movie.Movie;
import org.offgrid.setup.Emitters;
import org.offgrid.setup.Keys;
import org.offgrid.setup.Settings;
import org.offgrid.solver.SolverOptions.Update;

/** Has the vector kernels compiled if a run is long enough to win back that time. */
final class KernelTiming implements AutoCloseable {
  /** A run that has taken so long will take long enough, whatever was foreseen. */
  private static final long LONG_MILLISECONDS = 2000;

  /** Such a frame alone takes long. */
  private static final long LARGE_FRAME = 2_000_000;

  // In seconds of one core: what vectors save on a measurement, and on each one under a spot, and
  // what they must save: before any fit has been compiled, and later.
  private static final double PER_MEASUREMENT = 7e-9;
  private static final double PER_SPOT_MEASUREMENT = 7e-8;
  private static final double WORTH_A_START = 0.6;
  private static final double WORTH_A_CHANGE = 2;

  // The share of a typical sparse frame that lies under spots: Gaussian ones, and measured ones.
  private static final double GAUSSIAN_COVER = 0.2;
  private static final double SAMPLED_COVER = 1;

  /** A pixel of a sampled spot is so many times the work of a Gaussian's. */
  private static final double SAMPLED_EFFORT = 2;

  /** And first-order steps are so many times that of Newton's. */
  private static final double FISTA_EFFORT = 20;

  /** And emitters that last are so many times that of frames alone. */
  private static final double LASTING_EFFORT = 3;

  private final double effort;
  private final long measurements;
  private final int frames;
  private final boolean always;
  private final Timer clock = new Timer("OffGrid kernels", true);
  private volatile KernelKind kind;
  private double spotMeasurements;

  /** Guesses from the movie's size, since a core is often idle before the first frame. */
  KernelTiming(Movie movie, int frames, KernelKind likely, Settings setup) {
    effort =
        (setup.get(Keys.UPDATE) == Update.FISTA ? FISTA_EFFORT : 1)
            * (setup.get(Keys.EMITTERS) == Emitters.INDEPENDENT ? 1 : LASTING_EFFORT);
    measurements = (long) movie.width() * movie.height() * movie.planes();
    this.frames = frames;
    always = KernelChoice.hasManyCores() || measurements > LARGE_FRAME;
    kind = likely;
    consider(
        measurements
            * (kind == KernelKind.SAMPLED || kind == KernelKind.NOISELESS
                ? SAMPLED_COVER
                : GAUSSIAN_COVER),
        frames,
        WORTH_A_START);
    clock.schedule(
        new TimerTask() {
          @Override
          public void run() {
            KernelChoice.prepare(KernelChoice.lastExpected());
          }
        },
        LONG_MILLISECONDS);
  }

  /** Call once the survey has settled what the spots are. */
  void expect(Instrument instrument) {
    kind = instrument.kernelKind();
    double strength = kind == KernelKind.NOISELESS ? Double.POSITIVE_INFINITY : 0;
    spotMeasurements =
        (kind == KernelKind.SAMPLED ? SAMPLED_EFFORT : 1)
            * instrument.depth.planes()
            * Math.pow(instrument.psf.windowSide(strength), 2);
    KernelChoice.expect(kind);
  }

  /** Call after each frame. */
  void advance(int done, long spots) {
    consider(spotMeasurements * spots / done, frames - done, WORTH_A_CHANGE);
  }

  private void consider(double underSpots, int framesLeft, double least) {
    double saving =
        framesLeft * (PER_MEASUREMENT * measurements + PER_SPOT_MEASUREMENT * effort * underSpots);
    if (always || saving > least) {
      KernelChoice.prepare(kind);
    }
  }

  @Override
  public void close() {
    clock.cancel();
  }
}
