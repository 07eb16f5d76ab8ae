package org.offgrid.simulate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.apache.commons.math3.random.RandomGenerator;
import org.offgrid.localize.Setup;
import org.offgrid.movie.Movie;
import org.offgrid.psf.pupil.FocalSeries;
import org.offgrid.psf.pupil.Objective;
import org.offgrid.text.Numbers;

/**
 * A z-stack of beads on the coverslip, as one frame whose planes are the slices. The objective
 * moves towards the sample by {@link #zStep} between slices, so the beads' z falls, through 0 in
 * the middle slice. Seven beads are good, two are a pair, and one lies at the edge.
 */
public final class BeadStack implements Movie {
  /** Beads lie near the middles of three by three cells, this many samples of the pupil's wide. */
  private static final int CELL = 72;

  private static final int CELLS = 3;
  private static final int PAIR_CELL = 2;
  private static final int EDGE_CELL = 6;

  /** In nm: the distance within the pair, and of the edge bead from the edge. */
  private static final double NEAR = 400;

  /** Of a bead in a slice, unless that would saturate the camera. */
  private static final double PHOTONS = 40_000;

  private static final double BACKGROUND = 10;

  /** The share of the light that is lost from the first slice to the last. */
  private static final double BLEACHED = 0.1;

  private final double zStep;
  private final int slices;
  private final int side;
  private final long seed;
  private final Sensor sensor;
  private final double background;
  private final Imaging imaging;
  private final List<TrueEmitter> beads = new ArrayList<>();

  /** The stack reaches {@code reach} nm to either side of the focus. */
  BeadStack(
      Setup setup, Objective objective, double zStep, double beadSize, double reach, long seed) {
    Numbers.within("zStep", zStep, 5, 200);
    Numbers.within("beadSize", beadSize, 0, 300);
    this.zStep = zStep;
    this.seed = seed;
    slices = 2 * (int) Math.ceil(reach / zStep) + 1;
    sensor = new Sensor(setup);
    background = setup.noiseless() ? 0 : BACKGROUND;
    FocalSeries series = FocalSeries.ofTravel(objective, setup.settings(), beadSize / 2);
    double pixel = setup.pixelSize().getAsDouble();
    double cell = CELL * series.step();
    side = (int) Math.ceil(CELLS * cell / pixel);
    imaging = new WaveImaging(series, 0, beadSize, pixel, side, side);
    double peakShare =
        Math.min(1, Math.PI * Math.pow(pixel * objective.aperture() / objective.emission(), 2));
    double median = Math.min(PHOTONS, 2 * sensor.safePhotons() / peakShare);
    RandomGenerator random = RandomStreams.BEAD_STACK.stream(seed, -1);
    for (int i = 0; i < CELLS * CELLS; i++) {
      double x = cell * (i % CELLS + 0.46 + 0.08 * random.nextDouble());
      double y = cell * (i / CELLS + 0.46 + 0.08 * random.nextDouble());
      double photons = median * Math.exp(0.15 * random.nextGaussian());
      beads.add(new TrueEmitter(i == EDGE_CELL ? NEAR : x, y, 0, photons));
      if (i == PAIR_CELL) {
        beads.add(new TrueEmitter(x + 0.8 * NEAR, y - 0.6 * NEAR, 0, 0.8 * photons));
      }
    }
  }

  /** In nm. */
  public double zStep() {
    return zStep;
  }

  /** The beads' z in a slice counted from 0, in nm of the objective's travel. */
  public double z(int slice) {
    return (slices / 2 - slice) * zStep;
  }

  /** All ten, with their photons in the first slice. */
  public List<TrueEmitter> beads() {
    return Collections.unmodifiableList(beads);
  }

  @Override
  public int width() {
    return side;
  }

  @Override
  public int height() {
    return side;
  }

  @Override
  public int planes() {
    return slices;
  }

  @Override
  public int frames() {
    return 1;
  }

  @Override
  public RandomAccessibleInterval<? extends RealType<?>> plane(int frame, int slice) {
    double[] photons = new double[side * side];
    Arrays.fill(photons, background);
    double left = Math.pow(1 - BLEACHED, slice / (slices - 1.0));
    for (TrueEmitter bead : beads) {
      imaging.spot(bead.x(), bead.y(), z(slice)).addTo(photons, left * bead.photons());
    }
    return sensor.record(photons, side, RandomStreams.BEAD_STACK.stream(seed, slice));
  }
}
