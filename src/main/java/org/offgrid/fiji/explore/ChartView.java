package org.offgrid.fiji.explore;

import ij.gui.Plot;
import java.awt.Color;
import java.awt.Dimension;
import java.awt.Graphics;
import java.awt.event.MouseAdapter;
import java.awt.event.MouseEvent;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.DoubleConsumer;
import javax.swing.JComponent;
import org.offgrid.fiji.display.Charts;
import org.offgrid.table.Chart;

/** Charts in a grid, which tells over which x the pointer is. */
final class ChartView extends JComponent {
  private static final long serialVersionUID = 1L;

  /** In pixels: charts go in two columns if each is then this wide. */
  private static final int LEAST_WIDTH = 210;

  private transient List<Chart> charts = Collections.emptyList();
  private final transient List<Plot> plots = new ArrayList<>();
  private Dimension cell = new Dimension();

  ChartView(String name, DoubleConsumer onPoint) {
    setName(name);
    addMouseMotionListener(
        new MouseAdapter() {
          @Override
          public void mouseMoved(MouseEvent event) {
            int index =
                plots.isEmpty()
                    ? 0
                    : event.getY() / cell.height * columns() + event.getX() / cell.width;
            if (index < plots.size()) {
              onPoint.accept(plots.get(index).descaleX(event.getX() % cell.width));
            }
          }
        });
  }

  void show(List<Chart> latest) {
    charts = latest;
    plots.clear();
    repaint();
  }

  private int columns() {
    return charts.size() > 2 && getWidth() >= 2 * LEAST_WIDTH ? 2 : 1;
  }

  @Override
  protected void paintComponent(Graphics pen) {
    pen.setColor(Color.WHITE);
    pen.fillRect(0, 0, getWidth(), getHeight());
    Dimension size =
        new Dimension(
            Math.max(1, getWidth() / columns()),
            Math.max(1, getHeight() / Math.max(1, (charts.size() + columns() - 1) / columns())));
    if (plots.isEmpty() || !size.equals(cell)) {
      cell = size;
      plots.clear();
      charts.forEach(chart -> plots.add(Charts.drawn(chart, cell.width, cell.height)));
    }
    for (int i = 0; i < plots.size(); i++) {
      pen.drawImage(
          plots.get(i).getProcessor().getBufferedImage(),
          i % columns() * cell.width,
          i / columns() * cell.height,
          cell.width,
          cell.height,
          null);
    }
  }
}
