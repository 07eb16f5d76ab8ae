package org.offgrid.simulate;

import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import net.imglib2.view.Views;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.random.RandomGenerator;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.Test;
import org.offgrid.InputException;
import org.offgrid.localize.Setup;
import org.offgrid.movie.Movie;

/** The simulator against the laws that it claims to follow. */
public class SimulationTest {
  static double[] pixels(Movie movie, int frame, int plane) {
    DoubleStream.Builder values = DoubleStream.builder();
    Views.flatIterable(movie.plane(frame, plane)).forEach(p -> values.add(p.getRealDouble()));
    return values.build().toArray();
  }

  @Test
  public void aSpotHasItsPhotonsPositionAndWidth() {
    Setup setup = Microscopes.tirf().toBuilder().noiseless(true).cameraOffset(0).build();
    TrueEmitter emitter = new TrueEmitter(1234.5, 2071.3, 150, 1000);
    Scene scene = new Scene().size(30, 40).spots(0).place(Collections.singletonList(emitter));
    for (int plane = 0; plane < 4; plane++) {
      double[] counts = pixels(new Simulation(setup, scene), 0, plane);
      double total = StatUtils.sum(counts);
      double x = 0;
      double y = 0;
      double variance = 0;
      for (int i = 0; i < counts.length; i++) {
        x += (i % 30 + 0.5) * 100 * counts[i] / total;
        y += (i / 30 + 0.5) * 100 * counts[i] / total;
        variance += Math.pow((i % 30 + 0.5) * 100 - emitter.x(), 2) * counts[i] / total;
      }
      assertEquals(1000 * setup.depthProfile().shares(150)[plane], total * 0.46, 1e-3);
      assertEquals(emitter.x(), x, 1e-3);
      assertEquals(emitter.y(), y, 1e-3);
      assertEquals(130 * 130 + 100 * 100 / 12.0, variance, 0.1);
    }
  }

  @Test
  public void planesDependOnTheSeedAndNotOnTheOrderOfReading() {
    Scene scene = new Scene().size(24, 24).frames(5).onFrames(3);
    Simulation first = new Simulation(Microscopes.tirf(), scene);
    pixels(first, 4, 1);
    double[] plane = pixels(first, 2, 3);
    assertArrayEquals(plane, pixels(new Simulation(Microscopes.tirf(), scene), 2, 3), 0);
    assertFalse(Arrays.equals(plane, pixels(new Simulation(first.setup(), scene.seed(2)), 2, 3)));
  }

  @Test
  public void camerasHaveTheMeanAndVarianceOfTheModel() {
    Setup emccd =
        Microscopes.flat().toBuilder().emGain(200).photonsPerAdu(12).readNoise(50).build();
    for (Setup setup : Arrays.asList(Microscopes.flat(), emccd)) {
      for (double photons : new double[] {0, 3, 200}) {
        Scene scene = new Scene().size(200, 200).spots(0).background(photons);
        double[] counts = pixels(new Simulation(setup, scene), 0, 0);
        double perPhoton = setup.emGain() / setup.photonsPerAdu().getAsDouble();
        double read = setup.readNoise().getAsDouble() / setup.emGain();
        double excess = setup.emGain() > 1 ? 2 : 1;
        double variance = (excess * photons + read * read) * perPhoton * perPhoton + 1 / 12.0;
        assertEquals(100 + photons * perPhoton, StatUtils.mean(counts), Math.sqrt(variance) / 50);
        assertEquals(1, StatUtils.variance(counts) / variance, 0.04);
      }
    }
  }

  @Test
  public void photonCountsArePoissonOnBothSidesOfTheChangeOfMethod() {
    int draws = 100_000;
    for (double mean : new double[] {0.3, 29, 31, 4000}) {
      RandomGenerator random = RandomStreams.NOISE.stream(1, 0);
      int[] histogram = new int[5000];
      for (int i = 0; i < draws; i++) {
        histogram[(int) RandomStreams.poisson(random, mean)]++;
      }
      PoissonDistribution law = new PoissonDistribution(mean);
      double excess = 0;
      for (int count = 0; count < histogram.length; count++) {
        excess += histogram[count] / (double) draws - law.probability(count);
        assertEquals("Kolmogorov distance", 0, excess, 1.7 / Math.sqrt(draws));
      }
    }
  }

  @Test
  public void thePapersSpikesAreSeparatedAndHaveAmplitudesFromOneToTwo() {
    Simulation paper = new Simulation(Microscopes.paper(), Scene.paper());
    List<TrueEmitter> spikes = paper.emitters(9);
    assertEquals(50, spikes.size());
    for (TrueEmitter spike : spikes) {
      double norm = new ArrayRealVector(paper.setup().depthProfile().shares(spike.z())).getNorm();
      assertEquals(1.5, spike.photons() * norm, 0.5);
      assertEquals(1, spikes.stream().filter(other -> other.distanceTo(spike) <= 400).count());
    }
  }

  @Test
  public void moleculesStayOnForConsecutiveFrames() {
    Scene scene = new Scene().sample(Scene.Sample.FILAMENTS).frames(300).spots(20).onFrames(3);
    Simulation simulation = new Simulation(Microscopes.tirf(), scene);
    Map<Double, Integer> lastSeen = new HashMap<>();
    double sightings = 0;
    for (int frame = 0; frame < 300; frame++) {
      for (TrueEmitter molecule : simulation.emitters(frame)) {
        Integer before = lastSeen.put(molecule.x(), frame);
        assertTrue(before == null || before == frame - 1);
        sightings++;
      }
    }
    assertEquals(20, sightings / 300, 1);
    assertEquals(3, sightings / lastSeen.size(), 0.2);
  }

  @Test
  public void fiducialsFollowTheDrift() {
    Scene scene = new Scene().frames(11).spots(0).fiducials(1).drift(100, -50, 20);
    Simulation simulation = new Simulation(Microscopes.tirf(), scene);
    TrueEmitter start = simulation.emitters(0).get(0);
    TrueEmitter halfway = simulation.emitters(5).get(0);
    assertArrayEquals(
        new double[] {start.x() + 50, start.y() - 25, 10},
        new double[] {halfway.x(), halfway.y(), halfway.z()},
        1e-9);
  }

  @Test
  public void aFieldTooSmallForItsSpotsIsRefused() {
    Simulation crowded = new Simulation(Microscopes.flat(), new Scene().spots(99).spacing(3000));
    assertTrue(
        assertThrows(InputException.class, () -> crowded.emitters(0))
            .getMessage()
            .contains("spacing"));
  }
}
