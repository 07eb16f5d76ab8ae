package org.offgrid.psf;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.offgrid.Workers;
import org.offgrid.image.Box;
import org.offgrid.math.Matrices;
import org.offgrid.math.NormalEquations;
import org.offgrid.psf.pupil.Imager;
import org.offgrid.psf.pupil.MeasuredPupil;
import org.offgrid.psf.pupil.PupilModel;
import org.offgrid.table.Localization;

/**
 * The sampled PSF of a pupil. Where the pupil changes across the field, each of a few zones has its
 * own, and rows are corrected for how far they lie from their zone's middle.
 */
public final class PupilPsf extends SampledPsf {
  /**
   * In nm RMS: a smaller change of the wavefront across the field is none, and twice this one makes
   * a zone.
   */
  public static final double SLIGHT_CHANGE = 4;

  /** In nm: how far a spot's light is drawn, and the distance between slices. */
  private static final double REACH = 3000;

  private static final double SLICE = 25;
  private static final int MOST_ZONES = 4;

  /** The background in a pixel, over a spot's photons, for which rows are corrected. */
  private static final double BACKGROUND_SHARE = 0.004;

  private final PsfSamples file;
  private final Imager imager;
  private final Map<Integer, PupilPsf> zones;

  /** Its middle in the field, from -1 to 1. */
  private final double[] place;

  /**
   * By axis of the field and slice: how far a fit moves in x, y and z for each unit along it. Null
   * if not at all.
   */
  private double[][][] errors;

  private PupilPsf(
      PsfSamples file,
      Imager imager,
      double[] place,
      Map<Integer, PupilPsf> zones,
      Workers workers) {
    super(draw(file, imager, place, SLICE, workers), imager.pixelSize, 1);
    this.file = file;
    this.imager = imager;
    this.place = place;
    this.zones = zones;
  }

  /** For the pupil of a file. It tells z if the file's samples do. */
  public static PupilPsf of(PsfSamples file, double pixelSize, Workers workers) {
    int radius =
        Math.min(
            (int) Math.ceil(REACH / pixelSize),
            Imager.mostRadius(file.pupil.model.pupil, pixelSize));
    Imager imager =
        Imager.ofMolecules(pixelSize, Math.min(radius, CoreCut.MOST_SIDE / 2), file.pupil.leftover);
    return new PupilPsf(file, imager, new double[2], new ConcurrentHashMap<>(), workers);
  }

  private static PsfSamples draw(
      PsfSamples file, Imager imager, double[] place, double step, Workers workers) {
    MeasuredPupil pupil = file.pupil;
    int count = 1 + (int) Math.ceil((pupil.range[1] - pupil.range[0]) / step - 1e-6);
    return imager
        .draw(pupil.model.at(place[0], place[1]), pupil.range[0], step, count, workers)
        .along(file.axis, pupil.range[0] + (pupil.isRefined() ? pupil.focalZ : 0));
  }

  @Override
  boolean hasPupil() {
    return true;
  }

  /** With its own images, where no beads have given any. */
  @Override
  public Optional<PsfSamples> samples() {
    return Optional.of(file.count() > 0 ? file : super.samples().get().with(file.pupil));
  }

  private int zonesAlong(int axis) {
    return (int)
        Math.max(
            1,
            Math.min(MOST_ZONES, Math.ceil(file.pupil.model.change(axis) / (2 * SLIGHT_CHANGE))));
  }

  @Override
  public double zoneWidth() {
    return zonesAlong(0) * zonesAlong(1) == 1
        ? Double.POSITIVE_INFINITY
        : Math.min(file.pupil.field[0] / zonesAlong(0), file.pupil.field[1] / zonesAlong(1));
  }

  /** A spot's position takes up about two thirds of a small aberration. */
  @Override
  public double zoneError() {
    PupilModel model = file.pupil.model;
    return 2
        * Math.PI
        / model.pupil.lens.emission
        * Math.hypot(model.change(0) / zonesAlong(0), model.change(1) / zonesAlong(1))
        / 3;
  }

  /** A pupil has all of the light. */
  @Override
  public double strayShare() {
    return 0;
  }

  @Override
  public Psf at(Box box) {
    if (!file.pupil.model.varies()) {
      return this;
    }
    double[] middle = {(box.left + box.right) / 2.0, (box.top + box.bottom) / 2.0};
    int index = 0;
    for (int axis = 0; axis < 2; axis++) {
      int zone =
          Math.min(
              zonesAlong(axis) - 1,
              (int) (middle[axis] * pixelSize() / file.pupil.field[axis] * zonesAlong(axis)));
      middle[axis] = (2 * zone + 1.0) / zonesAlong(axis) - 1;
      index = index * MOST_ZONES + zone;
    }
    return zones.computeIfAbsent(
        index,
        unused -> {
          PupilPsf zone = new PupilPsf(file, imager, middle, zones, null);
          zone.errors = new double[][][] {zone.errorsAlong(0), zone.errorsAlong(1)};
          return zone;
        });
  }

  private double[][] errorsAlong(int axis) {
    double way = 0.05;
    double[] further = place.clone();
    further[axis] += way;
    PsfSamples own = super.samples().get();
    PsfSamples other = draw(file, imager, further, 4 * SLICE, null);
    int radius = Math.min(windowSide(0) / 2, imager.radius - 2);
    double[][] moves = new double[other.count()][];
    for (int index = 0; index < moves.length; index++) {
      double z = own.first + index * other.step;
      double[] image = own.window(own.at(z), 0, 0, radius);
      double[] weights =
          Arrays.stream(image).map(light -> 1 / (Math.max(0, light) + BACKGROUND_SHARE)).toArray();
      double nm = 1 / pixelSize();
      // With the image itself taken out, these are the changes for a nm along each axis.
      double[][] sums =
          Matrices.products(
              weights,
              1,
              image,
              own.window(own.at(z), nm, 0, radius),
              own.window(own.at(z), 0, nm, radius),
              own.window(own.at(z + 1), 0, 0, radius),
              other.window(other.slice(index), 0, 0, radius));
      NormalEquations fit = new NormalEquations(3);
      for (int a = 0; a < 3; a++) {
        fit.descent[a] = sums[a][3] / way;
        for (int b = 0; b <= a; b++) {
          fit.add(a, b, sums[a][b]);
        }
      }
      moves[index] = fit.step(1e-3);
    }
    return moves;
  }

  @Override
  public Localization corrected(Localization row, double shape, boolean givesZ) {
    if (errors == null) {
      return row;
    }
    double slice = sliceAt(shape) / 4;
    int lower = (int) slice;
    double[] move = new double[3];
    for (int axis = 0; axis < 2; axis++) {
      double way = 2 * (axis == 0 ? row.x() : row.y()) / file.pupil.field[axis] - 1 - place[axis];
      Matrices.add(move, -way * (lower + 1 - slice), errors[axis][lower]);
      Matrices.add(
          move, -way * (slice - lower), errors[axis][Math.min(lower + 1, errors[axis].length - 1)]);
    }
    return row.movedTo(row.x() + move[0], row.y() + move[1]).raisedBy(givesZ ? move[2] : 0);
  }
}
