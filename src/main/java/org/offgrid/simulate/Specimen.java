package org.offgrid.simulate;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.random.RandomGenerator;
import org.offgrid.InputException;
import org.offgrid.optics.DepthProfile;

/** Which emitters of a scene are on in each frame, and where. */
final class Specimen {
  private static final int PLACEMENT_TRIES = 2000;
  private static final double FIDUCIAL_BRIGHTNESS = 5;

  /** No molecule stays on for more than this many mean lifetimes; one in 3000 would. */
  private static final int LONGEST_LIFE = 8;

  // A cell's vesicles: their diameters in nm, and their mean life in frames unless the scene sets
  // one.
  private static final double SMALLEST_VESICLE = 50;
  private static final double LARGEST_VESICLE = 250;
  private static final double VESICLE_LIFE = 25;

  private final Scene scene;

  /** Null for any other sample. */
  private final Cell cell;

  private final double onFrames;
  private final DepthProfile profile;
  private final Space space;
  private final double[] extent;
  private final Filaments filaments;
  private final double[] contact;
  private final List<Source> lasting = new ArrayList<>();

  Specimen(Scene scene, DepthProfile profile, double pixelSize, Space space) {
    this.scene = scene;
    this.profile = profile;
    this.space = space;
    cell = scene.sample == Scene.Sample.CELL ? new Cell(scene) : null;
    onFrames = cell != null && scene.onFrames == 1 ? VESICLE_LIFE : scene.onFrames;
    double depth = space.highest - space.lowest;
    extent = new double[] {scene.width * pixelSize, scene.height * pixelSize, depth};
    RandomGenerator structure = RandomStreams.STRUCTURE.stream(scene.seed, 0);
    filaments = new Filaments(extent, structure);
    contact = new double[2];
    for (int axis = 0; axis < 2; axis++) {
      contact[axis] = extent[axis] * (0.4 + 0.2 * structure.nextDouble());
    }
    addLasting(RandomStreams.BEADS.stream(scene.seed, 0));
  }

  /** What shines in a frame counted from 0, where the drift has taken it. */
  List<Source> sources(int frame) {
    double time = frame / Math.max(1.0, scene.frames - 1);
    List<Source> on = new ArrayList<>();
    boolean dims = scene.sample != Scene.Sample.VESICLES;
    for (Source source : lasting) {
      on.add(
          source.at(aged(source, frame, drifted(source.emitter, time, dims || source.isFiducial))));
    }
    if (scene.sample == Scene.Sample.RANDOM
        || scene.sample == Scene.Sample.FILAMENTS
        || cell != null) {
      double life = scene.blinkInSweep ? onFrames : onFrames - 1;
      for (int age = 0; age <= Math.ceil(LONGEST_LIFE * life); age++) {
        for (Source molecule : molecules(frame - age)) {
          if (molecule.off > frame) {
            on.add(molecule.at(aged(molecule, frame, drifted(molecule.emitter, time, false))));
          }
        }
      }
    }
    return on;
  }

  /** An emitter after its descent, which brightens it, and with the flicker of a frame. */
  private TrueEmitter aged(Source source, int frame, TrueEmitter emitter) {
    if (source.isFiducial || scene.descent == 0 && scene.flicker == 0) {
      return emitter;
    }
    double z =
        space.matters
            ? Math.max(space.floor, emitter.z() - scene.descent * (frame - Math.floor(source.on)))
            : 0;
    long seed = RandomStreams.FLICKER.stream(scene.seed, source.id).nextLong();
    double flicker =
        Math.exp(scene.flicker * RandomStreams.FLICKER.stream(seed, frame).nextGaussian());
    return new TrueEmitter(
        emitter.x(),
        emitter.y(),
        z,
        emitter.photons() * flicker * profile.brightness(z) / profile.brightness(emitter.z()));
  }

  /** Whether an emitter may shine in several frames. */
  boolean lasts() {
    return scene.frames > 1 && (onFrames > 1 || scene.blinkInSweep || !lasting.isEmpty());
  }

  /** Time runs from 0 to 1. */
  private TrueEmitter drifted(TrueEmitter start, double time, boolean dims) {
    double z = space.matters ? Math.max(space.floor, start.z() + time * scene.drift[2]) : 0;
    double excitation =
        dims && z != start.z() ? profile.brightness(z) / profile.brightness(start.z()) : 1;
    return new TrueEmitter(
        start.x() + time * scene.drift[0],
        start.y() + time * scene.drift[1],
        z,
        start.photons() == 0 ? 0 : start.photons() * excitation);
  }

  private void addLasting(RandomGenerator random) {
    scene.placed.forEach(emitter -> addLasting(emitter, false));
    for (int i = 0; i < scene.fiducials; i++) {
      double x = extent[0] * (0.1 + 0.8 * random.nextDouble());
      double y = extent[1] * (0.1 + 0.8 * random.nextDouble());
      addLasting(new TrueEmitter(x, y, space.floor, FIDUCIAL_BRIGHTNESS * scene.photons), true);
    }
    if (scene.sample.isBeads() || scene.sample == Scene.Sample.VESICLES) {
      scatter(scene.spots, () -> draw(random)).forEach(emitter -> addLasting(emitter, false));
    }
  }

  private void addLasting(TrueEmitter emitter, boolean isFiducial) {
    lasting.add(
        new Source(emitter, -1 - lasting.size(), 0, Double.POSITIVE_INFINITY, isFiducial, 0));
  }

  /** The molecules that switch on in frame {@code birth}. */
  private List<Source> molecules(int birth) {
    RandomGenerator random = RandomStreams.MOLECULES.stream(scene.seed, birth);
    int count = (int) (scene.spots / onFrames + random.nextDouble());
    List<Source> molecules = new ArrayList<>();
    for (TrueEmitter emitter : scatter(count, () -> draw(random))) {
      long id = ((long) birth << Integer.SIZE) + molecules.size();
      double luck = Math.log(random.nextDouble());
      double on = scene.blinkInSweep ? birth + random.nextDouble() : birth;
      double life =
          scene.blinkInSweep
              ? Math.min(-luck, LONGEST_LIFE) * onFrames
              : Math.max(1, Math.ceil(luck / Math.log(1 - 1 / onFrames)));
      double diameter =
          cell == null
              ? 0
              : SMALLEST_VESICLE + (LARGEST_VESICLE - SMALLEST_VESICLE) * random.nextDouble();
      molecules.add(new Source(emitter, id, on, on + life, false, diameter));
    }
    return molecules;
  }

  private List<TrueEmitter> scatter(int count, Supplier<TrueEmitter> source) {
    List<TrueEmitter> kept = new ArrayList<>();
    int failures = 0;
    while (kept.size() < count) {
      TrueEmitter next = source.get();
      if (scene.spacing == 0 || kept.stream().allMatch(e -> e.distanceTo(next) > scene.spacing)) {
        kept.add(next);
        failures = 0;
      } else if (++failures == PLACEMENT_TRIES) {
        throw new InputException(
            "Only "
                + kept.size()
                + " of "
                + count
                + " spots fit in the field. Lower spots or spacing.");
      }
    }
    return kept;
  }

  private TrueEmitter draw(RandomGenerator random) {
    double[] point = position(random);
    boolean standsOnGlass =
        scene.sample == Scene.Sample.BEADS || scene.sample == Scene.Sample.SPHERE;
    double z = Math.max(space.floor, point[2] + (standsOnGlass ? space.floor : space.lowest));
    double photons =
        scene.paperAmplitudes
            ? (1 + random.nextDouble()) / new ArrayRealVector(profile.shares(z)).getNorm()
            : scene.photons * Math.exp(scene.photonSpread * random.nextGaussian());
    double excitation = scene.sample.isBeads() ? profile.brightness(z) : 1;
    return new TrueEmitter(point[0], point[1], z, photons * excitation);
  }

  private double[] position(RandomGenerator random) {
    if (scene.sample == Scene.Sample.FILAMENTS) {
      return filaments.draw(random);
    }
    if (scene.sample == Scene.Sample.SPHERE) {
      return onSphere(random);
    }
    if (cell != null) {
      double[] place = cell.draw(random);
      return new double[] {
        extent[0] * place[0], extent[1] * place[1], extent[2] * random.nextDouble()
      };
    }
    double depth = scene.sample == Scene.Sample.BEADS ? 0 : extent[2];
    return new double[] {
      extent[0] * random.nextDouble(), extent[1] * random.nextDouble(), depth * random.nextDouble()
    };
  }

  /** A point of the sphere's lower half that is in view. */
  private double[] onSphere(RandomGenerator random) {
    double radius = scene.sphereRadius;
    while (true) {
      double[] point = new double[3];
      for (int axis = 0; axis < 2; axis++) {
        double from = Math.max(0, contact[axis] - radius);
        double to = Math.min(extent[axis], contact[axis] + radius);
        point[axis] = from + (to - from) * random.nextDouble();
      }
      double distance = Math.hypot(point[0] - contact[0], point[1] - contact[1]);
      if (distance < radius) {
        point[2] = radius - Math.sqrt(radius * radius - distance * distance);
        return point;
      }
    }
  }
}
