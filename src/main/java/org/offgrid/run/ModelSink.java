package org.offgrid.run;

/** Takes what a run's fit expects the camera to have read. */
public interface ModelSink {
  /**
   * Called for every frame, counted from 1, in order and before its rows are handed over.
   *
   * @param planes spots and background in camera units, by plane and pixel; NaN outside the region
   */
  void accept(int frame, float[][] planes);
}
