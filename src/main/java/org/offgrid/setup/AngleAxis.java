package org.offgrid.setup;

/** The axis of the image along which the angles change. */
public enum AngleAxis {
  AUTO,
  CHANNELS,
  SLICES,
  FRAMES,
  INTERLEAVED
}
