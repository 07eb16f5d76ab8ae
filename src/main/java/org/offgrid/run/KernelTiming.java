package org.offgrid.run;

import org.offgrid.kernel.KernelKind;
import java.util.EnumSet;
import java.util.Set;
import org.offgrid.kernel.KernelChoice;
import org.offgrid.movie.Movie;

/** Has the vector kernels compiled if a run is long enough to win back that second of one core. */
final class KernelTiming {
  /** From here on, a core is spare or the cost is shared by many. */
  private static final int MANY_CORES = 4;

  /** Such a frame alone takes long. */
  private static final long LARGE_FRAME = 2_000_000;

  /** The pace of the first frames says little, since Java is still compiling. */
  private static final long WATCH_NANOSECONDS = 500_000_000;

  private static final double WORTHWHILE_NANOSECONDS = 5e9;

  private Set<KernelKind> kinds;
 private long watchStart;
  private int framesAtWatchStart;

  KernelTiming(Movie movie) {
    long measurements = (long) movie.width() * movie.height() * movie.planes();
    if (Runtime.getRuntime().availableProcessors() >= MANY_CORES || measurements > LARGE_FRAME) {
      KernelChoice.prepare();
    }
  }

  /** Call once the survey has settled what the spots are. */
 void expect(KernelKind kind) { kinds = EnumSet.of(kind); }

/** Call after each frame. */
  void advance(int done, int total) {
    long now = System.nanoTime();
    if (done > 1 && now - watchStart < WATCH_NANOSECONDS) {
      return;
    }
    double perFrame = (double) (now - watchStart) / (done - framesAtWatchStart);
    if (framesAtWatchStart > 1 && perFrame * (total - done) > WORTHWHILE_NANOSECONDS) { KernelChoice.prepare(kinds);
    }
    watchStart = now;
    framesAtWatchStart = done;
  }
}
