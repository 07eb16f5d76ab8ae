package org.offgrid.fiji.display;

import ij.ImagePlus;
import ij.gui.OvalRoi;
import ij.gui.Roi;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import org.offgrid.localize.Setup;
import org.offgrid.table.Localization;

/** Makes a circle for each spot, coloured by depth, on the planes of the spot's frame. */
public final class SpotMarks {
  private static final double RADIUS_IN_SIGMAS = 2.5;
  private static final double LINE_WIDTH = 2;

  private final ImagePlus image;
  private final Setup setup;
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

  ImagePlus image() {
    return image;
  }

  int[] planesOf(int frame) {
    return stackPositions.apply(frame - 1);
  }

  /** How many circles show one spot at all its angles. */
  int copies() {
    return placesOf(1).size();
  }

  /** Empty in 2D. */
  List<Roi> scale() {
    return setup.planes() == 1
        ? Collections.emptyList()
        : DepthScale.legend(image.getWidth(), image.getHeight(), setup.maxDepth());
  }

  /** A circle with no place in the stack. */
  Roi circle(Localization spot) {
    double pixelSize = setup.pixelSize().getAsDouble();
    double radius = RADIUS_IN_SIGMAS * spot.sigma() / pixelSize;
    Roi circle =
        new OvalRoi(
            spot.x() / pixelSize - radius, spot.y() / pixelSize - radius, 2 * radius, 2 * radius);
    circle.setStrokeColor(DepthScale.colour(spot.z() / setup.maxDepth()));
    circle.setUnscalableStrokeWidth(LINE_WIDTH);
    return circle;
  }

  /** The circles that show a spot at all its angles. */
  List<Roi> placed(Localization spot) {
    List<Roi> circles = new ArrayList<>();
    for (int[] place : placesOf(spot.frame())) {
      Roi circle = circle(spot);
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
    if (planes.length == image.getStackSize()) {
      return Collections.singletonList(new int[] {0});
    }
    boolean hasAxes = image.isHyperStack() || image.getNChannels() > 1;
    List<int[]> places = new ArrayList<>();
    for (int plane : planes) {
      places.add(hasAxes ? image.convertIndexToPosition(plane) : new int[] {plane});
    }
    int[] lengths = {image.getNChannels(), image.getNSlices(), image.getNFrames()};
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
