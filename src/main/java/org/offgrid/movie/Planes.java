package org.offgrid.movie;

import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;

/** The planes of an image in their stored order, before they are grouped into frames. */
public interface Planes {
  int width();

  int height();

  Axes axes();

  /** Whether some of the planes that the axes span were never saved. */
  default boolean lacksPlanes() {
    return false;
  }

  /** Whether the plane at an index from 0 was saved. */
  default boolean has(int index) {
    return true;
  }

  /** The plane at an index from 0, under the contract of {@link Movie#plane}. */
  RandomAccessibleInterval<? extends RealType<?>> plane(int index);
}
