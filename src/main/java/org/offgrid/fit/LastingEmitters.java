package org.offgrid.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.offgrid.background.Background;
import org.offgrid.background.SpotScale;
import org.offgrid.camera.Exposure;
import org.offgrid.image.Plane;
import org.offgrid.math.Quantiles;
import org.offgrid.solver.Spike;

/**
 * Tells the emitters that last from the structure around them, in the fit of an image of what
 * stays. That fit makes spikes of both, but an emitter stands far out from what the fit leaves
 * nearby.
 */
final class LastingEmitters {
  /** A spike that is so many times the clutter around it is an emitter, whatever its shape. */
  private static final double PLAIN_CONTRAST = 100;

  /** One that is compact needs only so many. */
  private static final double COMPACT_CONTRAST = 2;

  /** In nm, as a sigma: the blur of a vesicle 300 nm across. What is wider is not compact. */
  private static final double COMPACT_BLUR = 85;

  /** From a compact spike the image falls in every direction, by this share of its model's fall. */
  private static final double LEAST_FALL = 0.7;

  /** In its widths: where that fall is read, and where its surroundings begin and end. */
  private static final double FALL_WIDTHS = 1.7;

  private static final double[] AROUND_WIDTHS = {3, 5, 7};
  private static final int DIRECTIONS = 12;

  /** The quantile of the surroundings' power that is their variance, if they are normal. */
  private static final double CLUTTER_SHARE = 0.68;

  private static final double WIDEST_SHARE = 0.9;

  /** In standard deviations: a slight error of the structure lifts noise up to this. */
  private static final double FAINT = 8;

  /** Between the variances of the blurs that measure a width. */
  private static final double SCALE_STEP = 3;

  /** Beyond its noise, the rest must pass for a spot of so many standard deviations to matter. */
  private static final double HARMLESS = 1;

  /** The light of the emitters, by measurement. */
  final float[] light;

  /** Whether they and a smooth surface are all that stays. */
  final boolean areAll;

  private final NoisyFitter fitter;
  private final Exposure exposure;
  private final Instrument instrument;

  /** Of the emitters, in pixels. */
  private final List<double[]> places = new ArrayList<>();

  private final Plane image;

  /** The fitter has just fitted the mean of so many frames. */
  LastingEmitters(NoisyFitter fitter, double frames) {
    this.fitter = fitter;
    exposure = fitter.exposure;
    instrument = fitter.instrument;
    image = LowImage.light(exposure);
    SpotScale scale = new SpotScale(image.width, instrument.widthInPixels());
    List<Spike> emitters = new ArrayList<>(fitter.estimate().spikes());
    float[] rest = exposure.layout.newSignal();
    double[] residual = new double[image.values.length];
    Plane clutter;
    List<Spike> dropped = new ArrayList<>();
    do {
      // What is no emitter is clutter for the others.
      dropped.forEach(spike -> spike.atom().addTo(rest, spike.amplitude()));
      Arrays.setAll(residual, i -> exposure.isIgnored(i) ? Double.NaN : exposure.residual(i));
      for (int i = 0; i < exposure.layout.size(); i++) {
        residual[i % residual.length] += rest[i];
      }
      Plane power = new Plane(image.width, scale.power(residual));
      Arrays.setAll(
          power.values, i -> power.values[i] - scale.noiseGain * exposure.model(i) / frames);
      dropped =
          emitters.stream().filter(spike -> !isEmitter(spike, power)).collect(Collectors.toList());
      clutter = power;
    } while (emitters.removeAll(dropped));
    boolean anyDropped = emitters.size() < fitter.estimate().spikes().size();

    light = exposure.layout.newSignal();
    for (Spike spike : emitters) {
      places.add(new double[] {instrument.column(spike), instrument.row(spike)});
      spike.atom().addTo(light, spike.amplitude());
      spike.atom().addSkirt(spike.position(), light, spike.amplitude());
    }
    double[] around = scale.around(clutter.values);
    areAll =
        !anyDropped
            && IntStream.range(0, around.length)
                .noneMatch(i -> around[i] > HARMLESS * scale.noiseGain * exposure.model(i) / 4);
  }

  private boolean isEmitter(Spike spike, Plane power) {
    double x = instrument.column(spike) - 0.5;
    double y = instrument.row(spike) - 0.5;
    double own = instrument.widthOf(spike);
    Quantiles around = new Quantiles();

    for (int k = 0; k < DIRECTIONS; k++) {
      double angle = 2 * Math.PI * k / DIRECTIONS;

      for (double widths : AROUND_WIDTHS) {
        around.add(
            power.between(x + widths * own * Math.cos(angle), y + widths * own * Math.sin(angle)));
      }
    }
    double clutter = Math.sqrt(Math.max(0, around.quantile(CLUTTER_SHARE)));
    double asPoint = spike.amplitude() * Math.pow(instrument.widthInPixels() / own, 2);

    // What is as wide as a spot can be is an organelle, or a hill of the background.
    if (spike.blur() > WIDEST_SHARE * spike.atom().mostBlur()
        || asPoint < COMPACT_CONTRAST * clutter) {
      return false;
    }
    return !(asPoint < PLAIN_CONTRAST * clutter) || isCompact(spike, x, y);
  }

  /**
   * The light of the spots that any fitter has found in a frame since. It leaves out what may be an
   * error of the structure, which would else be kept from mending it: dim spots that are faint or
   * wide.
   */
  float[] lightOfSpots(NoisyFitter later) {
    float[] spots = later.background.image();
    float[] model = later.exposure.term.model();
    for (int i = 0, size = exposure.layout.size(); i < size; i++) {
      spots[i] = model[i] - spots[i];
    }
    for (Spike spike : later.estimate().spikes()) {
      double x = instrument.column(spike);
      double y = instrument.row(spike);
      boolean isDoubtful =
          spike.blur() > COMPACT_BLUR * COMPACT_BLUR
              || spike.amplitude() * spike.atomNorm() < FAINT;
      boolean lasts =
          places.stream()
              .anyMatch(at -> Math.hypot(at[0] - x, at[1] - y) < instrument.widthOf(spike));
      if (isDoubtful && isDim(spike, later.background) && !lasts) {
        spike.atom().addTo(spots, -spike.amplitude());
      }
    }
    return spots;
  }

  /** Whether it is narrow, and the image falls from it in every direction. */
  private boolean isCompact(Spike spike, double x, double y) {
    float[] planes = exposure.layout.newSignal();
    spike.atom().addTo(planes, spike.amplitude());
    Plane model = new Plane(image.width, exposure.layout.sumOverPlanes(planes));
    for (int k = 0; k < DIRECTIONS / 2; k++) {
      double across =
          FALL_WIDTHS * instrument.widthOf(spike) * Math.cos(2 * Math.PI * k / DIRECTIONS);
      double down =
          FALL_WIDTHS * instrument.widthOf(spike) * Math.sin(2 * Math.PI * k / DIRECTIONS);
      if (fall(image, x, y, across, down) < LEAST_FALL * fall(model, x, y, across, down)) {
        return false;
      }
    }
    // The fit's own blur is too low, since its surface takes the flanks of what is dim and wide.
    double excess =
        (varianceAt(image, x, y) - varianceAt(model, x, y)) * Math.pow(instrument.pixelSize(), 2);
    return spike.blur() + excess < COMPACT_BLUR * COMPACT_BLUR;
  }

  /** From a point to the mean of two on either side of it. */
  private double fall(Plane plane, double x, double y, double across, double down) {
    double sigma = instrument.widthInPixels() / 2;
    return plane.blurredAt(x, y, sigma)
        - (plane.blurredAt(x + across, y + down, sigma)
                + plane.blurredAt(x - across, y - down, sigma))
            / 2;
  }

  /**
   * In pixels squared: that of the Gaussian whose peak would sink as this one does under three
   * blurs.
   */
  private double varianceAt(Plane plane, double x, double y) {
    double least = Math.pow(instrument.widthInPixels(), 2) / 3;
    double[] peaks = new double[3];
    Arrays.setAll(peaks, k -> plane.blurredAt(x, y, Math.sqrt(least * Math.pow(SCALE_STEP, k))));
    double ratio = SCALE_STEP * (peaks[0] - peaks[1]) / (peaks[1] - peaks[2]);
    return ratio > 1
        ? least * (SCALE_STEP * SCALE_STEP - ratio) / (ratio - 1)
        : Double.POSITIVE_INFINITY;
  }

  /** Whether its peak is lower than the background under it. */
  private boolean isDim(Spike spike, Background background) {
    double peak = spike.amplitude() / (2 * Math.PI * Math.pow(instrument.widthOf(spike), 2));
    return peak < background.at(instrument.column(spike), instrument.row(spike));
  }
}
