package org.offgrid.analysis.simulate;

import java.util.List;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.type.numeric.RealType;
import org.offgrid.localize.Setup;
import org.offgrid.movie.FrameLimits;
import org.offgrid.movie.Movie;

/**
 * A scene seen through a microscope. Planes are made on demand and depend only on the seed, so a
 * movie of any length needs the memory of one plane. They hold unsigned 16-bit counts, or 32-bit
 * floats with no background if the setup is {@code noiseless}.
 */
public final class Simulation implements Movie {
  private final Setup setup;
  private final Scene scene;
  private final Specimen specimen;
  private final Sensor sensor;
  private int litFrame = -1;
  private Light light;

  /** Values that the setup leaves to be estimated are those of {@link Microscopes#flat()}. */
  public Simulation(Setup setup, Scene scene) {
    this(Microscopes.completed(setup), scene, new Sensor(Microscopes.completed(setup)));
  }

  private Simulation(Setup setup, Scene scene, Sensor sensor) {
    FrameLimits.requireFrame(scene.width, scene.height, setup.planes());
    this.setup = setup;
    this.scene = scene;
    this.sensor = sensor;
    specimen =
        new Specimen(
            scene, setup.depthProfile(), setup.pixelSize().getAsDouble(), setup.maxDepth());
  }

  /** The same scene on a camera whose pixels differ, as the key {@code cameraMaps} describes. */
  public Simulation withCameraMaps(Movie maps) {
    return new Simulation(setup, scene, Sensor.mapped(setup, maps, width(), height()));
  }

  /** The microscope, with every value that the simulation used. */
  public Setup setup() {
    return setup;
  }

  /** The emitters that are on in a frame counted from 0, drift included. In 2D, z is 0. */
  public List<Emitter> emitters(int frame) {
    return specimen.emitters(frame);
  }

  @Override
  public int width() {
    return scene.width;
  }

  @Override
  public int height() {
    return scene.height;
  }

  @Override
  public int planes() {
    return setup.planes();
  }

  @Override
  public int frames() {
    return scene.frames;
  }

  @Override
  public RandomAccessibleInterval<? extends RealType<?>> plane(int frame, int plane) {
    double[] photons = light(frame).photons(plane);
    if (setup.noiseless()) {
      return ArrayImgs.floats(sensor.meanCounts(photons), width(), height());
    }
    long index = (long) frame * planes() + plane;
    return ArrayImgs.unsignedShorts(
        sensor.expose(photons, Dice.NOISE.stream(scene.seed, index)), width(), height());
  }

  private synchronized Light light(int frame) {
    if (frame != litFrame) {
      light = new Light(setup, scene, emitters(frame));
      litFrame = frame;
    }
    return light;
  }
}
