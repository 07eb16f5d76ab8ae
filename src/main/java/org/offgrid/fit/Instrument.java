package org.offgrid.fit;

import java.util.Optional;
import org.offgrid.camera.Camera;
import org.offgrid.camera.CameraMaps;
import org.offgrid.image.Box;
import org.offgrid.kernel.KernelKind;
import org.offgrid.optics.DepthProfile;
import org.offgrid.psf.GaussianPsf;
import org.offgrid.psf.Psf;
import org.offgrid.psf.Shapes;
import org.offgrid.setup.Keys;
import org.offgrid.setup.PsfChoice;
import org.offgrid.setup.Settings;
import org.offgrid.solver.Layout;
import org.offgrid.solver.Operator;
import org.offgrid.solver.PoissonLikelihood;
import org.offgrid.solver.Spike;
import org.offgrid.table.Localization;
import org.offgrid.table.Localization.Quality;

/** Everything that the fit of a patch needs: the setup, with its unknowns filled in. */
public final class Instrument {
  /** Noise leaves three spots in four under this chi-square for each degree of freedom. */
  private static final double PLAIN_CHI_SQUARE = 1.1;

  private static final double CHI_SQUARE_WIDTHS = 2.5;

  public final Settings setup;
  public final Camera camera;

  /** Null if there are none. */
  public final CameraMaps maps;

  public final Psf psf;

  public final PsfTolerance tolerance;
  public final DepthProfile depth;
  public final boolean hasDepth;

  private final boolean hasShapes;
  private final double pixelSize;
  private final double maxDepth;

  /** The range of z, whether it comes from the planes or from the PSF. NaN in 2D. */
  private final double lowestZ;

  private final double highestZ;

  public Instrument(
      Settings setup, Camera camera, CameraMaps maps, Psf psf, PsfTolerance tolerance) {
    this.setup = setup;
    this.camera = camera;
    this.maps = maps;
    this.psf = psf;
    this.tolerance = tolerance;
    depth = setup.depthProfile();
    hasDepth = depth.hasDepth();
    hasShapes = psf.shapes().isPresent();
    pixelSize = setup.get(Keys.PIXEL_SIZE);
    maxDepth = setup.get(Keys.MAX_DEPTH);
    Optional<Shapes> heights = psf.shapes().filter(any -> psf.tellsZ());
    lowestZ = hasDepth ? 0 : heights.map(range -> range.lowest).orElse(Double.NaN);
    highestZ = hasDepth ? maxDepth : heights.map(range -> range.highest).orElse(Double.NaN);
  }

  /** In nm. */
  public double pixelSize() {
    return pixelSize;
  }

  public double widthInPixels() {
    return psf.width() / pixelSize();
  }

  /** A spike's x in pixels of its patch. */
  double column(Spike spike) {
    return spike.position(0) / pixelSize;
  }

  /** A spike's y in pixels of its patch. */
  double row(Spike spike) {
    return spike.position(1) / pixelSize;
  }

  public Operator operator(Layout layout, double strength) {
    return psf.operator(layout.width, layout.height, depth, maxDepth, strength);
  }

  /** The row for a spike of the patch at {@code box}, whose amplitude is in the given unit. */
  Localization localization(
      int frame, Box box, Spike spike, double photonsPerUnit, double background, Quality quality) {
    double shape = spike.position(dimension() - 1);
    Localization row =
        new Localization(
            frame,
            box.left * pixelSize() + spike.position(0),
            box.top * pixelSize() + spike.position(1),
            hasZ() ? spike.position(2) : Double.NaN,
            blurred(psf.width(), spike.blur()),
            photonsPerUnit * spike.amplitude(),
            background,
            quality);
    return withWidths(row, shape, spike.blur());
  }

  /**
   * The row of a spot of some shape and of a blur in nm², with its widths and corrected for its
   * place in the field.
   */
  public Localization withWidths(Localization row, double shape, double blur) {
    return psf.corrected(row, shape, !hasDepth)
        .withWidths(blurred(psf.width(0, shape), blur), blurred(psf.width(1, shape), blur));
  }

  public static double blurred(double width, double blur) {
    return blur == 0 ? width : Math.sqrt(Math.max(width * width + blur, width * width / 4));
  }

  /** The inflation is a factor on the spike's variances. */
  Quality quality(Spike spike, double chiSquare, double inflation) {
    double doubt = Math.sqrt(inflation * doubt(chiSquare));
    double errorX = doubt * spike.standardError(0);
    double errorY = doubt * spike.standardError(1);
    return new Quality(
        Math.sqrt((errorX * errorX + errorY * errorY) / 2),
        hasZ() ? doubt * spike.standardError(2) : Double.NaN,
        chiSquare,
        hasZ() && (spike.position(2) <= lowestZ || spike.position(2) >= highestZ));
  }

  /** The setup that repeats a run with this instrument. */
  public Settings completedSetup() {
    Settings known =
        psf.hasSkirt()
            ? setup
            : setup.with(Keys.PSF_SIGMA, psf.width()).with(Keys.PSF, PsfChoice.GAUSSIAN);
    return camera.describedIn(known);
  }

  public Instrument with(Camera other) {
    return new Instrument(setup, other, maps, psf, tolerance);
  }

  public Instrument with(PsfTolerance other) {
    return new Instrument(setup, camera, maps, psf, other);
  }

  /** With another PSF. The setup keeps a Gaussian's width, from which that one was learned. */
  public Instrument with(Psf other) {
    return new Instrument(setup.with(Keys.PSF_SIGMA, psf.width()), camera, maps, other, tolerance);
  }

  /** The same optics and camera under another setup, which may have other planes. */
  public Instrument with(Settings other) {
    return new Instrument(other, camera, maps, psf, tolerance);
  }

  public KernelKind kernelKind() {
    return KernelKind.of(setup.get(Keys.NOISELESS), psf.hasSkirt(), depth.planes());
  }

  /** Whether a spike's third coordinate is its z. */
  public boolean hasZ() {
    return !Double.isNaN(lowestZ);
  }

  /** The coordinates of a spike: x, y, and perhaps a height and a shape. */
  public int dimension() {
    return 2 + (hasDepth ? 1 : 0) + (hasShapes ? 1 : 0);
  }

  public Instrument withPsfSigma(double other) {
    return new Instrument(setup, camera, maps, new GaussianPsf(other, pixelSize), tolerance);
  }

  /** In pixels: the geometric mean of a spike's widths along x and y. */
  double widthOf(Spike spike) {
    if (!hasShapes) {
      return blurred(psf.width(), spike.blur()) / pixelSize;
    }
    double shape = spike.position(hasDepth ? 3 : 2);
    return blurred(Math.sqrt(psf.width(0, shape) * psf.width(1, shape)), spike.blur()) / pixelSize;
  }

  /**
   * The factor on a spot's variances for its misfit. Among many shapes, what a spot leaves
   * unexplained is often a second one at another height.
   */
  public double doubt(double chiSquare) {
    return psf.tellsZ() ? Math.max(1, chiSquare / PLAIN_CHI_SQUARE) : 1;
  }

  /** None for negative counts. */
  public double photons(double counts) {
    return camera.photonsPerCount() * Math.max(0, counts);
  }

  /** Pearson's statistic around a point given in pixels, for each degree of freedom. */
  public double chiSquare(PoissonLikelihood term, double x, double y) {
    Layout layout = term.layout;
    double radius = Math.max(2, CHI_SQUARE_WIDTHS * widthInPixels());
    int left = (int) Math.max(0, Math.round(x - radius));
    int right = (int) Math.min(layout.width, Math.round(x + radius));
    int top = (int) Math.max(0, Math.round(y - radius));
    int bottom = (int) Math.min(layout.height, Math.round(y + radius));
    float[] score = term.score();
    float[] model = term.model();
    float[] trust = term.trust();
    double sum = 0;
    double used = 0;
    for (int plane = 0; plane < layout.planes; plane++) {
      for (int row = top; row < bottom; row++) {
        int end = layout.index(right, row, plane);
        for (int i = layout.index(left, row, plane); i < end; i++) {
          sum += score[i] * score[i] * model[i];
          used += trust[i];
        }
      }
    }
    return sum / Math.max(1, used - (layout.planes > 1 ? 4 : 3));
  }
}
