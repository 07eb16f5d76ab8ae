package org.offgrid.fiji.display;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.offgrid.Progress;
import org.offgrid.io.ImageSource;
import org.offgrid.job.FileRun;
import org.offgrid.localize.Setup;
import org.offgrid.movie.Movie;
import org.offgrid.movie.Region;
import org.offgrid.psf.PsfSamples;
import org.offgrid.run.Summary;
import org.offgrid.setup.Keys;
import org.offgrid.setup.ViewSetups;
import org.offgrid.table.Localization;

/** One frame, fitted by itself: its rows, and what the fit expects the camera to have read. */
public final class FrameFit {
  public final List<Localization> rows = new ArrayList<>();
  public final Movie movie;

  /** In camera units, by plane and pixel. NaN outside the region. */
  public float[][] model;

  /** The same without the spots. */
  public float[][] background;

  /** With the values that were estimated. */
  public Setup setup;

  private FrameFit(Movie movie) {
    this.movie = movie;
  }

  /**
   * Fits a frame, counted from 1. Empty if that was canceled.
   *
   * @param psf one that an earlier run learned, or null
   * @param region null for the whole frame
   */
  public static Optional<FrameFit> of(
      ImageSource source,
      Setup setup,
      PsfSamples psf,
      int frame,
      Region region,
      Progress progress) {
    FrameFit fit = new FrameFit(source.movie(setup.settings(), Progress.SILENT));
    // Of several views, the chosen one is fitted in its own coordinates.
    Setup view = Setup.of(ViewSetups.chosen(setup.settings()).with(Keys.REGISTRATION, null));
    Summary summary =
        new FileRun(source, view.toBuilder().firstFrame(frame).lastFrame(frame).build())
            .within(region)
            .withPsf(psf)
            .withModels(
                (number, planes, under) -> {
                  fit.model = planes;
                  fit.background = under;
                })
            .execute(progress, (number, found) -> fit.rows.addAll(found));
    if (summary.isCanceled()) {
      return Optional.empty();
    }
    fit.setup = Setup.of(summary.setup());
    return Optional.of(fit);
  }
}
