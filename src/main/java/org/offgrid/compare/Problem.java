package org.offgrid.compare;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.apache.commons.math3.util.MathArrays;
import org.offgrid.Progress;
import org.offgrid.evaluate.Score;
import org.offgrid.kernel.Kernels;
import org.offgrid.localize.Setup;
import org.offgrid.optics.FourierOperator;
import org.offgrid.psf.GaussianPsf;
import org.offgrid.psf.TirfOperator;
import org.offgrid.simulate.Microscopes;
import org.offgrid.simulate.Scene;
import org.offgrid.simulate.Simulation;
import org.offgrid.solver.Atom;
import org.offgrid.solver.Operator;
import org.offgrid.table.Spots;
import org.offgrid.table.Table;

/** An operator, and noiseless signals to recover through it. */
public final class Problem {
  /** In nm: a found spike this close to a true one, laterally and axially, is a match. */
  private static final double MATCH = 20;

  private static final int FREQUENCIES_PER_SPIKE = 20;

  // In atom widths: the side of the square that a Fourier spike has to itself, and its least gap.
  private static final double ROOM = 7;
  private static final double GAP = 4;

  final String name;
  final String axisUnit;
  final Operator operator;
  final List<List<Dirac>> signals = new ArrayList<>();

  private Problem(String name, String axisUnit, Operator operator) {
    this.name = name;
    this.axisUnit = axisUnit;
    this.operator = operator;
  }

  /** The paper's microscope and signals. */
  public static Problem tirf(int signals, int spikes, long seed) {
    Setup setup = Microscopes.paper();
    Simulation simulation =
        new Simulation(setup, Scene.paper().frames(signals).spots(spikes).seed(seed));
    double pixelSize = setup.pixelSize().getAsDouble();
    Operator operator =
        new TirfOperator(
            simulation.width(),
            simulation.height(),
            new GaussianPsf(setup.psfSigma().getAsDouble(), pixelSize),
            Double.POSITIVE_INFINITY,
            setup.depthProfile(),
            setup.maxDepth());
    Problem problem = new Problem("MA-TIRF", " [nm]", operator);
    for (int signal = 0; signal < signals; signal++) {
      problem.signals.add(
          simulation.emitters(signal).stream()
              .map(spot -> new Dirac(spot.photons(), spot.x(), spot.y(), spot.z()))
              .collect(Collectors.toList()));
    }
    return problem;
  }

  /** Random Fourier measurements of spikes in the unit square, with amplitudes from 1 to 2. */
  public static Problem fourier(int signals, int spikes, long seed) {
    Random random = new Random(seed);
    double width = 1 / (ROOM * Math.sqrt(spikes));
    Operator operator =
        new FourierOperator(2, FREQUENCIES_PER_SPIKE * spikes, width, random.nextLong());
    Problem problem = new Problem("Fourier", "", operator);
    for (int signal = 0; signal < signals; signal++) {
      List<Dirac> placed = new ArrayList<>();
      while (placed.size() < spikes) {
        double[] next = random.doubles(2).toArray();
        if (placed.stream()
            .allMatch(old -> MathArrays.distance(old.position, next) > GAP * width)) {
          placed.add(new Dirac(1 + random.nextDouble(), next));
        }
      }
      problem.signals.add(placed);
    }
    return problem;
  }

  double atomWidth() {
    return operator.domain().scale(0);
  }

  double[] measure(int signal) {
    double[] measurements = new double[operator.layout().size() + Kernels.PADDING];
    Atom atom = operator.newAtom();
    for (Dirac spike : signals.get(signal)) {
      atom.moveTo(spike.position);
      atom.addTo(measurements, spike.amplitude);
    }
    return Arrays.copyOf(measurements, operator.layout().size());
  }

  /** Scores what was found in each signal. */
  Score score(List<List<Dirac>> found) {
    return Score.of(spots(signals), spots(found), MATCH, MATCH, Progress.SILENT);
  }

  /** Lengths are scaled to the paper's PSF, so that a match means the same for every operator. */
  private Spots spots(List<List<Dirac>> spikes) {
    double nmPerUnit = Microscopes.paper().psfSigma().getAsDouble() / atomWidth();
    List<Integer> frames = new ArrayList<>();
    List<Dirac> all = new ArrayList<>();
    for (int signal = 0; signal < spikes.size(); signal++) {
      frames.addAll(Collections.nCopies(spikes.get(signal).size(), signal + 1));
      all.addAll(spikes.get(signal));
    }
    Table table = new Table(name).with("frame", frames.stream().mapToDouble(f -> f).toArray());
    for (int axis = 0; axis < operator.domain().dimension(); axis++) {
      table.with("xyz".charAt(axis) + " [nm]", MathArrays.scale(nmPerUnit, Dirac.along(axis, all)));
    }
    return Spots.of(table);
  }
}
