package org.offgrid.table;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.offgrid.image.Plane;

/** A plot as plain data. A NaN leaves a gap, and so does a value that a log axis cannot show. */
public final class Chart {
  /** How a series is drawn. */
  public enum Mark {
    LINE,
    POINTS,
    CIRCLES,
    CROSSES
  }

  /** One curve or set of points. */
  public static final class Series {
    /** Null for a series that the legend leaves out. */
    public final String label;

    /** An index into the palette, from 0. */
    public final int colour;

    public final Mark mark;
    public final double[] x;
    public final double[] y;

    /** The standard errors of y, or null. */
    public final double[] errors;

    private Series(String label, int colour, Mark mark, double[] x, double[] y, double[] errors) {
      this.errors = errors;
      this.label = label;
      this.colour = colour;
      this.mark = mark;
      this.x = x.clone();
      this.y = y.clone();
    }
  }

  public final String title;
  public final String xLabel;
  public final String yLabel;

  private final List<Series> series = new ArrayList<>();
  private boolean isLogX;
  private boolean isLogY;
  private boolean isDownwards;
  private Plane picture;

  public Chart(String title, String xLabel, String yLabel) {
    this.title = title;
    this.xLabel = xLabel;
    this.yLabel = yLabel;
  }

  public Chart line(String label, int colour, double[] x, double[] y) {
    return add(Mark.LINE, label, colour, x, y);
  }

  public Chart points(String label, int colour, double[] x, double[] y) {
    return add(Mark.POINTS, label, colour, x, y);
  }

  public Chart add(Mark mark, String label, int colour, double[] x, double[] y) {
    if (x.length != y.length) {
      throw new IllegalArgumentException("x and y differ in length");
    }
    series.add(new Series(label, colour, mark, x, y, null));
    return this;
  }

  /** A line with error bars. */
  public Chart withErrors(String label, int colour, double[] x, double[] y, double[] errors) {
    series.add(new Series(label, colour, Mark.LINE, x, y, errors.clone()));
    return this;
  }

  public Chart logX() {
    isLogX = true;
    return this;
  }

  public Chart logY() {
    isLogY = true;
    return this;
  }

  public boolean isLogX() {
    return isLogX;
  }

  public boolean isLogY() {
    return isLogY;
  }

  public List<Series> series() {
    return Collections.unmodifiableList(series);
  }

  /** A grey picture in place of a plot, from black at 0 to white at its highest value. */
  public static Chart picture(String title, Plane values) {
    Chart chart = new Chart(title, "", "");
    chart.picture = values;
    return chart;
  }

  public Optional<Plane> picture() {
    return Optional.ofNullable(picture);
  }

  /** Lets y grow downwards, as in an image. */
  public Chart downwards() {
    isDownwards = true;
    return this;
  }

  public boolean isDownwards() {
    return isDownwards;
  }
}
