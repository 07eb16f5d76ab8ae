package org.offgrid.depthmap;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.type.numeric.RealType;
import org.offgrid.localize.Setup;
import org.offgrid.movie.Movie;
import org.offgrid.optics.DepthProfile;

/** A movie of layers of dye that formulas give, with no PSF and with Gaussian shot noise. */
final class Layers implements Movie {
  static final int SIDE = 96;
  static final double BACKGROUND = 10;
  static final Setup SETUP =
      Setup.builder()
          .pixelSize(100)
          .wavelength(640)
          .angles(62, 64, 66, 69, 73)
          .maxDepth(400)
          .cameraOffset(100)
          .photonsPerAdu(0.5)
          .readNoise(1.5)
          .build();

  /** A value for a pixel and a frame, or for a pixel and a plane. */
  interface Formula {
    double at(int x, int y, int index);
  }

  int width = SIDE;
  int frames = 1;
  double bleaching;

  /** By plane: the illumination, photons of background, and counts that the camera adds. */
  Formula light = (x, y, plane) -> 1;

  Formula background = (x, y, plane) -> BACKGROUND;
  Formula fault = (x, y, plane) -> 0;

  private final DepthProfile profile = SETUP.depthProfile();
  private final List<Formula[]> layers = new ArrayList<>();

  static boolean isInDisc(int x, int y) {
    return Math.hypot(x - SIDE / 2, y - SIDE / 2) < SIDE / 3;
  }

  /** A disc at one height, with the photons that it would give on the coverslip. */
  static Layers disc(double z, double photons) {
    return new Layers().add((x, y, frame) -> z, (x, y, frame) -> isInDisc(x, y) ? photons : 0);
  }

  Layers add(Formula z, Formula photons) {
    layers.add(new Formula[] {z, photons});
    return this;
  }

  @Override
  public RandomAccessibleInterval<? extends RealType<?>> plane(int frame, int plane) {
    Random random = new Random(new Random(frame * 100 + plane).nextLong());
    double left = Math.pow(1 - bleaching, frame * planes() + plane);
    float[] counts = new float[width * SIDE];
    for (int i = 0; i < counts.length; i++) {
      int x = i % width;
      int y = i / width;
      double photons = background.at(x, y, plane);
      for (Formula[] layer : layers) {
        double z = layer[0].at(x, y, frame);
        double dye = left * layer[1].at(x, y, frame);
        photons += dye == 0 ? 0 : dye * profile.brightness(z) * profile.shares(z)[plane];
      }
      photons *= light.at(x, y, plane);
      photons += Math.sqrt(photons + 1.5 * 1.5) * random.nextGaussian();
      counts[i] = (float) Math.min(100 + 2 * photons + fault.at(x, y, plane), 0xffff);
    }
    return ArrayImgs.floats(counts, width, SIDE);
  }

  @Override
  public int width() {
    return width;
  }

  @Override
  public int height() {
    return SIDE;
  }

  @Override
  public int planes() {
    return profile.planes();
  }

  @Override
  public int frames() {
    return frames;
  }
}
