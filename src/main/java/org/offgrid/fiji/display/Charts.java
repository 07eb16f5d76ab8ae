package org.offgrid.fiji.display;

import ij.ImagePlus;
import ij.gui.Plot;
import ij.process.FloatProcessor;
import ij.process.ImageProcessor;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.apache.commons.math3.stat.StatUtils;
import org.offgrid.image.Plane;
import org.offgrid.table.Chart;
import org.offgrid.text.AtomicFile;

/** Draws charts as ImageJ plots: in windows, or in a PNG file, which needs no display. */
public final class Charts {
  /** Okabe and Ito's colours, which colour-blind readers can tell apart. */
  private static final int[] PALETTE = {
    0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x000000, 0x999999
  };

  /** By {@link Chart.Mark}. */
  private static final int[] SHAPES = {Plot.LINE, Plot.CIRCLE, Plot.CIRCLE, Plot.X};

  private static final int WIDTH = 560;
  private static final int HEIGHT = 340;
  private static final int FONT_SIZE = 14;
  private static final int SMALL_FONT_SIZE = 10;
  private static final float PNG_SCALE = 1.5f;
  private static final double MARGIN = 0.04;

  private Charts() {}

  /** Opens a window for each chart. Needs a display. */
  public static void show(List<Chart> charts) {
    charts.forEach(
        chart -> {
          if (chart.picture().isPresent()) {
            new ImagePlus(chart.title, enlarged(chart.picture().get(), WIDTH, HEIGHT)).show();
          } else {
            plot(chart).show();
          }
        });
  }

  /** Writes one PNG file with the charts, two in a row. */
  public static void save(List<Chart> charts, Path png) {
    try (AtomicFile file = AtomicFile.create(png)) {
      write(charts, file);
      file.commit();
    }
  }

  /** The same, leaving the commit to the caller. */
  public static void write(List<Chart> charts, AtomicFile file) {
    List<BufferedImage> panels = charts.stream().map(Charts::picture).collect(Collectors.toList());
    int width = panels.get(0).getWidth();
    int height = panels.get(0).getHeight();
    int columns = Math.min(2, panels.size());
    int rows = (panels.size() + 1) / 2;
    BufferedImage sheet =
        new BufferedImage(columns * width, rows * height, BufferedImage.TYPE_INT_RGB);
    Graphics2D pen = sheet.createGraphics();
    pen.fillRect(0, 0, sheet.getWidth(), sheet.getHeight());
    for (int i = 0; i < panels.size(); i++) {
      pen.drawImage(panels.get(i), i % 2 * width, i / 2 * height, null);
    }
    pen.dispose();
    writePng(sheet, file);
  }

  /** Writes any picture, leaving the commit to the caller. */
  public static void writePng(BufferedImage picture, AtomicFile file) {
    try (ImageOutputStream stream = new MemoryCacheImageOutputStream(file.stream())) {
      ImageIO.write(picture, "png", stream);
    } catch (IOException e) {
      throw file.failure(e);
    }
  }

  private static BufferedImage picture(Chart chart) {
    Plot plot = plot(chart);
    plot.setColor(Color.BLACK);
    plot.addLabel(0, 0, chart.title);
    plot.draw();
    BufferedImage panel =
        plot.makeHighResolution(chart.title, PNG_SCALE, true, false).getBufferedImage();
    if (!chart.picture().isPresent()) {
      return panel;
    }
    // The picture covers the empty plot, and leaves its title.
    int top = (int) (PNG_SCALE * plot.getDrawingFrame().y);
    BufferedImage sheet =
        new BufferedImage(panel.getWidth(), panel.getHeight(), BufferedImage.TYPE_INT_RGB);
    Graphics2D pen = sheet.createGraphics();
    pen.fillRect(0, 0, sheet.getWidth(), sheet.getHeight());
    int left = (int) (PNG_SCALE * plot.getDrawingFrame().x);
    pen.drawImage(panel.getSubimage(left, 0, panel.getWidth() - left, top - 1), left, 0, null);
    pen.drawImage(
        enlarged(chart.picture().get(), (int) (PNG_SCALE * WIDTH), (int) (PNG_SCALE * HEIGHT))
            .getBufferedImage(),
        left,
        top + 2,
        null);
    pen.dispose();
    return sheet;
  }

  private static Plot plot(Chart chart) {
    return plot(chart, FONT_SIZE);
  }

  /** With its title, in so many pixels, for a panel of a window. */
  public static Plot drawn(Chart chart, int width, int height) {
    Plot plot = plot(chart, SMALL_FONT_SIZE);
    plot.setSize(width, height);
    plot.setColor(Color.BLACK);
    plot.addLabel(0, 0, chart.title);
    plot.draw();
    return plot;
  }

  private static Plot plot(Chart chart, int fontSize) {
    Plot plot = new Plot(chart.title, chart.xLabel, chart.yLabel);
    plot.setFrameSize(WIDTH, HEIGHT);
    plot.setFontSize(fontSize);
    plot.setAxisXLog(chart.isLogX());
    plot.setAxisYLog(chart.isLogY());
    StringBuilder legend = new StringBuilder();
    for (Chart.Series series : chart.series()) {
      Color colour = new Color(PALETTE[series.colour % PALETTE.length]);
      plot.setColor(colour, series.mark == Chart.Mark.POINTS ? colour : null);
      plot.setLineWidth(series.mark == Chart.Mark.LINE && series.errors == null ? 2 : 1);
      plot.addPoints(
          drawable(series.x, chart.isLogX()),
          drawable(series.y, chart.isLogY()),
          SHAPES[series.mark.ordinal()]);
      if (series.errors != null && series.errors.length > 0) {
        plot.addErrorBars(series.errors);
      }
      legend.append(series.label == null ? "" : series.label).append('\n');
    }
    double[] x = range(chart, series -> series.x, chart.isLogX());
    double[] y = range(chart, Charts::heights, chart.isLogY());
    plot.setLimits(x[0], x[1], y[chart.isDownwards() ? 1 : 0], y[chart.isDownwards() ? 0 : 1]);
    plot.setColor(Color.BLACK);
    plot.setLineWidth(1);
    if (!legend.toString().trim().isEmpty()) {
      plot.setLegend(legend.toString(), Plot.AUTO_POSITION);
    }
    return plot;
  }

  private static double[] drawable(double[] values, boolean isLog) {
    return Arrays.stream(values)
        .map(value -> Double.isFinite(value) && (value > 0 || !isLog) ? value : Double.NaN)
        .toArray();
  }

  /** The ends of an axis, a little beyond the data. */
  private static double[] range(Chart chart, Function<Chart.Series, double[]> axis, boolean isLog) {
    DoubleSummaryStatistics all =
        chart.series().stream()
            .flatMapToDouble(series -> Arrays.stream(axis.apply(series)))
            .map(value -> isLog ? Math.log10(value) : value)
            .filter(Double::isFinite)
            .summaryStatistics();
    double low = all.getCount() == 0 ? 0 : all.getMin();
    double high = all.getCount() == 0 ? 1 : all.getMax();
    double margin = high > low ? MARGIN * (high - low) : 1;
    return Arrays.stream(new double[] {low - margin, high + margin})
        .map(end -> isLog ? Math.pow(10, end) : end)
        .toArray();
  }

  private static ImageProcessor enlarged(Plane picture, int width, int height) {
    ImageProcessor values = new FloatProcessor(picture.width, picture.height, picture.values);
    double scale = Math.min((double) width / picture.width, (double) height / picture.height);
    values.setMinAndMax(0, StatUtils.max(picture.values));
    return values
        .convertToByte(true)
        .resize((int) (scale * picture.width), (int) (scale * picture.height));
  }

  /** With the ends of the error bars. */
  private static double[] heights(Chart.Series series) {
    return series.errors == null
        ? series.y
        : IntStream.range(0, series.y.length)
            .boxed()
            .flatMapToDouble(
                i ->
                    DoubleStream.of(
                        series.y[i],
                        series.y[i] - series.errors[i],
                        series.y[i] + series.errors[i]))
            .toArray();
  }
}
