package org.offgrid.simulate;

import java.util.Arrays;

/** How a point of light spreads over the pixels of a field. */
interface Imaging {
  /** The spot of an emitter at this place, in nm. */
  Spot spot(double x, double y, double z);

  /** The image of one emitter. */
  interface Spot {
    /** Adds so many photons to a plane that lies row by row, less those that miss it. */
    void addTo(double[] plane, double photons);
  }

  /**
   * The same for a dyed sphere of a diameter in nm, which adds a twelfth of its square to the
   * variance.
   */
  default Spot sphere(double x, double y, double z, double diameter) {
    Spot centre = spot(x, y, z);
    if (diameter == 0) {
      return centre;
    }
    double radius = diameter / 2;
    Spot[] poles = {
      centre,
      centre,
      spot(x - radius, y, z),
      spot(x + radius, y, z),
      spot(x, y - radius, z),
      spot(x, y + radius, z)
    };
    return (plane, photons) ->
        Arrays.stream(poles).forEach(pole -> pole.addTo(plane, photons / poles.length));
  }
}
