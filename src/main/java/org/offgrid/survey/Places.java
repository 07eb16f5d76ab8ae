package org.offgrid.survey;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.offgrid.image.Box;
import org.offgrid.math.Quantiles;
import org.offgrid.survey.Peaks.Peak;

/**
 * The peaks of a sample, where each place in the field has one vote: a bead that is in every frame
 * counts no more than a molecule that was seen once.
 */
final class Places {
  /** A peak this many times as high as the typical one is a bead or an aggregate. */
  private static final double GLARING = 15;

  /** So many molecules that come and go are enough to do without the emitters that last. */
  private static final int LEAST_PASSING = 16;

  private static final int LEAST_LOOKS = 3;

  private final Map<Long, Place> byPixel = new HashMap<>();
  private final Map<Long, Integer> looks = new HashMap<>();
  private final List<Place> places = new ArrayList<>();
  private double typicalHeight;
  private boolean hasPassing;

  /** Adds the peaks of the patch at a box. */
  void add(Peaks peaks, Box box) {
    looks.merge(key(box.left, box.top), 1, Integer::sum);
    for (Peak peak : peaks.all) {
      Place place = find(peak, box);
      if (place == null) {
        place = new Place(peak, key(box.left, box.top));
        places.add(place);
        byPixel.put(key(box.left + peak.x, box.top + peak.y), place);
      }
      place.sightings++;
      place.peak = peak.height > place.peak.height ? peak : place.peak;
    }
  }

  /** Call after the last {@link #add}. */
  void settle() {
    List<Place> clear = clear();
    typicalHeight = Quantiles.of(clear, place -> place.peak.height).median();
    int lasting = 0;
    for (Place place : clear) {
      lasting += lasts(place) ? 1 : 0;
    }
    hasPassing = clear.size() - lasting >= Math.max(LEAST_PASSING, 2 * lasting);
  }

  /** NaN if no peak is clear. */
  double typicalHeight() {
    return typicalHeight;
  }

  /** Whether a peak that was added would mislead an estimate that is meant for the molecules. */
  boolean isUntypical(Peak peak, Box box) {
    return peak.height > GLARING * typicalHeight || hasPassing && lasts(find(peak, box));
  }

  /** A first PSF width in pixels, to about 30%. NaN if there is no peak. */
  double typicalWidth() {
    List<Place> voters = clear();
    voters.removeIf(place -> place.peak.height > GLARING * typicalHeight);
    if (voters.isEmpty()) {
      voters.addAll(places);
    }
    // Noise narrows faint peaks, so the upper half speaks, unless it is too few to outvote a bead.
    voters.sort((a, b) -> Double.compare(b.peak.height, a.peak.height));
    int count = Math.max(voters.size() / 2, Math.min(voters.size(), LEAST_PASSING));
    return Quantiles.of(voters.subList(0, count), place -> place.peak.sigma).median();
  }

  private List<Place> clear() {
    List<Place> clear = new ArrayList<>(places);
    clear.removeIf(place -> !place.peak.isClear());
    return clear;
  }

  private boolean lasts(Place place) {
    return place.sightings >= LEAST_LOOKS && 2 * place.sightings > looks.get(place.box);
  }

  private Place find(Peak peak, Box box) {
    for (int i = 0; i < 9; i++) {
      Place place = byPixel.get(key(box.left + peak.x + i % 3 - 1, box.top + peak.y + i / 3 - 1));
      if (place != null) {
        return place;
      }
    }
    return null;
  }

  private static long key(int x, int y) {
    return y * 1_000_003L + x;
  }

  /** The highest peak that was seen within a pixel of one point. */
  private static final class Place {
    final long box;
    Peak peak;
    int sightings;

    Place(Peak peak, long box) {
      this.peak = peak;
      this.box = box;
    }
  }
}
