package org.offgrid.background;

/** The background of one fitted patch. Points are given in its pixels, and light in counts. */
public interface LocalBackground {
  /** The level at a point, summed over the planes. */
  double at(double x, double y);

  /** The amplitude of the false spot that the surface's own error can make at a point. */
  double falseLightAt(double x, double y);

  /** The standard deviation that the structure's error adds to the amplitude of a spot there. */
  double errorAt(double x, double y);

  /** All that the model holds beside the spots, with the pedestal. */
  float[] image();
}
