package org.offgrid.psf;

import java.util.Arrays;
import org.offgrid.math.Lagrange;
import org.offgrid.math.Matrices;
import org.offgrid.psf.pupil.MeasuredPupil;

/**
 * A PSF as a stack of square images: what a PSF file holds. A sample is the share of an emitter's
 * photons in a camera pixel whose centre lies at that sample's offset from the emitter. The middle
 * sample has no offset. Immutable, as long as nobody writes to the slices.
 */
public final class PsfSamples {
  /** What changes from slice to slice. */
  public enum Axis {
    /** The emitter's z, as beads showed it. */
    HEIGHT,
    /** The blur of spots that a stack showed. It says nothing of z. */
    BLUR
  }

  /** In nm. */
  public final double pixelSize;

  /** Samples to a pixel, along each axis. */
  public final int oversampling;

  /** Samples along each axis of a slice. It is odd. */
  public final int side;

  public final Axis axis;

  /** The axis's value at the first slice, in nm. */
  public final double first;

  /** How much it grows with each slice, in nm. It is positive. */
  public final double step;

  private static final int TAPS = 6;

  /** The pupil that goes with the samples, or null. */
  public final MeasuredPupil pupil;

  private final float[][] slices;

  /** Each slice holds its rows one after the other. */
  public PsfSamples(
      double pixelSize, int oversampling, Axis axis, double first, double step, float[][] slices) {
    this(pixelSize, oversampling, axis, first, step, slices, null);
  }

  private PsfSamples(
      double pixelSize,
      int oversampling,
      Axis axis,
      double first,
      double step,
      float[][] slices,
      MeasuredPupil pupil) {
    this.pupil = pupil;
    this.pixelSize = pixelSize;
    this.oversampling = oversampling;
    this.axis = axis;
    this.first = first;
    this.step = step;
    this.slices = slices.clone();
    side = slices.length == 0 ? 0 : (int) Math.round(Math.sqrt(slices[0].length));
  }

  public boolean tellsZ() {
    return axis == Axis.HEIGHT;
  }

  public int count() {
    return slices.length;
  }

  /** Only to be read. */
  public float[] slice(int index) {
    return slices[index];
  }

  /** The axis's value at the last slice. */
  public double last() {
    return first + step * (slices.length - 1);
  }

  public PsfSamples with(MeasuredPupil other) {
    return new PsfSamples(pixelSize, oversampling, axis, first, step, slices, other);
  }

  /** The same images along another axis, from another value on. */
  public PsfSamples along(Axis other, double from) {
    return new PsfSamples(pixelSize, oversampling, other, from, step, slices, pupil);
  }

  /** For other pixels, out to a radius in those, with so many samples to each. */
  public PsfSamples resampled(double otherPixel, int radius, int steps) {
    Resampler resampler = new Resampler(this, otherPixel, 2 * radius, steps, 0);
    float[][] others = new float[count()][resampler.side * resampler.side];
    for (int index = 0; index < others.length; index++) {
      double[][] rows = resampler.readSigned(index);
      for (int i = 0; i < others[index].length; i++) {
        others[index][i] = (float) rows[i / rows.length][i % rows.length];
      }
    }
    return new PsfSamples(otherPixel, steps, axis, first, step, others);
  }

  /** The slice at any value of the axis, by the cubic through the nearest four. */
  public float[] at(double value) {
    int taps = Math.min(4, count());
    double place = (value - first) / step;
    int from = (int) Math.max(0, Math.min(Math.floor(place) - 1, count() - taps));
    double[] weights = Lagrange.weights(taps, place - from);
    float[] slice = new float[side * side];
    for (int tap = 0; tap < taps; tap++) {
      Matrices.add(slice, (float) weights[tap], slices[from + tap]);
    }
    return slice;
  }

  /**
   * The pixels within a radius of the middle one, for an emitter so many pixels from the middle
   * one's centre.
   */
  public double[] window(float[] slice, double x, double y, int radius) {
    int width = 2 * radius + 1;
    double left = side / 2 - (radius + x) * oversampling;
    double top = side / 2 - (radius + y) * oversampling;
    int column = (int) Math.floor(left) - (TAPS / 2 - 1);
    int row = (int) Math.floor(top) - (TAPS / 2 - 1);
    double[] across = Lagrange.weights(TAPS, left - column);
    double[] down = Lagrange.weights(TAPS, top - row);
    double[] window = new double[width * width];
    float[] line = new float[side];
    float[] mixed = new float[side];
    for (int j = 0; j < width; j++, row += oversampling) {
      Arrays.fill(mixed, 0);
      for (int tap = Math.max(0, -row); tap < Math.min(TAPS, side - row); tap++) {
        System.arraycopy(slice, (row + tap) * side, line, 0, side);
        Matrices.add(mixed, (float) down[tap], line);
      }
      for (int i = 0, at = column; i < width; i++, at += oversampling) {
        double sum = 0;
        for (int tap = Math.max(0, -at), end = Math.min(TAPS, side - at); tap < end; tap++) {
          sum += across[tap] * mixed[at + tap];
        }
        window[j * width + i] = sum;
      }
    }
    return window;
  }
}
