package org.offgrid.bench;

import java.util.Arrays;
import org.offgrid.simulate.Microscopes;
import org.offgrid.simulate.Scene;
import org.offgrid.simulate.Simulation;

/** How the warm engine's time grows with the area and the frames, and falls with the threads. */
public final class Scaling {
  private static final int WARM_TURNS = 2;
  private static final int TURNS = 3;

  private Scaling() {}

  public static void main(String[] arguments) {
    StoredMovie large = movie(1620, 1);
    compare("One frame of 1620 x 1620 x 4: 1 thread against 2", large, 1, large, 2);
    compare("Ten times the area", movie(1620, 4), 2, movie(512, 4), 2);
    compare("Ten times the frames", movie(128, 1000), 2, movie(128, 100), 2);
  }

  /** Half a spot a square micron. */
  private static StoredMovie movie(int side, int frames) {
    Scene scene = new Scene().size(side, side).frames(frames).spots(side * side / 200);
    return new StoredMovie(new Simulation(Microscopes.tirf(), scene.photons(4000).background(10)));
  }

  private static void compare(
      String name, StoredMovie slow, int slowThreads, StoredMovie quick, int quickThreads) {
    double[] ratios = new double[TURNS];
    double slowSeconds = 0;
    for (int turn = -WARM_TURNS; turn < TURNS; turn++) {
      slowSeconds = seconds(slow, slowThreads);
      ratios[Math.max(turn, 0)] = slowSeconds / seconds(quick, quickThreads);
    }
    Arrays.sort(ratios);
    System.out.printf(
        "%s: %.2f times (the slower took %.2f s)%n", name, ratios[TURNS / 2], slowSeconds);
  }

  private static double seconds(StoredMovie movie, int threads) {
    long start = System.nanoTime();
    movie.localize(threads);
    return (System.nanoTime() - start) / 1e9;
  }
}
