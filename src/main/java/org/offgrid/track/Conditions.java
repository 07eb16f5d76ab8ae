package org.offgrid.track;

import org.offgrid.camera.Illumination;

/** What changes between the exposures of a movie's sweeps. Immutable. */
public final class Conditions implements Cloneable {
  /** Nothing does. */
  public static final Conditions STEADY = new Conditions();

  private Illumination illumination = Illumination.EVEN;
  private double bleaching;
  private double scatter;
  private double step;
  private double[][] shifts;
  private double heightChange = Double.POSITIVE_INFINITY;
  private boolean blinking;
  private boolean oftenStarting;
  private boolean oftenEnding;

  private Conditions() {}

  private Conditions copy() {
    try {
      return (Conditions) clone();
    } catch (CloneNotSupportedException impossible) {
      throw new AssertionError(impossible);
    }
  }

  public Conditions withIllumination(Illumination light) {
    Conditions copy = copy();
    copy.illumination = light;
    return copy;
  }

  /** The share of its light that an emitter loses at each exposure. */
  public Conditions withBleaching(double share) {
    Conditions copy = copy();
    copy.bleaching = share;
    return copy;
  }

  /** The relative standard deviation of a spot's light in a plane that nothing else explains. */
  public Conditions withScatter(double share) {
    Conditions copy = copy();
    copy.scatter = share;
    return copy;
  }

  /**
   * Spots that move between the planes.
   *
   * @param ownStep the RMS move in nm along each axis from one exposure to the next
   * @param sharedShifts in nm by axis and plane, or null for none
   */
  Conditions withMotion(double ownStep, double[][] sharedShifts) {
    Conditions copy = copy();
    copy.step = ownStep;
    copy.shifts = sharedShifts;
    return copy;
  }

  /** The standard deviation in nm of an emitter's move along z from one sweep to the next. */
  Conditions withHeightChange(double change) {
    Conditions copy = copy();
    copy.heightChange = change;
    return copy;
  }

  /**
   * Emitters that switch within a sweep.
   *
   * @param starting whether so many turn on that rows with no sweep before them are in doubt
   * @param ending the same for turning off, and rows with no sweep after them
   */
  Conditions withBlinking(boolean starting, boolean ending) {
    Conditions copy = copy();
    copy.blinking = true;
    copy.oftenStarting = starting;
    copy.oftenEnding = ending;
    return copy;
  }

  public Illumination illumination() {
    return illumination;
  }

  public double bleaching() {
    return bleaching;
  }

  public double scatter() {
    return scatter;
  }

  public double step() {
    return step;
  }

  double heightChange() {
    return heightChange;
  }

  /** In nm, along x (axis 0) or y. */
  double shift(int axis, int plane) {
    return shifts == null ? 0 : shifts[axis][plane];
  }

  /** The largest distance in nm by which the shared shift parts two planes. */
  public double largestShift() {
    double largest = 0;
    for (int k = 0; shifts != null && k < shifts[0].length; k++) {
      for (int j = 0; j < k; j++) {
        largest =
            Math.max(largest, Math.hypot(shift(0, k) - shift(0, j), shift(1, k) - shift(1, j)));
      }
    }
    return largest;
  }

  public boolean hasMotion() {
    return step > 0 || shifts != null;
  }

  public boolean isBlinking() {
    return blinking;
  }

  boolean isOftenStarting() {
    return oftenStarting;
  }

  boolean isOftenEnding() {
    return oftenEnding;
  }

  /** Each plane's light at a place in pixels, with what bleaching has left by then. */
  double[] light(int planes, double x, double y) {
    double[] light = new double[planes];
    double left = 1;
    for (int plane = 0; plane < planes; plane++) {
      light[plane] = left * illumination.at(plane, x, y);
      left *= 1 - bleaching;
    }
    return light;
  }

  /** How far in nm an emitter may get within a sweep. */
  double wander(int planes) {
    return 3 * step * Math.sqrt(planes) + largestShift();
  }
}
