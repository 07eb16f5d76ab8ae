package org.offgrid.measure;

import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.Test;
import org.offgrid.Progress;
import org.offgrid.Refusals;
import org.offgrid.math.Quantiles;
import org.offgrid.postprocess.Outline;
import org.offgrid.postprocess.Postprocessing;
import org.offgrid.table.Chart;
import org.offgrid.table.Spots;
import org.offgrid.table.Tables;

/** What the charts say of tables whose truth is known. */
public class ChartingTest {
  private final Random random = new Random(1);
  private final List<double[]> rows = new ArrayList<>();

  private Report report(Charting charting, String headers) {
    Spots spots = Tables.spots(headers, rows);
    Postprocessing steps = new Postprocessing(null, null, false);
    steps.apply(spots, Progress.SILENT);
    return charting.of(spots, steps, Progress.SILENT);
  }

  private static Charting charting(Charting.Kind kind) {
    Charting charting = new Charting();
    charting.kind = kind;
    return charting;
  }

  private static double number(Report report, String pattern) {
    Matcher found =
        Pattern.compile(pattern.replace("#", "(-?[\\d.]+)")).matcher(report.findings.toString());
    assertTrue(report.findings.toString(), found.find());
    return Double.parseDouble(found.group(1));
  }

  @Test
  public void aProfileTellsTheWallsOfATubuleAndNothingInAnEvenField() {
    Charting profile = charting(Charting.Kind.PROFILE);
    profile.line = new Strip(new double[] {0, 0, 600, 800}, 400);
    for (int i = 0; i < 2000; i++) {
      rows.add(
          new double[] {1, 2000 * random.nextDouble() - 500, 2000 * random.nextDouble() - 500});
    }
    assertTrue(report(profile, "frame,x,y").findings.get(0).contains("no peak"));
    for (int i = 0; i < 1000; i++) {
      double along = 1000 * random.nextDouble();
      double across = 20 + 40 * (i % 2) + 10 * random.nextGaussian();
      rows.add(new double[] {1, 0.6 * along - 0.8 * across, 0.8 * along + 0.6 * across});
    }
    Report report = report(profile, "frame,x,y");
    assertEquals(20, number(report, "Peak at #"), 2);
    assertEquals(23.5, number(report, "# nm wide"), 3);
    assertEquals(40, number(report, "# nm from the one before"), 2);
  }

  @Test
  public void nenaFindsTheTruePrecisionWhateverIsReported() {
    for (int i = 0; i < 3000; i++) {
      double[] place = {10_000 * random.nextDouble(), 10_000 * random.nextDouble()};
      for (int frame = 1; frame <= 1 + i % 2; frame++) {
        rows.add(
            new double[] {
              i / 30 + frame,
              place[0] + 12 * random.nextGaussian(),
              place[1] + 12 * random.nextGaussian(),
              8
            });
      }
    }
    Report report = report(charting(Charting.Kind.QUALITY), "frame,x,y,uncertainty_xy");
    assertEquals(12, number(report, "NeNA precision: #"), 0.6);
    assertEquals(8, number(report, "report #"), 0);
    assertEquals(45, Quantiles.of(report.charts.get(0).series().get(0).y).median(), 0);
  }

  @Test
  public void tracksAlignedAtTheirEndShowTheirDescentAndDwellTime() {
    for (int track = 1; track <= 2000; track++) {
      int first = random.nextInt(160) - 60;
      int last = first + (int) (Math.log(random.nextDouble()) / Math.log(0.9));
      for (int frame = Math.max(1, first); frame <= Math.min(100, last); frame++) {
        rows.add(new double[] {frame, 100 * track, 0, 20 + 5 * (last - frame), track});
      }
    }
    Charting tracks = charting(Charting.Kind.TRACKS);
    tracks.align = TrackCourses.Align.END;
    Report report = report(tracks, "frame,x,y,z,track");
    assertEquals(10, number(report, "\\(frames\\): #"), 0.8);
    Chart.Series mean = report.charts.get(1).series().get(0);
    assertArrayEquals(Arrays.stream(mean.x).map(lag -> 20 - 5 * lag).toArray(), mean.y, 1e-9);
    assertEquals(0, mean.x[mean.x.length - 1], 0);
  }

  @Test
  public void aRegionWithAHoleHasItsAreaAndRows() {
    IntStream.range(0, 400)
        .forEach(i -> rows.add(new double[] {1, 50 + i % 20 * 100, 50 + i / 20 * 100, 30}));
    Spots spots = Tables.spots("frame,x,y,z", rows);
    Outline region =
        Outline.parse(
            "region",
            Outline.parse("region", "0,0,1000,0,1000,2000,0,2000; 200,200,700,600").toString());
    assertEquals(
        "Region: 180 rows on 1.8 \u00b5m\u00b2, or 100 per \u00b5m\u00b2, with a mean z of 30.0 nm.",
        region.describe(spots, region.select(spots, IntStream.range(0, 400).toArray())));
    Refusals.assertRefused(() -> Outline.parse("region", "1,2,3"), "pairs of x,y");
  }
}
