package org.offgrid.localize;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.real.FloatType;
import org.offgrid.image.Box;
import org.offgrid.movie.Movie;
import org.offgrid.movie.Pixels;
import org.offgrid.run.Run;
import org.offgrid.simulate.Footprint;
import org.offgrid.simulate.Scene;
import org.offgrid.simulate.Simulation;
import org.offgrid.simulate.TrueEmitter;

/** A simulated stack in memory, with its truth, which a test may spoil before localizing it. */
final class Specimen implements Movie {
  final Setup setup;
  final List<List<TrueEmitter>> truth = new ArrayList<>();

  private final int width;
  private final int height;
  private final int planes;
  private final float[] adu;

  Specimen(Setup microscope, Scene scene) {
    this(new Simulation(microscope, scene));
  }

  Specimen(Simulation simulation) {
    setup = simulation.setup();
    width = simulation.width();
    height = simulation.height();
    planes = simulation.planes();
    adu = new float[width * height * planes * simulation.frames()];
    double[] values = new double[width * height];
    for (int frame = 0; frame < simulation.frames(); frame++) {
      truth.add(new ArrayList<>(simulation.emitters(frame)));
      for (int plane = 0; plane < planes; plane++) {
        Pixels.copy(simulation.plane(frame, plane), new Box().set(0, 0, width, height), values, 0);
        for (int i = 0; i < values.length; i++) {
          adu[(frame * planes + plane) * values.length + i] = (float) values[i];
        }
      }
    }
  }

  /** Changes one pixel in every plane of every frame. */
  Specimen spoil(int x, int y, DoubleUnaryOperator change) {
    for (int i = y * width + x; i < adu.length; i += width * height) {
      adu[i] = (float) change.applyAsDouble(adu[i]);
    }
    return this;
  }

  /** Changes every pixel of the frames from {@code first} up to {@code end}, counted from 0. */
  Specimen spoilFrames(int first, int end, DoubleUnaryOperator change) {
    int size = width * height * planes;
    for (int i = first * size; i < end * size; i++) {
      adu[i] = (float) change.applyAsDouble(adu[i]);
    }
    return this;
  }

  /** Adds photons by x and y in pixels, with their noise, to a range of frames. */
  Specimen addLight(int first, int end, DoubleBinaryOperator light, Random random) {
    int size = width * height * planes;
    for (int i = first * size; i < end * size; i++) {
      double photons = light.applyAsDouble(i % width, i / width % height);
      photons += Math.sqrt(photons) * random.nextGaussian();
      adu[i] += (float) (photons / setup.photonsPerAdu().getAsDouble());
    }
    return this;
  }

  /** Adds an emitter with an Airy pattern, whose best Gaussian is about {@code psfSigma} wide. */
  Specimen addAiry(int frame, TrueEmitter emitter, Random random) {
    truth.get(frame).add(emitter);
    double pixel = setup.pixelSize().getAsDouble();
    double k = 0.21 * 2 * Math.PI / setup.psfSigma().getAsDouble();
    double[] shares = setup.depthProfile().shares(emitter.z());
    for (int i = 0; i < width * height; i++) {
      double share = 0;
      for (int sub = 0; sub < 4; sub++) {
        double dx = (i % width + 0.25 + 0.5 * (sub % 2)) * pixel - emitter.x();
        double dy = (i / width + 0.25 + 0.5 * (sub / 2)) * pixel - emitter.y();
        share += airy(k * Math.sqrt(dx * dx + dy * dy)) * k * k * pixel * pixel / (16 * Math.PI);
      }
      for (int plane = 0; plane < planes; plane++) {
        double photons = emitter.photons() * shares[plane] * share;
        photons += Math.sqrt(photons) * random.nextGaussian();
        adu[(frame * planes + plane) * width * height + i] +=
            (float) (photons / setup.photonsPerAdu().getAsDouble());
      }
    }
    return this;
  }

  /** (2 J1(v) / v)^2, from Bessel's integral near the centre and its asymptote further out. */
  private static double airy(double v) {
    if (v > 12) {
      return 8 / (Math.PI * v * v * v) * Math.pow(Math.cos(v - 0.75 * Math.PI), 2);
    }
    int steps = 16;
    double bessel = 0;
    for (int i = 0; i < steps; i++) {
      double angle = Math.PI * (i + 0.5) / steps;
      bessel += Math.cos(angle - v * Math.sin(angle)) / steps;
    }
    return v < 1e-6 ? 1 : Math.pow(2 * bessel / v, 2);
  }

  Outcome localize() {
    return localize(setup);
  }

  Outcome localize(Setup told) {
    return new Outcome(new Run(this, told.settings()), truth);
  }

  /** The setup without some of its keys. */
  Setup without(String... keys) {
    Setup.Builder builder = setup.toBuilder();
    for (String key : keys) {
      SetupFile.apply(builder, key, "");
    }
    return builder.build();
  }

  RandomAccessibleInterval<FloatType> image() {
    return ArrayImgs.floats(adu, width, height, planes, frames());
  }

  @Override
  public int width() {
    return width;
  }

  @Override
  public int height() {
    return height;
  }

  @Override
  public int planes() {
    return planes;
  }

  @Override
  public int frames() {
    return truth.size();
  }

  @Override
  public RandomAccessibleInterval<? extends RealType<?>> plane(int frame, int plane) {
    float[] pixels = new float[width * height];
    System.arraycopy(adu, (frame * planes + plane) * pixels.length, pixels, 0, pixels.length);
    return ArrayImgs.floats(pixels, width, height);
  }

  /** Adds a Gaussian spot of a width in nm, with its noise, to a frame counted from 0. */
  Specimen addSpot(int frame, TrueEmitter emitter, double sigma, Random random) {
    truth.get(frame).add(emitter);
    double pixel = setup.pixelSize().getAsDouble();
    Footprint across = new Footprint(emitter.x() / pixel, sigma / pixel, 0, width);
    Footprint down = new Footprint(emitter.y() / pixel, sigma / pixel, 0, height);
    double[] shares = setup.depthProfile().shares(emitter.z());
    for (int i = 0; i < width * height * planes; i++) {
      double photons =
          emitter.photons()
              * shares[i / (width * height)]
              * across.at(i % width)
              * down.at(i / width % height);
      photons += Math.sqrt(photons) * random.nextGaussian();
      adu[frame * planes * width * height + i] +=
          (float) (photons / setup.photonsPerAdu().getAsDouble());
    }
    return this;
  }
}
