package org.offgrid.postprocess;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.offgrid.math.WeightedLine;
import org.offgrid.table.Column;
import org.offgrid.table.Precision;
import org.offgrid.table.Quantity;
import org.offgrid.table.Spots;
import org.offgrid.table.Table;
import org.offgrid.text.Numbers;
import org.offgrid.track.Track;
import org.offgrid.track.Tracks;

/** A table with a row for each track. Without a frame time, time counts in frames. */
public final class TrackTable {
  private static final double NM2_IN_UM2 = 1e6;

  private final Spots spots;
  private final List<Track> tracks = new ArrayList<>();
  private final Table table = new Table("The tracks");

  private TrackTable(Spots spots, Tracks all) {
    this.spots = spots;
    IntStream.range(0, all.count()).mapToObj(all::get).forEach(tracks::add);
  }

  /**
   * Of a table that has its tracks in a column.
   *
   * @param frameTime in seconds, or NaN
   * @param movie its first and its last frame
   */
  static Table of(Spots spots, Tracks all, double frameTime, int[] movie) {
    TrackTable rows = new TrackTable(spots, all);
    boolean isTimed = frameTime > 0;
    double step = isTimed ? frameTime : 1;
    String unit = isTimed ? "s" : "frame";
    Column numbers = Tracks.column(spots.table());
    rows.add("track", track -> numbers.get(track.row(0)));
    rows.add("frame", track -> spots.frame(track.row(0)));
    rows.add("last_frame", track -> spots.frame(track.lastRow()));
    rows.add("detections", Track::size);
    rows.add("start [" + unit + "]", track -> (spots.frame(track.row(0)) - 1) * step);
    rows.add("duration [" + unit + "]", track -> (rows.span(track) + 1) * step);
    rows.add(
        "cut_off",
        track ->
            spots.frame(track.row(0)) == movie[0] || spots.frame(track.lastRow()) == movie[1]
                ? 1
                : 0);
    for (int axis = 0; axis < spots.dimensions(); axis++) {
      int along = axis;
      rows.add(
          "xyz".charAt(axis) + " [nm]",
          track -> rows.values(track, along).average().orElse(Double.NaN));
    }
    Column photons = spots.table().find(Quantity.INTENSITY);
    if (photons != null) {
      rows.add(
          "intensity [photon]",
          track -> track.rows().mapToDouble(photons::get).average().orElse(Double.NaN));
    }
    rows.add("diffusion [um^2/" + unit + "]", track -> rows.diffusion(track) / NM2_IN_UM2 / step);
    if (spots.hasDepth()) {
      Precision precision = new Precision(spots, 2);
      rows.add("z_first [nm]", track -> rows.values(track, 2).findFirst().orElse(Double.NaN));
      rows.add(
          "z_last [nm]",
          track -> rows.values(track, 2).reduce((earlier, later) -> later).orElse(Double.NaN));
      rows.add("z_lowest [nm]", track -> rows.values(track, 2).min().orElse(Double.NaN));
      rows.add("speed_z [nm/" + unit + "]", track -> rows.climb(track, precision) / step);
    }
    Column channel = spots.table().lookUp("channel");
    if (channel != null) {
      rows.add("channel", track -> channel.get(track.row(0)));
    }
    return rows.table;
  }

  /** In seconds, from a table's own column of times. NaN if it has none. */
  public static double frameTime(Spots spots) {
    Column times = spots.table().lookUp("time [s]");
    int last = spots.size() - 1;
    return times == null || last < 0 || spots.frame(last) == spots.frame(0)
        ? Double.NaN
        : Numbers.round((times.get(last) - times.get(0)) / (spots.frame(last) - spots.frame(0)), 7);
  }

  private void add(String header, ToDoubleFunction<Track> measure) {
    Column column = new Column(header);
    tracks.forEach(track -> column.add(Numbers.round(measure.applyAsDouble(track), 9)));
    table.with(column);
  }

  private int span(Track track) {
    return spots.frame(track.lastRow()) - spots.frame(track.row(0));
  }

  /** An unsteady row has no z to speak of. */
  private DoubleStream values(Track track, int axis) {
    return track
        .rows()
        .filter(row -> axis < 2 || !spots.isUnsteady(row))
        .mapToDouble(spots.axis(axis)::get);
  }

  /**
   * In nm² a frame, along x and y, by the covariance estimator of Vestergaard, Blainey and
   * Flyvbjerg. Localization error lengthens each step and makes the next go back, and motion blur
   * does the opposite, so that both cancel. It is unbiased, and may be negative for a short track.
   */
  private double diffusion(Track track) {
    double squares = 0;
    double products = 0;
    for (int axis = 0; axis < 2; axis++) {
      double[] places = values(track, axis).toArray();
      for (int i = 1; i < places.length; i++) {
        squares += Math.pow(places[i] - places[i - 1], 2);
        products += i > 1 ? (places[i] - places[i - 1]) * (places[i - 1] - places[i - 2]) : 0;
      }
    }
    int steps = track.size() - 1;
    return steps < 2 || squares == 0
        ? Double.NaN
        : (squares + 2 * products * steps / (steps - 1)) / (4 * span(track));
  }

  /** The slope of z in nm a frame. */
  private double climb(Track track, Precision precision) {
    if (values(track, 2).count() < 2) {
      return Double.NaN;
    }
    WeightedLine line = new WeightedLine();
    track
        .rows()
        .filter(row -> !spots.isUnsteady(row))
        .forEach(
            row ->
                line.add(
                    spots.frame(row) - spots.frame(track.row(0)),
                    spots.z(row),
                    precision.weight(row)));
    return line.slope();
  }
}
