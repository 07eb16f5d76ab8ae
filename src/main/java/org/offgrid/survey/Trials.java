package org.offgrid.survey;

import java.util.ArrayList;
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
import org.offgrid.movie.Patch;

/** Fits the patches of a sample side by side, and takes a census of their spots. */
final class Trials {
  private final Movie movie;
  private final Workers workers;

  Trials(Movie movie, Workers workers) {
    this.movie = movie;
    this.workers = workers;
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
        sample,
        instrument,
        (fitter, patch) -> new SpotCensus(fitter, instrument),
        part -> {
          census.addAll(part);
          return true;
        });
    return census;
  }

  /** Hands what is measured on each fitted patch to a sink, in order, until it wants no more. */
  <T> void fitEach(
      SurveySample sample,
      Instrument instrument,
      BiFunction<NoisyFitter, Patch, T> measure,
      Predicate<T> sink) {
    KernelChoice.expect(instrument.kernelKind());
    ThreadLocal<NoisyFitter> fitters =
        ThreadLocal.withInitial(
            () ->
                new NoisyFitter(
                    sample.layout, instrument, SolverChoice.DEFAULT, new Defects(movie.width())));
    List<Future<T>> tasks = new ArrayList<>();
    for (Patch patch : sample.patches) {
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
