package org.offgrid.measure;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.math.Quantiles;
import org.offgrid.postprocess.Postprocessing;
import org.offgrid.render.RingCorrelation;
import org.offgrid.table.Chart;
import org.offgrid.table.Column;
import org.offgrid.table.Frames;
import org.offgrid.table.Precision;
import org.offgrid.table.Quantity;
import org.offgrid.table.Spots;

/** Which charts to make of a table that has been through its steps. */
public final class Charting {
  /** What is charted. */
  public enum Kind {
    NONE,
    QUALITY,
    PROFILE,
    TRACKS
  }

  /** The movie is cut into at most so many stretches. */
  private static final int STRETCHES = 100;

  public Kind kind = Kind.NONE;

  /** Null if there is no line. */
  public Strip line;

  public TrackCourses.Align align = TrackCourses.Align.START;

  /** The number of the one track to chart. Null charts all. */
  public Long track;

  public int frcBlocks = RingCorrelation.BLOCKS;

  /** The steps have been applied to the table. */
  public Report of(Spots spots, Postprocessing steps, Progress progress) {
    if (kind == Kind.QUALITY) {
      return quality(spots, steps, progress);
    }
    if (kind == Kind.PROFILE) {
      if (line == null) {
        throw new InputException("A profile needs a line.");
      }
      return line.report(spots);
    }
    if (kind == Kind.NONE) {
      return new Report();
    }
    TrackCourses courses = new TrackCourses(spots, steps.frameTime);
    return track == null ? courses.ofAll(align, steps.movie) : courses.of(track);
  }

  private Report quality(Spots spots, Postprocessing steps, Progress progress) {
    Report report = new Report();
    int frames = Math.max(0, steps.movie[1] - steps.movie[0] + 1);
    int length = Math.max(1, (frames + STRETCHES - 1) / STRETCHES);
    Tallies rows =
        new Tallies(
            IntStream.range(0, spots.size()).mapToDouble(spots::frame).toArray(),
            steps.movie[0] - 0.5,
            length,
            (frames + length - 1) / length);
    Arrays.setAll(rows.counts, bin -> rows.counts[bin] / Math.min(length, frames - bin * length));
    report.charts.add(
        new Chart("Rows", "Frame", "Rows in a frame").line(null, 0, rows.middles, rows.counts));
    // A merged row holds the sums of its frames.
    Column merged = spots.table().find(Quantity.DETECTIONS);
    for (Quantity quantity : Arrays.asList(Quantity.INTENSITY, Quantity.OFFSET)) {
      Column column = spots.table().find(quantity);
      if (column != null) {
        Quantiles[] values =
            Stream.generate(Quantiles::new).limit(rows.counts.length).toArray(Quantiles[]::new);
        IntStream.range(0, spots.size())
            .forEach(
                row ->
                    values[(spots.frame(row) - steps.movie[0]) / length].add(
                        column.get(row) / (merged == null ? 1 : merged.get(row))));
        report.charts.add(
            new Chart(
                    quantity == Quantity.OFFSET ? "Background" : "Photons",
                    "Frame",
                    quantity == Quantity.OFFSET ? "Median in a pixel" : "Median of a spot")
                .line(
                    null,
                    0,
                    rows.middles,
                    Arrays.stream(values).mapToDouble(Quantiles::median).toArray()));
      }
    }
    steps.drift.ifPresent(drift -> report.charts.add(drift.chart()));
    RingCorrelation rings = RingCorrelation.of(spots, frcBlocks, progress);
    report.charts.add(rings.chart());
    report.findings.add(rings + ".");
    new NeighbourPrecision(spots, new Frames(spots))
        .addTo(report, new Precision(spots, 0).isKnown());
    return report;
  }
}
