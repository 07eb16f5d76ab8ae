package org.offgrid.movie;

import net.imglib2.Interval;

/** The part of the image in which spots are wanted, in pixels of the whole image. */
public interface Region {
  /** The bounding box, which may reach past the image. */
  Interval bounds();

  /** Whether a pixel inside the bounding box belongs to the region. Called from one thread. */
  default boolean contains(int x, int y) {
    return true;
  }
}
