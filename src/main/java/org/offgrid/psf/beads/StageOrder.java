package org.offgrid.psf.beads;

import java.util.Arrays;
import java.util.List;
import net.imglib2.img.array.ArrayImgs;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.offgrid.math.Matrices;
import org.offgrid.movie.Movie;
import org.offgrid.movie.Movies;
import org.offgrid.movie.Pixels;
import org.offgrid.movie.Span;

/**
 * Tells from the beads' images how the stage moved: a step for each slice, or for each few, and
 * once through the focus, or several times.
 */
final class StageOrder {
  private static final int MOST_REPEATS = 20;

  /** In standard errors: how much more the images must change at a step than at a repeat. */
  private static final double SURE = 6;

  /** The stage has jumped where the images change so many times more than before and after. */
  private static final double JUMP = 4;

  /**
   * The focus is back where the images have come this near to it again, of the way that they went.
   */
  private static final double BACK = 0.25;

  /** For each slice, the windows of all beads. */
  private final double[][] images;

  StageOrder(List<BeadImages> beads) {
    images = new double[beads.get(0).windows.length][];
    Arrays.setAll(
        images,
        slice ->
            beads.stream().flatMapToDouble(bead -> Arrays.stream(bead.windows[slice])).toArray());
  }

  /** From 0 for images that differ only in brightness, to 1. */
  private double difference(int one, int other) {
    double norm =
        Matrices.dot(images[one], images[one]) * Matrices.dot(images[other], images[other]);
    return norm > 0 ? 1 - Matrices.dot(images[one], images[other]) / Math.sqrt(norm) : 1;
  }

  /** How many slices were taken at each step. */
  int repeats() {
    double[] changes = new double[images.length - 1];
    Arrays.setAll(changes, slice -> difference(slice, slice + 1));
    int best = 1;
    double clearest = 0;
    for (int repeats = 2;
        repeats <= MOST_REPEATS && MeasuredPsf.LEAST_SLICES * repeats <= images.length;
        repeats++) {
      SummaryStatistics excess = new SummaryStatistics();
      for (int step = repeats - 1; step + 1 < changes.length; step += repeats) {
        // Not the ratio itself, so that no one step outweighs the rest.
        double around = (changes[step - 1] + changes[step + 1]) / 2;
        excess.addValue((changes[step] - around) / (changes[step] + around + Double.MIN_NORMAL));
      }
      double sureness = excess.getMean() / Math.sqrt(excess.getVariance() / excess.getN());
      // Every second step stands out as much as each does, and half a period half as much.
      if (sureness > SURE && excess.getMean() > Math.sqrt(2) * clearest) {
        best = repeats;
        clearest = excess.getMean();
      }
    }
    return best;
  }

  /** The slices of the first pass through the focus, whose direction zStep gives. */
  Span sweep() {
    double[] contrasts = new double[images.length - 1];
    Arrays.setAll(contrasts, slice -> Matrices.dot(images[slice], images[slice + 1]));
    double sharp = StatUtils.max(contrasts) - Math.abs(StatUtils.max(contrasts)) / 4;
    int focus = 0;
    while (contrasts[focus] < sharp) {
      focus++;
    }
    for (int slice = focus;
        slice < contrasts.length && contrasts[slice] >= sharp && !jumpsAfter(slice);
        slice++) {
      focus = contrasts[slice] > contrasts[focus] ? slice : focus;
    }
    return new Span(end(focus, -1), end(focus, 1) + 1);
  }

  /** The last slice of the sweep in one direction. */
  private int end(int focus, int direction) {
    double noise = difference(focus, focus + 1);
    double farthest = 0;
    int last = direction > 0 ? images.length - 1 : 0;
    for (int slice = focus; slice != last; slice += direction) {
      if (jumpsAfter(Math.min(slice, slice + direction))) {
        return slice;
      }
      double away = difference(focus, slice) - noise;
      if (farthest > Math.max(JUMP * noise, 0.1) && away < BACK * farthest) {
        return (focus + likest(focus, slice, direction)) / 2;
      }
      // Of two slices, so that one spoiled frame is no way gone.
      farthest = Math.max(farthest, Math.min(away, difference(focus, slice + direction) - noise));
    }
    return last;
  }

  /** The next slice from one on that is most like the focus. */
  private int likest(int focus, int from, int direction) {
    int likest = from;
    for (int slice = from;
        slice >= 0 && slice < images.length && Math.abs(slice - from) < Math.abs(from - focus);
        slice += direction) {
      likest = difference(focus, slice) < difference(focus, likest) ? slice : likest;
    }
    return likest;
  }

  /** Slices two apart are compared, so that one spoiled frame is no jump. */
  private boolean jumpsAfter(int slice) {
    if (slice < 2 || slice + 3 >= images.length) {
      return false;
    }
    double across = Math.min(difference(slice - 1, slice + 1), difference(slice, slice + 2));
    return across > JUMP * Math.max(difference(slice - 2, slice), difference(slice + 1, slice + 3));
  }

  /** The stacks from one slice on, in which each so many slices are one, their mean. */
  static Movie regular(Movie stacks, int first, int steps, int repeats) {
    return Movies.of(
        stacks.width(),
        stacks.height(),
        steps,
        stacks.frames(),
        (field, step) -> {
          double[] mean = new double[stacks.width() * stacks.height()];
          for (int repeat = 0; repeat < repeats; repeat++) {
            Matrices.add(
                mean,
                1.0 / repeats,
                Pixels.plane(stacks, field, first + step * repeats + repeat).values);
          }
          return ArrayImgs.doubles(mean, stacks.width(), stacks.height());
        });
  }
}
