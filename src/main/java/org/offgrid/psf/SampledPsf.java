package org.offgrid.psf;

import java.util.Optional;
import org.offgrid.Heap;
import org.offgrid.math.Quantiles;
import org.offgrid.solver.Layout;
import org.offgrid.solver.Search;

/**
 * A PSF of any form, from its samples: measured on beads, or learned from a stack. Only its core is
 * fitted. The skirt around it holds much light, but says little about the emitter's position.
 */
public class SampledPsf implements Psf {
  /** So fine a table is linear to 0.2% of the peak. */
  private static final double PHASES_PER_WIDTH = 8;

  /** A learned PSF has few slices, so its table is small even when it is finer. */
  private static final double LEARNED_PHASES_PER_WIDTH = 12;

  /**
   * The share of its light that a bead has beyond its window, or so evenly that it passes for
   * background.
   */
  private static final double UNSEEN_LIGHT = 0.12;

  private static final int SKIRT_PHASES = 3;

  /** A survey holds the tables of one PSF while it makes those of the next. */
  private static final int TABLES_AT_ONCE = 3;

  // A spot's own width, as multiples of the PSF's. A wider one would outgrow the core's window.
  private static final double WIDEST = 2;
  private static final double WIDTH_STEP = 1.02;

  final BlurLadder<PhaseTable> cores;
  final BlurLadder<PhaseTable> skirts;

  // Of a point.
  final PhaseTable core;
  final PhaseTable skirt;

  /** In nm of the shape coordinate. */
  final double sliceStep;

  /** Makes up for taking second derivatives over whole pixels. */
  final double bendGain;

  private final PsfSamples samples;
  private final double pixelSize;
  private final double firstShape;
  private final Optional<Shapes> shapes;
  private final double width;
  private final double spread;

  /** In nm, by axis and slice. */
  private final double[][] widths;

  /** Null if there is only one shape. */
  private final Lobes lobes;

  /**
   * For a camera whose pixels need not be those of the samples.
   *
   * @param zScale the true height for each nm of a measured PSF's z
   */
  public SampledPsf(PsfSamples samples, double pixelSize, double zScale) {
    this.samples = samples;
    this.pixelSize = pixelSize;
    boolean measured = !isLearned();
    sliceStep = samples.step * (measured ? zScale : 1);
    firstShape = samples.first * (measured ? zScale : 1);
    shapes =
        slices() == 1
            ? Optional.empty()
            : Optional.of(
                new Shapes(firstShape, firstShape + sliceStep * (slices() - 1), measured));
    double radius = CoreCut.informativeRadius(samples);
    widths = new double[2][slices()];
    Quantiles lobeWidths = new Quantiles();
    Quantiles wholes = new Quantiles();
    Quantiles halfWidths = new Quantiles();
    for (int slice = 0; slice < slices(); slice++) {
      SliceShape lobe = SliceShape.ofCore(samples, slice);
      SliceShape whole = measured ? SliceShape.ofWhole(samples, slice, radius / 2) : lobe;
      widths[0][slice] = whole.width(0) * samples.pixelSize;
      widths[1][slice] = whole.width(1) * samples.pixelSize;
      lobeWidths.add(Math.sqrt(lobe.width(0) * lobe.width(1)) * samples.pixelSize);
      halfWidths.add(SliceShape.widthAtHalf(samples, slice) * samples.pixelSize);
      wholes.add(Math.max(widths[0][slice], widths[1][slice]));
    }
    // A Gaussian that starts on one of two lobes that touch ends up over both.
    boolean spansLobes = lobeWidths.quantile(0.1) > Math.sqrt(2) * halfWidths.quantile(0.1);
    width = (measured && spansLobes ? halfWidths : lobeWidths).quantile(0.1);
    spread = wholes.quantile(0.3);

    double pixels = width / pixelSize;
    CoreCut cut = new CoreCut(samples, pixelSize, radius, pixels);
    double phases = measured ? PHASES_PER_WIDTH : LEARNED_PHASES_PER_WIDTH;
    int steps = (int) Math.min(12, Math.ceil(phases / pixels));
    Heap.require(
        "A PSF that is " + cut.side + " pixels wide at " + slices() + " heights",
        (double) TABLES_AT_ONCE * Float.BYTES * slices() * Math.pow((steps + 1) * cut.side, 2),
        "Check pixelSize and travel");
    cores =
        new BlurLadder<>(
            width,
            1,
            WIDEST,
            WIDTH_STEP,
            blur ->
                new PhaseTable(
                    new Resampler(samples, pixelSize, cut.side, steps, blur), cut, true));
    core = cores.nearest(0);
    double whole =
        Math.ceil(samples.pixelSize / pixelSize * (samples.side - 1) / samples.oversampling);
    int skirtSide = (int) Math.min(whole, CoreCut.MOST_SIDE);
    skirts =
        new BlurLadder<>(
            width,
            1,
            WIDEST,
            WIDTH_STEP,
            blur ->
                new PhaseTable(
                    new Resampler(samples, pixelSize, skirtSide, SKIRT_PHASES, blur), cut, false));
    skirt = skirts.nearest(0);
    bendGain = 1 + 0.4 / (pixels * pixels + 0.3);
    // This fills the table, which is best done now: a run may soon be waiting for its kernels.
    lobes = shapes.isPresent() ? new Lobes(this) : null;
  }

  int slices() {
    return samples.count();
  }

  /** From 0 to the last slice. */
  double sliceAt(double shape) {
    return Math.max(0, Math.min((shape - firstShape) / sliceStep, slices() - 1));
  }

  boolean hasPupil() {
    return false;
  }

  double shapeOf(int slice) {
    return firstShape + slice * sliceStep;
  }

  @Override
  public double pixelSize() {
    return pixelSize;
  }

  @Override
  public double width() {
    return width;
  }

  @Override
  public double width(int axis, double shape) {
    double slice = sliceAt(shape);
    int lower = (int) slice;
    double[] known = widths[axis];
    return known[lower]
        + (slice - lower) * (known[Math.min(lower + 1, slices() - 1)] - known[lower]);
  }

  @Override
  public double spread() {
    return spread;
  }

  @Override
  public Optional<Shapes> shapes() {
    return shapes;
  }

  @Override
  public boolean hasSkirt() {
    return true;
  }

  /** A learned PSF fits the median spot by design, and more if it has several shapes. */
  @Override
  public double judgedQuantile() {
    return !isLearned() ? 0.5 : slices() > 1 ? 0.8 : 0.65;
  }

  /** That light spreads over about the window's area, of which another spot covers a part. */
  @Override
  public double strayShare() {
    double radius = samples.pixelSize * (samples.side / 2) / samples.oversampling;
    return isLearned() ? 0 : UNSEEN_LIGHT * Math.pow(2 * spread / radius, 2);
  }

  private boolean isLearned() {
    return samples.axis == PsfSamples.Axis.BLUR;
  }

  @Override
  public double reach() {
    return core.side * pixelSize;
  }

  @Override
  public Optional<PsfSamples> samples() {
    return Optional.of(samples);
  }

  @Override
  public Spot newSpot(Layout layout, double strength) {
    return new SampledSpot(this, layout);
  }

  @Override
  public int windowSide(double strength) {
    return core.side;
  }

  @Override
  public double strengthServed(double strength) {
    return Double.MAX_VALUE;
  }

  @Override
  public Search newSearch(TirfOperator operator) {
    return lobes != null ? new ShapeSearch(operator, this, lobes) : new TirfSearch(operator, width);
  }
}
