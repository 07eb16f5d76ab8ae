package org.offgrid.render;

import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import org.offgrid.text.Numbers;

/** A strip with a scale bar at the left and, for depth colours, their bar at the right. */
public final class Legend {
  /** Sizes are in heights of the text, which grows with the picture. */
  private static final int BAR_LENGTH = 11;

  private static final int LEAST_WIDTH = 26;

  /** In nm. */
  private final double pixelSize;

  /** Null for a gray picture. */
  private final ColourScale colours;

  private final int unit;

  public Legend(Picture picture) {
    this(picture.across.step, picture.colours, unitFor(picture.across.count()));
  }

  /** With the height of the text in pixels. */
  public Legend(double pixelSize, ColourScale colours, int unit) {
    this.pixelSize = pixelSize;
    this.colours = colours;
    this.unit = unit;
  }

  /** For a picture so many pixels wide, with colours from one depth to another. */
  public Legend(double pixelSize, int width, double low, double high) {
    this(pixelSize, new ColourScale(low, high), unitFor(width));
  }

  private static int unitFor(int width) {
    return Math.max(12, Math.min(width / 50, 200));
  }

  public int width() {
    return (LEAST_WIDTH + barLength() - BAR_LENGTH) * unit;
  }

  /** Longer for a long name. A letter is about 0.6 of the text's height wide. */
  private int barLength() {
    return BAR_LENGTH
        + (colours == null
            ? 0
            : Math.min(20, Math.max(0, 6 * (colours.label().length() - "channel".length()) / 10)));
  }

  public int height() {
    return 3 * unit;
  }

  public BufferedImage strip(int canvasWidth) {
    int width = Math.min(canvasWidth, 60 * unit);
    BufferedImage strip = new BufferedImage(width, height(), BufferedImage.TYPE_INT_RGB);
    Graphics2D pen = strip.createGraphics();
    draw(pen, width);
    pen.dispose();
    return strip;
  }

  /** Draws from the pen's origin, on a black ground. */
  public void draw(Graphics2D pen, int width) {
    pen.setColor(Color.WHITE);
    pen.setRenderingHint(
        RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
    pen.setFont(new Font(Font.SANS_SERIF, Font.PLAIN, unit));
    double length = roundLength(BAR_LENGTH * unit * pixelSize);
    pen.fillRect(unit, 2 * unit, (int) Math.round(length / pixelSize), unit / 2);
    label(
        pen,
        length < 1000 ? Numbers.brief(length) + " nm" : Numbers.brief(length / 1000) + " \u00b5m",
        unit,
        0);
    if (colours != null && colours.hasBar()) {
      drawBar(pen, width - unit - barLength() * unit);
    }
  }

  private void drawBar(Graphics2D pen, int left) {
    int length = barLength() * unit;
    label(pen, colours.label(), left + length / 2, 0.5);
    label(pen, Numbers.brief(colours.low), left, 0);
    label(pen, Numbers.brief(colours.high), left + length, 1);
    for (int i = 0; i < length; i++) {
      pen.setColor(new Color(colours.onBar(i / (length - 1.0))));
      pen.fillRect(left + i, 2 * unit, 1, unit / 2);
    }
  }

  /** Puts the given share of the text's width to the left of x. */
  private void label(Graphics2D pen, String text, int x, double share) {
    pen.drawString(text, x - (int) (share * pen.getFontMetrics().stringWidth(text)), 8 * unit / 5);
  }

  /** The greatest length of 1, 2 or 5 times a power of ten that is no longer. */
  private static double roundLength(double most) {
    double power = Math.pow(10, Math.floor(Math.log10(most)));
    return power * (most >= 5 * power ? 5 : most >= 2 * power ? 2 : 1);
  }
}
