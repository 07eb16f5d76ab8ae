package org.offgrid.measure;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.offgrid.InputException;
import org.offgrid.table.Chart;
import org.offgrid.table.Frames;
import org.offgrid.table.Spots;
import org.offgrid.text.Names;
import org.offgrid.text.Numbers;
import org.offgrid.track.Repeats;

/**
 * The rows beside a line, which is drawn along a structure: their profile across it, and their side
 * view along it.
 */
public final class Strip {
  /** In nm. */
  public static final double WIDTH = 400;

  private static final double FULL_WIDTH_IN_SIGMAS = 2 * Math.sqrt(2 * Math.log(2));
  private static final int MOST_FITTED = 20_000;

  /** The x and y of its start and its end, in nm. */
  public final double[] ends;

  public final double width;

  public Strip(double[] places, double width) {
    ends = Arrays.stream(places).map(Math::rint).toArray();
    this.width = width;
    if (ends.length != 4 || length() == 0 || !(width > 0)) {
      throw new InputException(
          "line needs x,y of two different points in nm, and a lineWidth above 0.");
    }
  }

  public double length() {
    return Math.hypot(ends[2] - ends[0], ends[3] - ends[1]);
  }

  private double along(Spots spots, int row) {
    return ((spots.x(row) - ends[0]) * (ends[2] - ends[0])
            + (spots.y(row) - ends[1]) * (ends[3] - ends[1]))
        / length();
  }

  private double across(Spots spots, int row) {
    return ((spots.y(row) - ends[1]) * (ends[2] - ends[0])
            - (spots.x(row) - ends[0]) * (ends[3] - ends[1]))
        / length();
  }

  /** A copy of those of some rows that lie in it, with x along the line and y across it. */
  public Spots straightened(Spots spots, int[] rows) {
    int[] inside =
        Arrays.stream(rows)
            .filter(
                row ->
                    Math.abs(across(spots, row)) < width / 2
                        && along(spots, row) >= 0
                        && along(spots, row) <= length())
            .toArray();
    Spots copy = spots.select(inside);
    for (int row = 0; row < inside.length; row++) {
      copy.axis(0).setRounded(row, along(spots, inside[row]));
      copy.axis(1).setRounded(row, across(spots, inside[row]));
    }
    return copy;
  }

  /** A burst counts once. */
  Report report(Spots all) {
    Repeats repeats = new Repeats(all, new Frames(all));
    Spots spots =
        straightened(
            all, IntStream.range(0, all.size()).filter(row -> !repeats.holds(row)).toArray());
    double[] offsets = spots.axis(1).toArray();
    int stride = 1 + offsets.length / MOST_FITTED;
    ProfilePeaks peaks =
        ProfilePeaks.of(
            IntStream.range(0, offsets.length / stride)
                .mapToDouble(i -> offsets[i * stride])
                .toArray(),
            width,
            width / 400);
    int bins = (int) Math.max(20, Math.min(200, 3 * Math.sqrt(offsets.length)));
    Tallies tallies = new Tallies(offsets, -width / 2, width / bins, bins);
    Report report = new Report();
    report.charts.add(
        new Chart("Across the line", "Distance from the line (nm)", "Rows")
            .points("rows", 0, tallies.middles, tallies.counts)
            .line(
                "fit",
                1,
                tallies.middles,
                tallies.expected(offset -> stride * peaks.density(offset))));
    if (spots.hasDepth()) {
      report.charts.add(
          new Chart("From the side", "Along the line (nm)", "z (nm)")
              .points(
                  null,
                  0,
                  spots.axis(0).toArray(),
                  IntStream.range(0, spots.size())
                      .mapToDouble(row -> spots.isUnsteady(row) ? Double.NaN : spots.z(row))
                      .toArray()));
    }
    report.findings.add(
        "Line: "
            + Names.count(spots.size(), "row")
            + (peaks.means.length == 0 ? ", and no peak across it." : "."));
    for (int i = 0; i < peaks.means.length; i++) {
      report.findings.add(
          "Peak at "
              + Numbers.fixed(peaks.means[i], 1)
              + " nm: "
              + Numbers.fixed(FULL_WIDTH_IN_SIGMAS * peaks.sigmas[i], 1)
              + " nm wide (FWHM)"
              + (i == 0
                  ? "."
                  : ", "
                      + Numbers.fixed(peaks.means[i] - peaks.means[i - 1], 1)
                      + " nm from the one before."));
    }
    return report;
  }
}
