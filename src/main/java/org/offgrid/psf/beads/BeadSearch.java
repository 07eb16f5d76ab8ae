package org.offgrid.psf.beads;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.offgrid.InputException;
import org.offgrid.math.Quantiles;
import org.offgrid.movie.Movie;
import org.offgrid.psf.beads.LeftOutBeads.Flaw;

/** Finds the blobs that could be single beads, chooses a window for them, and cuts them out. */
final class BeadSearch {
  /** The window's radius lies between these multiples of the scale. */
  private static final double LEAST_RADIUS = 3;

  private static final double MOST_RADIUS = 9;

  /** The window of a bead in a small crop may shrink to this multiple of the scale. */
  private static final double LEAST_EDGE = 2;

  /** The window holds this share of the light that the largest one would. */
  private static final double ENCLOSED = 0.99;

  /** A bead's window may hang over the image's edge by this share of its radius. */
  private static final double OVERHANG = 0.25;

  /** Blobs under this share of a usual bead's height are dirt, or add only noise. */
  private static final double DIM = 0.15;

  /** More beads cost time and gain nothing. */
  private static final int MOST_BEADS = 30;

  private static final double MOST_PIXELS = 1.2e7;

  final LeftOutBeads flaws = new LeftOutBeads();
  final List<BeadImages> beads = new ArrayList<>();

  /** All that were seen, whatever their flaws. */
  final List<Blob> blobs = new ArrayList<>();

  /** Of a bead's window, in pixels. */
  final int radius;

  /** The radius that the light would need. */
  final int wantedRadius;

  private final List<Place> places = new ArrayList<>();

  /**
   * Finds at least one bead, or says why there is none.
   *
   * @param scale in pixels: a blur that joins the lobes of one bead
   * @param tick runs for each slice that is read
   */
  BeadSearch(Movie stacks, double scale, Runnable tick) {
    List<BeadField> fields = new ArrayList<>();
    for (int index = 0; index < stacks.frames(); index++) {
      BeadField field = new BeadField(new Slices(stacks, index, tick), scale);
      fields.add(field);
      blobs.addAll(field.blobs);
      field.blobs.forEach(blob -> places.add(new Place(field, blob)));
    }
    places.sort(Comparator.comparingDouble(place -> -place.blob.height));
    int least = (int) Math.round(LEAST_RADIUS * scale);
    drop(Flaw.SATURATED, place -> place.field.isSaturated(place.blob, least));
    double usual = usualHeight();
    drop(Flaw.DIM, place -> place.blob.height < DIM * usual);
    drop(Flaw.EDGE, place -> place.edge < Math.max(5, LEAST_EDGE * scale));
    drop(Flaw.CROWDED, place -> place.room < least);
    wantedRadius = Math.max(least, lightRadius((int) Math.round(MOST_RADIUS * scale)));
    double roomy = Quantiles.of(places, place -> Math.min(place.edge, place.room)).quantile(0.75);
    radius = (int) Math.min(wantedRadius, roomy);
    drop(Flaw.EDGE, place -> place.edge < radius * (1 - OVERHANG));
    drop(Flaw.CROWDED, place -> place.room < radius);
    double pixels = Math.pow(2 * radius + 1, 2) * stacks.planes();
    List<Place> chosen = middle((int) Math.max(3, Math.min(MOST_BEADS, MOST_PIXELS / pixels)));
    flaws.add(Flaw.SPARE, places.size() - chosen.size());
    fields.forEach(field -> cut(field, chosen));
  }

  private void drop(Flaw flaw, Predicate<Place> hasIt) {
    int before = places.size();
    places.removeIf(hasIt);
    flaws.add(flaw, before - places.size());
    if (places.isEmpty()) {
      throw new InputException(
          "No usable bead was found"
              + flaws
              + ". A PSF needs a z-stack with a single, unsaturated bead that lies 3 micrometres"
              + " from others and from the edge.");
    }
  }

  /** The median by the root of the height, which neither specks nor one large clump can move. */
  private double usualHeight() {
    double rest = places.stream().mapToDouble(place -> Math.sqrt(place.blob.height)).sum() / 2;
    int index = 0;
    while (rest > Math.sqrt(places.get(index).blob.height)) {
      rest -= Math.sqrt(places.get(index++).blob.height);
    }
    return places.get(index).blob.height;
  }

  /** The places of middling brightness, since the brightest tend to be clumps. */
  private List<Place> middle(int count) {
    int skipped = Math.max(0, places.size() - count) / 3;
    return places.subList(skipped, Math.min(places.size(), skipped + count));
  }

  private int lightRadius(int most) {
    List<double[]> profiles =
        middle(MOST_BEADS).stream()
            .map(place -> place.field.profile(place.blob, most))
            .collect(Collectors.toList());
    double[] enclosed = new double[most + 1];
    for (int r = 1; r <= most; r++) {
      int ring = r;
      enclosed[r] = enclosed[r - 1] + r * Quantiles.of(profiles, light -> light[ring]).median();
    }
    int enough = most;
    while (enough > 1 && enclosed[enough - 1] >= ENCLOSED * enclosed[most]) {
      enough--;
    }
    // The PSF is faded out towards the rim.
    return Math.min(most, (int) Math.ceil(enough / Sampling.UNFADED));
  }

  private void cut(BeadField field, List<Place> chosen) {
    List<BeadImages> own =
        chosen.stream()
            .filter(place -> place.field == field)
            .map(
                place ->
                    new BeadImages(place.blob, field.mask(place.blob, radius), field.slices.count))
            .collect(Collectors.toList());
    if (!own.isEmpty()) {
      field.slices.forEach((image, slice) -> own.forEach(bead -> bead.cut(slice, image)));
    }
    own.forEach(BeadImages::level);
    beads.addAll(own);
  }

  /** A blob, with its distance to the edge and the room that its neighbours leave. */
  private static final class Place {
    final BeadField field;
    final Blob blob;
    final int edge;
    final double room;

    Place(BeadField field, Blob blob) {
      this.field = field;
      this.blob = blob;
      edge = field.distanceToEdge(blob);
      room = field.room(blob);
    }
  }
}
