package org.offgrid.fiji.display;

import ij.ImagePlus;
import ij.gui.Overlay;
import ij.gui.Roi;
import ij.plugin.frame.RoiManager;
import java.awt.Color;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import java.util.stream.Collectors;
import org.offgrid.Progress;
import org.offgrid.localize.Setup;
import org.offgrid.table.Localization;
import org.offgrid.table.Spots;

/** Puts marks on an image beside the user's own overlay, in place of those of an earlier run. */
public final class SpotOverlay {
  /** The name of every element of ours, by which they are told from the user's. */
  static final String NAME = "OffGrid";

  static final int MAX_ROIS = 100_000;
  static final int MAX_MANAGED_ROIS = 10_000;

  private static final int MAX_QUICK_ROIS = 5000;
  private static final Map<ImagePlus, Setup> SETUPS =
      Collections.synchronizedMap(new WeakHashMap<>());

  private SpotOverlay() {}

  /** Marks a run's spots, in the colours of their own range of depths. */
  public static void show(SpotMarks marks, List<Localization> spots, Progress progress) {
    show(marks, MarkedRows.all(spots), progress);
  }

  /** Marks rows with elements that a TIFF keeps, unless they are too many. */
  public static void show(SpotMarks marks, MarkedRows rows, Progress progress) {
    boolean isLive = count(marks, rows) > MAX_ROIS;
    if (isLive) {
      progress.inform("So many marks are drawn as you browse, and are not saved with the image.");
    }
    List<Roi> elements = elements(marks, rows, isLive);
    List<Roi> legend = DepthLegend.clearOf(marks, rows);
    if (rows.colours != null && legend.isEmpty()) {
      progress.inform("The circles run from blue to red for " + rows.colours + ".");
    }
    elements.addAll(0, legend);
    replace(marks.image(), named(elements));
    SETUPS.put(marks.image(), marks.setup);
  }

  /** Elements that take no time to make, with no legend, for rows that change all the time. */
  public static List<Roi> quickElements(SpotMarks marks, MarkedRows rows) {
    return named(elements(marks, rows, count(marks, rows) > MAX_QUICK_ROIS));
  }

  /** A square that singles out one row, on the planes of its frame. */
  public static List<Roi> highlight(SpotMarks marks, Spots spots, int row) {
    MarkedRows one = new MarkedRows(spots, new int[] {row}, null);
    Rectangle2D box = marks.box(one, row);
    List<Roi> squares =
        marks.placed(
            spots.frame(row),
            () -> {
              Roi square =
                  new Roi(box.getX() - 1, box.getY() - 1, box.getWidth() + 2, box.getHeight() + 2);
              square.setStrokeColor(Color.WHITE);
              square.setUnscalableStrokeWidth(2);
              return square;
            });
    return named(squares);
  }

  /** The setup of the run whose spots were last marked on an image. */
  public static Optional<Setup> lastSetup(ImagePlus image) {
    return Optional.ofNullable(SETUPS.get(image));
  }

  /** Our elements on an image. */
  public static List<Roi> current(ImagePlus image) {
    Roi[] all = image.getOverlay() == null ? new Roi[0] : image.getOverlay().toArray();
    return Arrays.stream(all).filter(SpotOverlay::isOurs).collect(Collectors.toList());
  }

  /** Replaces our elements, and keeps the user's. */
  public static void replace(ImagePlus image, List<Roi> elements) {
    Overlay before = image.getOverlay() == null ? new Overlay() : image.getOverlay();
    Overlay after = before.create();
    Arrays.stream(before.toArray()).filter(element -> !isOurs(element)).forEach(after::add);
    elements.forEach(after::add);
    image.setOverlay(after.size() == 0 ? null : after);
  }

  /** Adds one circle a spot, named by its id, on the first plane of its frame. Needs a display. */
  public static void addToRoiManager(SpotMarks marks, List<Localization> spots, Progress progress) {
    if (spots.size() > MAX_MANAGED_ROIS) {
      progress.warn(
          "The ROI Manager gets the first "
              + MAX_MANAGED_ROIS
              + " of "
              + spots.size()
              + " spots, because it stalls on more. Narrow the frames or the selection.");
    }
    RoiManager manager = RoiManager.getRoiManager();
    MarkedRows rows = MarkedRows.all(spots);
    for (int row = 0; row < Math.min(spots.size(), MAX_MANAGED_ROIS); row++) {
      List<Roi> circles = marks.circles(rows, row);
      if (!circles.isEmpty()) {
        circles.get(0).setName(NAME + " " + (row + 1));
        manager.add((ImagePlus) null, circles.get(0), -1);
      }
    }
  }

  private static long count(SpotMarks marks, MarkedRows rows) {
    return (long) rows.rows.length * marks.copies(rows.spots, rows.rows);
  }

  private static List<Roi> elements(SpotMarks marks, MarkedRows rows, boolean isLive) {
    List<Roi> elements = new ArrayList<>();
    if (isLive) {
      elements.add(new LiveMarks(marks, rows));
    } else {
      for (int row : rows.rows) {
        elements.addAll(marks.circles(rows, row));
        marks
            .trail(rows, row)
            .ifPresent(
                trail ->
                    elements.addAll(
                        marks.placed(rows.spots.frame(row), () -> (Roi) trail.clone())));
      }
    }
    return elements;
  }

  private static List<Roi> named(List<Roi> elements) {
    elements.forEach(element -> element.setName(NAME));
    return elements;
  }

  static boolean isOurs(Roi roi) {
    return NAME.equals(roi.getName());
  }
}
