package org.offgrid.fiji.explore;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.offgrid.camera.Camera;
import org.offgrid.fiji.display.FrameFit;
import org.offgrid.image.Box;
import org.offgrid.localize.Setup;
import org.offgrid.movie.Pixels;
import org.offgrid.table.Column;
import org.offgrid.table.Localization;
import org.offgrid.table.Quantity;
import org.offgrid.table.Spots;

/**
 * The evidence for one spot: the pixels around it in the data and in the model, and its photons in
 * each plane. Data and model are measured alike, so the two agree whatever the PSF's true shape.
 */
final class SpotFit {
  private static final double REACH_IN_SIGMAS = 3.5;
  private static final int LEAST_REACH = 5;
  private static final int MOST_REACH = 16;

  /** In pixels. A spot that is found again further away is another. */
  private static final double SAME_SPOT = 1.5;

  /** In sigmas. The light of a spot that is nearer cannot be told apart within one plane. */
  private static final double TWIN = 1;

  final Setup setup;
  final Localization spot;

  /**
   * False if the fit of this small patch has no spot at the row, whose pixels can still be shown.
   */
  final boolean isFound;

  final Box box = new Box();

  // By plane and pixel of the box, in camera units.
  final double[][] data;
  final double[][] model;
  final double[][] background;

  /** The residual in standard deviations of the camera's noise. */
  final double[][] residual;

  // By plane, in photons.
  final double[] measured;
  final double[] fitted;
  final double[] errors;

  /** The spot and its twins, whose photons are measured together. */
  final List<Localization> together = new ArrayList<>();

  private final double pixel;

  SpotFit(FrameFit frame, Spots spots, int row) {
    setup = frame.setup;
    pixel = setup.pixelSize().getAsDouble();
    double x = spots.x(row);
    double y = spots.y(row);
    Localization again =
        frame.rows.stream()
            .filter(found -> distance(found, x, y) < SAME_SPOT * pixel)
            .min(Comparator.comparingDouble(found -> distance(found, x, y)))
            .orElse(null);
    isFound = again != null;
    Column sigmas = spots.table().find(Quantity.SIGMA);
    spot =
        isFound
            ? again
            : new Localization(
                spots.frame(row),
                x,
                y,
                Double.NaN,
                sigmas != null && sigmas.get(row) > 0 ? sigmas.get(row) : pixel,
                0,
                0,
                new Localization.Quality(0, 0, Double.NaN, false));
    int wide = (int) Math.ceil(REACH_IN_SIGMAS * Math.max(spot.sigmaX(), spot.sigmaY()) / pixel);
    int reach = Math.max(LEAST_REACH, Math.min(wide, MOST_REACH));
    box.set(
        Math.max(0, (int) (x / pixel) - reach),
        Math.max(0, (int) (y / pixel) - reach),
        Math.min(frame.movie.width(), (int) (x / pixel) + reach + 1),
        Math.min(frame.movie.height(), (int) (y / pixel) + reach + 1));
    int planes = setup.planes();
    data = new double[planes][box.width() * box.height()];
    model = new double[planes][];
    background = new double[planes][];
    residual = new double[planes][data[0].length];
    measured = new double[planes];
    fitted = new double[planes];
    errors = new double[planes];
    for (int plane = 0; plane < planes; plane++) {
      Pixels.copy(frame.movie.plane(spot.frame() - 1, plane), box, data[plane], 0);
      model[plane] = cropped(frame.model[plane], frame.movie.width());
      background[plane] = cropped(frame.background[plane], frame.movie.width());
    }
    frame.rows.stream()
        .filter(other -> distance(other, spot.x(), spot.y()) < TWIN * spot.sigma())
        .forEach(together::add);
    measure(weights(frame.rows));
  }

  /** The photons of each plane if the spot lay at another depth. */
  double[] fittedAt(double z) {
    double[] here = setup.depthProfile().shares(spot.z());
    double[] there = setup.depthProfile().shares(z);
    double[] photons = new double[fitted.length];
    Arrays.setAll(photons, plane -> fitted[plane] * there[plane] / here[plane]);
    return photons;
  }

  private void measure(double[] weights) {
    Camera camera =
        new Camera(
            setup.cameraOffset().orElse(0),
            setup.photonsPerAdu().orElse(1),
            setup.readNoise().orElse(0),
            setup.emGain());
    double perAdu = camera.countsPerAdu();
    for (int plane = 0; plane < data.length; plane++) {
      for (int i = 0; i < weights.length; i++) {
        double expected = model[plane][i];
        // A pixel that the camera could not read says nothing against the model.
        double read = Double.isFinite(data[plane][i]) ? data[plane][i] : expected;
        double counts = Math.max(0, (expected - camera.offset) * perAdu) + camera.pedestal();
        double variance = counts / (perAdu * perAdu);
        residual[plane][i] = (read - expected) / Math.sqrt(variance);
        measured[plane] += weights[i] * (read - background[plane][i]);
        fitted[plane] += weights[i] * (expected - background[plane][i]);
        errors[plane] += weights[i] * weights[i] * variance;
      }
    }
    double scale =
        together.stream().mapToDouble(Localization::photons).sum() / Arrays.stream(fitted).sum();
    Arrays.setAll(measured, plane -> scale * measured[plane]);
    Arrays.setAll(fitted, plane -> scale * fitted[plane]);
    Arrays.setAll(errors, plane -> Math.abs(scale) * Math.sqrt(errors[plane]));
  }

  /** What each pixel adds to the spot's brightness, in a fit with its neighbours and a level. */
  private double[] weights(List<Localization> found) {
    List<Localization> near = new ArrayList<>(found);
    near.removeIf(
        other ->
            together.contains(other)
                || distance(other, spot.x(), spot.y()) > 0.8 * box.width() * pixel);
    near.add(0, spot);
    double[][] shapes = new double[data[0].length][near.size() + 1];
    for (int i = 0; i < shapes.length; i++) {
      for (int k = 0; k < near.size(); k++) {
        double dx = ((columnOf(i) + 0.5) * pixel - near.get(k).x()) / near.get(k).sigmaX();
        double dy = ((rowOf(i) + 0.5) * pixel - near.get(k).y()) / near.get(k).sigmaY();
        shapes[i][k] = Math.exp(-0.5 * (dx * dx + dy * dy));
      }
      shapes[i][near.size()] = 1;
    }
    return new SingularValueDecomposition(new Array2DRowRealMatrix(shapes, false))
        .getSolver()
        .getInverse()
        .getRow(0);
  }

  private int columnOf(int index) {
    return box.left + index % box.width();
  }

  private int rowOf(int index) {
    return box.top + index / box.width();
  }

  private static double distance(Localization spot, double x, double y) {
    return Math.hypot(spot.x() - x, spot.y() - y);
  }

  private double[] cropped(float[] plane, int width) {
    return IntStream.range(0, box.width() * box.height())
        .mapToDouble(i -> plane[rowOf(i) * width + columnOf(i)])
        .toArray();
  }
}
