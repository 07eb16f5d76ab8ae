package org.offgrid.setup;

/** What a movie's emitters do from one frame to the next. */
public enum Emitters {
  /** Each frame has its own positions. */
  INDEPENDENT,

  /** A burst has one position, as in STORM and PAINT. */
  STILL,

  /** Emitters are followed from frame to frame. */
  MOVING
}
