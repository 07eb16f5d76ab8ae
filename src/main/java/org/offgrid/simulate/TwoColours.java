package org.offgrid.simulate;

import java.util.Arrays;
import java.util.List;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import net.imglib2.view.Views;
import org.offgrid.InputException;
import org.offgrid.localize.Setup;
import org.offgrid.movie.Movie;
import org.offgrid.movie.Movies;
import org.offgrid.psf.pupil.Objective;
import org.offgrid.setup.Keys;
import org.offgrid.setup.Settings;
import org.offgrid.setup.ViewLayout;
import org.offgrid.text.Numbers;

/** A scene in one view, spots of another colour in a second, and beads that shine in both. */
public final class TwoColours {
  private static final int BEAD_FIELDS = 12;
  private static final int MOST_BEADS = 100;
  private static final double BEAD_PHOTONS = 30_000;

  /** Pixels of the field for each bead. */
  private static final int ROOM = 600;

  public final ViewLayout layout;
  public final List<Simulation> views;
  private final List<Simulation> beads;

  /**
   * The second colour shows the same kind of sample, or vesicles over a membrane.
   *
   * @param objective null for a Gaussian PSF
   * @param wavelength the second excitation's, in nm
   */
  public TwoColours(Setup given, Scene scene, Objective objective, double wavelength) {
    layout = given.settings().get(Keys.VIEWS);
    if (scene.fringes != 0
        || given.cameraMaps().isPresent()
        || given.settings().find(Keys.ILLUMINATION).isPresent()
        || objective != null && objective.encodesZ()) {
      throw new InputException(
          "Two colours are simulated without fringes, illumination, cameraMaps, astigmatism and helix.");
    }
    Settings first = Microscopes.completed(given).settings().with(Keys.VIEWS, null);
    double ratio =
        wavelength
            / first
                .find(Keys.WAVELENGTH)
                .orElse(Microscopes.tirf().settings().get(Keys.WAVELENGTH));
    Settings second =
        first
            .with(Keys.WAVELENGTH, wavelength)
            .with(Keys.PSF_SIGMA, Numbers.round(ratio * first.get(Keys.PSF_SIGMA), 3))
            .with(
                Keys.DEPTHS,
                Arrays.stream(first.get(Keys.DEPTHS)).map(depth -> ratio * depth).toArray());
    Objective other = objective == null ? null : objective.emission(ratio * objective.emission());
    boolean isCell = scene.sample == Scene.Sample.MEMBRANE || scene.sample == Scene.Sample.CELL;
    Scene spots = scene.sample(isCell ? Scene.Sample.VESICLES : scene.sample).seed(~scene.seed);
    views =
        Arrays.asList(
            new Simulation(Setup.of(first), scene, objective),
            new Simulation(Setup.of(second), spots, other).inSecondView(layout.isSplit()));
    Scene fields =
        new Scene()
            .size(scene.width, scene.height)
            .frames(BEAD_FIELDS)
            .spots(Math.min(MOST_BEADS, 1 + scene.width * scene.height / ROOM))
            .photons(BEAD_PHOTONS)
            .seed(scene.seed + 1);
    beads =
        Arrays.asList(
            new Simulation(flat(first), fields, objective),
            new Simulation(flat(second), fields, other).inSecondView(layout.isSplit()));
  }

  private static Setup flat(Settings setup) {
    return Setup.of(
        setup.withValuesOf(
            Settings.DEFAULTS,
            Keys.ANGLES,
            Keys.DEPTHS,
            Keys.PLANE_GAINS,
            Keys.BLEACHING,
            Keys.ANGLE_AXIS));
  }

  /** With channels, each plane of the first view is followed by the same of the second. */
  public Movie stack() {
    return joined(views);
  }

  /** Fields of beads, with one plane a view. */
  public Movie beadFields() {
    return joined(beads);
  }

  private Movie joined(List<Simulation> both) {
    Movie first = both.get(0);
    if (layout == ViewLayout.CHANNELS) {
      return Movies.of(
          first.width(),
          first.height(),
          2 * first.planes(),
          first.frames(),
          (frame, plane) -> both.get(plane % 2).plane(frame, plane / 2));
    }
    boolean isWide = layout == ViewLayout.LEFT_RIGHT;
    return Movies.of(
        first.width() * (isWide ? 2 : 1),
        first.height() * (isWide ? 1 : 2),
        first.planes(),
        first.frames(),
        (frame, plane) ->
            abutted(
                both.get(0).plane(frame, plane), both.get(1).plane(frame, plane), isWide ? 0 : 1));
  }

  private static <T extends RealType<?>> RandomAccessibleInterval<T> abutted(
      RandomAccessibleInterval<T> one,
      RandomAccessibleInterval<? extends RealType<?>> other,
      int axis) {
    // Both views have one camera, and so one type of pixel.
    @SuppressWarnings("unchecked")
    RandomAccessibleInterval<T> second = (RandomAccessibleInterval<T>) other;
    return Views.concatenate(axis, Arrays.asList(one, second));
  }
}
