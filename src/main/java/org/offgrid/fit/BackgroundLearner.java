package org.offgrid.fit;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.offgrid.Workers;
import org.offgrid.background.LearnedBackground;
import org.offgrid.background.Signature;
import org.offgrid.background.Structure;
import org.offgrid.background.StructureFit;
import org.offgrid.camera.Exposure;
import org.offgrid.image.Box;
import org.offgrid.kernel.KernelChoice;
import org.offgrid.movie.FrameCache;
import org.offgrid.movie.Patch;
import org.offgrid.movie.Span;
import org.offgrid.solver.StopReason;

/**
 * Learns the background of a patch from a window of frames, in turn with their spots. The windows
 * depend on the movie's length alone, so no frame's rows depend on the threads or on the range that
 * is run. It runs as a task of the workers, and offers its fits to the idle ones.
 */
public final class BackgroundLearner {
  /** With fewer frames, what stays cannot be told from what comes and goes. */
  public static final int LEAST_FRAMES = 5;

  private static final int LONGEST_WINDOW = 96;

  /** So many frames tell whether anything stays. */
  private static final int FRAMES_TO_TELL = 8;

  /**
   * The frames that each round fits. Each stage first looks for the emitters that last. Every fit
   * starts afresh, since a spot that stood for a flaw of the structure would keep it from being
   * mended.
   */
  private static final int[][] STAGES = {{16, 16}, {16, 32}};

  private final PerZone<NoisyFitter> fitters;
  private final FrameCache frames;
  private final Workers workers;
  private final Box box;

  /** This thread's. While it waits, other parts may use it. */
  private final NoisyFitter fitter;

  private final double sigma;
  private boolean isFine;

  public BackgroundLearner(
      PerZone<NoisyFitter> fitters, FrameCache frames, Workers workers, Box box) {
    this.fitters = fitters;
    this.frames = frames;
    this.workers = workers;
    this.box = box;
    fitter = fitters.at(box);
    sigma = fitter.instrument.widthInPixels();
  }

  /** The window that holds a frame of a movie. All are about equally long. */
  public static Span windowOf(int frame, int movieFrames) {
    return Span.holding(frame, movieFrames, LONGEST_WINDOW);
  }

  /**
   * Returns what each frame of the window starts from.
   *
   * @param finely false for a first look, which takes one stage and leaves out the smooth surface
   */
  public IntFunction<LearnedBackground> learn(Span window, boolean finely) {
    isFine = finely;
    if (window.length() < LEAST_FRAMES) {
      return frame -> LearnedBackground.NONE;
    }
    List<Signature> glimpses = signatures(window);
    if (!Signature.anyLasts(glimpses) && !Signature.areUnlike(glimpses)) {
      LearnedBackground smooth = complete(null, window);
      return frame -> smooth;
    }
    TreeMap<Integer, LearnedBackground> learned = new TreeMap<>();
    for (Span scene : scenes(window)) {
      Structure structure = Signature.anyLasts(signatures(scene)) ? structure(scene) : null;
      learned.put(learned.isEmpty() ? Integer.MIN_VALUE : scene.first, complete(structure, scene));
    }
    return frame -> learned.floorEntry(frame).getValue();
  }

  /** Those that are long enough to learn from. A shorter one makes do with the one before it. */
  private List<Span> scenes(Span window) {
    // A jump near an end of the window leaves too few frames within it.
    Span wider =
        new Span(
            Math.max(0, window.first - LEAST_FRAMES),
            Math.min(frames.movie.frames(), window.end + LEAST_FRAMES));
    double[] steps = new double[wider.length() - 1];
    Signature last = signature(wider.first);
    for (int i = 0; i < steps.length; i++) {
      Signature next = signature(wider.first + i + 1);
      steps[i] = next.distanceTo(last);
      last = next;
    }
    List<Span> scenes = Signature.scenes(wider, steps);
    scenes.removeIf(
        scene ->
            scene.length() < LEAST_FRAMES
                || scene.end <= window.first
                || scene.first >= window.end);
    return scenes.isEmpty() ? Collections.singletonList(window) : scenes;
  }

  private List<Signature> signatures(Span span) {
    return Arrays.stream(span.samples(FRAMES_TO_TELL))
        .mapToObj(this::signature)
        .collect(Collectors.toList());
  }

  private Signature signature(int frame) {
    fitter.exposure.load(patch(frame));
    return new Signature(fitter.exposure, sigma);
  }

  /** Null if only emitters and a smooth surface stay. */
  private Structure structure(Span scene) {
    Exposure exposure = fitter.exposure;
    LowImage low = new LowImage(exposure, sigma, scene, this::patch);

    double averaged = low.frames;
    float[] adu = exposure.toAdu(low.counts);
    Structure structure = null;
    for (int[] rounds : Arrays.copyOf(STAGES, isFine ? STAGES.length : 1)) {
      fit(fitter, LearnedBackground.NONE, Patch.of(adu, box, scene.first));
      LastingEmitters emitters = new LastingEmitters(fitter, averaged);
      if (emitters.areAll) {
        return null;
      }
      if (scene.length() > STAGES[0][0]) {
        // So many fits are to come that compiling the vector kernels pays.
        KernelChoice.prepare(fitter.instrument.kernelKind());
        KernelChoice.expect(fitter.instrument.kernelKind());
      }
      StructureFit sums = new StructureFit(exposure.layout, sigma, scene, false);
      sums.addMean(exposure, emitters.light, averaged);
      structure = sums.solve();
      for (int count : rounds) {
        sums = round(scene, count, structure, emitters);
        structure = sums.solve();
      }
      // Another part may have left its own patch there.
      exposure.load(patch(scene.first));
      adu = exposure.toAdu(sums.mean(exposure.pedestal, structure));
      averaged = sums.frames();
    }
    return structure;
  }

  /** Fits so many frames on a structure, and sums up what their spots leave. */
  private StructureFit round(Span scene, int count, Structure structure, LastingEmitters emitters) {
    StructureFit sums = new StructureFit(fitter.exposure.layout, sigma, scene, true);
    Deque<Supplier<StructureFit.Reading>> readings = new ArrayDeque<>();
    for (int frame : scene.samples(count)) {
      readings.add(
          workers.fork(
              () -> {
                NoisyFitter own = fitters.at(box);
                fit(own, new LearnedBackground(structure), patch(frame));
                return sums.read(own.exposure, own.background, emitters.lightOfSpots(own), frame);
              }));
    }
    while (!readings.isEmpty()) {
      sums.add(readings.remove().get());
    }
    return sums;
  }

  private LearnedBackground complete(Structure structure, Span scene) {
    LearnedBackground learned = new LearnedBackground(structure);
    if (!isFine) {
      return learned;
    }
    Patch middle = patch(scene.samples(1)[0]);
    fit(fitter, learned, middle);

    if (fitter.crowding() > 1.0 / 2) {
      // Lumps may be spots that the surface has swallowed, and whose price its bends now raise.
      fitter.background.levelled().ifPresent(start -> fit(fitter, start, middle));
    }
    return fitter.background.lesson(fitter.instrument.psf.tellsZ());
  }

  private void fit(NoisyFitter own, LearnedBackground start, Patch patch) {
    own.startFrom(start);
    if (own.fit(patch, workers) == StopReason.CANCELED) {
      throw new CancellationException();
    }
  }

  private Patch patch(int frame) {
    return frames.patch(frame, box);
  }
}
