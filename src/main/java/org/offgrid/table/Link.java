package org.offgrid.table;

/** What the fit of one tile and one block of frames knows of a row's track. Immutable. */
public final class Link {
  /** The block's first frame. Frames count from 1. */
  public final int block;

  /** The first and the last frame that share the row's position. */
  public final int first;

  public final int last;

  /** The track's row before, as that fit saw it. Null if the track begins here. */
  public final Localization earlier;

  public Link(int block, int first, int last, Localization earlier) {
    this.block = block;
    this.first = first;
    this.last = last;
    this.earlier = earlier;
  }
}
