package org.offgrid.measure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.offgrid.math.PointTree;
import org.offgrid.math.Quantiles;
import org.offgrid.movie.Span;
import org.offgrid.table.Channels;
import org.offgrid.table.Chart;
import org.offgrid.table.Frames;
import org.offgrid.table.Precision;
import org.offgrid.table.Spots;
import org.offgrid.text.Numbers;
import org.offgrid.track.Repeats;

/**
 * The precision by how far a row lies from the nearest one of the next frame: Endesfelder's NeNA.
 */
final class NeighbourPrecision {
  private static final int LEAST_PAIRS = 50;
  private static final int MOST_PAIRS = 200_000;

  /** In typical uncertainties: how far pairs are taken, and how many bins they go into. */
  private static final double REACH = 15;

  private static final int BINS = 60;

  private final double reach;
  private final double[] distances;

  /** For each pair, the standard error that its rows report, along one axis. */
  private final double[] reported;

  /** The pairs' true errors over the reported ones, and how many pairs are one molecule. */
  private double ratio = 1;

  private double same;

  /** The rows of one burst share their position, and so tell nothing. */
  NeighbourPrecision(Spots spots, Frames frames) {
    Precision precision = new Precision(spots, 0);
    Repeats repeats = new Repeats(spots, frames);
    Channels channels = new Channels(spots.table());
    reach = REACH * precision.typical();
    List<double[]> pairs = new ArrayList<>();
    for (int index = 1; index < frames.count(); index += 1 + spots.size() / MOST_PAIRS) {
      PointTree earlier =
          new PointTree(
              frames.number(index - 1) + 1 == frames.number(index)
                  ? frames.rows(index - 1)
                  : new int[0],
              spots::x,
              spots::y);
      for (int row : frames.rows(index)) {
        int other = repeats.holds(row) ? -1 : earlier.nearest(spots.x(row), spots.y(row));
        double distance =
            other < 0
                ? reach
                : Math.hypot(spots.x(row) - spots.x(other), spots.y(row) - spots.y(other));
        if (distance < reach && channels.areSame(row, other)) {
          pairs.add(
              new double[] {
                distance, Math.hypot(precision.of(row), precision.of(other)) / Math.sqrt(2)
              });
        }
      }
    }
    distances = pairs.stream().mapToDouble(pair -> pair[0]).toArray();
    reported = pairs.stream().mapToDouble(pair -> pair[1]).toArray();
    same = distances.length / 2.0;
    for (int round = 0; round < 50 && same > 0; round++) {
      improve();
    }
  }

  /** One round of expectation and maximization, against neighbours that lie anywhere by chance. */
  private void improve() {
    double count = 0;
    double squares = 0;
    for (int i = 0; i < distances.length; i++) {
      double own = same * rayleigh(distances[i], i);
      double share = own / (own + chance(distances[i]) + Double.MIN_NORMAL);
      count += share;
      squares += share * Math.pow(distances[i] / reported[i], 2) / 4;
    }
    same = count;
    ratio = Math.sqrt(squares / count);
  }

  /** Over the distance, like {@link #chance}. */
  private double rayleigh(double distance, int pair) {
    double variance = 2 * Math.pow(ratio * reported[pair], 2);
    return distance / variance * Math.exp(-distance * distance / (2 * variance));
  }

  private double chance(double distance) {
    return (distances.length - same) * 2 * distance / (reach * reach);
  }

  void addTo(Report report, boolean isReported) {
    double typical = Quantiles.of(reported).median();
    if (!(same >= LEAST_PAIRS && ratio * typical < reach / 5)) {
      report.findings.add(
          "NeNA is unknown: it needs molecules that stay in place for two frames, fitted apart and not merged.");
      return;
    }
    String finding =
        "NeNA precision: "
            + Numbers.fixed(ratio * typical, 1)
            + " nm"
            + (isReported ? ", where those rows report " + Numbers.fixed(typical, 1) + " nm" : "");
    report.findings.add(finding + ".");
    Tallies tallies = new Tallies(distances, 0, reach / BINS, BINS);
    int[] some = new Span(0, distances.length).samples(1000);
    report.charts.add(
        new Chart(finding, "To the nearest row of the next frame (nm)", "Rows")
            .points("rows", 0, tallies.middles, tallies.counts)
            .line(
                "fit",
                1,
                tallies.middles,
                tallies.expected(
                    distance ->
                        chance(distance)
                            + same
                                * Arrays.stream(some)
                                    .mapToDouble(pair -> rayleigh(distance, pair))
                                    .average()
                                    .orElse(0))));
  }
}
