package org.offgrid.movie;

import org.offgrid.InputException;
import org.offgrid.setup.Keys;
import org.offgrid.setup.Settings;

/** The frames of a movie that a setup asks for, counted from 1. */
public final class FrameRange {
  public final int first;

  /** Included. */
  public final int last;

  /** Throws an {@link InputException} if the movie ends before the range starts. */
  public FrameRange(Settings setup, Movie movie) {
    first = setup.find(Keys.FIRST_FRAME).orElse(1L).intValue();
    last = (int) Math.min(setup.find(Keys.LAST_FRAME).orElse(Long.MAX_VALUE), movie.frames());
    if (first > movie.frames()) {
      throw new InputException(
          "firstFrame is " + first + ", but the stack has " + movie.frames() + " frames.");
    }
  }

  public int count() {
    return last - first + 1;
  }
}
