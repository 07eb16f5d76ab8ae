package org.offgrid.psf.beads;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.offgrid.math.Matrices;
import org.offgrid.math.Quantiles;
import org.offgrid.psf.PsfSamples;
import org.offgrid.psf.pupil.Imager;

/** Turns the model of a bead into the PSF of a point: centred, in focus at z = 0, and in shares. */
final class Sampling {
  /** The share of the radius beyond which the PSF fades to 0. */
  static final double UNFADED = 0.85;

  /** In nm, between the slices. */
  private static final double ALONG = 25;

  /** In nm from the focus. No window holds a spot that is farther. */
  static final double FARTHEST = 3500;

  /** Where a bead blurs more than this, undoing it in full would raise mostly noise. */
  private static final double LEAST_TRANSFER = 0.3;

  /** The middle of the slices that are at least this sharp, as a share of the sharpest. */
  private static final double FOCUSED = 0.7;

  private final BeadModel model;
  private final double zStep;
  private final int radius;

  /** The slice of the model that is in focus. */
  final double focus;

  /** With zStep as the key has it. */
  Sampling(BeadModel model, double zStep) {
    this.model = model;
    this.zStep = zStep;
    radius = model.waves.side / 2;
    double[] slices =
        IntStream.rangeClosed(model.knots.first, model.knots.last).asDoubleStream().toArray();
    double[] sharpness =
        Arrays.stream(shares(model, slices, 1, new double[2]))
            .mapToDouble(image -> Matrices.dot(image, image))
            .toArray();
    focus = model.knots.first + BeadConsensus.middle(sharpness, FOCUSED);
  }

  /** In nm. */
  double zOf(double slice) {
    return (focus - slice) * zStep;
  }

  double sliceOf(double z) {
    return focus - z / zStep;
  }

  /** Over all of the model's range, for beads of a diameter in nm. */
  PsfSamples samples(double beadSize) {
    double pixelSize = model.waves.pixelSize;
    double[] sharpening = model.waves.radial(f -> sharpening(Math.PI * f * beadSize / pixelSize));
    BeadModel point = model.with(Matrices.scaled(model.weights, sharpening));
    double one = zOf(model.knots.first) / ALONG;
    double other = zOf(model.knots.last) / ALONG;
    int first = (int) Math.ceil(Math.max(-FARTHEST / ALONG, Math.min(one, other)));
    double[] slices =
        IntStream.rangeClosed(
                first, (int) Math.floor(Math.min(FARTHEST / ALONG, Math.max(one, other))))
            .mapToDouble(index -> sliceOf(index * ALONG))
            .toArray();
    int oversampling = Imager.oversampling(pixelSize);
    double[][] images = shares(point, slices, oversampling, centre(focus));
    float[][] samples = new float[images.length][images[0].length];
    for (int k = 0; k < images.length; k++) {
      for (int i = 0; i < images[k].length; i++) {
        samples[k][i] = (float) images[k][i];
      }
    }
    return new PsfSamples(
        pixelSize, oversampling, PsfSamples.Axis.HEIGHT, first * ALONG, ALONG, samples);
  }

  /** The x and y of the centre of a slice's bright part. */
  double[] centre(double slice) {
    double[] image = shares(model, new double[] {slice}, 2, new double[2])[0];
    int side = 4 * radius + 1;
    double level = 0.1 * Quantiles.of(image).quantile(1);
    double[] moments = {Double.MIN_NORMAL, 0, 0};
    for (int i = 0; i < image.length; i++) {
      double[] place = {1, i % side / 2.0 - radius, i / side / 2.0 - radius};
      Matrices.add(moments, Math.max(0, image[i] - level), place);
    }
    return new double[] {moments[1] / moments[0], moments[2] / moments[0]};
  }

  /** Undoes a glowing sphere's blur at a frequency, given as the phase across its radius. */
  private static double sharpening(double phase) {
    double transfer =
        phase < 1e-3 ? 1 : 3 * (Math.sin(phase) - phase * Math.cos(phase)) / Math.pow(phase, 3);
    return Math.max(0, transfer) / Math.pow(Math.max(transfer, LEAST_TRANSFER), 2);
  }

  private double[][] shares(BeadModel source, double[] slices, int oversampling, double[] centre) {
    int side = 2 * radius * oversampling + 1;
    double[][] splines = Arrays.stream(slices).mapToObj(source.knots::at).toArray(double[][]::new);
    double[][] images =
        Matrices.filtered(
            Matrices.times(splines, source.weights),
            source.waves.at(centre[1] - radius, 1.0 / oversampling, side),
            source.waves.at(centre[0] - radius, 1.0 / oversampling, side));
    double[] fade = new double[side * side];
    Arrays.setAll(
        fade, i -> fade(Math.hypot(i % side - side / 2, i / side - side / 2) / (side / 2)));
    for (double[] image : images) {
      // The beads cannot tell an even level from background, so the rim sets the zero.
      Quantiles rim = new Quantiles();
      IntStream.range(0, fade.length).filter(i -> fade[i] == 0).forEach(i -> rim.add(image[i]));
      double zero = rim.median();
      Arrays.setAll(image, i -> fade[i] * Math.max(0, image[i] - zero));
      double sum = Math.max(Double.MIN_NORMAL, Arrays.stream(image).sum());
      Arrays.setAll(image, i -> image[i] / sum * oversampling * oversampling);
    }
    return images;
  }

  static double fade(double distance) {
    double way = Math.max(0, Math.min(1, (distance - UNFADED) / (1 - UNFADED)));
    return (1 + Math.cos(Math.PI * way)) / 2;
  }
}
