package org.offgrid.fiji.explore;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.function.DoubleToIntFunction;
import org.offgrid.fiji.command.Widgets;
import org.offgrid.text.Numbers;

/** Draws a spot's data, model, background and residual, with a column for each plane. */
final class PlaneTiles {
  private static final String[] ROWS = {"data", "model", "backgr.", "residual"};
  private static final int LEFT = 52;
  private static final int HEAD = 14;
  private static final int LARGEST = 62;

  /** In standard deviations: the residual that gets the full red or blue. */
  private static final double FULL_COLOUR = 5;

  private PlaneTiles() {}

  /** Returns the height used. */
  static int draw(Graphics2D pen, SpotFit fit, int width) {
    int planes = fit.data.length;
    int pitch = Math.max(3, Math.min(LARGEST, (width - LEFT) / planes));
    DoubleSummaryStatistics range =
        Arrays.stream(fit.model).flatMapToDouble(Arrays::stream).summaryStatistics();
    DoubleToIntFunction gray =
        value -> 0x010101 * level((value - range.getMin()) / (range.getMax() - range.getMin()));
    int labelEvery = (int) Math.ceil(40.0 / pitch);
    for (int plane = 0; plane < planes; plane++) {
      int left = LEFT + plane * pitch;
      if (plane % labelEvery == 0) {
        Widgets.text(pen, label(fit, plane), left + pitch / 2.0, HEAD - 3, 0.5);
      }
      BufferedImage[] tiles = {
        tile(fit, fit.data[plane], gray),
        tile(fit, fit.model[plane], gray),
        tile(fit, fit.background[plane], gray),
        tile(fit, fit.residual[plane], PlaneTiles::signed)
      };
      double zoom = (pitch - 2.0) / Math.max(fit.box.width(), fit.box.height());
      for (int row = 0; row < tiles.length; row++) {
        int wide = (int) (zoom * fit.box.width());
        pen.drawImage(
            tiles[row], left, HEAD + row * pitch, wide, (int) (zoom * fit.box.height()), null);
      }
    }
    for (int row = 0; row < ROWS.length; row++) {
      Widgets.text(pen, ROWS[row], LEFT - 4, HEAD + (row + 0.5) * Math.max(pitch, 12) + 3, 1);
    }
    return HEAD + ROWS.length * Math.max(pitch, 12);
  }

  private static String label(SpotFit fit, int plane) {
    double[] angles = fit.setup.angles();
    if (angles.length > 0) {
      return Numbers.fixed(angles[plane], 1) + "\u00b0";
    }
    return fit.data.length == 1 ? "" : Integer.toString(plane + 1);
  }

  private static BufferedImage tile(SpotFit fit, double[] values, DoubleToIntFunction colour) {
    int width = fit.box.width();
    BufferedImage tile = new BufferedImage(width, fit.box.height(), BufferedImage.TYPE_INT_RGB);
    int[] pixels = Arrays.stream(values).mapToInt(colour).toArray();
    tile.setRGB(0, 0, width, fit.box.height(), pixels, 0, width);
    return tile;
  }

  /** Red where the data have more light than the model, and blue where less. */
  private static int signed(double deviations) {
    int pale = 255 - level(Math.abs(deviations) / FULL_COLOUR);
    return (deviations > 0 ? new Color(255, pale, pale) : new Color(pale, pale, 255)).getRGB();
  }

  private static int level(double share) {
    return (int) (255 * Math.max(0, Math.min(share, 1)));
  }
}
