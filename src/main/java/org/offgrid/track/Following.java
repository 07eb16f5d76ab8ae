package org.offgrid.track;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.offgrid.background.LocalBackground;
import org.offgrid.image.Box;
import org.offgrid.math.Quantiles;
import org.offgrid.solver.Peak;
import org.offgrid.solver.Search;

/**
 * Refits emitters that move, with what their tracks say: a track has one width, and looks for its
 * emitter in the frames where it lacks one, dim or hidden in a neighbour's spot.
 */
final class Following {
  /** A shorter track says too little. */
  private static final int LEAST_ROWS = 3;

  /** In spreads: the photons of nearer neighbours are hard to tell apart. */
  private static final double CROWDED = 2;

  /** In standard deviations of a step. */
  private static final double REACH = 3;

  /** Photons change by at least this share from frame to frame. */
  private static final double LEAST_FLICKER = 0.05;

  /**
   * The log-likelihood that an emitter must gain in a gap, and past a track's end, beside the price
   * of its position.
   */
  private static final double IN_GAP = 0;

  private static final double PAST_END = 4;

  private final FittedField field;
  private final Crowd crowd;
  private final Search search;
  private final List<List<Emitter>> tracks;

  /** The relative change of an emitter's counts from one frame to the next. */
  private final double flicker;

  /** Each track lists its emitters in order of frame. */
  Following(FittedField field, Crowd crowd, List<List<Emitter>> tracks) {
    this.field = field;
    this.crowd = crowd;
    this.tracks = new ArrayList<>(tracks);
    this.tracks.removeIf(track -> track.size() < LEAST_ROWS);
    search = field.operator().newSearch();
    Quantiles changes = new Quantiles();
    for (List<Emitter> track : this.tracks) {
      for (int i = 1; i < track.size(); i++) {
        changes.add(Math.log(track.get(i).total() / track.get(i - 1).total()));
      }
    }
    flicker = Math.max(LEAST_FLICKER, changes.spread());
  }

  void fit() {
    for (List<Emitter> track : tracks) {
      Widths.refit(field, track);
      for (Emitter emitter : track) {
        emitter.expected = emitter.free ? null : expectedCounts(track, emitter.first);
      }
    }
    for (int i = 0; i < tracks.size() && field.steady.mayProceed(); i++) {
      complete(tracks.get(i));
    }
    for (Emitter emitter : crowd.all()) {
      // With room to itself, a spot's photons are its own.
      boolean isCrowded = crowd.around(emitter, -1, CROWDED * field.spread).size() > 1;
      emitter.expected = isCrowded ? emitter.expected : null;
    }
  }

  private void complete(List<Emitter> track) {
    for (int i = 0; i < track.size(); i++) {
      Emitter next = i + 1 < track.size() ? track.get(i + 1) : null;
      int frame = track.get(i).end;
      if (frame < (next == null ? field.frames() : next.first)) {
        find(track, frame, track.get(i), next).ifPresent(track::add);
        track.sort(Comparator.comparingInt(emitter -> emitter.first));
      }
    }
    while (track.get(0).first > 0) {
      Optional<Emitter> earlier = find(track, track.get(0).first - 1, track.get(0), null);
      if (!earlier.isPresent()) {
        return;
      }
      track.add(0, earlier.get());
    }
  }

  /** From the track's nearest other frames. */
  private Expectation expectedCounts(List<Emitter> track, int frame) {
    Quantiles near = new Quantiles();
    for (Emitter other : track) {
      if (other.first != frame && Math.abs(other.first - frame) <= LikelyLinks.GAP + 1) {
        near.add(other.total() / other.litShare());
      }
    }
    Expectation expected = new Expectation();
    expected.means[Expectation.COUNTS] = near.median();
    expected.errors[Expectation.COUNTS] = flicker * near.median();
    return near.median() > 0 ? expected : null;
  }

  /**
   * The track's emitter in a frame next to one of its own. The one on the other side may be null.
   */
  private Optional<Emitter> find(List<Emitter> track, int frame, Emitter next, Emitter beyond) {
    Expectation expected = expectedCounts(track, frame);
    if (expected == null) {
      return Optional.empty();
    }
    double share = beyond == null ? 0 : 1.0 / (beyond.first - next.first);
    for (int parameter : field.parameters) {
      double step =
          Math.sqrt(
              IntStream.range(1, track.size())
                  .mapToDouble(
                      i ->
                          Math.pow(
                              track.get(i).values[parameter] - track.get(i - 1).values[parameter],
                              2))
                  .average()
                  .orElse(0));
      expected.means[parameter] =
          (1 - share) * next.values[parameter]
              + (beyond == null ? 0 : share * beyond.values[parameter]);
      expected.errors[parameter] =
          Math.hypot(step * Math.sqrt(1 - share), field.scale[parameter] / 20);
    }
    Emitter guess = Emitter.at(field, frame, frame + 1, expected.means, next.blur);
    guess.expected = expected;
    boolean isFound = aim(guess) && tryToAdd(guess, beyond == null ? PAST_END : IN_GAP);
    if (!isFound) {
      guess.release();
    }
    return isFound ? Optional.of(guess) : Optional.empty();
  }

  /**
   * Gives a guess the light of a residual's peak, or some of a neighbour's. False if there is
   * neither.
   */
  private boolean aim(Emitter guess) {
    Expectation expected = guess.expected;
    double reach = REACH * Math.max(expected.errors[Emitter.X], expected.errors[Emitter.Y]);
    double pixel = field.instrument.pixelSize();
    Box box =
        new Box()
            .set(
                (int) ((guess.centre(0) - reach) / pixel) - 1,
                (int) ((guess.centre(1) - reach) / pixel) - 1,
                (int) ((guess.centre(0) + reach) / pixel) + 2,
                (int) ((guess.centre(1) + reach) / pixel) + 2);
    box.clip(field.layout.whole());
    List<Peak> peaks = new ArrayList<>();
    field.loss();
    if (box.width() > 0 && box.height() > 0) {
      search.findPeaks(field.terms.get(guess.first), box, Math.sqrt(2 * PAST_END), peaks);
    }
    if (!peaks.isEmpty()) {
      guess.values[Emitter.X] = Collections.min(peaks).position(0);
      guess.values[Emitter.Y] = Collections.min(peaks).position(1);
    }
    guess.setCount(guess.first, expected.means[Expectation.COUNTS] / 2);
    guess.update();
    return !peaks.isEmpty() || crowd.around(guess, -1, reach + field.spread).size() > 1;
  }

  private boolean tryToAdd(Emitter guess, double price) {
    List<Emitter> near = crowd.around(guess);
    List<Emitter> others = near.subList(1, near.size());
    double before = new Group(field, others).descend(Group.ROUGH);
    Memento memento = new Memento(field, others);
    field.draw(guess, 1);
    Group group = new Group(field, near);
    double gain = before - group.descend(Group.ROUGH);
    for (int parameter = 0; parameter <= Expectation.COUNTS; parameter++) {
      // Occam's factor: by how much the data have narrowed each prior.
      int own = parameter == Expectation.COUNTS ? guess.slot(guess.first) : parameter;
      gain -=
          group.row(guess, own) < 0
              ? 0
              : Math.log(guess.expected.errors[parameter] / Math.sqrt(group.variance(guess, own)));
    }
    LocalBackground background = field.backgrounds.get(guess.first);
    double doubt =
        (background.falseLightAt(field.pixel(guess, 0), field.pixel(guess, 1))
                + REACH * background.errorAt(field.pixel(guess, 0), field.pixel(guess, 1)))
            / guess.total();
    if (gain > price && group.strength(guess, guess.first) * (1 - doubt) > REACH) {
      Arrays.fill(guess.expected.errors, 0, Expectation.COUNTS, Double.POSITIVE_INFINITY);
      others.forEach(other -> Arrays.fill(other.pairVariances, 0));
      crowd.admit(guess);
      return true;
    }
    field.draw(guess, -1);
    memento.restore();
    return false;
  }
}
