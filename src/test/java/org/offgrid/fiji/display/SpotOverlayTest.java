package org.offgrid.fiji.display;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertNotEquals;
import static org.junit.Assert.assertTrue;

import ij.IJ;
import ij.ImagePlus;
import ij.gui.OvalRoi;
import ij.gui.Roi;
import ij.gui.TextRoi;
import ij.io.FileSaver;
import ij.io.Opener;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.junit.Test;
import org.offgrid.Progress;
import org.offgrid.io.ImageSource;
import org.offgrid.localize.Setup;
import org.offgrid.simulate.Microscopes;
import org.offgrid.table.Localization;

/** Where marks lie, in the plane and in the stack. */
public class SpotOverlayTest {
  private static final Setup SETUP = Microscopes.tirf().toBuilder().pixelSize(100).build();

  @Test
  public void marksAreSubPixelAndColouredByDepthAfterSaving() {
    ImagePlus image = marked(1, 4, 3, Arrays.asList(spot(1, 20), spot(1, 380)));
    List<Roi> marks = circles(new Opener().deserialize(new FileSaver(image).serialize()));
    Rectangle2D box = marks.get(0).getFloatBounds();
    assertEquals(12.34, box.getCenterX(), 1e-4);
    assertEquals(7.89, box.getCenterY(), 1e-4);
    assertNotEquals(marks.get(0).getStrokeColor(), marks.get(1).getStrokeColor());
  }

  @Test
  public void aMarkIsOnItsFrameAtEveryAngle() {
    assertEquals("[1 0 2]", places(1, 4, 3));
    assertEquals("[0 1 2]", places(4, 1, 3));
    assertEquals("[1 2 0]", places(1, 3, 4));
    assertEquals("[5, 6, 7, 8]", places(1, 12, 1));
    assertEquals("[5, 6, 7, 8]", places(1, 1, 12));
  }

  @Test
  public void veryManyMarksAreDrawnFromOneElement() {
    ImagePlus image =
        marked(1, 12, 1, Collections.nCopies(SpotOverlay.MAX_ROIS / 4 + 1, spot(2, 100)));
    assertTrue(circles(image).isEmpty());
    for (int position : new int[] {4, 8}) {
      image.setSlice(position);
      BufferedImage picture = new BufferedImage(32, 32, BufferedImage.TYPE_INT_ARGB);
      image.getOverlay().get(image.getOverlay().size() - 1).drawOverlay(picture.getGraphics());
      int[] pixels = picture.getRGB(0, 0, 32, 32, null, 0, 32);
      assertEquals(position == 8, Arrays.stream(pixels).anyMatch(pixel -> pixel != 0));
    }
  }

  @Test
  public void theLegendMovesOutOfTheWayAndFollowsNegativeDepths() {
    Localization low = spot(1, -300).movedTo(300, 3000);
    List<Roi> legend =
        SpotOverlay.current(marked(1, 4, 3, Arrays.asList(low, spot(2, 200).movedTo(300, 3000))));
    legend.removeIf(OvalRoi.class::isInstance);
    assertTrue(legend.stream().noneMatch(part -> part.getBounds().intersects(0, 26, 7, 6)));
    assertEquals("z: -300 to 200 nm", ((TextRoi) legend.get(legend.size() - 1)).getText().trim());
  }

  private static String places(int channels, int slices, int frames) {
    List<String> places = new ArrayList<>();
    for (Roi mark : circles(marked(channels, slices, frames, Arrays.asList(spot(2, 100))))) {
      places.add(
          mark.hasHyperStackPosition()
              ? mark.getCPosition() + " " + mark.getZPosition() + " " + mark.getTPosition()
              : String.valueOf(mark.getPosition()));
    }
    return places.toString();
  }

  private static ImagePlus marked(int channels, int slices, int frames, List<Localization> spots) {
    ImagePlus image = IJ.createImage("cell", 32, 32, channels * slices * frames, 16);
    image.setDimensions(channels, slices, frames);
    image.setOpenAsHyperStack(image.getNDimensions() > 3);
    try (ImageSource source = ImageSource.of(image)) {
      SpotOverlay.show(
          new SpotMarks(image, SETUP, source.stackPositions(SETUP.settings())),
          spots,
          Progress.SILENT);
    }
    return image;
  }

  private static List<Roi> circles(ImagePlus image) {
    List<Roi> circles = SpotOverlay.current(image);
    circles.removeIf(element -> !(element instanceof OvalRoi));
    return circles;
  }

  private static Localization spot(int frame, double z) {
    return new Localization(
        frame, 1234, 789, z, 130, 1000, 10, new Localization.Quality(1, 1, 1, false));
  }
}
