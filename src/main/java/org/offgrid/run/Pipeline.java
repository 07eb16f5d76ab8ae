package org.offgrid.run;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.offgrid.Workers;
import org.offgrid.background.LearnedBackground;
import org.offgrid.background.Trouble;
import org.offgrid.fit.BackgroundLearner;
import org.offgrid.fit.Fitter;
import org.offgrid.fit.Instrument;
import org.offgrid.fit.NoisyFitter;
import org.offgrid.fit.PatchResult;
import org.offgrid.fit.PerZone;
import org.offgrid.image.Box;
import org.offgrid.image.Tiling;
import org.offgrid.movie.FrameCache;
import org.offgrid.movie.Movie;
import org.offgrid.movie.Patch;
import org.offgrid.movie.Span;
import org.offgrid.solver.StopReason;
import org.offgrid.table.Localization;
import org.offgrid.track.BlockFitter;
import org.offgrid.track.RowStage;
import org.offgrid.track.SweepFitter;

/** Reads and delivers frames on the calling thread while the workers fit their tiles. */
final class Pipeline {
  /** Frames read ahead hold at most this many pixels, unless two frames are more. */
  private static final long PIXELS_AHEAD = 4_000_000;

  private static final int MAX_FRAMES_AHEAD_PER_THREAD = 32;

  /** Where frames start from the one before, one in so many starts afresh, for another thread. */
  private static final int LONGEST_CHAIN = 16;

  final TroubledFrames troubles = new TroubledFrames();

  private final Movie movie;
  private final FrameCache frames;
  private final Tiling tiling;
  private final Stitcher stitcher;
  private final Workers workers;
  private final Instrument instrument;
  private final PerZone<Fitter> fitters;

  /** By block and tile: a result for each of the block's frames. */
  private final List<List<Future<List<PatchResult>>>> inFlight = new ArrayList<>();

  /** By the first frame of a window, and by tile. */
  private final TreeMap<Integer, List<Future<IntFunction<LearnedBackground>>>> backgrounds =
      new TreeMap<>();

  private PerZone<NoisyFitter> learners;

  /** Null where each frame is a block of its own. */
  private ThreadLocal<BlockFitter> blockFitters;

  private boolean followsEmitters;
  private boolean resumes;
  private RowStage stage;
  private ModelSink models;
  private StopReason reason = StopReason.TOLERANCE;
  private final Deque<FrameResult> collected = new ArrayDeque<>();
  private FrameResult earlier;
  private int first;
  private int last;

  /** How many of the movie's frames lie before the next to be submitted, and to be taken. */
  private int next;

  private int reached;

  Pipeline(
      Movie movie,
      Tiling tiling,
      Stitcher stitcher,
      Workers workers,
      Instrument instrument,
      Function<Instrument, Fitter> newFitter) {
    this.instrument = instrument;
    this.movie = movie;
    frames = new FrameCache(movie);
    this.tiling = tiling;
    this.stitcher = stitcher;
    this.workers = workers;
    fitters = new PerZone<>(instrument, newFitter);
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

  /**
   * Whether each frame starts from the one before. The movie's length alone says where a chain of
   * them begins.
   */
  Pipeline resuming(boolean fromLast) {
    resumes = fromLast;
    return this;
  }

  /** Learns the background with these fitters. Without them, frames have none. */
  Pipeline withBackground(Function<Instrument, NoisyFitter> newFitter) {
    learners = newFitter == null ? null : new PerZone<>(instrument, newFitter);
    return this;
  }

  /** Fits blocks of frames together. The fitters must be those of sweeps. */
  Pipeline inBlocks() {
    blockFitters = ThreadLocal.withInitial(() -> new BlockFitter(models != null));
    return this;
  }

  /** Passes the rows through a stage. Null leaves them as they are. */
  Pipeline through(RowStage rowStage) {
    stage = rowStage;
    return this;
  }

  /** Sets the frames to run, counted from 1. */
  Pipeline over(int firstFrame, int lastFrame) {
    first = firstFrame;
    last = lastFrame;
    next = blockOf(Math.max(0, first - 1 - (stage == null ? 0 : stage.lead()))).first;
    reached = next;
    return this;
  }

  /** Hands over the next frame. */
  void advance(FrameSink sink) {
    long framePixels = (long) movie.width() * movie.height() * movie.planes();
    long most = Math.min(PIXELS_AHEAD / framePixels, MAX_FRAMES_AHEAD_PER_THREAD * workers.count);
    int ahead =
        (int)
            Math.max(
                longestBlock() == 1 ? most : 0, 1 + (2 * workers.count - 1) / tiling.tiles.size());
    int lag = stage == null ? 0 : stage.lag();
    int end = end();
    do {
      int frame = ++reached;
      if (inFlight.size() <= (ahead + 1) / 2) {
        for (; next < end && inFlight.size() < Math.max(2, ahead); next = blockOf(next).end) {
          inFlight.add(submit(blockOf(next), Math.min(end - 1, next + ahead)));
        }
      }
      if (collected.isEmpty() && frame <= end) {
        collect(nextInFlight(), collected);
        forgetBefore(frame + collected.size() - 1);
      }
      FrameResult latest = frame <= end ? collected.remove() : new FrameResult();
      List<Localization> rows = stitcher.wantedOf(latest.rows);
      rows = stage == null ? rows : stage.next(frame, rows);
      if (frame - lag >= first) {
        deliver(frame - lag, lag == 0 ? latest : earlier, rows, sink);
      }
      earlier = latest;
    } while (reached - lag < first);
  }

  /** How many of the movie's frames lie before the first that is not needed. */
  private int end() {
    return Math.min(last + (stage == null ? 0 : stage.lag()), movie.frames());
  }

  /** The worst of the frames so far. */
  StopReason reason() {
    return reason;
  }

  /** Here and below, frames count from 0. */
  private Span blockOf(int frame) {
    return Span.holding(frame, movie.frames(), longestBlock());
  }

  private int longestBlock() {
    return blockFitters != null ? BlockFitter.LONGEST_BLOCK : resumes ? LONGEST_CHAIN : 1;
  }

  private Span fittedFor(Span block) {
    return blockFitters == null ? block : BlockFitter.withMargins(block, movie.frames());
  }

  private void forgetBefore(int frame) {
    if (frame < movie.frames()) {
      int needed = fittedFor(blockOf(frame)).first;
      Span window = BackgroundLearner.windowOf(needed, movie.frames());
      backgrounds.headMap(window.first).clear();
      frames.forgetBefore(needed - 1);
    }
  }

  /** If it must wait, it waits for a later frame, so as to sleep once for many small ones. */
  private List<Future<List<PatchResult>>> nextInFlight() {
    if (longestBlock() == 1 && !inFlight.get(0).get(0).isDone()) {
      workers.await(inFlight.get((inFlight.size() - 1) / 3).get(0));
    }
    return inFlight.remove(0);
  }

  private void deliver(int number, FrameResult result, List<Localization> rows, FrameSink sink) {
    reason = result.reason.compareTo(reason) > 0 ? result.reason : reason;
    result.troubles.forEach(trouble -> troubles.add(number, trouble));
    if (models != null) {
      models.accept(number, result.model, result.background);
    }
    sink.accept(number, rows);
  }

  /** Learning runs ahead of its turn up to the coming frame, so that no thread waits for it. */
  private List<Future<List<PatchResult>>> submit(Span block, int coming) {
    Span span = fittedFor(block);
    List<List<Future<IntFunction<LearnedBackground>>>> learned = new ArrayList<>();
    IntStream.range(span.first, span.end).forEach(frame -> learned.add(backgroundOf(frame)));
    backgroundOf(coming);
    // A frame alone is read here, so that no worker waits for the disk. A block may be too large
    // for that.
    List<RandomAccessibleInterval<? extends RealType<?>>> planes =
        longestBlock() == 1 ? frames.planes(block.first) : null;
    List<Future<List<PatchResult>>> tasks = new ArrayList<>();
    for (int i = 0; i < tiling.tiles.size(); i++) {
      int tile = i;
      Box box = tiling.tiles.get(i).box;
      IntFunction<LearnedBackground> start =
          frame -> workers.await(learned.get(frame - span.first).get(tile)).apply(frame);
      IntFunction<PatchResult> alone =
          frame ->
              fit(
                  start.apply(frame),
                  resumes && frame > span.first && start.apply(frame - 1) == start.apply(frame),
                  planes == null ? frames.patch(frame, box) : Patch.of(planes, box, frame));
      tasks.add(
          workers.submit(
              () ->
                  blockFitters == null
                      ? IntStream.range(block.first, Math.min(block.end, end()))
                          .mapToObj(alone)
                          .collect(Collectors.toList())
                      : blockFitters
                          .get()
                          .fit((SweepFitter) fitters.at(box), block, movie.frames(), alone)));
    }
    return tasks;
  }

  /** Of the window that holds a frame, by tile. */
  private List<Future<IntFunction<LearnedBackground>>> backgroundOf(int frame) {
    Span window = BackgroundLearner.windowOf(frame, movie.frames());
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
        : new BackgroundLearner(learners, frames, workers, box).learn(window, true);
  }

  /** The same patch of another frame, if fitters look at that and the movie has it. Else null. */
  private Patch adjacent(Patch patch, int frame) {
    return followsEmitters && frame >= 0 && frame < movie.frames()
        ? frames.patch(frame, patch.box)
        : null;
  }

  /** If it goes on, it starts from this thread's last fit, which is that of the frame before. */
  private PatchResult fit(LearnedBackground start, boolean goesOn, Patch patch) {
    Fitter fitter = fitters.at(patch.box);
    fitter.resume(goesOn ? fitter.precedent() : null);
    fitter.startFrom(start);
    PatchResult result = new PatchResult();
    result.reason =
        fitter.fitBetween(
            adjacent(patch, patch.frame - 1),
            patch,
            adjacent(patch, patch.frame + 1),
            unused -> workers.isOpen());
    if (!workers.isOpen()) {
      throw new CancellationException();
    }
    fitter.report(patch.frame + 1, result.rows);
    result.troubles.add(fitter.trouble());
    if (models != null) {
      result.model = fitter.model();
      result.background = fitter.background();
    }
    return result;
  }

  private void collect(List<Future<List<PatchResult>>> tasks, Deque<FrameResult> done) {
    List<List<PatchResult>> byTile =
        tasks.stream().map(workers::await).collect(Collectors.toList());
    for (int i = 0; i < byTile.get(0).size(); i++) {
      FrameResult frame = new FrameResult();
      List<List<Localization>> found = new ArrayList<>();
      List<float[]> expected = new ArrayList<>();
      List<float[]> under = new ArrayList<>();
      for (List<PatchResult> results : byTile) {
        PatchResult result = results.get(i);
        found.add(result.rows);
        frame.troubles.addAll(result.troubles);
        expected.add(result.model);
        under.add(result.background);
        frame.reason = result.reason.compareTo(frame.reason) > 0 ? result.reason : frame.reason;
      }
      frame.model = models == null ? null : join(expected);
      frame.background = models == null ? null : join(under);
      frame.rows = stitcher.join(tiling.tiles, found);
      done.add(frame);
    }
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
}
