package org.offgrid.movie;

import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;

/** A stack that is read one plane at a time. A frame is one sweep of the angles. */
public interface Movie {
  int width();

  int height();

  /** Planes in one frame. */
  int planes();

  int frames();

  /**
   * One plane's camera counts as a 2D image with its minimum at the origin. An {@code ArrayImg} is
   * read fastest. Calls come from one thread at a time; the result is only read, from any thread,
   * and must stay valid after later calls.
   *
   * @param frame counted from 0
   * @param plane counted from 0
   */
  RandomAccessibleInterval<? extends RealType<?>> plane(int frame, int plane);
}
