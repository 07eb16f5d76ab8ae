package org.offgrid.psf.beads;

import java.util.Arrays;
import java.util.Collections;
import java.util.function.BiConsumer;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.type.numeric.RealType;
import org.offgrid.image.Box;
import org.offgrid.localize.Setup;
import org.offgrid.math.Matrices;
import org.offgrid.movie.Movie;
import org.offgrid.movie.Pixels;
import org.offgrid.psf.PsfSamples;
import org.offgrid.psf.pupil.Objective;
import org.offgrid.simulate.Microscopes;
import org.offgrid.simulate.Scene;
import org.offgrid.simulate.Simulation;
import org.offgrid.simulate.TrueEmitter;

/** A microscope from wave optics: its beads, and the truth that a measured PSF is held to. */
final class Optics {
  static final double PHOTONS = 5000;

  final double pixelSize;

  private final Setup setup;
  private final Objective objective;
  private final Scene scene = new Scene().zMin(-400).zMax(400).spots(0).frames(1);

  Optics(double pixelSize, Objective objective) {
    this.pixelSize = pixelSize;
    this.objective = objective;
    setup =
        Microscopes.flat().toBuilder()
            .pixelSize(pixelSize)
            .glassIndex(1.405)
            .sampleIndex(1.405)
            .build();
  }

  /** Seven good beads, a pair and one at the edge, in memory. */
  Movie beads(double zStep, double beadSize, long seed) {
    Movie stack = new Simulation(setup, scene.seed(seed), objective).beadStack(zStep, beadSize);
    return edited(stack, stack.width(), (slice, counts) -> {});
  }

  /** The top-left square of a stack, with each slice's counts changed. */
  static Movie edited(Movie stack, int side, BiConsumer<Integer, double[]> edit) {
    double[][] slices = new double[stack.planes()][side * side];
    for (int slice = 0; slice < slices.length; slice++) {
      Pixels.copy(stack.plane(0, slice), new Box().set(0, 0, side, side), slices[slice], 0);
      edit.accept(slice, slices[slice]);
    }
    return new Movie() {
      @Override
      public int width() {
        return side;
      }

      @Override
      public int height() {
        return side;
      }

      @Override
      public int planes() {
        return slices.length;
      }

      @Override
      public int frames() {
        return 1;
      }

      @Override
      public RandomAccessibleInterval<? extends RealType<?>> plane(int frame, int slice) {
        return ArrayImgs.doubles(slices[slice], side, side);
      }
    };
  }

  /**
   * Fits the true image of a molecule to the PSF's slice at z. Returns the error in z in nm, the
   * share of the photons that the PSF would count, and the chi-square that is left.
   */
  double[] compare(PsfSamples psf, double z) {
    int side = psf.side / psf.oversampling + 1;
    float[] slice = psf.slice((int) Math.round((z - psf.first) / psf.step));
    double[] measured = new double[side * side];
    Arrays.setAll(
        measured, i -> PHOTONS * slice[(i / side * psf.side + i % side) * psf.oversampling]);
    double background = 20 * Math.pow(pixelSize / 100, 2);
    double[] weights = Arrays.stream(measured).map(light -> 1 / (light + background)).toArray();
    double[] place = {side * pixelSize / 2, side * pixelSize / 2, z};
    double[] result = new double[3];
    for (int step = 0; step < 2; step++) {
      double[][] vectors = {
        Matrices.filled(measured.length, 1), null, null, null, image(side, place), measured
      };
      for (int axis = 0; axis < 3; axis++) {
        double[] moved = place.clone();
        moved[axis] += 1;
        vectors[axis + 1] = image(side, moved);
        Matrices.add(vectors[axis + 1], -1, vectors[4]);
      }
      double[][] sums = Matrices.products(weights, 1, vectors);
      double[][] normal = new double[4][];
      Arrays.setAll(normal, i -> Arrays.copyOf(sums[i], 4));
      double[] fit = Matrices.mix(Arrays.copyOf(sums[4], 4), Matrices.inverse(normal));
      Matrices.add(place, 1 / fit[3], fit);
      result = new double[] {place[2] - z, 1 / fit[3], sums[4][4] - Matrices.dot(fit, sums[4])};
    }
    return result;
  }

  private double[] image(int side, double[] place) {
    Setup exact = setup.toBuilder().noiseless(true).cameraOffset(0).photonsPerAdu(1).build();
    TrueEmitter molecule = new TrueEmitter(place[0], place[1], place[2], PHOTONS);
    Scene one = scene.size(side, side).background(0).place(Collections.singletonList(molecule));
    double[] image = new double[side * side];
    Pixels.copy(
        new Simulation(exact, one, objective).plane(0, 0),
        new Box().set(0, 0, side, side),
        image,
        0);
    return image;
  }
}
