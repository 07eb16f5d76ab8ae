package org.offgrid.bench;

import java.util.concurrent.TimeUnit;
import org.offgrid.kernel.KernelChoice;
import org.offgrid.simulate.Microscopes;
import org.offgrid.simulate.Scene;
import org.offgrid.simulate.Simulation;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The time for one frame on one thread, warm, as the mean over a movie. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(1)
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 5, time = 1)
public class FrameBenchmark {
  private static final int FRAMES = 200;

  @Param({"paper", "sparse2d", "dense2d", "sparse3d", "dense3d"})
  public String kind;

  private StoredMovie movie;

  @Setup
  public void prepare() throws InterruptedException {
    KernelChoice.prepareNow();
    Scene scene =
        kind.startsWith("sparse")
            ? new Scene().size(128, 128).spots(33)
            : new Scene().size(64, 64).spots(82);
    scene = scene.frames(FRAMES);
    movie =
        new StoredMovie(
            kind.equals("paper")
                ? new Simulation(Microscopes.paper(), Scene.paper().frames(FRAMES))
                : kind.endsWith("2d")
                    ? new Simulation(Microscopes.flat(), scene.photons(2000).background(20))
                    : new Simulation(Microscopes.tirf(), scene.photons(4000).background(10)));
  }

  @Benchmark
  @OperationsPerInvocation(FRAMES)
  public long frame() {
    return movie.localize(1);
  }
}
