package org.offgrid.psf.beads;

import java.util.Arrays;
import org.offgrid.image.Plane;
import org.offgrid.math.Matrices;
import org.offgrid.math.Quantiles;

/**
 * One bead's window in every slice, and its fit to a model. It has one place in 3D, so that a PSF
 * which leans keeps its lean. Its light and background are free in each slice, which allows for
 * bleaching and flicker.
 */
final class BeadImages {
  /** The longest step of a fit along the stack, in nm. */
  private static final double STRIDE = 200;

  final Blob blob;

  /** 1 for pixels that show this bead. The others are given the model's values. */
  final double[] mask;

  /** For each slice, the window less its background. */
  final double[][] windows;

  /** For each slice, the factor on the model. */
  final double[] light;

  /** Offsets from the window's middle pixel. */
  double x;

  double y;

  /** Slice s shows the model's slice s - z. */
  double z;

  private final int side;

  BeadImages(Blob blob, double[] mask, int slices) {
    this.blob = blob;
    this.mask = mask;
    side = (int) Math.round(Math.sqrt(mask.length));
    windows = new double[slices][mask.length];
    light = Matrices.filled(slices, blob.height);
  }

  /** The windows as they are, with no fit. */
  BeadImages copy() {
    BeadImages copy = new BeadImages(blob, mask, windows.length);
    Matrices.add(copy.windows, 1, windows);
    return copy;
  }

  void cut(int slice, Plane image) {
    Arrays.setAll(
        windows[slice], i -> image.at(blob.x + i % side - side / 2, blob.y + i / side - side / 2));
  }

  /** Takes off the background that the rim shows: a slope, and a level for each slice. */
  void level() {
    double[] across = new double[mask.length];
    double[] down = new double[mask.length];
    double[] rim = new double[mask.length];
    Arrays.setAll(across, i -> i % side - side / 2);
    Arrays.setAll(down, i -> i / side - side / 2);
    Arrays.setAll(rim, i -> Math.hypot(across[i], down[i]) > 0.4 * side ? mask[i] : 1e-6 * mask[i]);
    double[] ones = Matrices.filled(mask.length, 1);
    double[] mean = Matrices.mix(Matrices.filled(windows.length, 1.0 / windows.length), windows);
    double[][] inX = Matrices.products(rim, 2, ones, down, across, mean);
    double[][] inY = Matrices.products(rim, 2, ones, across, down, mean);
    for (double[] window : windows) {
      Matrices.add(window, -inX[0][1] / inX[0][0], across);
      Matrices.add(window, -inY[0][1] / inY[0][0], down);
      double level = Matrices.dot(rim, window) / Matrices.dot(rim, ones);
      Arrays.setAll(window, i -> mask[i] * (window[i] - level));
    }
  }

  /** The product of each slice with the next, over the light squared. Noise cancels in it. */
  double[] contrasts() {
    double[] contrasts = new double[windows.length - 1];
    Arrays.setAll(
        contrasts, s -> Matrices.dot(windows[s], windows[s + 1]) / (blob.light * blob.light));
    return contrasts;
  }

  /** Nothing is sharper than a single bead. */
  double sharpness() {
    return Quantiles.of(contrasts()).quantile(0.9);
  }

  /** Fits each slice's light and background, then takes one Gauss-Newton step in 3D. */
  void align(BeadModel model) {
    double[][] images = model.images(x, y);
    double[][] inX = model.slopesInX(x, y);
    double[][] inY = model.slopesInY(x, y);
    double[] ones = Matrices.filled(mask.length, 1);
    double[][] normal = new double[3][3];
    double[] pull = new double[3];
    for (int s = 0; s < windows.length; s++) {
      if (model.knots.covers(s - z)) {
        double[] at = model.knots.at(s - z);
        double[] image = Matrices.mix(at, images);
        scale(s, image, ones);
        double[] inZ = Matrices.mix(model.knots.slopes(s - z), images);
        double[][] sums =
            Matrices.products(
                mask,
                2,
                ones,
                image,
                Matrices.mix(at, inX),
                Matrices.mix(at, inY),
                inZ,
                windows[s]);
        for (int i = 0; i < 3; i++) {
          Matrices.add(normal[i], light[s] * light[s], sums[i]);
        }
        Matrices.add(pull, light[s], sums[3]);
      }
    }
    double trace = normal[0][0] + normal[1][1] + normal[2][2];
    if (trace > 0) {
      for (int i = 0; i < 3; i++) {
        normal[i][i] += 1e-9 * trace;
      }
      double[] step = Matrices.mix(pull, Matrices.inverse(normal));
      double length = Math.hypot(step[0], step[1]) + Math.abs(step[2]) * model.knots.step / STRIDE;
      x += step[0] / Math.max(1, length);
      y += step[1] / Math.max(1, length);
      z -= step[2] / Math.max(1, length);
    }
  }

  /** For each slice, the data less the model. Null where the model does not reach. */
  double[][] residuals(BeadModel model) {
    double[][] images = model.images(x, y);
    double[][] residuals = new double[windows.length][];
    for (int s = 0; s < windows.length; s++) {
      if (model.knots.covers(s - z)) {
        double[] image = Matrices.mix(model.knots.at(s - z), images);
        for (int i = 0; i < image.length; i++) {
          image[i] = mask[i] * (windows[s][i] - light[s] * image[i]);
        }
        residuals[s] = image;
      }
    }
    return residuals;
  }

  /** The share of the bead's image that the model misses beyond doubt, as a root mean square. */
  double misfit(BeadModel model) {
    double[][] residuals = residuals(model);
    double missed = 0;
    double variance = 0;
    double whole = 0;
    for (int s = 1; s < windows.length; s++) {
      if (residuals[s - 1] != null && residuals[s] != null) {
        whole += Matrices.dot(windows[s - 1], windows[s]);
        for (int i = 0; i < mask.length; i++) {
          double product = residuals[s - 1][i] * residuals[s][i];
          missed += product;
          variance += product * product;
        }
      }
    }
    return whole > 0 ? Math.sqrt(Math.max(0, missed - 2 * Math.sqrt(variance)) / whole) : 1;
  }

  private void scale(int slice, double[] image, double[] ones) {
    double[] window = windows[slice];
    double[][] sums = Matrices.products(mask, 1, ones, image, window);
    double factor = sums[0][1] > 0 ? sums[0][1] / sums[0][0] : 0;
    double level =
        (Matrices.dot(mask, window) - factor * Matrices.dot(mask, image))
            / Matrices.dot(mask, ones);
    Arrays.setAll(window, i -> mask[i] > 0 ? window[i] - level : factor * image[i]);
    light[slice] = factor;
  }
}
