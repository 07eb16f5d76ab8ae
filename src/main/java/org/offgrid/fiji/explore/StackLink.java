package org.offgrid.fiji.explore;

import java.awt.geom.Rectangle2D;
import java.util.Optional;
import java.util.stream.IntStream;
import net.imglib2.FinalInterval;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.fiji.command.ImageInput;
import org.offgrid.fiji.display.FrameFit;
import org.offgrid.fiji.display.SpotMarks;
import org.offgrid.io.ImageSource;
import org.offgrid.localize.Setup;
import org.offgrid.movie.Movie;
import org.offgrid.psf.PsfSamples;
import org.offgrid.register.Registration;
import org.offgrid.run.Summary;
import org.offgrid.setup.Keys;
import org.offgrid.setup.PsfChoice;
import org.offgrid.setup.ViewLayout;
import org.offgrid.table.Column;
import org.offgrid.table.Spots;

/** The stack that a table came from, with the setup that it was localized with. */
public final class StackLink {
  /** In pixels around a spot: what is fitted again, so that its neighbours are in the model. */
  private static final int FITTED_REACH = 24;

  /** The share of rows that may lie beside the image, as after a drift correction. */
  private static final double STRAYS = 0.05;

  /** In nm. */
  final Rectangle2D field;

  private final ImageInput input;
  private final Setup setup;
  private final int frames;

  /** Null unless the stack is an open image. */
  final SpotMarks marks;

  /** Null unless the run learned one. */
  private PsfSamples psf;

  /** Throws if the setup does not suit the stack. */
  public StackLink(ImageInput input, Setup given) {
    this.input = input;
    try (ImageSource source = input.open()) {
      setup = Setup.of(source.calibrate(given.settings(), Progress.SILENT));
      Movie movie = source.movie(setup.settings(), Progress.SILENT);
      double pixel = setup.pixelSize().getAsDouble();
      field = new Rectangle2D.Double(0, 0, movie.width() * pixel, movie.height() * pixel);
      frames = movie.frames();
      marks = SpotMarks.of(input, source, setup).orElse(null);
    }
  }

  /** With what a run estimated and learned, so that a spot is fitted again as it was then. */
  public static StackLink after(ImageInput input, Summary run) {
    boolean stayedGaussian =
        !run.learnedPsf().isPresent()
            && run.views().isEmpty()
            && run.setup().get(Keys.PSF) == PsfChoice.AUTO;
    Setup used =
        Setup.of(stayedGaussian ? run.setup().with(Keys.PSF, PsfChoice.GAUSSIAN) : run.setup());
    StackLink link = new StackLink(input, used);
    link.psf = run.learnedPsf().orElse(null);
    return link;
  }

  /** Throws if the table's frames or positions cannot be this stack's. */
  public StackLink requireFits(Spots spots) {
    int strays = 0;
    for (int row = 0; row < spots.size(); row++) {
      if (spots.frame(row) < 1 || spots.frame(row) > frames) {
        throw new InputException(
            "The table has frame " + spots.frame(row) + ", but the stack has 1 to " + frames + ".");
      }
      strays += field.contains(spots.x(row), spots.y(row)) ? 0 : 1;
    }
    if (strays > STRAYS * spots.size() && setup.settings().get(Keys.VIEWS) == ViewLayout.ONE) {
      throw new InputException("The table's spots lie outside the stack. Check its pixel size.");
    }
    return this;
  }

  /** Fits the surroundings of a row again. Empty if that was canceled. */
  Optional<SpotFit> explain(Spots spots, int row, Progress progress) {
    if (marks != null && !marks.isOpen()) {
      throw new InputException("The stack was closed.");
    }
    double pixel = setup.pixelSize().getAsDouble();
    Spots seen = spots.select(new int[] {row});
    Setup view = viewOf(seen);
    long x = (long) (seen.x(0) / pixel) - FITTED_REACH;
    long y = (long) (seen.y(0) / pixel) - FITTED_REACH;
    FinalInterval around =
        FinalInterval.createMinSize(x, y, 2 * FITTED_REACH + 1, 2 * FITTED_REACH + 1);
    try (ImageSource source = input.open()) {
      return FrameFit.of(source, view, psf, spots.frame(row), () -> around, progress)
          .map(fit -> new SpotFit(fit, seen, 0));
    }
  }

  /** The setup of the view that saw a table's one row, which is moved to where it was seen. */
  private Setup viewOf(Spots row) {
    Column channel = row.table().lookUp("channel");
    if (channel == null || setup.settings().get(Keys.VIEWS) == ViewLayout.ONE) {
      return setup;
    }
    int view = (int) channel.get(0);
    Setup own = Setup.of(setup.settings().with(Keys.CHANNEL, (long) view).checked());
    double pixel = setup.pixelSize().getAsDouble();
    setup
        .settings()
        .find(Keys.REGISTRATION)
        .map(Registration::read)
        .ifPresent(
            registration -> {
              double[] place = registration.inView(view, row.x(0) / pixel, row.y(0) / pixel);
              IntStream.range(0, 2)
                  .forEach(axis -> row.axis(axis).setRounded(0, place[axis] * pixel));
            });
    return own;
  }
}
