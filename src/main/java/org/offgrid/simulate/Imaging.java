package org.offgrid.simulate;

/** How a point of light spreads over the pixels of a field. */
interface Imaging {
  /** The spot of an emitter at this place, in nm. */
  Spot spot(double x, double y, double z);

  /** The image of one emitter. */
  interface Spot {
    /** Adds so many photons to a plane that lies row by row, less those that miss it. */
    void addTo(double[] plane, double photons);
  }
}
