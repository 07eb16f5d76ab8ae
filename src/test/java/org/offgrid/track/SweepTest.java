package org.offgrid.track;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.Test;
import org.offgrid.localize.Setup;
import org.offgrid.psf.pupil.Objective;
import org.offgrid.run.Run;
import org.offgrid.setup.Keys;
import org.offgrid.setup.Settings;
import org.offgrid.simulate.Microscopes;
import org.offgrid.simulate.Scene;
import org.offgrid.simulate.Simulation;

/** Whole runs on samples and light that change within a sweep. */
public class SweepTest {
  private static final Setup TIRF = Microscopes.tirf();

  private static Scene vesicles() {
    return new Scene().sample(Scene.Sample.VESICLES).size(80, 80).frames(6).spots(20).photons(8000);
  }

  private static Scene molecules(double onFrames) {
    return vesicles().sample(Scene.Sample.RANDOM).spots(14).frames(14).onFrames(onFrames);
  }

  @Test
  public void estimatesBleachingAlsoWithAnglesThereAndBack() {
    for (Setup setup :
        Arrays.asList(TIRF, TIRF.toBuilder().angles(62, 67, 73, 73, 67, 62).build())) {
      Setup fading = setup.toBuilder().bleaching(0.03).build();
      Trial trial = new Trial(new Simulation(fading, vesicles().frames(5)));
      trial.assertFound(0.97, 0.99).assertHeights(2.5, 0.25).assertWarnings();
      assertEquals(0.03, trial.bleaching(), 0.002);
    }
  }

  @Test
  public void namesAGivenBleachingThatTheMovieContradicts() {
    Simulation movie =
        new Simulation(TIRF.toBuilder().bleaching(0.03).build(), vesicles().frames(3));
    Trial trial = new Trial(movie, new Run(movie, Trial.untold(movie).with(Keys.BLEACHING, 0.0)));
    assertEquals(0, trial.assertWarnings("Leave bleaching out").bleaching(), 0);
  }

  @Test
  public void aFlatFieldCuresFringesAndItsLackIsNamed() {
    Simulation movie = new Simulation(TIRF, vesicles().spots(30).frames(4).fringes(0.12));
    new Trial(movie).assertFound(0.95, 0.98).assertHeights(2.5, 0.3).assertWarnings();
    new Trial(movie, new Run(movie, Trial.untold(movie)))
        .assertWarnings("as illumination")
        .assertHeights(15, 0.5);
  }

  @Test
  public void marksTheRowsOfEmittersThatSwitchWithinASweep() {
    Trial trial = new Trial(new Simulation(TIRF, molecules(6).blinkInSweep(true)));
    trial.assertFound(0.75, 0.97).assertHeights(2.5, 0.3).assertWarnings();
    assertEquals("turning off is no bleaching", 0, trial.bleaching(), 0);
  }

  @Test
  public void saysWhenTheSweepIsTooSlowForTheDye() {
    new Trial(new Simulation(TIRF, molecules(1).frames(6).blinkInSweep(true)))
        .assertWarnings("too slow");
  }

  @Test
  public void emittersThatSwitchBetweenSweepsAreSteady() {
    Trial trial = new Trial(new Simulation(TIRF, molecules(2))).assertFound(0.97, 0.99);
    assertEquals(0, trial.assertWarnings().marked());
    assertEquals(0, trial.bleaching(), 0);
  }

  @Test
  public void aMovingSpotIsOneRowAtItsMeanPosition() {
    for (Scene scene :
        Arrays.asList(vesicles().motion(30), vesicles().shake(30), vesicles().angleShift(90))) {
      Trial trial = new Trial(new Simulation(TIRF, scene.frames(4)));
      trial.assertFound(0.95, 0.95).assertHeights(2.5, 0.3).assertWarnings();
      assertTrue(trial.mean(Trial::distance) < 5);
    }
  }

  @Test
  public void followsBleachingFringesAndMotionAtOnceWithARealPsf() {
    for (int planes : new int[] {3, 13}) {
      double[] angles = new double[planes];
      Arrays.setAll(angles, plane -> 62 + 11.0 * plane / (planes - 1));
      Setup setup = TIRF.toBuilder().angles(angles).bleaching(0.01).build();
      Scene scene = vesicles().spots(12).photons(3000 * planes).fringes(0.12).motion(20);
      Trial trial = new Trial(new Simulation(setup, scene, new Objective(1.49)));
      trial.assertFound(0.9, 0.9).assertHeights(4, 0.6);
      assertEquals(0.01, trial.bleaching(), 0.003);
    }
  }

  @Test
  public void partsThreadsAndARepeatGiveTheSameTable() {
    Setup fading = TIRF.toBuilder().bleaching(0.02).build();
    Scene scene = molecules(6).size(64, 64).spots(20).frames(6).blinkInSweep(true).motion(25);
    Simulation movie = new Simulation(fading, scene);
    Trial whole = new Trial(movie, new Run(movie, Trial.untold(movie).with(Keys.THREADS, 3L)));
    assertTrue(whole.marked() > 0 && whole.bleaching() > 0);
    Settings repeat = whole.summary.setup().with(Keys.THREADS, 1L);
    List<Integer> modelled = new ArrayList<>();
    List<String> parts = new Trial(movie, new Run(movie, repeat.with(Keys.LAST_FRAME, 2L))).table();
    Run rest = new Run(movie, repeat.with(Keys.FIRST_FRAME, 3L));
    parts.addAll(
        new Trial(movie, rest.withModels((frame, planes, background) -> modelled.add(frame)))
            .table());
    assertEquals(whole.table(), parts);
    assertEquals(Arrays.asList(3, 4, 5, 6), modelled);
  }
}
