package org.offgrid.calibrate;

import java.util.ArrayList;
import java.util.List;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.io.SetupInputs;
import org.offgrid.localize.Setup;
import org.offgrid.movie.Movie;
import org.offgrid.movie.Movies;
import org.offgrid.movie.Planes;
import org.offgrid.register.Registration;
import org.offgrid.register.SeenBead;
import org.offgrid.run.Run;
import org.offgrid.setup.Keys;
import org.offgrid.setup.Settings;
import org.offgrid.setup.ViewLayout;
import org.offgrid.setup.ViewSetups;
import org.offgrid.table.Chart;

/** Registers a stack's views on beads that shine in all. */
public final class ViewBeads {
  private ViewBeads() {}

  /** Each frame has one plane a view, and may be another field. */
  public static Calibration calibrate(Planes stack, Setup given, Progress progress) {
    Settings main = given.settings().with(Keys.CHANNEL, null).with(Keys.REGISTRATION, null);
    if (main.get(Keys.VIEWS) == ViewLayout.ONE) {
      throw new InputException("mode=views needs views: channels, left-right or top-bottom.");
    }
    double pixel = main.pixelSize();
    int count = Movies.views(stack, main);
    List<List<SeenBead>> views = new ArrayList<>();
    Movie movie = null;
    for (int view = 1; view <= count; view++) {
      Settings flat =
          ViewSetups.of(main, view)
              .withValuesOf(
                  Settings.DEFAULTS,
                  Keys.ANGLES,
                  Keys.DEPTHS,
                  Keys.PLANE_GAINS,
                  Keys.ILLUMINATION,
                  Keys.BLEACHING,
                  Keys.EMITTERS,
                  Keys.ANGLE_AXIS,
                  Keys.TRAVEL);
      movie = Movies.of(stack, flat, view == 1 ? progress : Progress.SILENT);
      List<SeenBead> beads = new ArrayList<>();
      Progress quiet =
          new Progress() {
            @Override
            public boolean isCanceled() {
              return progress.isCanceled();
            }
          };
      new SetupInputs(flat)
          .supply(new Run(movie, flat))
          .execute(
              quiet,
              (frame, rows) ->
                  rows.forEach(
                      row ->
                          beads.add(
                              new SeenBead(
                                  frame,
                                  row.x() / pixel,
                                  row.y() / pixel,
                                  Math.pow(row.uncertaintyXy() / pixel, 2)))));
      progress.step(view, count + 1);
      views.add(beads);
    }
    Registration registration = Registration.of(views, movie.width(), movie.height(), progress);
    return new Calibration(
            Setup.of(main),
            registration.findings(pixel, progress),
            registration.charts(pixel).toArray(new Chart[0]))
        .with(registration);
  }
}
