package org.offgrid.fiji.display;

import ij.ImagePlus;
import ij.gui.Overlay;
import ij.gui.Roi;
import ij.plugin.frame.RoiManager;
import java.util.ArrayList;
import java.util.List;
import org.offgrid.Progress;
import org.offgrid.table.Localization;

/** Puts marks on an image beside the user's own overlay, in place of those of an earlier run. */
public final class SpotOverlay {
  /** The name of every element of ours, by which they are told from the user's. */
  static final String NAME = "OffGrid";

  static final int MAX_ROIS = 100_000;
  static final int MAX_MANAGED_ROIS = 10_000;

  private SpotOverlay() {}

  /** The spots are in frame order. */
  public static void show(SpotMarks marks, List<Localization> spots, Progress progress) {
    List<Roi> elements = new ArrayList<>(marks.scale());
    if ((long) spots.size() * marks.copies() > MAX_ROIS) {
      elements.add(new LiveMarks(marks, spots));
      progress.inform("So many marks are drawn as you browse, and are not saved with the image.");
    } else {
      spots.forEach(spot -> elements.addAll(marks.placed(spot)));
    }
    elements.forEach(element -> element.setName(NAME));
    replace(marks.image(), elements);
  }

  /** Our elements on an image. */
  public static List<Roi> current(ImagePlus image) {
    List<Roi> ours = new ArrayList<>();
    if (image.getOverlay() != null) {
      for (Roi element : image.getOverlay()) {
        if (isOurs(element)) {
          ours.add(element);
        }
      }
    }
    return ours;
  }

  /** Replaces our elements, and keeps the user's. */
  public static void replace(ImagePlus image, List<Roi> elements) {
    Overlay before = image.getOverlay() == null ? new Overlay() : image.getOverlay();
    Overlay after = before.create();
    for (Roi element : before) {
      if (!isOurs(element)) {
        after.add(element);
      }
    }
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
    for (int row = 0; row < Math.min(spots.size(), MAX_MANAGED_ROIS); row++) {
      Roi circle = marks.placed(spots.get(row)).get(0);
      circle.setName(NAME + " " + (row + 1));
      manager.add((ImagePlus) null, circle, -1);
    }
  }

  static boolean isOurs(Roi roi) {
    return NAME.equals(roi.getName());
  }
}
