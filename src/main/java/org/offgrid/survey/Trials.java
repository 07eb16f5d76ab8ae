package org.offgrid.survey;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Future;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import org.offgrid.Workers;
import org.offgrid.camera.Defects;
import org.offgrid.fit.Instrument;
import org.offgrid.fit.NoisyFitter;
import org.offgrid.fit.PsfTolerance;
import org.offgrid.fit.SolverChoice;
import org.offgrid.kernel.KernelChoice;
import org.offgrid.movie.Movie;
import org.offgrid.movie.Movies;
import org.offgrid.movie.Patch;
import org.offgrid.solver.Layout;
import org.offgrid.track.Sightings;

/** Fits the patches of a sample side by side, and takes a census of their spots. */
final class Trials {
  final Movie movie;
  final Workers workers;

  Trials(Movie movie, Workers workers) {
    this.movie = movie;
    this.workers = workers;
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
        singles.add(Patch.of(Arrays.copyOfRange(both, start, start + layout.size()), pair.box));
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
    ThreadLocal<NoisyFitter> fitters =
        ThreadLocal.withInitial(
            () ->
                new NoisyFitter(
                    layout, instrument, SolverChoice.DEFAULT, new Defects(movie.width())));
    List<Future<T>> tasks = new ArrayList<>();
    for (Patch patch : patches) {
      tasks.add(
          workers.submit(
              () -> {
                fitters.get().fit(patch, unused -> workers.isOpen());
                return measure.apply(fitters.get(), patch);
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
}
