package org.offgrid.run;

import java.util.concurrent.CancellationException;
import net.imglib2.Interval;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.Warnings;
import org.offgrid.Workers;
import org.offgrid.camera.CameraMaps;
import org.offgrid.camera.Defects;
import org.offgrid.camera.Illumination;
import org.offgrid.fit.Fitter;
import org.offgrid.fit.Instrument;
import org.offgrid.fit.NoiselessFitter;
import org.offgrid.fit.NoisyFitter;
import org.offgrid.fit.SolverChoice;
import org.offgrid.image.Box;
import org.offgrid.image.Tiling;
import org.offgrid.kernel.KernelKind;
import org.offgrid.movie.FrameRange;
import org.offgrid.movie.Movie;
import org.offgrid.movie.Movies;
import org.offgrid.movie.Region;
import org.offgrid.psf.PsfSamples;
import org.offgrid.setup.Emitters;
import org.offgrid.setup.Keys;
import org.offgrid.setup.Settings;
import org.offgrid.solver.Layout;
import org.offgrid.solver.StopReason;
import org.offgrid.survey.PupilSurvey;
import org.offgrid.survey.SweepSurvey;
import org.offgrid.table.RunColumns;
import org.offgrid.text.Numbers;
import org.offgrid.track.CloseEncounters;
import org.offgrid.track.Conditions;
import org.offgrid.track.SweepFitter;
import org.offgrid.track.TrackNumbers;

/** One localization of a movie, whose rows are handed over frame by frame. */
public final class Run implements Localizing {
  /** A thread's buffers at their largest, with room to spare. */
  private static final long BYTES_PER_THREAD = 80L << 20;

  // The PSF widths in pixels that the windows and the search are made for.
  private static final double LEAST_SIGMA = 0.25;
  private static final double MOST_SIGMA = 20;

  /** Of a tile. It bounds a thread's memory to about 15 MB. */
  private static final int MAX_MEASUREMENTS = 320_000;

  private static final int MAX_SIDE = 280;

  /** A thread holds a tile in all frames of a block, so that tile is smaller. */
  private static final int BLOCK_MEASUREMENTS = 66_000;

  private static final long BYTES_PER_BLOCK = 200L << 20;

  private final Object reading;
  private final Movie movie;
  private final Settings setup;
  private Region region;
  private CameraMaps maps;
  private PsfSamples psf;
  private Movie dye;
  private ModelSink models;

  /** The setup must have a pixel size. */
  public Run(Movie movie, Settings setup) {
    this(movie, setup, new Object());
  }

  /** Runs with one lock read their movies one at a time. */
  Run(Movie movie, Settings setup, Object lock) {
    reading = lock;
    // Workers read frames too, to learn the background.
    this.movie =
        Movies.of(
            movie.width(),
            movie.height(),
            movie.planes(),
            movie.frames(),
            (frame, plane) -> {
              synchronized (reading) {
                return movie.plane(frame, plane);
              }
            });
    this.setup = setup;
  }

  /** Limits the work to a region. Coordinates stay those of the whole image. */
  public Run within(Region selection) {
    region = selection;
    return this;
  }

  /** Supplies the three planes of the file that the setup names as {@code cameraMaps}. */
  public Run withCameraMaps(Movie planes) {
    maps = new CameraMaps(Movies.forView(planes, movie, setup), movie.width(), movie.height());
    return this;
  }

  /** Supplies the file that the setup names as {@code psf}. */
  public Run withPsf(PsfSamples samples) {
    psf = samples;
    return this;
  }

  /** Supplies the sweep of dye that the setup names as {@code illumination}. */
  public Run withIllumination(Movie sweep) {
    dye = Movies.forView(sweep, movie, setup);
    Illumination.requireFit(dye, movie.width(), movie.height(), movie.planes());
    return this;
  }

  /** Also hands over what the fit expects of each frame. The sink may read the movie. */
  public Run withModels(ModelSink sink) {
    models =
        sink == null
            ? null
            : (frame, planes, background) -> {
              synchronized (reading) {
                sink.accept(frame, planes, background);
              }
            };
    return this;
  }

  @Override
  public RunColumns columns() {
    return columns(false);
  }

  RunColumns columns(boolean hasViews) {
    return new RunColumns(hasDepth(), lasts(), setup.find(Keys.FRAME_TIME).isPresent(), hasViews);
  }

  /** Rows have a z from the angles, or from the PSF. */
  boolean hasDepth() {
    return setup.planes() > 1 || (psf != null ? psf.tellsZ() : PupilSurvey.startsFromLens(setup));
  }

  Workers newWorkers(Progress progress) {
    return new Workers(setup.threads(lasts() ? BYTES_PER_BLOCK : BYTES_PER_THREAD), progress);
  }

  private boolean lasts() {
    return setup.get(Keys.EMITTERS) != Emitters.INDEPENDENT;
  }

  @Override
  public Summary execute(Progress progress, FrameSink sink) {
    try (Course course = new Course(progress, sink)) {
      try (Workers workers = newWorkers(progress)) {
        course.survey(workers);
        while (course.hasNext()) {
          course.advance();
        }
      } catch (CancellationException canceled) {
        return course.finish(true);
      }
      return course.finish(false);
    }
  }

  /** A run under way, which goes a frame at a time. */
  final class Course implements AutoCloseable {
    private final FrameRange range = new FrameRange(setup, movie);
    private final Box wanted = wantedBox();
    private final Defects defects = new Defects(movie.width());
    private final Warnings warnings;
    private final KernelTiming timing;
    private final Tally tally;
    private Settings used = setup;
    private PsfSamples learned;
    private boolean followed;
    private Pipeline pipeline;

    Course(Progress progress, FrameSink sink) {
      requireUsable();
      warnings = new Warnings(progress);
      timing =
          new KernelTiming(
              movie,
              range.count(),
              KernelKind.of(setup.get(Keys.NOISELESS), psf != null, movie.planes()),
              setup);
      tally = new Tally(sink, progress, range.count(), timing, setup);
    }

    void survey(Workers workers) {
      SweepSurvey survey = new SweepSurvey(movie, setup, maps, workers, warnings);
      Instrument instrument = survey.conduct(psf, dye);
      learned = instrument.psf.samples().filter(samples -> samples != psf).orElse(null);
      timing.expect(instrument);
      used = survey.completedSetup();
      Conditions conditions = survey.conditions();
      followed = conditions.isBlinking();
      Tiling tiling = tiling(wanted, instrument);
      Layout layout = new Layout(tiling.width, tiling.height, movie.planes());
      Stitcher stitcher =
          new Stitcher(movie, instrument, conditions.illumination(), wanted, region);
      pipeline =
          new Pipeline(
                  movie,
                  tiling,
                  stitcher,
                  workers,
                  instrument,
                  own -> newFitter(layout, own, conditions, defects))
              .withBackground(
                  setup.get(Keys.NOISELESS) ? null : own -> newLearner(layout, own, conditions))
              .followingEmitters(followed)
              .resuming(survey.resumingPays())
              .withModels(models);
      if (lasts()) {
        pipeline.inBlocks().through(new TrackNumbers(range.first, instrument.psf.width()));
      } else if (conditions.step() > 0) {
        pipeline.through(new CloseEncounters(conditions, movie.planes(), instrument.psf.spread()));
      }
      pipeline.over(range.first, range.last);
    }

    boolean hasNext() {
      return tally.frames < range.count();
    }

    void advance() {
      pipeline.advance(tally);
    }

    Summary finish(boolean isCanceled) {
      if (!defects.isEmpty()) {
        warnings.inform("%s", defects.describe());
      }
      TroubledFrames troubles = pipeline == null ? new TroubledFrames() : pipeline.troubles;
      troubles.report(warnings);
      // False rows have any z, which then says nothing of the setup.
      if (2 * troubles.count() < tally.frames) {
        tally.diagnose(followed, warnings);
      }
      return new Summary(
          used,
          tally.frames,
          tally.rows,
          warnings.all(),
          isCanceled ? StopReason.CANCELED : pipeline.reason(),
          columns(),
          learned);
    }

    @Override
    public void close() {
      timing.close();
    }
  }

  private Tiling tiling(Box wanted, Instrument instrument) {
    Box whole = new Box().set(0, 0, movie.width(), movie.height());
    if (setup.get(Keys.NOISELESS)) {
      // Exact recovery feels an edge at any distance, so it takes the frame whole.
      return new Tiling(whole, wanted, Math.max(whole.right, whole.bottom), Integer.MAX_VALUE);
    }
    int margin = (int) Math.ceil(instrument.psf.reach() / instrument.pixelSize());
    int side =
        (int)
            Math.min(
                MAX_SIDE,
                Math.sqrt(
                    (double) (lasts() ? BLOCK_MEASUREMENTS : MAX_MEASUREMENTS) / movie.planes()));
    double zone = Math.ceil(instrument.psf.zoneWidth() / instrument.pixelSize()) + 2 * margin;
    return new Tiling(
        whole,
        wanted,
        margin,
        (int) Math.min(Math.max(side, 6 * margin), Math.max(zone, 4 * margin)));
  }

  private Fitter newFitter(
      Layout layout, Instrument instrument, Conditions conditions, Defects defects) {
    if (setup.get(Keys.NOISELESS)) {
      return new NoiselessFitter(layout, instrument);
    }
    return layout.planes == 1 && !lasts()
        ? new NoisyFitter(layout, instrument, SolverChoice.of(setup), defects)
        : new SweepFitter(layout, instrument, conditions, defects, movie.width());
  }

  private void requireUsable() {
    if (setup.get(Keys.NOISELESS) && (dye != null || setup.find(Keys.BLEACHING).orElse(0.0) > 0)) {
      throw new InputException("noiseless = true takes no illumination and no bleaching.");
    }
    double pixels = setup.find(Keys.PSF_SIGMA).orElse(Double.NaN) / setup.pixelSize();
    if (pixels < LEAST_SIGMA || pixels > MOST_SIGMA) {
      throw new InputException(
          "psfSigma is "
              + Numbers.round(pixels, 2)
              + " pixels, and must be 0.25 to 20 of them. Both psfSigma and pixelSize are in nm.");
    }
  }

  private Box wantedBox() {
    Box box = new Box().set(0, 0, movie.width(), movie.height());
    if (region != null) {
      Interval bounds = region.bounds();
      box.set(
          (int) Math.max(0, bounds.min(0)),
          (int) Math.max(0, bounds.min(1)),
          (int) Math.min(movie.width(), bounds.max(0) + 1),
          (int) Math.min(movie.height(), bounds.max(1) + 1));
      if (box.width() <= 0 || box.height() <= 0) {
        throw new InputException("The selection lies outside the image.");
      }
    }
    return box;
  }

  /**
   * For the frames from which the background is learned. They need no following through a sweep.
   */
  private NoisyFitter newLearner(Layout layout, Instrument instrument, Conditions conditions) {
    Settings steady = SweepFitter.withBleachingAsGains(instrument.setup, conditions.bleaching());
    return new NoisyFitter(
        layout, instrument.with(steady), SolverChoice.DEFAULT, new Defects(movie.width()));
  }
}
