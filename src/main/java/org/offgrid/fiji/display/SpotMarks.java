package org.offgrid.fiji.display;

import ij.ImagePlus;
import ij.gui.PolygonRoi;
import ij.gui.Roi;
import ij.process.FloatPolygon;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.offgrid.InputException;
import org.offgrid.fiji.command.ImageInput;
import org.offgrid.io.ImageSource;
import org.offgrid.localize.Setup;
import org.offgrid.table.Spots;

/** Makes a circle for each spot, coloured by depth, on the planes of the spot's frame. */
public final class SpotMarks {
  private static final double RADIUS_IN_SIGMAS = 2.5;
  private static final double LINE_WIDTH = 2;

  /** A track is drawn for so many steps behind its spot. */
  private static final int TRAIL = 20;

  private final ImagePlus image;
  final Setup setup;
  private final IntFunction<int[]> stackPositions;

  /**
   * Prepares marks for one image.
   *
   * @param setup as used, with its pixel size
   * @param stackPositions for a frame from 0, the positions from 1 of its planes in the stack
   */
  public SpotMarks(ImagePlus image, Setup setup, IntFunction<int[]> stackPositions) {
    this.image = image;
    this.setup = setup;
    this.stackPositions = stackPositions;
  }

  /** Empty unless the stack is an open image. */
  public static Optional<SpotMarks> of(ImageInput stack, ImageSource source, Setup setup) {
    return stack
        .openImage()
        .map(image -> new SpotMarks(image, setup, source.stackPositions(setup.settings())));
  }

  public ImagePlus image() {
    return image;
  }

  /** Whether the image still has its window. */
  public boolean isOpen() {
    return image.getProcessor() != null && image.getWindow() != null;
  }

  /** The stack positions of a frame's planes. Empty if the frame is not in this image. */
  public int[] planesOf(int frame) {
    try {
      return frame < 1
          ? new int[0]
          : Arrays.stream(stackPositions.apply(frame - 1))
              .filter(position -> position <= image.getStackSize())
              .toArray();
    } catch (InputException pastTheEnd) {
      return new int[0];
    }
  }

  /** Those of some rows whose frame the image shows. */
  public int[] onView(Spots spots, int[] rows) {
    int shown = image.getCurrentSlice();
    Map<Integer, Boolean> known = new HashMap<>();
    IntStream.Builder found = IntStream.builder();
    boolean isShown = false;
    for (int i = 0; i < rows.length; i++) {
      int frame = spots.frame(rows[i]);
      if (i == 0 || frame != spots.frame(rows[i - 1])) {
        isShown =
            known.computeIfAbsent(
                frame, any -> Arrays.stream(planesOf(frame)).anyMatch(plane -> plane == shown));
      }
      if (isShown) {
        found.add(rows[i]);
      }
    }
    return found.build().toArray();
  }

  /** In nm. */
  public double pixelSize() {
    return setup.pixelSize().getAsDouble();
  }

  /** How many circles show one spot at all its angles, judged by a few of the rows. */
  int copies(Spots spots, int[] rows) {
    int most = 1;
    for (int i = 0; i < rows.length; i += rows.length / 16 + 1) {
      most = Math.max(most, placesOf(spots.frame(rows[i])).size());
    }
    return most;
  }

  /** A circle with no place in the stack. */
  Roi circle(MarkedRows rows, int row) {
    Roi circle = new CentredCircle(box(rows, row));
    circle.setStrokeColor(rows.colour(row));
    circle.setUnscalableStrokeWidth(LINE_WIDTH);
    return circle;
  }

  /** The way by which a spot has come, with no place in the stack. Empty if it has not moved. */
  Optional<Roi> trail(MarkedRows rows, int row) {
    FloatPolygon way = new FloatPolygon();
    for (int earlier : rows.trail(row, TRAIL)) {
      // ImageJ draws a line's points half a pixel further on than an area's.
      way.addPoint(
          rows.spots.x(earlier) / pixelSize() - 0.5, rows.spots.y(earlier) / pixelSize() - 0.5);
    }
    if (way.npoints < 2 || way.xpoints[0] == way.xpoints[1] && way.ypoints[0] == way.ypoints[1]) {
      return Optional.empty();
    }
    Roi line = new PolygonRoi(way, Roi.POLYLINE);
    line.setStrokeColor(rows.colour(row));
    return Optional.of(line);
  }

  /** The square around a spot's circle, in pixels. */
  Rectangle2D box(MarkedRows rows, int row) {
    double sigma = rows.sigma(row) > 0 ? rows.sigma(row) : setup.psfSigma().orElse(pixelSize());
    double radius = RADIUS_IN_SIGMAS * sigma / pixelSize();
    return new Rectangle2D.Double(
        rows.spots.x(row) / pixelSize() - radius,
        rows.spots.y(row) / pixelSize() - radius,
        2 * radius,
        2 * radius);
  }

  /** The circles that show a spot at all its angles. */
  List<Roi> circles(MarkedRows rows, int row) {
    return placed(rows.spots.frame(row), () -> circle(rows, row));
  }

  /** As many new shapes as it takes to show one on all the planes of a frame. */
  List<Roi> placed(int frame, Supplier<Roi> shape) {
    List<Roi> circles = new ArrayList<>();
    for (int[] place : placesOf(frame)) {
      Roi circle = shape.get();
      if (place.length == 1) {
        circle.setPosition(place[0]);
      } else {
        circle.setPosition(place[0], place[1], place[2]);
      }
      circles.add(circle);
    }
    return circles;
  }

  /**
   * Each place is a stack position, or a channel, slice and frame; 0 means all. ImageJ has no
   * position for a run of planes, so unless the angles fill an axis each plane needs its own place.
   */
  private List<int[]> placesOf(int frame) {
    int[] planes = planesOf(frame);
    if (planes.length == 0) {
      return Collections.emptyList();
    }
    if (planes.length == image.getStackSize()) {
      return Collections.singletonList(new int[] {0});
    }
    boolean hasAxes = image.isHyperStack() || image.getNChannels() > 1;
    List<int[]> places = new ArrayList<>();
    for (int plane : planes) {
      places.add(hasAxes ? image.convertIndexToPosition(plane) : new int[] {plane});
    }
    int[] lengths = {image.getNChannels(), image.getNSlices(), image.getNFrames()};
    if (hasAxes
        && planes.length == lengths[0] * lengths[1]
        && lengths[0] > 1
        && lengths[1] > 1
        && places.stream().allMatch(place -> place[2] == places.get(0)[2])) {
      return Collections.singletonList(new int[] {0, 0, places.get(0)[2]});
    }
    for (int axis = 0; hasAxes && axis < lengths.length; axis++) {
      int[] whole = withAll(places.get(0), axis);
      int along = axis;
      if (lengths[axis] == planes.length
          && planes.length > 1
          && places.stream().allMatch(place -> Arrays.equals(withAll(place, along), whole))) {
        return Collections.singletonList(whole);
      }
    }
    return places;
  }

  private static int[] withAll(int[] place, int axis) {
    int[] widened = place.clone();
    widened[axis] = 0;
    return widened;
  }
}
