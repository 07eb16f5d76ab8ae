package org.offgrid.movie;

import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;

/** A movie's exposures, grouped into other frames than its sweeps. */
public final class Regrouped implements Movie {
  private final Movie movie;
  private final int planes;

  /** Exposures from the start of one frame to that of the next. */
  private final int stride;

  private Regrouped(Movie movie, int planes, int stride) {
    this.movie = movie;
    this.planes = planes;
    this.stride = stride;
  }

  /** Each frame holds so many successive sweeps, and starts one sweep after the last. */
  public static Movie overlapping(Movie movie, int sweeps) {
    return new Regrouped(movie, sweeps * movie.planes(), movie.planes());
  }

  /** A 2D movie with a frame for each exposure. */
  public static Movie singly(Movie movie) {
    return new Regrouped(movie, 1, 1);
  }

  @Override
  public int frames() {
    return (movie.frames() * movie.planes() - planes) / stride + 1;
  }

  @Override
  public int planes() {
    return planes;
  }

  @Override
  public RandomAccessibleInterval<? extends RealType<?>> plane(int frame, int plane) {
    int exposure = frame * stride + plane;
    return movie.plane(exposure / movie.planes(), exposure % movie.planes());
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
