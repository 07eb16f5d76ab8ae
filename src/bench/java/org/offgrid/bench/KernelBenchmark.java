package org.offgrid.bench;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.apache.commons.math3.special.Erf;
import org.offgrid.image.Box;
import org.offgrid.kernel.KernelChoice;
import org.offgrid.kernel.Kernels;
import org.offgrid.kernel.Stamp;
import org.offgrid.kernel.Window;
import org.offgrid.optics.DepthProfile;
import org.offgrid.psf.GaussianPsf;
import org.offgrid.psf.TirfOperator;
import org.offgrid.solver.Peak;
import org.offgrid.solver.PixelAtom;
import org.offgrid.solver.PoissonLikelihood;
import org.offgrid.solver.Search;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The kernels on a 2D frame of 128 by 128 pixels, with a Gaussian atom of 10 by 10 or a stamp. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Fork(1)
@Warmup(iterations = 3, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 5, time = 300, timeUnit = TimeUnit.MILLISECONDS)
public class KernelBenchmark {
  private static final int SIDE = 128;
  private static final int STAMP_SIDE = 28;
  private static final double SIGMA = 1.3;
  private static final float BACKGROUND = 20;

  private final double[] position = {6432, 6389};
  private final double[] products = new double[9];
  private final List<Peak> peaks = new ArrayList<>();
  private final Stamp stamp = new Stamp(4, STAMP_SIDE);
  private final float[][] corners = new Stamp(4, STAMP_SIDE).components;
  private final float[] between = {0.2f, 0.5f, 0.7f};
  private final float[][] sums = new float[10][STAMP_SIDE + Kernels.PADDING];
  private final Window window = new Window(SIDE).set(40 * SIDE + 43, STAMP_SIDE, STAMP_SIDE);
  private PoissonLikelihood term;
  private PixelAtom atom;
  private Search search;
  private Box whole;
  private double amplitude = 20;

  @Param({"scalar", "vector"})
  public String kernels;

  @Setup
  public void prepare() throws InterruptedException {
    if (kernels.equals("vector")) {
      KernelChoice.prepareNow();
    }
    GaussianPsf psf = new GaussianPsf(100 * SIGMA, 100);
    TirfOperator operator = new TirfOperator(SIDE, SIDE, psf, 0, DepthProfile.flat(), 0);
    term = new PoissonLikelihood(operator.layout());
    Random random = new Random(1);
    for (int i = 0; i < SIDE * SIDE; i++) {
      term.counts()[i] = (float) (BACKGROUND + Math.sqrt(BACKGROUND) * random.nextGaussian());
    }
    Arrays.fill(term.trust(), 1);
    Arrays.fill(term.model(), BACKGROUND);
    term.refresh(0, SIDE * SIDE);
    atom = (PixelAtom) operator.newAtom();
    atom.moveTo(position);
    search = operator.newSearch();
    whole = operator.layout().whole();
  }

  @Benchmark
  public Box atomMove() {
    atom.moveTo(position);
    return atom.support();
  }

  /** What the table in {@link #atomMove} replaces: the values alone, without their slopes. */
  @Benchmark
  public double atomMoveByLibraryErf() {
    double sum = 0;
    for (double coordinate : position) {
      for (int edge = 59; edge <= 69; edge++) {
        sum += Erf.erf((edge - coordinate / 100) / (Math.sqrt(2) * SIGMA));
      }
    }
    return sum;
  }

  @Benchmark
  public double[] atomCorrelate() {
    atom.correlate(term.score(), products);
    return products;
  }

  @Benchmark
  public double[] atomGram() {
    atom.gram(atom, term.weights(), products);
    return products;
  }

  @Benchmark
  public double atomAddAndApply() {
    amplitude = -amplitude;
    atom.addTo(term.pending(), amplitude);
    return term.apply(atom.support());
  }

  @Benchmark
  public Stamp stampInterpolate() {
    int end = STAMP_SIDE * STAMP_SIDE;
    for (int axis = 0; axis < 3; axis++) {
      stamp.setSlope(axis, corners[axis], corners[axis + 1], 0.1f, 0, end);
    }
    stamp.extrapolate(corners[0], between, 0, end);
    return stamp;
  }

  @Benchmark
  public float[][] stampCorrelate() {
    KernelChoice.current().correlate(stamp, term.score(), window, sums);
    return sums;
  }

  @Benchmark
  public float[][] stampGram() {
    KernelChoice.current().gram(stamp, term.weights(), window, sums);
    return sums;
  }

  @Benchmark
  public int frameSearch() {
    peaks.clear();
    search.findPeaks(term, whole, 4.25, peaks);
    return peaks.size();
  }

  @Benchmark
  public float[] frameRefresh() {
    term.refresh(0, SIDE * SIDE);
    return term.score();
  }

  /** 1,600 scalar operations: eight independent chains of products and eight of sums. */
  @Benchmark
  public double scalarLimit() {
    double factor = position[0] / 6433;
    double p0 = 1;
    double p1 = 2;
    double p2 = 3;
    double p3 = 4;
    double p4 = 5;
    double p5 = 6;
    double p6 = 7;
    double p7 = 8;
    double s0 = 1;
    double s1 = 2;
    double s2 = 3;
    double s3 = 4;
    double s4 = 5;
    double s5 = 6;
    double s6 = 7;
    double s7 = 8;
    for (int i = 0; i < 100; i++) {
      p0 *= factor;
      p1 *= factor;
      p2 *= factor;
      p3 *= factor;
      p4 *= factor;
      p5 *= factor;
      p6 *= factor;
      p7 *= factor;
      s0 += factor;
      s1 += factor;
      s2 += factor;
      s3 += factor;
      s4 += factor;
      s5 += factor;
      s6 += factor;
      s7 += factor;
    }
    return p0 + p1 + p2 + p3 + p4 + p5 + p6 + p7 + (s0 + s1 + s2 + s3 + s4 + s5 + s6 + s7);
  }
}
