package org.offgrid.simulate;

import java.util.function.IntFunction;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.offgrid.movie.Movie;

/** One frame of a scene's size, whose planes are made on demand. */
final class Still implements Movie {
  private final Scene scene;
  private final int planes;
  private final IntFunction<RandomAccessibleInterval<? extends RealType<?>>> source;

  Still(
      Scene scene,
      int planes,
      IntFunction<RandomAccessibleInterval<? extends RealType<?>>> source) {
    this.scene = scene;
    this.planes = planes;
    this.source = source;
  }

  @Override
  public int width() {
    return scene.width;
  }

  @Override
  public int height() {
    return scene.height;
  }

  @Override
  public int planes() {
    return planes;
  }

  @Override
  public int frames() {
    return 1;
  }

  @Override
  public RandomAccessibleInterval<? extends RealType<?>> plane(int frame, int plane) {
    return source.apply(plane);
  }
}
