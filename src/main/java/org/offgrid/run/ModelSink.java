package org.offgrid.run;

/** Takes what a run's fit expects the camera to have read. */
public interface ModelSink {
  /**
   * Called for every frame, counted from 1, in order and before its rows are handed over. Both
   * images are in camera units, by plane and pixel, and NaN outside the region.
   *
   * @param planes spots and background
   */
  void accept(int frame, float[][] planes, float[][] background);
}
