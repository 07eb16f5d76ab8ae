package org.offgrid.io;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.math3.util.ArithmeticUtils;
import org.offgrid.movie.Axis;

/** The axes of an NDTiff, on which a plane lies as in {@code {"channel":"DAPI","time":0}}. */
final class NamedAxes {
  private static final Pattern PAIR =
      Pattern.compile("\"([^\"]*)\"\\s*:\\s*(\"[^\"]*\"|[^,}\\s]+)");
  private static final String POSITION = "position";
  private static final String TIME = "time";

  /** Labels of time that leave more gaps than this for each plane are a clock, and no count. */
  private static final int MAX_SPREAD = 1000;

  private final int planes;

  /** For each axis, each plane's label. Null where it has none. */
  private final Map<String, String[]> labels = new LinkedHashMap<>();

  NamedAxes(int planes) {
    this.planes = planes;
  }

  void label(int plane, String json) {
    for (Matcher pair = PAIR.matcher(json); pair.find(); ) {
      // A tile of a grid is a position too.
      String axis = pair.group(1).matches("row|column") ? POSITION : pair.group(1);
      String[] column = labels.computeIfAbsent(axis, name -> new String[planes]);
      String label = axis.equals(POSITION) ? pair.group() : pair.group(2);
      String earlier = column[plane];
      column[plane] =
          earlier == null
              ? label
              : earlier.compareTo(label) < 0 ? earlier + label : label + earlier;
    }
  }

  /**
   * The planes on their axes.
   *
   * @param lacksStart whether the first planes are in a file that is not there
   */
  StackMetadata arrange(PixelSize pixelSize, boolean lacksStart) {
    if (labels.isEmpty()) {
      return StackMetadata.plain(planes, pixelSize);
    }
    PlaneLabels arranged = new PlaneLabels(planes);
    labels.forEach(
        (name, column) -> {
          int[] counted = name.equals(TIME) ? counted(column, lacksStart) : null;
          arranged.add(kind(name), counted != null ? counted : inOrderOfAcquisition(column), 1);
        });
    return arranged.withRetakes().arrange(pixelSize);
  }

  private static Axis kind(String name) {
    switch (name) {
      case "channel":
        return Axis.CHANNELS;
      case "z":
        return Axis.SLICES;
      case TIME:
        return Axis.FRAMES;
      case POSITION:
        return Axis.POSITIONS;
      default:
        return Axis.other(name);
    }
  }

  /** Time points by their numbers, so that a lost one leaves a gap. Null if they are no count. */
  private int[] counted(String[] column, boolean startsAtZero) {
    if (!Arrays.stream(column).allMatch(label -> label == null || label.matches("-?\\d{1,9}"))) {
      return null;
    }
    int[] numbers =
        Arrays.stream(column).filter(label -> label != null).mapToInt(Integer::parseInt).toArray();
    int least =
        Math.min(Arrays.stream(numbers).min().orElse(0), startsAtZero ? 0 : Integer.MAX_VALUE);
    int step =
        Math.max(1, Arrays.stream(numbers).map(n -> n - least).reduce(0, ArithmeticUtils::gcd));
    int span = (Arrays.stream(numbers).max().orElse(0) - least) / step;
    return span / MAX_SPREAD > planes
        ? null
        : Arrays.stream(column)
            .mapToInt(label -> label == null ? -1 : (Integer.parseInt(label) - least) / step)
            .toArray();
  }

  /**
   * Numbers the labels as the first whole pass along the axis met them. The very first pass may
   * have lost a plane, which would shift the angles.
   */
  private int[] inOrderOfAcquisition(String[] column) {
    Set<String> order = new LinkedHashSet<>(Arrays.asList(column));
    order.remove(null);
    Map<List<String>, Set<String>> passes = new HashMap<>();
    for (int plane = 0; plane < planes; plane++) {
      Set<String> pass =
          passes.computeIfAbsent(placeOnOthers(column, plane), key -> new LinkedHashSet<>());
      if (column[plane] != null && pass.add(column[plane]) && pass.size() == order.size()) {
        order = pass;
        break;
      }
    }
    Map<String, Integer> steps = new HashMap<>();
    order.forEach(label -> steps.put(label, steps.size()));
    return Arrays.stream(column).mapToInt(label -> steps.getOrDefault(label, -1)).toArray();
  }

  private List<String> placeOnOthers(String[] column, int plane) {
    List<String> place = new ArrayList<>();
    for (String[] other : labels.values()) {
      place.add(other == column ? null : other[plane]);
    }
    return place;
  }
}
