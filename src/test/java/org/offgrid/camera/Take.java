package org.offgrid.camera;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.type.numeric.RealType;
import org.apache.commons.math3.special.BesselJ;
import org.offgrid.Progress;
import org.offgrid.image.Box;
import org.offgrid.localize.Setup;
import org.offgrid.localize.SetupFile;
import org.offgrid.movie.Movie;
import org.offgrid.movie.Pixels;
import org.offgrid.run.Run;
import org.offgrid.simulate.Scene;
import org.offgrid.simulate.Simulation;
import org.offgrid.table.Localization;

/** A simulated movie in memory, to which a test adds artefacts, and what a run makes of it. */
final class Take implements Movie, Progress {
  static final int SIDE = 64;
  static final String[] UNKNOWNS = {"psfSigma=", "cameraOffset=", "photonsPerAdu=", "readNoise="};

  final List<Localization> rows = new ArrayList<>();
  final List<String> said = new ArrayList<>();

  /** The setup that the last run completed. */
  Setup used;

  private final Setup setup;
  private final float[][][] adu;
  private final Random random = new Random(1);

  Take(Setup microscope, Scene scene) {
    Simulation simulation = new Simulation(microscope, scene.size(SIDE, SIDE));
    setup = simulation.setup();
    adu = new float[simulation.frames()][simulation.planes()][SIDE * SIDE];
    double[] values = new double[SIDE * SIDE];
    for (int frame = 0; frame < frames(); frame++) {
      for (int plane = 0; plane < planes(); plane++) {
        Pixels.copy(simulation.plane(frame, plane), new Box().set(0, 0, SIDE, SIDE), values, 0);
        for (int i = 0; i < values.length; i++) {
          adu[frame][plane][i] = (float) values[i];
        }
      }
    }
  }

  /** A value for each frame and point, in pixels. */
  interface Field {
    double at(int frame, double x, double y);
  }

  /** Adds camera units to every plane. */
  void addAdu(Field extra) {
    for (int frame = 0; frame < frames(); frame++) {
      for (int plane = 0; plane < planes(); plane++) {
        for (int i = 0; i < SIDE * SIDE; i++) {
          raise(frame, plane, i, extra.at(frame, i % SIDE + 0.5, i / SIDE + 0.5));
        }
      }
    }
  }

  /** Replaces every plane by camera units with no noise. */
  void replace(Field values) {
    for (float[][] frame : adu) {
      for (float[] plane : frame) {
        Arrays.fill(plane, 0);
      }
    }
    addAdu(values);
  }

  void raise(int frame, int plane, int pixel, double extra) {
    adu[frame][plane][pixel] = Math.min(Math.round(adu[frame][plane][pixel] + extra), 0xffff);
  }

  double aduPerPhoton() {
    return setup.emGain() / setup.photonsPerAdu().getAsDouble();
  }

  /** Adds photons with their noise, which the planes share as for an emitter at 100 nm. */
  void addLight(Field photons) {
    double[] shares = setup.depthProfile().shares(100);
    double gain = aduPerPhoton();
    double excess = setup.emGain() > 1 ? 2 : 1;
    for (int frame = 0; frame < frames(); frame++) {
      for (int i = 0; i < SIDE * SIDE; i++) {
        double total = photons.at(frame, i % SIDE + 0.5, i / SIDE + 0.5);
        for (int plane = 0; plane < planes(); plane++) {
          double mean = shares[plane] * total;
          raise(frame, plane, i, gain * (mean + Math.sqrt(excess * mean) * random.nextGaussian()));
        }
      }
    }
  }

  /** The share of an Airy pattern in a pixel so far from its centre, for a width of 1.3 pixels. */
  static double airy(double distance) {
    double v = Math.max(distance, 1e-6);
    double bessel =
        v < 12 ? BesselJ.value(1, v) : Math.sqrt(2 / (Math.PI * v)) * Math.cos(v - 0.75 * Math.PI);
    return bessel * bessel / (Math.PI * v * v);
  }

  /** Takes changes to the true setup, as {@code key=value}. */
  Take localize(String... changes) {
    Setup.Builder builder = setup.toBuilder();
    for (String change : changes) {
      String[] parts = change.split("=", -1);
      SetupFile.apply(builder, parts[0], parts[1]);
    }
    return localize(builder.build());
  }

  Take localize(Setup told) {
    rows.clear();
    said.clear();
    Run run = new Run(this, told.settings());
    used = Setup.of(run.execute(this, (frame, found) -> rows.addAll(found)).setup());
    return this;
  }

  boolean hasSaid(String text) {
    return said.stream().anyMatch(message -> message.contains(text));
  }

  @Override
  public void inform(String message) {
    said.add(message);
  }

  @Override
  public void warn(String message) {
    said.add("Warning: " + message);
  }

  @Override
  public int width() {
    return SIDE;
  }

  @Override
  public int height() {
    return SIDE;
  }

  @Override
  public int planes() {
    return adu[0].length;
  }

  @Override
  public int frames() {
    return adu.length;
  }

  @Override
  public RandomAccessibleInterval<? extends RealType<?>> plane(int frame, int plane) {
    return ArrayImgs.floats(adu[frame][plane], SIDE, SIDE);
  }
}
