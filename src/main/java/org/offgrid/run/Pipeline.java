package org.offgrid.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.offgrid.Workers;
import org.offgrid.background.Baseline;
import org.offgrid.fit.Fitter;
import org.offgrid.image.Box;
import org.offgrid.image.Tiling;
import org.offgrid.movie.Movie;
import org.offgrid.movie.Patch;
import org.offgrid.solver.StopReason;
import org.offgrid.table.Localization;
import org.offgrid.track.CloseEncounters;

/** Reads and delivers frames on the calling thread while the workers fit their tiles. */
final class Pipeline {
  /** Frames read ahead hold at most this many pixels, unless two frames are more. */
  private static final long PIXELS_AHEAD = 4_000_000;

  private static final int MAX_FRAMES_AHEAD_PER_THREAD = 32;

  /**
   * Every so many frames from the movie's first, a key frame is fitted on its own, and the others
   * start from its background. So no frame's rows depend on the threads or on the range that is
   * run.
   */
  private static final int KEY_FRAME_STEP = 96;

  private static final Sweep NONE = box -> null;

  private final Movie movie;
  private final Tiling tiling;
  private final Stitcher stitcher;
  private final Workers workers;
  private final ThreadLocal<Fitter> fitters;
  private final List<List<Future<TileResult>>> inFlight = new ArrayList<>();
  private final Map<Integer, Sweep> read = new HashMap<>();
  private final Map<Integer, List<Future<TileResult>>> keyFrames = new HashMap<>();
  private int keyFrameStep = KEY_FRAME_STEP;
  private boolean followsEmitters;
  private CloseEncounters tracks;
  private ModelSink models;
  private StopReason reason = StopReason.TOLERANCE;

  Pipeline(
      Movie movie, Tiling tiling, Stitcher stitcher, Workers workers, Supplier<Fitter> newFitter) {
    this.movie = movie;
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

  /** Frames with no background have nothing to start from. */
  Pipeline withBackground(boolean has) {
    keyFrameStep = has ? KEY_FRAME_STEP : 1;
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
          keyFrame(next);
          // Key frames run ahead of their turn, so that no thread waits for one.
          keyFrame(Math.min(end, next + ahead / 2));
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
    if (models != null) {
      models.accept(frame, result.model);
    }
    sink.accept(frame, stitcher.wantedOf(rows));
  }

  private List<Future<TileResult>> submit(int frame) {
    List<Future<TileResult>> key = keyFrame(frame);
    List<Future<TileResult>> tasks = (frame - 1) % keyFrameStep == 0 ? key : submit(frame, key);
    read.keySet().removeIf(old -> old < (followsEmitters ? frame : frame + 1));
    keyFrames.remove(frame + 1 - keyFrameStep);
    return tasks;
  }

  /** The tasks of the key frame at or before a frame. */
  private List<Future<TileResult>> keyFrame(int frame) {
    return keyFrames.computeIfAbsent(frame - (frame - 1) % keyFrameStep, key -> submit(key, null));
  }

  /** A key frame has null for its key. */
  private List<Future<TileResult>> submit(int frame, List<Future<TileResult>> key) {
    Sweep earlier = followsEmitters ? sweep(frame - 1) : NONE;
    Sweep own = sweep(frame);
    Sweep later = followsEmitters ? sweep(frame + 1) : NONE;
    List<Future<TileResult>> tasks = new ArrayList<>();
    for (int i = 0; i < tiling.tiles.size(); i++) {
      Box box = tiling.tiles.get(i).box;
      Future<TileResult> start = key == null ? null : key.get(i);
      tasks.add(
          workers.submit(() -> fit(frame, start, earlier.at(box), own.at(box), later.at(box))));
    }
    return tasks;
  }

  private Sweep sweep(int frame) {
    if (frame < 1 || frame > movie.frames()) {
      return NONE;
    }
    if (!read.containsKey(frame)) {
      List<RandomAccessibleInterval<? extends RealType<?>>> planes = Patch.read(movie, frame - 1);
      read.put(frame, box -> Patch.of(planes, box));
    }
    return read.get(frame);
  }

  private TileResult fit(int frame, Future<TileResult> key, Patch earlier, Patch patch, Patch later)
      throws InterruptedException, ExecutionException {
    Fitter fitter = fitters.get();
    fitter.startFrom(key == null ? null : key.get().baseline);
    TileResult result =
        new TileResult(fitter.fitBetween(earlier, patch, later, unused -> workers.isOpen()));
    fitter.report(frame, result.rows);
    result.baseline = key == null ? fitter.baseline() : null;
    if (models != null) {
      result.model = new double[patch.box.area() * movie.planes()];
      Arrays.setAll(result.model, fitter::modelAt);
    }
    return result;
  }

  private FrameResult collect(List<Future<TileResult>> tasks) {
    FrameResult frame = new FrameResult();
    List<List<Localization>> found = new ArrayList<>();
    List<double[]> expected = new ArrayList<>();
    for (Future<TileResult> task : tasks) {
      TileResult result = workers.await(task);
      found.add(result.rows);
      expected.add(result.model);
      frame.reason = result.reason.compareTo(frame.reason) > 0 ? result.reason : frame.reason;
    }
    frame.model = models == null ? null : join(expected);
    frame.rows = stitcher.join(tiling.tiles, found);
    return frame;
  }

  /** A frame's planes from the cores of its tiles' values. NaN where no core lies. */
  private float[][] join(List<double[]> values) {
    float[][] planes = new float[movie.planes()][movie.width() * movie.height()];
    for (int plane = 0; plane < planes.length; plane++) {
      Arrays.fill(planes[plane], Float.NaN);
      for (int i = 0; i < values.size(); i++) {
        Tiling.Tile tile = tiling.tiles.get(i);
        for (int y = tile.core.top; y < tile.core.bottom; y++) {
          int start = (plane * tiling.height + y - tile.box.top) * tiling.width - tile.box.left;
          for (int x = tile.core.left; x < tile.core.right; x++) {
            planes[plane][y * movie.width() + x] = (float) values.get(i)[start + x];
          }
        }
      }
    }
    return planes;
  }

  /** What the tiles of a frame gave. */
  private static final class FrameResult {
    StopReason reason = StopReason.TOLERANCE;
    List<Localization> rows = new ArrayList<>();
    float[][] model;
  }

  /** A frame that has been read. */
  private interface Sweep {
    Patch at(Box box);
  }

  /** What one tile gave. */
  private static final class TileResult {
    final StopReason reason;
    final List<Localization> rows = new ArrayList<>();

    double[] model;
    Baseline baseline;

    TileResult(StopReason reason) {
      this.reason = reason;
    }
  }
}
