package org.offgrid.solver;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertNotEquals;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.Before;
import org.junit.Test;
import org.offgrid.optics.FourierOperator;

/** Which spikes each rule picks, among eight far apart whose gradients fall tenfold. */
public class SelectionRuleTest {
  private final Estimate estimate = new Planted(new FourierOperator(1, 10, 0.01, 1)).estimate;

  @Before
  public void placeSpikes() {
    for (int i = 0; i < 8; i++) {
      estimate.add(1, new double[] {0.1 + 0.1 * i}).descent[0] = Math.pow(10, -i);
    }
  }

  @Test
  public void thresholdTakesGradientsAboveAShareOfTheLargest() {
    assertEquals(Arrays.asList(0, 1, 2), picks(new GaussSouthwell(estimate, 0.005, false)));
    assertEquals(Arrays.asList(0), picks(new GaussSouthwell(estimate, 1, false)));
    assertEquals(8, picks(new GaussSouthwell(estimate, 0, false)).size());
  }

  @Test
  public void sleepersJoinOnlyIfAskedFor() {
    for (boolean takesSleepers : new boolean[] {false, true}) {
      List<Spike> selected = new ArrayList<>();
      new GaussSouthwell(estimate, 0.005, takesSleepers)
          .select(estimate.spikes.subList(0, 1), selected);
      assertEquals(takesSleepers ? 3 : 1, selected.size());
    }
  }

  @Test
  public void lipschitzPrefersWhereTheLossIsFlat() {
    estimate.spikes.get(5).gram[0] = 1e-8;
    SelectionRule rule = new GaussSouthwellLipschitz(estimate, 0.005, false);
    assertEquals(Arrays.asList(0, 1, 2, 5), picks(rule));
  }

  @Test
  public void cyclicGoesRoundAndBringsCloseNeighbours() {
    SelectionRule rule = new CyclicRule(estimate);
    for (int turn = 0; turn < 8; turn++) {
      assertEquals(Arrays.asList(turn % 4 * 2, turn % 4 * 2 + 1), picks(rule));
    }
    estimate.move(estimate.spikes.get(6), 1, new double[] {0.11});
    assertEquals(Arrays.asList(0, 6, 1), picks(rule));
  }

  @Test
  public void randomReachesAllAndFollowsItsSeed() {
    assertEquals(8, draws(1).stream().distinct().count());
    assertEquals(draws(1), draws(1));
    assertNotEquals(draws(1), draws(2));
  }

  private List<Integer> draws(long seed) {
    SelectionRule rule = new RandomRule(estimate, seed);
    List<Integer> all = new ArrayList<>();
    for (int turn = 0; turn < 40; turn++) {
      all.addAll(picks(rule));
    }
    return all;
  }

  private List<Integer> picks(SelectionRule rule) {
    List<Spike> selected = new ArrayList<>();
    rule.select(estimate.spikes, selected);
    return selected.stream().map(spike -> spike.index).collect(Collectors.toList());
  }
}
