package org.offgrid.track;

import java.util.Arrays;
import org.offgrid.fit.Instrument;
import org.offgrid.table.Localization;

/** An emitter after its last fit: what its rows share. */
final class Finding {
  /** The standard error of a guess, as a share of its range. */
  private static final double GUESS_ERROR = 0.29;

  final Emitter emitter;

  private final FittedField field;
  private final double x;
  private final double y;
  private final double z;
  private final double shape;
  private final double[] counts;
  private final double[] strengths;
  private final double errorXy;
  private final double errorZ;

  /**
   * Reads a member of a group that has just descended.
   *
   * @param stillness null unless it is taken to stand still
   */
  Finding(FittedField field, Group group, Emitter emitter, BlinkTest blinks, Stillness stillness) {
    this.field = field;
    this.emitter = emitter;
    x = emitter.centre(0);
    y = emitter.centre(1);
    shape = emitter.values[Emitter.SHAPE];
    counts = new double[emitter.frames()];
    Arrays.setAll(counts, i -> emitter.count(emitter.first + i));
    strengths = new double[counts.length];
    Arrays.setAll(strengths, i -> group.strength(emitter, emitter.first + i));
    int brightest = emitter.first;
    double information = 0;
    double chiSquare = 0;
    for (int frame = emitter.first; frame < emitter.end; frame++) {
      brightest = emitter.count(frame) > emitter.count(brightest) ? frame : brightest;
      information += Math.pow(group.strength(emitter, frame), 2);
      chiSquare += emitter.count(frame) / emitter.total() * chiSquare(frame);
    }
    // The structure's error is the same in each frame, so it does not average out.
    double error =
        field.backgrounds.get(brightest).errorAt(field.pixel(emitter, 0), field.pixel(emitter, 1))
            * emitter.frames()
            / emitter.total();
    double inflation =
        (stillness == null ? 1 : stillness.dispersion)
            * (error > 0 ? 1 + error * error * information : 1);
    inflation *= chiSquare > 0 ? field.instrument.doubt(chiSquare) : 1;
    double[] pair = emitter.pairVariances;
    // The variance of a random walk about its mean.
    double creep = stillness == null ? 0 : stillness.creep * (emitter.frames() - 1) / 6;
    errorXy =
        Math.sqrt(
            inflation
                    * (group.centreVariance(emitter, 0)
                        + group.centreVariance(emitter, 1)
                        + pair[0]
                        + pair[1])
                    / 2
                + creep);
    int height = field.height();
    if (!field.instrument.hasZ()) {
      z = Double.NaN;
      errorZ = Double.NaN;
    } else if (emitter.isTied()) {
      z = emitter.values[height];
      errorZ = Math.sqrt(inflation * (group.variance(emitter, height) + pair[height]));
    } else {
      z = blinks.height(group.countsOf(emitter, brightest), emitter.light);
      errorZ = 0;
    }
  }

  private double chiSquare(int frame) {
    double pixel = field.instrument.pixelSize();
    return field.instrument.chiSquare(field.terms.get(frame), x / pixel, y / pixel);
  }

  /** False for a frame in which a burst is dark. */
  boolean isSeenIn(int frame) {
    return strengths[frame - emitter.first] > 1;
  }

  /** The row of one of its frames, which has the given number in the movie. */
  Localization row(int frame, int number) {
    Instrument instrument = field.instrument;
    double pixel = instrument.pixelSize();
    double lowest = field.lowest[field.height()];
    double highest = field.highest[field.height()];
    boolean unsteady = emitter.unsteady || !emitter.isTied();
    Localization row =
        new Localization(
            number,
            field.inImage(0, x) * pixel,
            field.inImage(1, y) * pixel,
            z,
            Instrument.blurred(instrument.psf.width(), emitter.blur),
            instrument.photons(counts[frame - emitter.first]),
            instrument.photons(field.backgrounds.get(frame).at(x / pixel, y / pixel)),
            new Localization.Quality(
                errorXy,
                Math.min(highest - lowest, Math.max(errorZ, unsteady ? GUESS_ERROR * highest : 0)),
                chiSquare(frame),
                z <= lowest || z >= highest));
    row = instrument.withWidths(row, shape, emitter.blur);
    boolean switches =
        emitter.isFree(frame)
            && (frame > 0 || emitter.frames() == 1)
            && (frame < field.frames() - 1 || emitter.frames() == 1);
    return unsteady || switches ? row.markedUnsteady() : row;
  }
}
