package org.offgrid.psf.beads;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.offgrid.image.Plane;
import org.offgrid.image.Saturation;
import org.offgrid.math.Matrices;
import org.offgrid.math.Quantiles;

/** One stack seen from above: its blobs, and how much room each has. */
final class BeadField {
  /** A neighbour spoils a pixel where it gives this share of the bead's own light. */
  private static final double STRAY = 0.3;

  /** Neighbours must leave the window clear up to this share of its radius. */
  private static final double CLEAR = 0.4;

  final Slices slices;
  final List<Blob> blobs;

  private final Plane mean;
  private final Plane highest;
  private double ceiling = Double.POSITIVE_INFINITY;

  /** Finds blobs at a scale in pixels. */
  BeadField(Slices slices, double scale) {
    this.slices = slices;
    mean = new Plane(slices.width, slices.height);
    highest = new Plane(slices.width, slices.height);
    Arrays.fill(highest.values, Double.NEGATIVE_INFINITY);
    slices.forEach((image, slice) -> add(image));
    blobs = Blob.find(mean, scale, 4 * scale);
    blobs.removeIf(blob -> blob.light == 0);
  }

  private void add(Plane slice) {
    Matrices.add(mean.values, 1.0 / slices.count, slice.values);
    Arrays.setAll(highest.values, i -> Math.max(highest.values[i], slice.values[i]));
    ceiling = Math.min(ceiling, Saturation.ceiling(slice));
  }

  /** Whether a pixel within this distance reached the camera's ceiling. */
  boolean isSaturated(Blob blob, int distance) {
    int side = 2 * distance + 1;
    for (int i = 0; i < side * side; i++) {
      if (highest.at(blob.x + i % side - distance, blob.y + i / side - distance) >= ceiling) {
        return true;
      }
    }
    return false;
  }

  int distanceToEdge(Blob blob) {
    int across = Math.min(blob.x, mean.width - 1 - blob.x);
    return Math.min(across, Math.min(blob.y, mean.height - 1 - blob.y));
  }

  /** The radius of the largest window that the blob's neighbours allow. */
  double room(Blob blob) {
    return blobs.stream()
        .filter(other -> other != blob)
        .mapToDouble(other -> other.distanceTo(blob.x, blob.y) / (1 + reach(other, blob)) / CLEAR)
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  /** For each pixel of the blob's window, 1 if it shows this blob, else 0. */
  double[] mask(Blob blob, int radius) {
    List<Blob> others =
        blobs.stream()
            .filter(other -> other != blob && other.distanceTo(blob.x, blob.y) < 3 * radius)
            .collect(Collectors.toList());
    int side = 2 * radius + 1;
    double[] mask = new double[side * side];
    for (int i = 0; i < mask.length; i++) {
      int x = blob.x + i % side - radius;
      int y = blob.y + i / side - radius;
      double own = Math.min(blob.distanceTo(x, y), 0.7 * radius);
      boolean isClear = others.stream().allMatch(o -> o.distanceTo(x, y) > own * reach(o, blob));
      mask[i] = isClear && mean.holds(x, y) ? 1 : 0;
    }
    return mask;
  }

  /** The median light in each ring around a blob, above the darkest ring and over its height. */
  double[] profile(Blob blob, int radius) {
    Quantiles[] rings = new Quantiles[radius + 1];
    Arrays.setAll(rings, ring -> new Quantiles());
    for (int y = blob.y - radius; y <= blob.y + radius; y++) {
      for (int x = blob.x - radius; x <= blob.x + radius; x++) {
        int ring = (int) Math.round(blob.distanceTo(x, y));
        if (ring <= radius && mean.holds(x, y)) {
          rings[ring].add(mean.at(x, y));
        }
      }
    }
    double[] medians = Arrays.stream(rings).mapToDouble(Quantiles::median).toArray();
    double floor = Quantiles.of(medians).quantile(0);
    boolean isOutside = false;
    for (int ring = 0; ring <= radius; ring++) {
      // Past the darkest ring, light is the neighbours'.
      isOutside |= !(medians[ring] > floor);
      medians[ring] = isOutside ? 0 : (medians[ring] - floor) / blob.height;
    }
    return medians;
  }

  /** How much farther a neighbour must be than the bead. Rings fade with the distance cubed. */
  private static double reach(Blob neighbour, Blob blob) {
    return Math.cbrt(neighbour.height / blob.height / STRAY);
  }
}
