package org.offgrid.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import net.imglib2.FinalInterval;
import net.imglib2.Interval;
import net.imglib2.Point;
import net.imglib2.util.Intervals;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.Warnings;
import org.offgrid.Workers;
import org.offgrid.movie.FrameRange;
import org.offgrid.movie.Movie;
import org.offgrid.movie.Movies;
import org.offgrid.movie.Planes;
import org.offgrid.movie.Region;
import org.offgrid.register.Registration;
import org.offgrid.setup.Keys;
import org.offgrid.setup.Settings;
import org.offgrid.setup.ViewLayout;
import org.offgrid.setup.ViewSetups;
import org.offgrid.solver.StopReason;
import org.offgrid.table.Localization;
import org.offgrid.table.RunColumns;
import org.offgrid.track.TrackNumbers;

/** The runs of a stack's views in step, as one table in the first view's coordinates. */
public final class ColourRun implements Localizing {
  /** More rows than this share beyond the beads draw a warning. */
  private static final double MOST_UNCOVERED = 0.01;

  private final Settings setup;
  private final List<View> views = new ArrayList<>();

  /** Null if the views are not registered. */
  private final Registration registration;

  private Region region;
  private long tracks;

  private ColourRun(
      Planes stack,
      Settings setup,
      Progress progress,
      Function<Settings, UnaryOperator<Run>> inputs) {
    this.setup = setup;
    registration = setup.find(Keys.REGISTRATION).map(Registration::read).orElse(null);
    int count = Movies.views(stack, setup);
    int chosen = setup.find(Keys.CHANNEL).orElse(0L).intValue();
    for (int number = Math.max(1, chosen); number <= (chosen == 0 ? count : chosen); number++) {
      Settings own = ViewSetups.of(setup, number);
      Movie movie = Movies.of(stack, own, views.isEmpty() ? progress : Progress.SILENT);
      if (registration != null) {
        registration.requireFor(number, movie.width(), movie.height());
      }
      views.add(new View(number, own, movie, inputs.apply(own).apply(new Run(movie, own, stack))));
    }
    for (View view : views) {
      if (view.movie.frames() != views.get(0).movie.frames()
          || view.run.hasDepth() != views.get(0).run.hasDepth()) {
        throw new InputException(
            "View "
                + view.number
                + " differs from the first in its number of frames, or in whether it tells z. Give all views as many angles, or all a PSF that tells z, or run each with channel.");
      }
    }
  }

  /**
   * The run that a setup asks for, whether it has views or not.
   *
   * @param inputs for a view's setup, gives its run the files that it names
   * @param region in the first view, or null for all
   * @param models null if none are wanted
   */
  public static Localizing of(
      Planes stack,
      Settings setup,
      Function<Settings, UnaryOperator<Run>> inputs,
      Region region,
      ModelSink models,
      Progress progress) {
    boolean isChosen = setup.find(Keys.CHANNEL).isPresent();
    if (setup.get(Keys.VIEWS) == ViewLayout.ONE
        || isChosen && !setup.find(Keys.REGISTRATION).isPresent()) {
      Settings own = ViewSetups.chosen(setup);
      return inputs
          .apply(own)
          .apply(new Run(Movies.of(stack, own, progress), own))
          .within(region)
          .withModels(models);
    }
    if (models != null && !isChosen) {
      throw new InputException("The residual and the model are those of one view. Give channel.");
    }
    ColourRun run = new ColourRun(stack, setup, progress, inputs);
    run.region = region;
    run.views.forEach(
        view ->
            view.run
                .withModels(models)
                .within(region == null ? null : run.around(region.bounds(), view)));
    return run;
  }

  /** The box in which a view sees one of the first view. */
  private Region around(Interval box, View view) {
    if (box.min(0) >= view.movie.width() || box.min(1) >= view.movie.height()) {
      throw new InputException("The selection must lie in the first view. It then holds for all.");
    }
    DoubleSummaryStatistics[] seen = {new DoubleSummaryStatistics(), new DoubleSummaryStatistics()};
    for (int i = 0; i < 9; i++) {
      double x =
          Math.min(view.movie.width(), Math.max(0, box.min(0) + i % 3 * box.dimension(0) / 2.0));
      double y =
          Math.min(view.movie.height(), Math.max(0, box.min(1) + i / 3 * box.dimension(1) / 2.0));
      double[] place =
          registration == null ? new double[] {x, y} : registration.inView(view.number, x, y);
      seen[0].accept(Math.max(0, Math.min(place[0], view.movie.width() - 1)));
      seen[1].accept(Math.max(0, Math.min(place[1], view.movie.height() - 1)));
    }
    return () ->
        FinalInterval.createMinMax(
            (long) seen[0].getMin() - 1,
            (long) seen[1].getMin() - 1,
            (long) seen[0].getMax() + 1,
            (long) seen[1].getMax() + 1);
  }

  @Override
  public RunColumns columns() {
    return views.get(0).run.columns(true);
  }

  @Override
  public Summary execute(Progress progress, FrameSink sink) {
    Warnings warnings = new Warnings(progress);
    warnOfSetup(warnings);
    FrameRange range = new FrameRange(setup, views.get(0).movie);
    int done = 0;
    long rows = 0;
    boolean isCanceled = false;
    List<Localization> frame = new ArrayList<>();
    List<Run.Course> courses = new ArrayList<>();
    try (Workers workers = views.get(0).run.newWorkers(progress)) {
      views.forEach(
          view ->
              courses.add(
                  view.run
                  .new Course(
                      view.speaking(warnings), (number, found) -> view.take(found, frame))));
      courses.forEach(course -> course.survey(workers));
      while (done < range.count()) {
        courses.forEach(Run.Course::advance);
        rows += frame.size();
        sink.accept(range.first + done, new ArrayList<>(frame));
        frame.clear();
        progress.advance(++done, range.count());
      }
    } catch (CancellationException canceled) {
      isCanceled = true;
    } finally {
      courses.forEach(Run.Course::close);
    }
    List<Summary> each = new ArrayList<>();
    for (Run.Course course : courses) {
      each.add(course.finish(isCanceled));
    }
    views.forEach(view -> view.warnOfCover(warnings));
    StopReason reason = each.stream().map(Summary::stopReason).max(Comparator.naturalOrder()).get();
    return each.size() == 1
        ? new Summary(
            each.get(0).setup(),
            done,
            rows,
            warnings.all(),
            reason,
            columns(),
            each.get(0).learnedPsf().orElse(null))
        : new Summary(setup, done, rows, warnings.all(), reason, columns(), null).withViews(each);
  }

  private void warnOfSetup(Warnings warnings) {
    if (registration == null) {
      warnings.warn(
          "The views are not registered, so each keeps its own coordinates, and the colours do not line up. Image beads that shine in all, and run OffGrid Calibrate with mode=views.");
    }
    long depths =
        views.stream()
            .map(
                view ->
                    view.setup.find(Keys.WAVELENGTH) + Arrays.toString(view.setup.get(Keys.DEPTHS)))
            .distinct()
            .count();
    if (views.size() > 1 && depths == 1 && views.get(0).setup.planes() > 1) {
      warnings.warn(
          "All views have one wavelength, which is right only if one laser excites them. Else their heights are wrong: give each its own in viewSetups.");
    }
  }

  /** One view's run, and what becomes of its rows. */
  private final class View {
    final int number;
    final Settings setup;
    final Movie movie;
    final Run run;

    /** For its tracks that may go on, the last row as it stands in the table. */
    private final Map<Long, Localization> lastRows = new HashMap<>();

    private long rows;
    private long uncovered;

    View(int number, Settings setup, Movie movie, Run run) {
      this.number = number;
      this.setup = setup;
      this.movie = movie;
      this.run = run;
    }

    Progress speaking(Warnings warnings) {
      return new Progress() {
        @Override
        public void inform(String message) {
          warnings.inform("View %d: %s", number, message);
        }

        @Override
        public void warn(String message) {
          warnings.warn("View %d: %s", number, message);
        }
      };
    }

    void take(List<Localization> found, List<Localization> frame) {
      double pixel = setup.pixelSize();
      for (Localization own : found) {
        Localization row =
            (registration == null ? own : registration.inFirst(number, own, pixel))
                .inChannel(number);
        if (isWanted((int) Math.floor(row.x() / pixel), (int) Math.floor(row.y() / pixel))) {
          rows++;
          uncovered +=
              registration == null || registration.covers(number, own.x() / pixel, own.y() / pixel)
                  ? 0
                  : 1;
          if (own.track() > 0) {
            row =
                row.inTrack(
                    lastRows.containsKey(own.track())
                        ? lastRows.get(own.track()).track()
                        : ++tracks);
            lastRows.put(own.track(), row);
          }
          frame.add(row);
        }
      }
      lastRows
          .values()
          .removeIf(
              row ->
                  !found.isEmpty()
                      && row.frame() < found.get(0).frame() - TrackNumbers.LONGEST_LINK);
    }

    private boolean isWanted(int x, int y) {
      return region == null
          || Intervals.contains(region.bounds(), new Point(x, y)) && region.contains(x, y);
    }

    void warnOfCover(Warnings warnings) {
      if (uncovered > MOST_UNCOVERED * rows) {
        warnings.warn(
            "View %d: %.0f%% of the rows lie outside the area that the beads covered, where the registration is a guess. Image beads all over the field.",
            number, 100.0 * uncovered / rows);
      }
    }
  }
}
