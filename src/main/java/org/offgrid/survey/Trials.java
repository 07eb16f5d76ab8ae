package org.offgrid.survey;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.offgrid.Workers;
import org.offgrid.background.LearnedBackground;
import org.offgrid.camera.Defects;
import org.offgrid.fit.BackgroundLearner;
import org.offgrid.fit.Instrument;
import org.offgrid.fit.NoisyFitter;
import org.offgrid.fit.PerZone;
import org.offgrid.fit.PsfTolerance;
import org.offgrid.fit.SolverChoice;
import org.offgrid.image.Box;
import org.offgrid.kernel.KernelChoice;
import org.offgrid.movie.FrameCache;
import org.offgrid.movie.Movie;
import org.offgrid.movie.Movies;
import org.offgrid.movie.Patch;
import org.offgrid.movie.Span;
import org.offgrid.solver.Layout;
import org.offgrid.track.Sightings;

/** Fits the patches of a sample side by side, and takes a census of their spots. */
final class Trials {
  /** So many places of a sample are searched for structure. */
  private static final int PLACES_TO_TELL = 3;

  /** So many are fitted both afresh and from the frame before. */
  private static final int FRAMES_TO_RESUME = 2;

  /** Of the gradients. Resuming must save some, since it has other costs. */
  private static final double RESUMED_SHARE = 0.75;

  /** The whole movie, or its middle window once that has shown structure. */
  Movie movie;

  final Workers workers;
  private final Movie whole;

  /** What that window's frames start from, by the index of a patch's corner. Null until then. */
  private Map<Long, Future<IntFunction<LearnedBackground>>> backgrounds;

  /** Of the middle window. */
  private final FrameCache frames;

  private PerZone<NoisyFitter> teachers;

  /** False if the frames are not one scene's, so that they share no background. */
  private boolean isTimeSeries = true;

  Trials(Movie movie, Workers workers) {
    this.movie = movie;
    whole = movie;
    Span window = BackgroundLearner.windowOf(movie.frames() / 2, movie.frames());
    frames =
        new FrameCache(
            Movies.of(
                movie.width(),
                movie.height(),
                movie.planes(),
                window.length(),
                (frame, plane) -> movie.plane(window.first + frame, plane)));
    this.workers = workers;
  }

  /**
   * Looks for structure in the background of the movie's middle window. If there is any, all later
   * trials are of that window, and start from what this instrument learns of it.
   */
  boolean learnBackground(SurveySample sample, Instrument instrument) {
    if (!isTimeSeries) {
      return false;
    }
    boolean isFound = backgrounds != null;
    backgrounds = new HashMap<>();
    Instrument teacher = instrument.with(PsfTolerance.UNKNOWN);
    teachers = new PerZone<>(teacher, own -> newFitter(sample.layout, teacher));
    for (int i = 0;
        !isFound && i < sample.patches.size() && backgrounds.size() < PLACES_TO_TELL;
        i++) {
      IntFunction<LearnedBackground> learned =
          workers.await(backgroundOf(sample.patches.get(i).box));
      isFound =
          IntStream.range(0, frames.movie.frames())
              .anyMatch(frame -> learned.apply(frame).structure != null);
    }
    movie = isFound ? frames.movie : whole;
    backgrounds = isFound ? backgrounds : null;
    return isFound;
  }

  void forgetBackground() {
    movie = whole;
    backgrounds = null;
  }

  private Future<IntFunction<LearnedBackground>> backgroundOf(Box box) {
    Span all = new Span(0, frames.movie.frames());
    PerZone<NoisyFitter> fitters = teachers;

    return backgrounds.computeIfAbsent(
        (long) box.top * movie.width() + box.left,
        corner ->
            workers.submit(
                () -> new BackgroundLearner(fitters, frames, workers, box).learn(all, false)));
  }

  private NoisyFitter newFitter(Layout layout, Instrument instrument) {
    return new NoisyFitter(layout, instrument, SolverChoice.DEFAULT, new Defects(movie.width()));
  }

  SurveySample sample(int measurements, int choice) {
    return new SurveySample(movie, measurements, choice, workers.progress);
  }

  SpotCensus examineShapes(SurveySample sample, Instrument instrument) {
    return resolved(sample, instrument, examine(sample, instrument));
  }

  /**
   * A coarse fit keeps a spot whole however odd its shape, which shows the PSF best. Where spots
   * overlap it would show groups of them instead, so there the fit is repeated finely.
   */
  SpotCensus resolved(SurveySample sample, Instrument instrument, SpotCensus coarse) {
    return coarse.isSparse() ? coarse : examine(sample, instrument.with(PsfTolerance.FINE));
  }

  SpotCensus examine(SurveySample sample, Instrument instrument) {
    SpotCensus census = new SpotCensus();
    fitEach(
        sample.layout,
        sample.patches,
        instrument,
        (fitter, patch) -> new SpotCensus(fitter, instrument),
        part -> {
          census.addAll(part);
          return true;
        });
    return census;
  }

  /** Fits about so many pixels of the field, and at least one patch, in two successive sweeps. */
  Sightings examineSweeps(Instrument instrument, int pixels) {
    int sweeps = Math.min(2, movie.frames());
    Movie pairs = Movies.regrouped(movie, sweeps * movie.planes(), movie.planes());
    SurveySample sample = new SurveySample(pairs, pixels * pairs.planes(), 2, workers.progress);
    Layout layout = new Layout(sample.layout.width, sample.layout.height, movie.planes());
    int count =
        Math.max(1, Math.min(pixels / (layout.width * layout.height), sample.patches.size()));
    List<Patch> singles = new ArrayList<>();
    double[] both = new double[sample.layout.size()];
    for (Patch pair : sample.patches.subList(0, count)) {
      pair.copyTo(both);
      for (int start = 0; start < both.length; start += layout.size()) {
        singles.add(
            Patch.of(
                Arrays.copyOfRange(both, start, start + layout.size()),
                pair.box,
                pair.frame + start / layout.size()));
      }
    }
    List<Sightings> seen = new ArrayList<>();
    fitEach(
        layout,
        singles,
        instrument,
        (fitter, patch) -> new Sightings(fitter, instrument),
        seen::add);
    Sightings all = new Sightings();
    for (int i = 0; i < seen.size(); i += sweeps) {
      if (sweeps == 1) {
        all.addOnly(seen.get(i));
      } else {
        all.addPair(seen.get(i), seen.get(i + 1));
      }
    }
    return all;
  }

  /** Hands what is measured on each fitted patch to a sink, in order, until it wants no more. */
  <T> void fitEach(
      Layout layout,
      List<Patch> patches,
      Instrument instrument,
      BiFunction<NoisyFitter, Patch, T> measure,
      Predicate<T> sink) {
    KernelChoice.expect(instrument.kernelKind());
    PerZone<NoisyFitter> fitters = new PerZone<>(instrument, own -> newFitter(layout, own));
    List<Future<T>> tasks = new ArrayList<>();
    for (Patch patch : patches) {
      Future<IntFunction<LearnedBackground>> start =
          backgrounds == null ? null : backgroundOf(patch.box);
      tasks.add(
          workers.submit(
              () -> {
                fit(fitters.at(patch.box), start, patch);
                return measure.apply(fitters.at(patch.box), patch);
              }));
    }
    boolean wanted = true;
    for (Future<T> task : tasks) {
      if (wanted) {
        wanted = sink.test(workers.await(task));
      } else {
        task.cancel(false);
      }
    }
  }

  /** Whether frames are fitted clearly sooner from the spots of the frame before. */
  boolean resumingPays(SurveySample checked, Instrument instrument) {
    if (movie.frames() < 2) {
      return false;
    }
    KernelChoice.expect(instrument.kernelKind());
    List<Future<Double>> tasks = new ArrayList<>();
    PerZone<NoisyFitter> fitters = new PerZone<>(instrument, own -> newFitter(checked.layout, own));
    for (Patch seen :
        checked.patches.subList(0, Math.min(FRAMES_TO_RESUME, checked.patches.size()))) {
      int frame = Math.min(seen.frame, movie.frames() - 2);
      Patch first = Patch.of(Patch.read(movie, frame), seen.box, frame);
      Patch second = Patch.of(Patch.read(movie, frame + 1), seen.box, frame + 1);
      Future<IntFunction<LearnedBackground>> start =
          backgrounds == null ? null : backgroundOf(seen.box);
      tasks.add(
          workers.submit(
              () -> {
                NoisyFitter fitter = fitters.at(seen.box);
                fit(fitter, start, first);
                fitter.resume(fitter.precedent());
                fit(fitter, start, second);
                if (!fitter.hasResumed()) {
                  return (RESUMED_SHARE - 1) * fitter.effort();
                }
                long resumed = fitter.effort();
                fit(fitter, start, second);
                return RESUMED_SHARE * fitter.effort() - resumed;
              }));
    }
    return tasks.stream().mapToDouble(workers::await).sum() > 0;
  }

  /** The start is null without a structure. */
  private void fit(NoisyFitter fitter, Future<IntFunction<LearnedBackground>> start, Patch patch) {
    fitter.startFrom(
        start == null ? LearnedBackground.NONE : workers.await(start).apply(patch.frame));
    fitter.fit(patch, workers);
  }

  /**
   * Of single exposures: all of them, or on a background with structure those of the first plane.
   */
  Trials ofExposures() {
    Movie sweeps = movie;
    Trials single =
        new Trials(
            !hasStructure()
                ? Movies.regrouped(sweeps, 1, 1)
                : Movies.of(sweeps.width(), sweeps.height(), 1, sweeps.frames(), sweeps::plane),
            workers);
    single.isTimeSeries = hasStructure();
    return single;
  }

  /** Whether the background has been found to have any. */
  boolean hasStructure() {
    return backgrounds != null;
  }
}
