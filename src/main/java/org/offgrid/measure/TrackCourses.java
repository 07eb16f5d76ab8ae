package org.offgrid.measure;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.offgrid.table.Chart;
import org.offgrid.table.Column;
import org.offgrid.table.Frames;
import org.offgrid.table.Precision;
import org.offgrid.table.Quantity;
import org.offgrid.table.Spots;
import org.offgrid.text.Names;
import org.offgrid.text.Numbers;
import org.offgrid.track.Track;
import org.offgrid.track.Tracks;

/** What tracks do over time: one by itself, or all aligned. */
public final class TrackCourses {
  /** Which end of each track is time 0. */
  public enum Align {
    START,
    END
  }

  /** A mean over fewer tracks is not drawn. */
  private static final int LEAST_TRACKS = 3;

  private static final int MOST_BINS = 50;

  private final Spots spots;
  private final double step;
  private final String unit;

  /** The frame time is in seconds, or NaN. */
  public TrackCourses(Spots spots, double frameTime) {
    if (Tracks.column(spots.table()) == null) {
      throw spots.table().error("there are no tracks.");
    }
    this.spots = spots;
    step = frameTime > 0 ? frameTime : 1;
    unit = frameTime > 0 ? " (s)" : " (frames)";
  }

  /** Each of z, z_above and the photons that the table has, by its label. */
  private Map<String, Column> quantities() {
    Map<String, Column> quantities = new LinkedHashMap<>();
    quantities.put("z (nm)", spots.hasDepth() ? spots.axis(2) : null);
    quantities.put("z above the surface (nm)", spots.table().lookUp("z_above"));
    quantities.put("Photons", spots.table().find(Quantity.INTENSITY));
    quantities.values().removeIf(Objects::isNull);
    return quantities;
  }

  private double value(Column column, int row) {
    return spots.isUnsteady(row) ? Double.NaN : column.get(row);
  }

  /**
   * One track against the frame, with standard errors. Those of the photons are their shot noise.
   */
  public Report of(double number) {
    Column numbers = Tracks.column(spots.table());
    int[] rows =
        IntStream.range(0, spots.size())
            .filter(row -> numbers.get(row) == number)
            .boxed()
            .sorted(Comparator.comparingInt(spots::frame))
            .mapToInt(row -> row)
            .toArray();
    String name = "Track " + Numbers.exact(number);
    if (rows.length == 0) {
      throw spots.table().error("there is no " + name.toLowerCase(Locale.ROOT) + ".");
    }
    double[] frames = Arrays.stream(rows).mapToDouble(spots::frame).toArray();
    Report report = new Report();
    quantities()
        .forEach(
            (label, column) -> {
              Column errors =
                  label.startsWith("z")
                      ? spots
                          .table()
                          .lookUp(
                              label.startsWith("z above") ? "uncertainty_z_above" : "uncertainty_z")
                      : null;
              report.charts.add(
                  new Chart(name, "Frame", label)
                      .withErrors(
                          null,
                          0,
                          frames,
                          Arrays.stream(rows).mapToDouble(row -> value(column, row)).toArray(),
                          Arrays.stream(rows)
                              .mapToDouble(
                                  row ->
                                      errors != null
                                          ? errors.get(row)
                                          : label.startsWith("z") ? 0 : Math.sqrt(column.get(row)))
                              .toArray()));
            });
    Precision precision = new Precision(spots, 0);
    report.charts.add(
        new Chart(name, "Frame", "From its start (nm)")
            .withErrors(
                null,
                0,
                frames,
                Arrays.stream(rows)
                    .mapToDouble(
                        row ->
                            Math.hypot(
                                spots.x(row) - spots.x(rows[0]), spots.y(row) - spots.y(rows[0])))
                    .toArray(),
                Arrays.stream(rows)
                    .mapToDouble(
                        row ->
                            row == rows[0] || !precision.isKnown()
                                ? 0
                                : Math.hypot(precision.of(row), precision.of(rows[0])))
                    .toArray()));
    return report;
  }

  /** The dwell times, and the means of the tracks whose aligned end the movie does not cut off. */
  Report ofAll(Align align, int[] movie) {
    Tracks all = Tracks.listedIn(spots, new Frames(spots)).get();
    List<Track> tracks =
        IntStream.range(0, all.count()).mapToObj(all::get).collect(Collectors.toList());
    Report report = new Report();
    addDwellTimes(report, tracks, movie);
    ToIntFunction<Track> origin =
        track -> spots.frame(align == Align.START ? track.row(0) : track.lastRow());
    List<Track> whole =
        tracks.stream()
            .filter(track -> origin.applyAsInt(track) != movie[align.ordinal()])
            .collect(Collectors.toList());
    quantities()
        .forEach(
            (label, column) -> {
              Map<Integer, SummaryStatistics> byLag = new TreeMap<>();
              whole.forEach(
                  track ->
                      track
                          .rows()
                          .filter(row -> !Double.isNaN(value(column, row)))
                          .forEach(
                              row ->
                                  byLag
                                      .computeIfAbsent(
                                          spots.frame(row) - origin.applyAsInt(track),
                                          lag -> new SummaryStatistics())
                                      .addValue(column.get(row))));
              byLag.values().removeIf(values -> values.getN() < LEAST_TRACKS);
              report.charts.add(
                  new Chart(
                          "Mean of " + Names.count(whole.size(), "track"),
                          "Time from the " + align.name().toLowerCase(Locale.ROOT) + unit,
                          label)
                      .withErrors(
                          null,
                          0,
                          byLag.keySet().stream().mapToDouble(lag -> lag * step).toArray(),
                          byLag.values().stream().mapToDouble(SummaryStatistics::getMean).toArray(),
                          byLag.values().stream()
                              .mapToDouble(
                                  values -> Math.sqrt(values.getVariance() / values.getN()))
                              .toArray()));
            });
    return report;
  }

  private void addDwellTimes(Report report, List<Track> tracks, int[] movie) {
    ToDoubleFunction<Track> length =
        track -> spots.frame(track.lastRow()) - spots.frame(track.row(0)) + 1;
    double[] whole =
        tracks.stream()
            .filter(
                track ->
                    spots.frame(track.row(0)) > movie[0] && spots.frame(track.lastRow()) < movie[1])
            .mapToDouble(length)
            .map(frames -> frames * step)
            .toArray();
    long ended = tracks.stream().filter(track -> spots.frame(track.lastRow()) < movie[1]).count();
    // All the time that was seen, over the ends that were, allows for the tracks that the movie
    // cuts off.
    double seen = step * (tracks.stream().mapToDouble(length).sum() - (tracks.size() - ended));
    report.findings.add(
        Names.count(tracks.size(), "track")
            + ", of which "
            + ended
            + " end within the movie."
            + (ended == 0
                ? ""
                : " Mean dwell time"
                    + unit
                    + ": "
                    + Numbers.brief(Numbers.round(seen / ended, 3))
                    + " \u00b1 "
                    + Numbers.brief(Numbers.round(seen / Math.pow(ended, 1.5), 2))
                    + "."));
    double longest = Math.rint(Arrays.stream(whole).max().orElse(step) / step);
    double frames = Math.ceil(longest / Math.min(MOST_BINS, 1 + 2 * Math.sqrt(whole.length)));
    Tallies tallies =
        new Tallies(whole, step / 2, frames * step, (int) Math.ceil(longest / frames));
    report.charts.add(
        new Chart(
                "Dwell times of " + Names.count(whole.length, "whole track"),
                "Dwell time" + unit,
                "Tracks")
            .points(null, 0, tallies.middles, tallies.counts));
  }
}
