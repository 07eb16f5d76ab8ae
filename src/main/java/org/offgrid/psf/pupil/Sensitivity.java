package org.offgrid.psf.pupil;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.offgrid.math.Lagrange;
import org.offgrid.math.Matrices;
import org.offgrid.psf.PsfSamples;

/**
 * A pupil's PSF with its derivatives by some parameters, and what follows for the fit of a cutout.
 * Immutable.
 */
final class Sensitivity {
  /** In nm: the step of the derivatives by z, and that by x and y in pixels. */
  private static final double AXIAL_STEP = 1;

  private static final double LATERAL_STEP = 0.01;

  final PupilModel model;

  /** In the field's middle. */
  private final PsfSamples psf;

  /** That alone, or three by three from corner to corner. */
  private final List<PsfSamples> nodes;

  /** By parameter. Null for those that have none. */
  private final PsfSamples[] slopes;

  Sensitivity(PupilModel model, Function<PupilModel, PsfSamples> draw, PsfSamples[] slopes) {
    nodes =
        model.varies()
            ? IntStream.range(0, 9)
                .mapToObj(node -> draw.apply(model.at(node % 3 - 1, node / 3 - 1)))
                .collect(Collectors.toList())
            : Collections.singletonList(draw.apply(model));
    this.model = model;
    psf = nodes.get(nodes.size() / 2);
    this.slopes = slopes;
  }

  /** The chi-square that is left with the best light and background in each image. */
  double misfit(Cutout cutout, double[] position) {
    double sum = 0;
    for (int i = 0; i < cutout.images.size(); i++) {
      double[] image =
          window(slice(cutout, position[2] + cutout.offsets.get(i)), cutout, position, i, 0, 0);
      sum +=
          Matrices.products(
              cutout.weights.get(i),
              2,
              Matrices.filled(image.length, 1),
              image,
              cutout.images.get(i))[0][0];
    }
    return sum;
  }

  /**
   * The products of the derivatives by a cutout's position, those by the given parameters, and last
   * the data.
   */
  double[][] products(Cutout cutout, int[] parameters) {
    int[] drawn =
        Arrays.stream(parameters).filter(parameter -> slopes[parameter] != null).toArray();
    double[][] sums = new double[4 + parameters.length][4 + parameters.length];
    for (int i = 0; i < cutout.images.size(); i++) {
      double z = cutout.position[2] + cutout.offsets.get(i);
      float[] slice = slice(cutout, z);
      double[][] vectors = new double[6 + drawn.length][];
      vectors[1] = window(slice, cutout, cutout.position, i, 0, 0);
      vectors[0] = Matrices.filled(vectors[1].length, 1);
      vectors[2] = window(slice, cutout, cutout.position, i, LATERAL_STEP, 0);
      vectors[3] = window(slice, cutout, cutout.position, i, 0, LATERAL_STEP);
      vectors[4] = window(slice(cutout, z + AXIAL_STEP), cutout, cutout.position, i, 0, 0);
      for (int axis = 0; axis < 3; axis++) {
        Matrices.add(vectors[2 + axis], -1, vectors[1]);
      }
      for (int j = 0; j < drawn.length; j++) {
        vectors[5 + j] = window(slopes[drawn[j]].at(z), cutout, cutout.position, i, 0, 0);
      }
      vectors[5 + drawn.length] = cutout.images.get(i);
      double[][] plain =
          Matrices.products(cutout.weights.get(i), 1, vectors[0], vectors[1], cutout.images.get(i));
      double light = plain[0][0] > 0 ? Math.max(0, plain[0][1] / plain[0][0]) : 0;
      spread(
          Matrices.products(cutout.weights.get(i), 2, vectors),
          light,
          cutout,
          z,
          parameters,
          drawn,
          sums);
    }
    return sums;
  }

  /**
   * A lean and a change across the field share the derivative of another unknown, times a factor.
   */
  private void spread(
      double[][] products,
      double light,
      Cutout cutout,
      double z,
      int[] parameters,
      int[] drawn,
      double[][] sums) {
    int[] sources = new int[sums.length];
    double[] factors = Matrices.filled(sums.length, light);
    for (int axis = 0; axis < 3; axis++) {
      sources[axis] = axis;
      factors[axis] /= axis < 2 ? LATERAL_STEP : AXIAL_STEP;
    }
    for (int j = 0; j < parameters.length; j++) {
      int parameter = parameters[j];
      int inField = parameter - PupilModel.FIELD;
      if (inField >= 0) {
        factors[3 + j] *= PupilModel.fieldTerms(cutout.u, cutout.v)[inField % PupilModel.TERMS];
        sources[3 + j] =
            3 + Arrays.binarySearch(drawn, PupilModel.ABERRATIONS + inField / PupilModel.TERMS);
      } else if (slopes[parameter] == null) {
        factors[3 + j] *= z / psf.pixelSize / LATERAL_STEP;
        sources[3 + j] = parameter - PupilModel.LEAN;
      } else {
        sources[3 + j] = 3 + Arrays.binarySearch(drawn, parameter);
      }
    }
    sources[sums.length - 1] = products.length - 1;
    factors[sums.length - 1] = 1;
    for (int a = 0; a < sums.length; a++) {
      for (int b = 0; b < sums.length; b++) {
        sums[a][b] += factors[a] * factors[b] * products[sources[a]][sources[b]];
      }
    }
  }

  /** At a cutout's place in the field. */
  private float[] slice(Cutout cutout, double z) {
    if (nodes.size() == 1) {
      return psf.at(z);
    }
    double[] across = Lagrange.weights(3, cutout.u + 1);
    double[] down = Lagrange.weights(3, cutout.v + 1);
    float[] slice = new float[psf.side * psf.side];
    for (int node = 0; node < nodes.size(); node++) {
      Matrices.add(slice, (float) (across[node % 3] * down[node / 3]), nodes.get(node).at(z));
    }
    return slice;
  }

  private double[] window(
      float[] slice, Cutout cutout, double[] position, int image, double right, double down) {
    double lever = (position[2] + cutout.offsets.get(image)) / psf.pixelSize;
    return psf.window(
        slice,
        position[0] + right + lever * model.get(PupilModel.LEAN),
        position[1] + down + lever * model.get(PupilModel.LEAN + 1),
        cutout.radius);
  }
}
