package org.offgrid.movie;

import java.util.Arrays;
import org.offgrid.image.Box;
import org.offgrid.image.Plane;

/** Reads whole planes into memory. */
public final class WholePlanes {
  private WholePlanes() {}

  /** Frame and plane count from 0. Infinite pixels become NaN. */
  public static Plane read(Movie movie, int frame, int plane) {
    Plane image = new Plane(movie.width(), movie.height());
    Pixels.copy(
        movie.plane(frame, plane), new Box().set(0, 0, image.width, image.height), image.values, 0);
    Arrays.setAll(
        image.values, i -> Double.isInfinite(image.values[i]) ? Double.NaN : image.values[i]);
    return image;
  }
}
