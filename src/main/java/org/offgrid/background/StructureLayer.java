package org.offgrid.background;

import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;
import org.apache.commons.math3.stat.StatUtils;
import org.offgrid.camera.Exposure;
import org.offgrid.math.Matrices;
import org.offgrid.math.Quantiles;
import org.offgrid.solver.PoissonLikelihood;

/**
 * A {@link Structure} in the model of one frame. Each plane has its own level of it, as the
 * laser's.
 */
final class StructureLayer {
  /** The share by which a level may differ from what the plane's whole light suggests. */
  private static final double LEVEL_DOUBT = 0.1;

  /** By plane. */
  final double[] levels;

  /** By plane: the median ratio of a cell's light to the structure's, before any fit. */
  private final double[] ratios;

  private final Exposure exposure;
  private final PoissonLikelihood term;
  private final CellGrid grid;
  private final int pixels;
  private final double[] lights;

  /** By plane and cell: the mean of the shape. */
  private final double[][] means;

  /** By plane and cell: the least of a structure at any time, in that cell and those around it. */
  private final double[][] troughs;

  /** Null if there is none. */
  private Structure structure;

  private Structure troughsOf;
  private float[] shape;

  StructureLayer(Exposure exposure, CellGrid grid) {
    this.exposure = exposure;
    this.grid = grid;
    term = exposure.term;
    pixels = exposure.pedestal.length;
    levels = new double[exposure.layout.planes];
    ratios = levels.clone();
    lights = new double[grid.size()];
    means = new double[levels.length][grid.size()];
    troughs = new double[levels.length][grid.size()];
  }

  void use(Structure other, int frame) {
    structure = other;
    Arrays.fill(levels, 1);
    if (structure != null) {
      shape = shape == null ? exposure.layout.newSignal() : shape;
      structure.draw(frame, shape);
    }
  }

  /** Sets a plane of the model to the pedestal and the structure. The caller refreshes the term. */
  void start(int plane) {
    start(plane, Double.NaN);
  }

  /** The same at a given level, or at NaN for that which the light suggests. */
  void start(int plane, double level) {
    exposure.darken(plane, term.model());
    if (structure == null) {
      return;
    }
    int start = plane * pixels;
    float[] scratch = term.score();
    float[] trust = term.trust();
    float[] counts = term.counts();
    float[] model = term.model();
    float[] light = shape;
    int end = start + pixels;
    for (int i = start; i < end; i++) {
      scratch[i] = trust[i] * (counts[i] - model[i]);
    }
    grid.sum(scratch, start, lights);
    for (int i = start; i < end; i++) {
      scratch[i] = trust[i] * light[i];
    }
    double[] shapes = means[plane];
    grid.sum(scratch, start, shapes);
    // Dark cells tell nothing of the level.
    double dark = Math.sqrt(grid.cellArea() * exposure.typicalPedestal());
    ratios[plane] =
        Quantiles.of(lights.length, i -> shapes[i] > 3 * dark ? lights[i] / shapes[i] : Double.NaN)
            .median();
    grid.sum(term.trust(), start, lights);
    Arrays.setAll(shapes, i -> shapes[i] / Math.max(1, lights[i]));
    if (structure != troughsOf) {

      float[] darkest = structure.darkest();
      for (int each = 0; each < levels.length; each++) {
        grid.leastNear(darkest, each * pixels, troughs[each]);
      }
      troughsOf = structure;
    }
    levels[plane] = 0;
    double suggested = Double.isNaN(ratios[plane]) ? 1 : Math.max(0, ratios[plane]);
    raise(plane, Double.isNaN(level) ? suggested : level);
  }

  /**
   * Moves into a plane's level what its cells show of the structure, and leaves them the rest.
   *
   * @param surface the light of each cell beyond the structure
   * @return the change, as the shift that it brings to the signal-to-noise ratio of a pixel
   */
  double refit(int plane, double[] surface, double[] information) {
    if (structure == null) {
      return 0;
    }
    double[] shapes = means[plane];
    double total = Double.MIN_NORMAL;
    double shapeSum = 0;
    double lightSum = 0;
    double squares = Double.MIN_NORMAL;
    double products = 0;
    double brightest = 0;
    for (int i = 0; i < shapes.length; i++) {
      total += information[i];
      shapeSum += information[i] * shapes[i];
      lightSum += information[i] * surface[i];
      squares += information[i] * shapes[i] * shapes[i];
      products += information[i] * shapes[i] * surface[i];
      brightest = Math.max(brightest, shapes[i]);
    }
    // Stray light adds a constant, which only a structure with contrast can be told from.
    double prior = Math.pow(LEVEL_DOUBT * Math.max(levels[plane], LEVEL_DOUBT), -2);
    double change =
        (prior * products / squares + products - shapeSum * lightSum / total)
            / (prior + squares - shapeSum * shapeSum / total);
    // Under a bright hill, the level would rise without end: no surface may be so far under zero as
    // to make up for it.
    double most = (1 + 3 * LEVEL_DOUBT) * ratios[plane] - levels[plane];
    change = Math.max(change > most ? most : change, -levels[plane]);
    Matrices.add(surface, -change, shapes);
    raise(plane, change);

    return Math.abs(change)
        * brightest
        / Math.sqrt(levels[plane] * brightest + exposure.typicalPedestal());
  }

  private void raise(int plane, double change) {
    levels[plane] += change;
    term.shift(shape, (float) change, plane * pixels, (plane + 1) * pixels);
  }

  /** Adds its counts to a signal. */
  void addTo(float[] signal) {
    for (int plane = 0; structure != null && plane < levels.length; plane++) {
      float level = (float) levels[plane];
      for (int i = plane * pixels; i < (plane + 1) * pixels; i++) {
        signal[i] += level * shape[i];
      }
    }
  }

  /** The counts at a point given in pixels, summed over the planes. */
  double at(double x, double y) {
    double sum = 0;
    for (int plane = 0; structure != null && plane < levels.length; plane++) {
      sum += levels[plane] * shape[plane * pixels + exposure.pixelAt(x, y)];
    }
    return sum;
  }

  /** As in {@link Structure#errors}. */
  double errorAt(double x, double y) {
    return structure == null
        ? 0
        : StatUtils.mean(levels) * structure.errors[exposure.pixelAt(x, y)];
  }

  /** The counts that a surface may take from it around a cell. */
  double spare(int plane, int cell) {
    return structure == null ? 0 : levels[plane] * troughs[plane][cell] / 2;
  }

  /** The level that would also hold the light of a surface, which is given by cell. */
  double levelWith(int plane, double[] surface) {
    double floor = surface.length * exposure.typicalPedestal();
    return Math.max(
        0, levels[plane] + StatUtils.sum(surface) / (StatUtils.sum(means[plane]) + floor));
  }

  /** {@link #errorAt} as it is now. */
  DoubleBinaryOperator frozenErrors() {
    Structure now = structure;
    double level = StatUtils.mean(levels);
    return (x, y) -> now == null ? 0 : level * now.errors[exposure.pixelAt(x, y)];
  }
}
