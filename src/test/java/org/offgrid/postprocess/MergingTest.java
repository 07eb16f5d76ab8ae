package org.offgrid.postprocess;

import static org.junit.Assert.assertArrayEquals;

import java.util.Arrays;
import org.junit.Test;
import org.offgrid.Progress;
import org.offgrid.table.Spots;
import org.offgrid.table.Tables;
import org.offgrid.track.NearLinks;

/** Merging against sums worked out by hand. */
public class MergingTest {
  @Test
  public void repeatsAreWeightedByUncertaintyAndRowsKeepTheirOrder() {
    Spots spots =
        Tables.spots(
            "id,frame,x,y,z,intensity,uncertainty_xy,uncertainty_z",
            Arrays.asList(
                new double[] {1, 2, 110, 50, 200, 1000, 10, 10},
                new double[] {2, 9, 900.123456, 50, 200, 70, 5, 10},
                new double[] {3, 1, 100, 50, 250, 4000, 5, 20}));
    merge(spots, 0);
    assertColumn(spots, "id", 2, 3);
    assertColumn(spots, "x", 900.123456, 102);
    assertColumn(spots, "z", 200, 210);
    assertColumn(spots, "intensity", 70, 5000);
    assertColumn(spots, "uncertainty_xy", 5, 4.4721);
    assertColumn(spots, "uncertainty_z", 10, 8.9443);
    assertColumn(spots, "detections", 1, 2);
  }

  @Test
  public void aDarkFrameEndsAMoleculeUnlessAllowed() {
    Spots spots = Tables.spots("frame,x,y", 1, 0, 0, 2, 6, 0, 4, 3, 0);
    merge(spots, 0);
    assertColumn(spots, "detections", 2, 1);
    merge(spots, 2);
    assertColumn(spots, "detections", 3);
  }

  @Test
  public void neighboursInOneFrameOrAtOtherDepthsStayApart() {
    Spots pair = Tables.spots("frame,x,y", 1, 0, 0, 1, 30, 0, 2, 28, 0, 2, 2, 0);
    merge(pair, 0);
    assertColumn(pair, "x", 1, 29);
    Spots stacked = Tables.spots("frame,x,y,z", 1, 0, 0, 50, 2, 0, 0, 400);
    merge(stacked, 0);
    assertColumn(stacked, "z", 50, 400);
  }

  @Test
  public void withoutUncertaintiesPhotonsWeigh() {
    Spots spots = Tables.spots("frame,x,y,intensity", 1, 0, 0, 3000, 2, 20, 0, 1000);
    merge(spots, 0);
    assertColumn(spots, "x", 5);
  }

  @Test
  public void channelsStayApart() {
    Spots numbered = Tables.spots("frame,x,y,Channel", 1, 0, 0, 0, 2, 2, 0, 1, 2, 20, 0, 0);
    merge(numbered, 0);
    assertColumn(numbered, "x", 10, 2);
    Spots named = Tables.spots("frame,x,y", 1, 0, 0, 2, 0, 0, 3, 0, 0);
    named.table().withText("Channel Name", "405/647", "Cy3", "Cy3");
    merge(named, 0);
    assertColumn(named, "detections", 1, 2);
  }

  @Test
  public void unsteadyRowsJoinAtAnyDepthAndLeaveZAlone() {
    Spots spots =
        Tables.spots(
            "frame,x,y,z,uncertainty_z,unsteady,sigma1",
            Arrays.asList(
                new double[] {1, 0, 0, 700, 1, 1, 100},
                new double[] {2, 3, 0, -100, 10, 0, 130},
                new double[] {3, 6, 0, -110, 10, 0, 160},
                new double[] {1, 900, 0, 10, 10, 1, 100},
                new double[] {2, 900, 0, 500, 10, 1, 100}));
    merge(spots, 0);
    assertColumn(spots, "x", 3, 900);
    assertColumn(spots, "z", -105, 255);
    assertColumn(spots, "uncertainty_z", 7.0711, 7.0711);
    assertColumn(spots, "unsteady", 0, 1);
    assertColumn(spots, "sigma1", 130, 100);
  }

  private static void merge(Spots spots, int gap) {
    Merging.apply(spots, new NearLinks(spots, Double.NaN, Double.NaN, gap, false), Progress.SILENT);
  }

  private static void assertColumn(Spots spots, String name, double... values) {
    assertArrayEquals(name, values, spots.table().column(name).toArray(), 1e-9);
  }
}
