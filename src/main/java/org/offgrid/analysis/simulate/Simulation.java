package org.offgrid.analysis.simulate;

import java.util.List;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.offgrid.localize.Setup;
import org.offgrid.movie.FrameLimits;
import org.offgrid.movie.Movie;
import org.offgrid.setup.Keys;
import org.offgrid.table.Numbers;

/**
 * A scene seen through a microscope. Planes are made on demand and depend only on the seed, so a
 * movie of any length needs the memory of one plane. They hold unsigned 16-bit counts, or 32-bit
 * floats with no background if the setup is {@code noiseless}.
 */
public final class Simulation implements Movie {
  /** In nm: a z-stack of beads reaches this far past the sample, and at least twice as far. */
  private static final double BEAD_MARGIN = 300;

  private final Setup setup;
  private final Scene scene;
  private final Objective objective;
  private final Space space;
  private final Specimen specimen;
  private final Imaging imaging;
  private Sensor sensor;
  private int litFrame = -1;
  private Light light;

  /**
   * With a Gaussian PSF. Values that the setup leaves to be estimated are those of {@link
   * Microscopes#flat()}.
   */
  public Simulation(Setup setup, Scene scene) {
    this(setup, scene, null);
  }

  /** With the objective's PSF from wave optics, or a Gaussian if it is null. */
  public Simulation(Setup given, Scene scene, Objective objective) {
    FrameLimits.requireFrame(scene.width, scene.height, given.planes());
    this.scene = scene;
    this.objective = objective;
    Setup completed = Microscopes.completed(given);
    double pixel = completed.pixelSize().getAsDouble();
    space = new Space(completed, scene, objective);
    specimen = new Specimen(scene, completed.depthProfile(), pixel, space);
    sensor = new Sensor(completed);
    if (objective == null) {
      setup = completed;
      imaging = new GaussianImaging(setup, scene.width, scene.height);
    } else {
      FocalSeries series = FocalSeries.ofHeights(objective, completed, space.focus);
      double zScale = Numbers.round(series.pupil.focalShift(), 3);
      setup = completed.toBuilder().set(Keys.PSF_SIGMA, null).set(Keys.Z_SCALE, zScale).build();
      imaging = new WaveImaging(series, -space.floor, 0, pixel, scene.width, scene.height);
    }
  }

  /** The same scene on a camera whose pixels differ, as the key {@code cameraMaps} describes. */
  public Simulation withCameraMaps(Movie maps) {
    Simulation copy = new Simulation(setup, scene, objective);
    copy.sensor = Sensor.mapped(setup, maps, width(), height());
    return copy;
  }

  /** Whether the stack tells the emitters' z, by its angles or by its PSF. */
  public boolean hasDepth() {
    return planes() > 1 || space.highest > space.lowest;
  }

  /** Whether a user would measure this PSF: it is made to tell z, or nothing else does. */
  public boolean needsBeads() {
    return objective != null && (objective.encodesZ() || hasDepth() && planes() == 1);
  }

  /** A z-stack of beads of this diameter through the same objective. Lengths are in nm. */
  public BeadStack beadStack(double zStep, double beadSize) {
    if (objective == null) {
      throw new IllegalStateException("A Gaussian PSF does not change with the focus.");
    }
    double travel = space.defocus() / setup.settings().get(Keys.Z_SCALE);
    double reach = Math.max(BEAD_MARGIN, travel) + BEAD_MARGIN;
    return new BeadStack(setup, objective, zStep, beadSize, reach, scene.seed);
  }

  /** The microscope, with every value that the simulation used. */
  public Setup setup() {
    return setup;
  }

  /** The emitters that are on in a frame counted from 0, drift included. */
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
    long index = (long) frame * planes() + plane;
    return sensor.record(
        light(frame).photons(plane), width(), Dice.NOISE.stream(scene.seed, index));
  }

  private synchronized Light light(int frame) {
    if (frame != litFrame) {
      light = new Light(setup, scene, imaging, emitters(frame));
      litFrame = frame;
    }
    return light;
  }
}
