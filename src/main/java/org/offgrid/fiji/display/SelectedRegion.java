package org.offgrid.fiji.display;

import ij.ImagePlus;
import ij.gui.Roi;
import ij.gui.ShapeRoi;
import ij.process.FloatPolygon;
import ij.process.ImageProcessor;
import java.awt.Rectangle;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import net.imglib2.FinalInterval;
import net.imglib2.Interval;
import org.offgrid.InputException;
import org.offgrid.movie.Region;
import org.offgrid.postprocess.Outline;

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

  /** The same area in nm, with its holes and all its parts. */
  public static Optional<Outline> outline(ImagePlus image, double pixelSize) {
    return of(image)
        .map(
            any -> {
              Roi selection = image.getRoi();
              List<double[]> rings = new ArrayList<>();
              for (Roi part :
                  selection instanceof ShapeRoi
                      ? ((ShapeRoi) selection).getRois()
                      : new Roi[] {selection}) {
                FloatPolygon corners = part.getFloatPolygon();
                rings.add(
                    IntStream.range(0, 2 * corners.npoints)
                        .mapToDouble(
                            i ->
                                pixelSize * (i % 2 == 0 ? corners.xpoints : corners.ypoints)[i / 2])
                        .toArray());
              }
              return new Outline(rings);
            });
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
