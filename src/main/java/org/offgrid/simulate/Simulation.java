package org.offgrid.simulate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.stat.StatUtils;
import org.offgrid.Heap;
import org.offgrid.localize.Setup;
import org.offgrid.movie.FrameLimits;
import org.offgrid.movie.Movie;
import org.offgrid.movie.Movies;
import org.offgrid.psf.pupil.FocalSeries;
import org.offgrid.psf.pupil.Objective;
import org.offgrid.setup.Keys;

/**
 * A scene seen through a microscope. Planes are made on demand and depend only on the seed, so a
 * movie of any length needs the memory of one frame. They hold unsigned 16-bit counts, or 32-bit
 * floats with no background if the setup is {@code noiseless}.
 */
public final class Simulation implements Movie {
  /** In nm: a z-stack of beads reaches this far past the sample, and at least twice as far. */
  private static final double BEAD_MARGIN = 300;

  /** In a pixel of the flat field's brightest plane, if the camera can hold them. */
  private static final double DYE_PHOTONS = 5000;

  /** In pixels: how far a continuous sample's light spreads at most. */
  private static final int BLUR_REACH = 40;

  /** Of a plane in the making, and of a spot in each plane. */
  private static final int BYTES_PER_PIXEL = 20;

  private static final int BYTES_PER_SPOT = 200;

  private final Setup setup;
  private final Scene scene;
  private final Objective objective;
  private final Movie cameraMaps;
  private final Movie illumination;
  private final Space space;
  private final Specimen specimen;
  private final Sweep sweep;
  private final Sensor sensor;
  private final Imaging imaging;

  /** Null for a sample of points. */
  private final Membrane membrane;

  /** Null but for a cell. */
  private final Organelles organelles;

  private int litFrame = -1;
  private Light light;

  /** Null unless this is the second of two views. */
  private SecondView distortion;

  /**
   * With a Gaussian PSF. Values that the setup leaves to be estimated are those of {@link
   * Microscopes#flat()}, and nothing bleaches unless it says so.
   */
  public Simulation(Setup setup, Scene scene) {
    this(setup, scene, null);
  }

  /** With the objective's PSF from wave optics, or a Gaussian if it is null. */
  public Simulation(Setup setup, Scene scene, Objective objective) {
    this(setup, scene, objective, null, null);
  }

  private Simulation(
      Setup given, Scene scene, Objective objective, Movie cameraMaps, Movie illumination) {
    FrameLimits.requireFrame(scene.width, scene.height, given.planes());
    double pixels = (double) scene.width * scene.height;
    Heap.require(
        "A frame with "
            + scene.spots
            + " spots on "
            + scene.width
            + " x "
            + scene.height
            + " pixels",
        BYTES_PER_PIXEL * pixels + (double) BYTES_PER_SPOT * scene.spots * given.planes(),
        "Lower spots or width");
    this.scene = scene;
    this.objective = objective;
    this.cameraMaps = cameraMaps;
    this.illumination = illumination;
    Setup.Builder used = Microscopes.completed(given).toBuilder();
    space = new Space(used.build(), scene, objective);
    if (objective != null) {
      used.set(Keys.PSF_SIGMA, null).set(Keys.Z_SCALE, ZScale.of(objective, given, space));
    }
    setup = used.build();
    double offset = setup.cameraOffset().getAsDouble();
    specimen = new Specimen(scene, setup.depthProfile(), pixel(), space);
    sweep = new Sweep(setup, scene, new Lighting(scene, planes(), pixel(), illumination, offset));
    sensor =
        cameraMaps == null
            ? new Sensor(setup)
            : Sensor.mapped(setup, cameraMaps, width(), height());
    imaging = imaging(width(), height());
    boolean isCell = scene.sample == Scene.Sample.CELL;
    organelles =
        isCell ? new Organelles(scene, setup.depthProfile(), pixel(), space.highest) : null;
    membrane =
        scene.sample == Scene.Sample.MEMBRANE || isCell
            ? new Membrane(scene, setup.depthProfile(), space, blur())
            : null;
  }

  /** The same scene on a camera whose pixels differ, as the key {@code cameraMaps} describes. */
  public Simulation withCameraMaps(Movie maps) {
    return new Simulation(setup, scene, objective, maps, illumination);
  }

  /** The same scene in the light of a flat field, as the key {@code illumination} describes. */
  public Simulation withIllumination(Movie flat) {
    return new Simulation(setup, scene, objective, cameraMaps, flat);
  }

  /** The same scene as a second view sees it. The truth keeps the first view's coordinates. */
  Simulation inSecondView(boolean isMirrored) {
    Simulation second = new Simulation(setup, scene, objective, cameraMaps, illumination);
    second.distortion = new SecondView(width() * pixel(), height() * pixel(), isMirrored);
    return second;
  }

  /** Whether an emitter lies in this view. One that moves may have left it. */
  public boolean sees(TrueEmitter emitter) {
    double pixel = setup().settings().pixelSize();
    Complex place =
        distortion == null
            ? new Complex(emitter.x(), emitter.y())
            : distortion.of(emitter.x(), emitter.y());
    return place.getReal() >= 0
        && place.getReal() <= width() * pixel
        && place.getImaginary() >= 0
        && place.getImaginary() <= height() * pixel;
  }

  /** The microscope, with every value that the simulation used. */
  public Setup setup() {
    return setup;
  }

  /**
   * The emitters that are on in a frame counted from 0, each with the photons that it gives in that
   * frame and at the mean position that they weight.
   */
  public List<TrueEmitter> emitters(int frame) {
    return appearances(frame).stream().map(Appearance::truth).collect(Collectors.toList());
  }

  /**
   * For each of a frame's {@link #emitters}, a number that is the same in every frame. Empty if
   * none lasts.
   */
  public Optional<long[]> identities(int frame) {
    return specimen.lasts()
        ? Optional.of(specimen.sources(frame).stream().mapToLong(source -> source.id).toArray())
        : Optional.empty();
  }

  /** Whether the stack tells the emitters' z, by its angles or by its PSF. */
  public boolean hasDepth() {
    return planes() > 1 || space.isThick();
  }

  /** Whether emitters may be on for only a part of a sweep. */
  public boolean blinksInSweep() {
    return scene.blinkInSweep;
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

  /** If the scene has fringes, one sweep of an even layer of dye in the same light, in counts. */
  public Optional<Movie> flatField() {
    return scene.fringes == 0
        ? Optional.empty()
        : Optional.of(Movies.of(width(), height(), planes(), 1, (frame, plane) -> dyeLayer(plane)));
  }

  /**
   * A membrane's truth in two planes: each pixel's mean z as its photons weight it, which is NaN
   * beside the cell, and those photons over all planes, in even light and before any bleaching.
   */
  public Optional<Movie> heights() {
    return Optional.ofNullable(organelles == null ? membrane : null).map(Membrane::truth);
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
    long exposure = (long) frame * planes() + plane;
    Light lit = light(frame);
    double[] photons = lit.background(plane);
    if (membrane != null) {
      membrane.addTo(photons, plane, sweep.left(exposure));
    }
    if (organelles != null) {
      organelles.addTo(photons, frame, plane, sweep.left(exposure));
    }
    sweep.lighting.shade(plane, photons);
    lit.addSpots(plane, photons);
    return sensor.record(photons, width(), RandomStreams.NOISE.stream(scene.seed, exposure));
  }

  private synchronized Light light(int frame) {
    if (frame != litFrame) {
      Imaging seen =
          distortion == null
              ? imaging
              : (x, y, z) -> {
                Complex place = distortion.of(x, y);
                return imaging.spot(place.getReal(), place.getImaginary(), z);
              };
      light = new Light(setup, scene, seen, appearances(frame));
      litFrame = frame;
    }
    return light;
  }

  private List<Appearance> appearances(int frame) {
    double[][] shared = sweep.sharedShifts(frame);
    List<Appearance> seen = new ArrayList<>();
    specimen.sources(frame).forEach(source -> seen.add(sweep.appearance(source, frame, shared)));
    return seen;
  }

  private RandomAccessibleInterval<? extends RealType<?>> dyeLayer(int plane) {
    double[] shares = Scene.backgrounds(setup.depthProfile(), 1);
    double[] photons = new double[width() * height()];
    double level = Math.min(DYE_PHOTONS, sensor.safePhotons());
    Arrays.fill(photons, level * shares[plane] / StatUtils.max(shares));
    sweep.lighting.shade(plane, photons);
    return sensor.record(photons, width(), RandomStreams.FLAT_FIELD.stream(scene.seed, plane));
  }

  private Imaging imaging(int width, int height) {
    if (objective == null) {
      return new GaussianImaging(setup, width, height);
    }
    FocalSeries series = FocalSeries.ofHeights(objective, setup.settings(), space.focus);
    return new WaveImaging(series, -space.floor, 0, pixel(), width, height);
  }

  /** By the PSF at the sample's middle height. */
  private Convolution blur() {
    int side = 2 * BLUR_REACH + 1;
    double[] kernel = new double[side * side];
    double middle = side * pixel() / 2;
    imaging(side, side).spot(middle, middle, space.middle()).addTo(kernel, 1);
    return new Convolution(kernel, side);
  }

  private double pixel() {
    return setup.pixelSize().getAsDouble();
  }
}
