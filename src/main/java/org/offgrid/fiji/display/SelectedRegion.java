package org.offgrid.fiji.display;

import ij.ImagePlus;
import ij.gui.Roi;
import ij.process.ImageProcessor;
import java.awt.Rectangle;
import java.util.Optional;
import net.imglib2.FinalInterval;
import net.imglib2.Interval;
import org.offgrid.InputException;
import org.offgrid.movie.Region;

/** The area that the user selected, as it was when the run began. */
public final class SelectedRegion implements Region {
  private final Rectangle box;

  /** Null for a rectangle. */
  private final ImageProcessor mask;

  private SelectedRegion(Roi selection) {
    box = selection.getBounds();
    mask = selection.getMask();
  }

  /** Empty with no selection, a line or points, or one of our marks picked by a stray click. */
  public static Optional<Region> of(ImagePlus image) {
    Roi selection = image.getRoi();
    if (selection == null || !selection.isArea() || SpotOverlay.isOurs(selection)) {
      return Optional.empty();
    }
    if (!selection.getBounds().intersects(0, 0, image.getWidth(), image.getHeight())) {
      throw new InputException("The selection lies outside the image.");
    }
    return Optional.of(new SelectedRegion((Roi) selection.clone()));
  }

  @Override
  public Interval bounds() {
    return FinalInterval.createMinSize(box.x, box.y, box.width, box.height);
  }

  @Override
  public boolean contains(int x, int y) {
    return mask == null || mask.getPixel(x - box.x, y - box.y) != 0;
  }
}
