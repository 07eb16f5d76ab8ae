package org.offgrid.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.offgrid.Workers;
import org.offgrid.background.LearnedBackground;
import org.offgrid.background.Trouble;
import org.offgrid.fit.BackgroundLearner;
import org.offgrid.fit.Fitter;
import org.offgrid.fit.NoisyFitter;
import org.offgrid.image.Box;
import org.offgrid.image.Tiling;
import org.offgrid.movie.FrameCache;
import org.offgrid.movie.Movie;
import org.offgrid.movie.Patch;
import org.offgrid.movie.Span;
import org.offgrid.solver.StopReason;
import org.offgrid.table.Localization;
import org.offgrid.track.CloseEncounters;

/** Reads and delivers frames on the calling thread while the workers fit their tiles. */
final class Pipeline {
  /** Frames read ahead hold at most this many pixels, unless two frames are more. */
  private static final long PIXELS_AHEAD = 4_000_000;

  private static final int MAX_FRAMES_AHEAD_PER_THREAD = 32;

  final TroubledFrames troubles = new TroubledFrames();

  private final Movie movie;
  private final FrameCache frames;
  private final Tiling tiling;
  private final Stitcher stitcher;
  private final Workers workers;
  private final ThreadLocal<Fitter> fitters;
  private final List<List<Future<TileResult>>> inFlight = new ArrayList<>();

  /** By the first frame of a window, and by tile. */
  private final TreeMap<Integer, List<Future<IntFunction<LearnedBackground>>>> backgrounds =
      new TreeMap<>();

  private ThreadLocal<BackgroundLearner> learners;
  private boolean followsEmitters;
  private CloseEncounters tracks;
  private ModelSink models;
  private StopReason reason = StopReason.TOLERANCE;

  Pipeline(
      Movie movie, Tiling tiling, Stitcher stitcher, Workers workers, Supplier<Fitter> newFitter) {
    this.movie = movie;
    frames = new FrameCache(movie);
    this.tiling = tiling;
    this.stitcher = stitcher;
    this.workers = workers;
    fitters = ThreadLocal.withInitial(newFitter);
  }

  /** Also hands over each frame's model. Null hands over none. */
  Pipeline withModels(ModelSink sink) {
    models = sink;
    return this;
  }

  /** Whether fitters also get the frames before and after, even those outside the range. */
  Pipeline followingEmitters(boolean follows) {
    followsEmitters = follows;
    return this;
  }

  /** Learns the background with these fitters. Without them, frames have none. */
  Pipeline withBackground(Supplier<NoisyFitter> newFitter) {
    learners =
        newFitter == null
            ? null
            : ThreadLocal.withInitial(
                () -> new BackgroundLearner(newFitter.get(), frames, unused -> workers.isOpen()));
    return this;
  }

  /** Refines each frame's rows by those of its neighbours. Null leaves them as they are. */
  Pipeline withTracks(CloseEncounters linker) {
    tracks = linker;
    return this;
  }

  /** Runs the frames from {@code first} to {@code last}, counted from 1. */
  StopReason run(int first, int last, FrameSink sink) {
    long framePixels = (long) movie.width() * movie.height() * movie.planes();
    long most = Math.min(PIXELS_AHEAD / framePixels, MAX_FRAMES_AHEAD_PER_THREAD * workers.count);
    int ahead = (int) Math.max(most, 1 + (2 * workers.count - 1) / tiling.tiles.size());
    int lag = tracks == null ? 0 : 1;
    int end = Math.min(last + lag, movie.frames());
    int next = Math.max(1, first - lag);
    FrameResult earlier = new FrameResult();
    FrameResult middle = earlier;
    for (int frame = next; frame <= last + lag; frame++) {

      if (inFlight.size() <= (ahead + 1) / 2) {
        while (next <= end && inFlight.size() < Math.max(2, ahead)) {
          backgroundOf(next);
          // Learning runs ahead of its turn, so that no thread waits for it.
          backgroundOf(Math.min(end, next + ahead));
          inFlight.add(submit(next++));
        }
      }
      FrameResult latest = frame <= end ? collect(nextInFlight()) : new FrameResult();
      if (tracks == null) {
        deliver(frame, latest, latest.rows, sink);
        continue;
      }
      if (frame > first) {
        deliver(frame - 1, middle, tracks.refine(earlier.rows, middle.rows, latest.rows), sink);
      }
      earlier = middle;
      middle = latest;
    }
    return reason;
  }

  /** If it must wait, it waits for a later frame, so as to sleep once for many small ones. */
  private List<Future<TileResult>> nextInFlight() {
    if (!inFlight.get(0).get(0).isDone()) {
      workers.await(inFlight.get((inFlight.size() - 1) / 3).get(0));
    }
    return inFlight.remove(0);
  }

  private void deliver(int frame, FrameResult result, List<Localization> rows, FrameSink sink) {
    reason = result.reason.compareTo(reason) > 0 ? result.reason : reason;
    result.troubles.forEach(trouble -> troubles.add(frame, trouble));
    if (models != null) {
      models.accept(frame, result.model, result.background);
    }
    sink.accept(frame, stitcher.wantedOf(rows));
  }

  /** The frame counts from 1. */
  private List<Future<TileResult>> submit(int frame) {
    List<Future<IntFunction<LearnedBackground>>> learned = backgroundOf(frame);
    Function<Box, Patch> earlier = read(followsEmitters ? frame - 1 : 0);
    Function<Box, Patch> own = read(frame);
    Function<Box, Patch> later = read(followsEmitters ? frame + 1 : 0);
    List<Future<TileResult>> tasks = new ArrayList<>();
    for (int i = 0; i < tiling.tiles.size(); i++) {
      Box box = tiling.tiles.get(i).box;
      Future<IntFunction<LearnedBackground>> start = learned.get(i);
      tasks.add(
          workers.submit(
              () ->
                  fit(
                      workers.await(start).apply(frame - 1),
                      earlier.apply(box),
                      own.apply(box),
                      later.apply(box))));
    }
    backgrounds.headMap(backgrounds.floorKey(frame - 1)).clear();
    // Until a window is learned, any of its frames may be read again.
    if (learned.stream().allMatch(Future::isDone)) {
      frames.forgetBefore(frame - 1 - (followsEmitters ? 1 : 0));
    }
    return tasks;
  }

  /** Of the window that holds a frame counted from 1, by tile. */
  private List<Future<IntFunction<LearnedBackground>>> backgroundOf(int frame) {
    Span window = BackgroundLearner.windowOf(frame - 1, movie.frames());
    return backgrounds.computeIfAbsent(
        window.first,
        first ->
            tiling.tiles.stream()
                .map(tile -> workers.submit(() -> learn(tile.box, window)))
                .collect(Collectors.toList()));
  }

  private IntFunction<LearnedBackground> learn(Box box, Span window) {
    return learners == null
        ? frame -> LearnedBackground.NONE
        : learners.get().learn(box, window, true);
  }

  /** Gives null for a frame that the movie does not have. */
  private Function<Box, Patch> read(int frame) {
    if (frame < 1 || frame > movie.frames()) {
      return box -> null;
    }
    List<RandomAccessibleInterval<? extends RealType<?>>> planes = frames.planes(frame - 1);
    return box -> Patch.of(planes, box, frame - 1);
  }

  private TileResult fit(LearnedBackground start, Patch earlier, Patch patch, Patch later) {
    Fitter fitter = fitters.get();
    fitter.startFrom(start);
    TileResult result =
        new TileResult(fitter.fitBetween(earlier, patch, later, unused -> workers.isOpen()));
    fitter.report(patch.frame + 1, result.rows);
    result.trouble = fitter.trouble();
    if (models != null) {
      result.model = fitter.model();
      result.background = fitter.background();
    }
    return result;
  }

  private FrameResult collect(List<Future<TileResult>> tasks) {
    FrameResult frame = new FrameResult();
    List<List<Localization>> found = new ArrayList<>();
    List<float[]> expected = new ArrayList<>();
    List<float[]> under = new ArrayList<>();
    for (Future<TileResult> task : tasks) {
      TileResult result = workers.await(task);
      found.add(result.rows);
      frame.troubles.add(result.trouble);
      expected.add(result.model);
      under.add(result.background);
      frame.reason = result.reason.compareTo(frame.reason) > 0 ? result.reason : frame.reason;
    }
    frame.model = models == null ? null : join(expected);
    frame.background = models == null ? null : join(under);
    frame.rows = stitcher.join(tiling.tiles, found);
    return frame;
  }

  /** A frame's planes from the cores of its tiles' values. NaN where no core lies. */
  private float[][] join(List<float[]> values) {
    float[][] planes = new float[movie.planes()][movie.width() * movie.height()];
    for (int plane = 0; plane < planes.length; plane++) {
      Arrays.fill(planes[plane], Float.NaN);
      for (int i = 0; i < values.size(); i++) {
        Tiling.Tile tile = tiling.tiles.get(i);
        for (int y = tile.core.top; y < tile.core.bottom; y++) {
          int start = (plane * tiling.height + y - tile.box.top) * tiling.width - tile.box.left;
          System.arraycopy(
              values.get(i),
              start + tile.core.left,
              planes[plane],
              y * movie.width() + tile.core.left,
              tile.core.width());
        }
      }
    }
    return planes;
  }

  /** What the tiles of a frame gave. */
  private static final class FrameResult {
    StopReason reason = StopReason.TOLERANCE;
    List<Localization> rows = new ArrayList<>();
    final Set<Trouble> troubles = EnumSet.noneOf(Trouble.class);
    float[][] model;
    float[][] background;
  }

  /** What one tile gave. */
  private static final class TileResult {
    final StopReason reason;
    final List<Localization> rows = new ArrayList<>();

    Trouble trouble;
    float[] model;
    float[] background;

    TileResult(StopReason reason) {
      this.reason = reason;
    }
  }
}
