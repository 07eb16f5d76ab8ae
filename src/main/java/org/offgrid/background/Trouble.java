package org.offgrid.background;

/** What a frame's fit leaves unexplained, so that its rows cannot be trusted. */
public enum Trouble {
  NONE,
  /** The background is sharper than a smooth surface, and has not been learned. */
  STRUCTURE,
  /** Spots that the fit could not resolve lie all over the patch. */
  CROWDING,

  /** The fit had not settled when its budget ran out. */
  EFFORT,
  /** The emitters move, although the setup calls them still. */
  MOTION
}
