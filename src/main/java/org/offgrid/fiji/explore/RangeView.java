package org.offgrid.fiji.explore;

import java.awt.Color;
import java.awt.Cursor;
import java.awt.Dimension;
import java.awt.Graphics;
import java.awt.event.MouseAdapter;
import java.awt.event.MouseEvent;
import java.util.Arrays;
import java.util.function.BiConsumer;
import javax.swing.JComponent;
import org.offgrid.fiji.command.Widgets;

/** A histogram with two handles. A handle at its end of the axis sets no limit. */
final class RangeView extends JComponent {
  private static final int INSET = 6;

  private static final long serialVersionUID = 1L;
  private static final Color ALL = new Color(0xC4C8CC);
  private static final Color KEPT = new Color(0x0072B2);
  private static final Color HANDLE = new Color(0xD55E00);
  private static final Color OUTSIDE = new Color(0, 0, 0, 28);

  private final double[] limits = {Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY};
  private transient Histogram histogram;
  private int[] all;
  private int[] kept;
  private int dragged;

  /** The listener gets which limit was dragged, 0 or 1, and its value. */
  RangeView(BiConsumer<Integer, Double> onDrag) {
    setPreferredSize(new Dimension(200, 62));
    setCursor(Cursor.getPredefinedCursor(Cursor.E_RESIZE_CURSOR));
    setToolTipText("Drag either end. Blue rows pass all the filters.");
    MouseAdapter mouse =
        new MouseAdapter() {
          @Override
          public void mousePressed(MouseEvent event) {
            if (histogram != null) {
              dragged = 2 * event.getX() < xOf(limits[0]) + xOf(limits[1]) ? 0 : 1;
              mouseDragged(event);
            }
          }

          @Override
          public void mouseDragged(MouseEvent event) {
            if (histogram != null) {
              onDrag.accept(dragged, limitAt(event.getX()));
            }
          }
        };
    addMouseListener(mouse);
    addMouseMotionListener(mouse);
  }

  /** Lines a part up with the histograms. */
  static <T extends JComponent> T inset(T part) {
    return Widgets.padded(part, 0, INSET, 0, INSET);
  }

  void setCounts(Histogram bins, int[] ofAll, int[] ofKept) {
    histogram = bins;
    all = ofAll;
    kept = ofKept;
    repaint();
  }

  void setLimit(int end, double value) {
    limits[end] = value;
    repaint();
  }

  @Override
  protected void paintComponent(Graphics pen) {
    int height = getHeight();
    pen.setColor(Color.WHITE);
    pen.fillRect(INSET, 0, getWidth() - 2 * INSET, height);
    if (histogram == null) {
      return;
    }
    int most = Math.max(1, Arrays.stream(all).max().orElse(1));
    drawBars(pen, all, most, ALL);
    drawBars(pen, kept, most, KEPT);
    int left = xOf(limits[0]);
    int right = xOf(limits[1]);
    pen.setColor(OUTSIDE);
    pen.fillRect(INSET, 0, left - INSET, height);
    pen.fillRect(right, 0, getWidth() - INSET - right, height);
    pen.setColor(HANDLE);
    for (int x : new int[] {left, right}) {
      pen.fillRect(x - 1, 0, 2, height);
      pen.fillRoundRect(x - 4, height / 2 - 9, 8, 18, 4, 4);
    }
  }

  private void drawBars(Graphics pen, int[] counts, int most, Color colour) {
    pen.setColor(colour);
    int width = getWidth() - 2 * INSET;
    for (int bin = 0; bin < counts.length; bin++) {
      int left = bin * width / counts.length;
      int bar = (int) Math.ceil((getHeight() - 3.0) * counts[bin] / most);
      pen.fillRect(INSET + left, getHeight() - bar, (bin + 1) * width / counts.length - left, bar);
    }
  }

  private double limitAt(int x) {
    double share = (x - INSET) / (getWidth() - 2.0 * INSET);
    if (dragged == 0 ? share <= 0 : share >= 1) {
      return dragged == 0 ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }
    double value = histogram.valueAt(Math.max(0, Math.min(share, 1)));
    return dragged == 0 ? Math.min(value, limits[1]) : Math.max(value, limits[0]);
  }

  private int xOf(double value) {
    return INSET + (int) Math.round(histogram.shareOf(value) * (getWidth() - 2 * INSET));
  }
}
