package org.offgrid.survey;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Future;
import org.offgrid.Progress;
import org.offgrid.Workers;
import org.offgrid.camera.Defects;
import org.offgrid.fit.Instrument;
import org.offgrid.fit.NoisyFitter;
import org.offgrid.fit.SolverChoice;
import org.offgrid.movie.Movie;
import org.offgrid.movie.Movies;
import org.offgrid.movie.Patch;
import org.offgrid.solver.Layout;
import org.offgrid.track.Sightings;

/** Trial fits of a few patches of a movie, each in two successive sweeps. */
final class SweepTrials {
  private final Movie movie;
  private final Workers workers;
  private final Progress progress;

  SweepTrials(Movie movie, Workers workers, Progress progress) {
    this.movie = movie;
    this.workers = workers;
    this.progress = progress;
  }

  /** Fits about so many pixels of the field, and at least one patch. */
  Sightings examine(Instrument instrument, int pixels) {
    int sweeps = Math.min(2, movie.frames());
    Movie pairs = Movies.regrouped(movie, sweeps * movie.planes(), movie.planes());
    SurveySample sample = new SurveySample(pairs, pixels * pairs.planes(), 2, progress);
    Layout layout = new Layout(sample.layout.width, sample.layout.height, movie.planes());
    int count =
        Math.max(1, Math.min(pixels / (layout.width * layout.height), sample.patches.size()));
    ThreadLocal<NoisyFitter> fitters =
        ThreadLocal.withInitial(
            () ->
                new NoisyFitter(
                    layout, instrument, SolverChoice.DEFAULT, new Defects(movie.width())));
    List<Future<Sightings>> tasks = new ArrayList<>();
    for (int i = 0; i < count * sweeps; i++) {
      Patch pair = sample.patches.get(i / sweeps);
      int start = i % sweeps * layout.size();
      tasks.add(
          workers.submit(
              () -> {
                double[] both = new double[sample.layout.size()];
                pair.copyTo(both);
                double[] own = Arrays.copyOfRange(both, start, start + layout.size());
                fitters.get().fit(Patch.of(own, pair.box), unused -> workers.isOpen());
                return new Sightings(fitters.get(), instrument);
              }));
    }
    Sightings all = new Sightings();
    for (int i = 0; i < tasks.size(); i += sweeps) {
      if (sweeps == 1) {
        all.addOnly(workers.await(tasks.get(i)));
      } else {
        all.addPair(workers.await(tasks.get(i)), workers.await(tasks.get(i + 1)));
      }
    }
    return all;
  }

  /** Whether the planes lack light under the camera's offset, for which no angle is to blame. */
  boolean isUnderOffset(Instrument instrument) {
    SurveySample sample = new SurveySample(movie, 0, 2, progress);
    return new Trials(movie, workers).examine(sample, instrument).isUnderOffset();
  }
}
