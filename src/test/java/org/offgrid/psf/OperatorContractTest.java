package org.offgrid.psf;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertTrue;
import static org.junit.Assume.assumeTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.apache.commons.math3.util.MathArrays;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.junit.runners.Parameterized;
import org.junit.runners.Parameterized.Parameters;
import org.offgrid.example.LorentzianLines;
import org.offgrid.image.Box;
import org.offgrid.kernel.Kernels;
import org.offgrid.optics.DepthProfile;
import org.offgrid.optics.FourierOperator;
import org.offgrid.simulate.Microscopes;
import org.offgrid.solver.Atom;
import org.offgrid.solver.DataTerm;
import org.offgrid.solver.Domain;
import org.offgrid.solver.ExactAtom;
import org.offgrid.solver.Layout;
import org.offgrid.solver.LeastSquares;
import org.offgrid.solver.Operator;
import org.offgrid.solver.Peak;
import org.offgrid.solver.PoissonLikelihood;

/** What the solver takes for granted of every operator. A new one gets a line in the list. */
@RunWith(Parameterized.class)
public class OperatorContractTest {
  private static final double EXACT = Double.POSITIVE_INFINITY;
  private static final int TRIALS = 25;

  private final Operator operator;
  private final Domain domain;
  private final Layout layout;
  private final int dimension;
  private final boolean exact;
  private final boolean hasShortWindow;

  /** The step of the finite differences in atom widths, and their relative error. */
  private final double step;

  private final Random random = new Random(1);

  public OperatorContractTest(String name, Operator operator) {
    this.operator = operator;
    domain = operator.domain();
    layout = operator.layout();
    dimension = domain.dimension();
    exact = operator.newAtom() instanceof ExactAtom;
    step = exact ? 1e-6 : 1e-3;
    hasShortWindow = name.endsWith("short window");
  }

  @Parameters(name = "{0}")
  public static Object[][] operators() {
    DepthProfile evanescent = Microscopes.tirf().depthProfile();
    double[] depths = {Double.POSITIVE_INFINITY, 250, 90};
    DepthProfile measured = DepthProfile.measured(depths, new double[] {1, 2, 0.7}, 0.1);
    return new Object[][] {
      {"evanescent", microscope(new GaussianPsf(130, 100), EXACT, evanescent)},
      {"evanescent, short window", microscope(new GaussianPsf(130, 100), 0, evanescent)},
      {"measured depths", microscope(new GaussianPsf(80, 100), 1e6, measured)},
      {"paper", microscope(new GaussianPsf(186, 100), EXACT, Microscopes.paper().depthProfile())},
      {"2D", microscope(new GaussianPsf(130, 100), 1e6, DepthProfile.flat())},
      {"2D, noiseless", microscope(new GaussianPsf(130, 100), EXACT, DepthProfile.flat())},
      {"Fourier 1D", new FourierOperator(1, 100, 0.02, 1)},
      {"Fourier 2D", new FourierOperator(2, 150, 0.05, 2)},
      {"Fourier 3D", new FourierOperator(3, 150, 0.12, 3)},
      {"example", new LorentzianLines()}
    };
  }

  private static Operator microscope(Psf psf, double strength, DepthProfile depth) {
    return new TirfOperator(37, 30, psf, strength, depth, 500);
  }

  @Test
  public void correlationsAreThoseOfTheAtomAndItsDerivatives() {
    for (int trial = 0; trial < TRIALS; trial++) {
      double[] position = anywhere();
      double[] signal = noise();
      double[] products = correlate(position, signal);
      double[][] components = components(position);
      for (int i = 0; i <= dimension; i++) {
        assertProduct(components[i], signal, products[i]);
      }
    }
  }

  @Test
  public void gramMatricesAreThoseOfTheComponents() {
    double[] products = new double[(dimension + 1) * (dimension + 1)];
    for (int trial = 0; trial < TRIALS; trial++) {
      double[] first = anywhere();
      double[] second = trial % 3 == 0 ? first : trial % 3 == 1 ? near(first) : anywhere();
      double[] weights = exact ? null : random.doubles(layout.size()).toArray();
      Atom atom = atomAt(first);
      // A short window's rim is left out: 1% of a square, and the root of that beside another.
      double error = !hasShortWindow ? step : second == first ? 0.01 : 0.1;
      Arrays.fill(products, Double.NaN);
      term(noise(), weights).gram(atom, second == first ? atom : atomAt(second), products);
      double[][] mine = components(first);
      double[][] theirs = components(second);
      for (int i = 0; i <= dimension; i++) {
        double[] weighted = weights == null ? mine[i] : MathArrays.ebeMultiply(mine[i], weights);
        for (int j = 0; j <= dimension; j++) {
          assertEquals(
              MathArrays.linearCombination(weighted, theirs[j]),
              products[i * (dimension + 1) + j],
              error * norm(weighted) * norm(theirs[j]));
        }
      }
    }
  }

  /** They only guide a trial, so a hundredth of their size is enough. */
  @Test
  public void secondDerivativesAreRightWhereOffered() {
    double[] products = new double[dimension * dimension];
    for (int trial = 0; trial < TRIALS; trial++) {
      double[] position = anywhere();
      double[] signal = noise();
      boolean isOffered = term(signal, null).correlateSecondOrder(atomAt(position), products);
      assumeTrue("This operator offers no second derivatives", isOffered || trial > 0);
      assertTrue("They are offered only at some positions", isOffered);
      for (int i = 0; i < dimension; i++) {
        double[] after = correlate(shifted(position, i, step), signal);
        double[] before = correlate(shifted(position, i, -step), signal);
        for (int j = 0; j < dimension; j++) {
          double expected = (after[j + 1] - before[j + 1]) / (2 * step * domain.scale(i));
          double size = norm(render(position)) / (domain.scale(i) * domain.scale(j));
          assertEquals(expected, products[i * dimension + j], 0.01 * (size + Math.abs(expected)));
        }
      }
    }
  }

  @Test
  public void anAtomIsZeroOutsideItsSupport() {
    for (int trial = 0; trial < TRIALS; trial++) {
      double[] position = anywhere();
      Box support = atomAt(position).support();
      double[] values = render(position);
      assertTrue(norm(values) > 0);
      for (int i = 0; i < values.length; i++) {
        int x = i % layout.width;
        int y = i / layout.width % layout.height;
        assertTrue(values[i] == 0 || support.overlaps(new Box().set(x, y, x + 1, y + 1)));
      }
    }
  }

  @Test
  public void atomsBeyondReachShareNoMeasurement() {
    for (int trial = 0; trial < 20 * TRIALS; trial++) {
      double[] first = anywhere();
      double[] second = first.clone();
      int axis = trial % Math.min(2, dimension);
      second[axis] += operator.reach() * (1 + 1e-9);
      if (second[axis] <= domain.upper(axis)) {
        assertFalse(atomAt(first).support().overlaps(atomAt(second).support()));
      }
    }
  }

  @Test
  public void theSearchFindsALoneSpikeAndItsCorrelation() {
    for (int trial = 0; trial < TRIALS; trial++) {
      double[] position = new double[dimension];
      Arrays.setAll(position, axis -> along(axis, 0.2 + 0.6 * random.nextDouble()));
      double[] signal = render(position);
      List<Peak> peaks = search(signal, 0.6 * norm(signal));
      Peak best = Collections.min(peaks);
      for (int axis = 0; axis < dimension; axis++) {
        assertEquals(position[axis], best.position(axis), domain.scale(axis));
      }
      assertTrue(search(signal, 1.1 * norm(signal)).isEmpty());
    }
  }

  private List<Peak> search(double[] signal, double floor) {
    List<Peak> peaks = new ArrayList<>();
    operator.newSearch().findPeaks(term(signal, null), layout.whole(), floor, peaks);
    return peaks;
  }

  private void assertProduct(double[] first, double[] second, double actual) {
    double expected = MathArrays.linearCombination(first, second);
    assertEquals(expected, actual, step * norm(first) * norm(second));
  }

  /** The atom, and its derivatives by central differences. */
  private double[][] components(double[] position) {
    double[][] components = new double[dimension + 1][];
    components[0] = render(position);
    for (int axis = 0; axis < dimension; axis++) {
      double[] rise =
          MathArrays.ebeSubtract(
              render(shifted(position, axis, step)), render(shifted(position, axis, -step)));
      components[axis + 1] = MathArrays.scale(1 / (2 * step * domain.scale(axis)), rise);
    }
    return components;
  }

  private double[] correlate(double[] position, double[] signal) {
    double[] products = new double[dimension + 1];
    Arrays.fill(products, Double.NaN);
    term(signal, null).correlate(atomAt(position), products);
    return products;
  }

  /** In two parts, so that an atom that overwrites the signal fails. */
  private double[] render(double[] position) {
    double[] signal = new double[layout.size() + Kernels.PADDING];
    Atom atom = atomAt(position);
    atom.addTo(signal, 2);
    atom.addTo(signal, -1);
    return Arrays.copyOf(signal, layout.size());
  }

  /** An atom that has been elsewhere before, as the solver's have. */
  private Atom atomAt(double[] position) {
    Atom atom = operator.newAtom();
    atom.moveTo(anywhere());
    atom.moveTo(position);
    return atom;
  }

  private double[] shifted(double[] position, int axis, double widths) {
    double[] shifted = position.clone();
    shifted[axis] += widths * domain.scale(axis);
    return shifted;
  }

  private double[] anywhere() {
    double[] position = new double[dimension];
    Arrays.setAll(position, axis -> along(axis, random.nextDouble()));
    return position;
  }

  private double[] near(double[] other) {
    double[] position = new double[dimension];
    Arrays.setAll(
        position,
        axis -> domain.clamp(axis, other[axis] + random.nextGaussian() * domain.scale(axis)));
    return position;
  }

  private double along(int axis, double share) {
    return domain.lower(axis) + share * (domain.upper(axis) - domain.lower(axis));
  }

  private double[] noise() {
    return random.doubles(layout.size(), -1, 1).toArray();
  }

  private static double norm(double[] values) {
    return MathArrays.safeNorm(values);
  }

  /** The operator's kind of term, with the given score and weights. Null stands for ones. */
  private DataTerm term(double[] score, double[] weights) {
    if (exact) {
      return new LeastSquares(layout, score);
    }
    PoissonLikelihood term = new PoissonLikelihood(layout);
    for (int i = 0; i < score.length; i++) {
      term.score()[i] = (float) score[i];
      term.weights()[i] = weights == null ? 1 : (float) weights[i];
    }
    return term;
  }
}
