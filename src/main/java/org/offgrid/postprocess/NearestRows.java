package org.offgrid.postprocess;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.offgrid.Progress;
import org.offgrid.math.PointTree;
import org.offgrid.table.Column;
import org.offgrid.table.Frames;
import org.offgrid.table.Spots;

/** Where a row's neighbour of another channel is sought. */
public enum NearestRows {
  NONE,

  /** In its own frame, as for vesicles. */
  FRAME,

  /** In all frames, as for the molecules of a fixed cell. */
  MOVIE;

  private static final int MOST_CHANNELS = 64;

  /** Adds the distance in xy to the nearest such row, and how much higher that row lies. */
  void measure(Spots spots, Progress progress) {
    Column channel = spots.table().lookUp("channel");
    if (channel == null) {
      throw spots
          .table()
          .error("nearest needs a column \"channel\", as a run with views writes it.");
    }
    Column lateral = spots.table().emptied("distance_xy [nm]");
    Column axial = spots.hasDepth() ? spots.table().emptied("distance_z [nm]") : null;
    Frames frames = new Frames(spots);
    int groups = this == FRAME ? frames.count() : 1;
    for (int group = 0; group < groups; group++) {
      progress.step(group, groups);
      int[] rows = this == FRAME ? frames.rows(group) : IntStream.range(0, spots.size()).toArray();
      Map<String, List<Integer>> byChannel =
          Arrays.stream(rows)
              .boxed()
              .collect(Collectors.groupingBy(row -> channel.get(row) + " " + channel.text(row)));
      if (byChannel.size() > MOST_CHANNELS) {
        throw spots.table().error("nearest takes at most " + MOST_CHANNELS + " channels.");
      }
      for (List<Integer> own : byChannel.values()) {
        PointTree others =
            new PointTree(
                byChannel.values().stream()
                    .filter(other -> other != own)
                    .flatMap(List::stream)
                    .mapToInt(row -> row)
                    .toArray(),
                spots::x,
                spots::y);
        for (int row : byChannel.size() > 1 ? own : Collections.<Integer>emptyList()) {
          int other = others.nearest(spots.x(row), spots.y(row));
          lateral.setRounded(
              row, Math.hypot(spots.x(other) - spots.x(row), spots.y(other) - spots.y(row)));
          if (axial != null && !spots.isUnsteady(row) && !spots.isUnsteady(other)) {
            axial.setRounded(row, spots.z(other) - spots.z(row));
          }
        }
      }
    }
  }
}
