package org.offgrid.sweep;

import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.offgrid.movie.Movie;

/** A movie's exposures, grouped into other frames than its sweeps. */
public final class Regrouped implements Movie {
  private final Movie movie;
  private final int planes;

  /** The plane of a sweep with which a frame begins. */
  private final int first;

  private Regrouped(Movie movie, int planes, int first) {
    this.movie = movie;
    this.planes = planes;
    this.first = first;
  }

  /** Each frame holds so many successive sweeps, and starts one sweep after the last. */
  public static Movie overlapping(Movie movie, int sweeps) {
    return new Regrouped(movie, sweeps * movie.planes(), 0);
  }

  /** A 2D movie of one plane of each sweep. */
  public static Movie onePlane(Movie movie, int plane) {
    return new Regrouped(movie, 1, plane);
  }

  @Override
  public int frames() {
    return movie.frames() - (first + planes - 1) / movie.planes();
  }

  @Override
  public int planes() {
    return planes;
  }

  @Override
  public RandomAccessibleInterval<? extends RealType<?>> plane(int frame, int plane) {
    return movie.plane(frame + (first + plane) / movie.planes(), (first + plane) % movie.planes());
  }

  @Override
  public int width() {
    return movie.width();
  }

  @Override
  public int height() {
    return movie.height();
  }
}
