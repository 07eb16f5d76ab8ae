package org.offgrid.register;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.math.Matrices;
import org.offgrid.math.Quantiles;
import org.offgrid.setup.ViewSetups;
import org.offgrid.table.Chart;
import org.offgrid.table.Column;
import org.offgrid.table.CsvReader;
import org.offgrid.table.Localization;
import org.offgrid.table.Table;
import org.offgrid.text.Numbers;

/**
 * The maps of a stack's other views to its first. It is stored as the pairs of beads that give
 * them.
 */
public final class Registration {
  public static final String ENDING = ".views.csv";

  private static final int FORMAT = 1;
  private static final String[] HEADERS = {
    "registration_format",
    "width",
    "height",
    "view",
    "view_x",
    "view_y",
    "first_x",
    "first_y",
    "variance"
  };

  /** A map holds this far beyond its outermost beads, as a share of the field's longer side. */
  private static final double MARGIN = 0.08;

  /** The beads should cover this share of what two views have in common. */
  private static final double WELL_COVERED = 0.7;

  /** In the plot, a typical error is drawn this share of the field long. */
  private static final double DRAWN = 0.02;

  private final int width;
  private final int height;

  /** By view, counted from 1. The first has none. */
  private final SortedMap<Integer, ViewMap> maps = new TreeMap<>();

  private Registration(int width, int height) {
    this.width = width;
    this.height = height;
  }

  /** From the beads of each view, whose frames have this size. */
  public static Registration of(
      List<List<SeenBead>> views, int width, int height, Progress progress) {
    Registration registration = new Registration(width, height);
    for (int view = 2; view <= views.size(); view++) {
      List<BeadPair> pairs =
          new Pairing(views.get(view - 1), views.get(0), Math.sqrt((double) width * height))
              .find(progress);
      if (pairs.isEmpty()) {
        throw new InputException(
            "Too few beads are seen in both view 1 and view "
                + view
                + ", which show "
                + views.get(0).size()
                + " and "
                + views.get(view - 1).size()
                + ". Check views, and image 30 or more that shine in all colours, all over the field. Each frame may be another field.");
      }
      registration.maps.put(view, new ViewMap(pairs));
    }
    return registration;
  }

  /** Throws unless the file is a whole registration. */
  public static Registration read(Path file) {
    Table table = CsvReader.read(file);
    Column format = table.lookUp(HEADERS[0]);
    if (format == null || table.size() == 0) {
      throw table.error("it is no registration. Give the file that Calibrate's mode=views wrote.");
    }
    if (format.get(0) > FORMAT) {
      throw table.error("it is in a newer format. Update OffGrid to read it.");
    }
    double[][] rows =
        Matrices.transposed(
            Arrays.stream(HEADERS)
                .map(header -> table.column(header).toArray())
                .toArray(double[][]::new));
    Map<Integer, List<BeadPair>> pairs = new HashMap<>();
    for (double[] row : rows) {
      if (!Arrays.stream(row).allMatch(value -> value >= 0 && value < 1e6)
          || row[3] < 2
          || row[3] > ViewSetups.MOST_VIEWS
          || row[8] < 1e-12) {
        throw table.error("the registration is damaged. Calibrate again with mode=views.");
      }
      pairs
          .computeIfAbsent((int) row[3], view -> new ArrayList<>())
          .add(
              new BeadPair(
                  new SeenBead(0, row[4], row[5], row[8]), new SeenBead(0, row[6], row[7], 0)));
    }
    if (pairs.values().stream().anyMatch(ofView -> ofView.size() < Warp.LEAST_PAIRS)) {
      throw table.error("the registration has too few beads. Calibrate again with mode=views.");
    }
    Registration registration = new Registration((int) rows[0][1], (int) rows[0][2]);
    pairs.forEach((view, ofView) -> registration.maps.put(view, new ViewMap(ofView)));
    return registration;
  }

  public Table table() {
    List<double[]> rows = new ArrayList<>();
    maps.forEach(
        (view, map) ->
            map.pairs.forEach(
                pair ->
                    rows.add(
                        new double[] {
                          FORMAT,
                          width,
                          height,
                          view,
                          pair.from.x,
                          pair.from.y,
                          pair.to.x,
                          pair.to.y,
                          pair.variance()
                        })));
    double[][] columns = Matrices.transposed(rows.toArray(new double[0][]));
    Table table = new Table("The registration");
    IntStream.range(0, HEADERS.length)
        .forEach(
            i ->
                table.with(
                    HEADERS[i],
                    Arrays.stream(columns[i]).map(value -> Numbers.round(value, 8)).toArray()));
    return table;
  }

  /** Throws unless it was made for such a view. */
  public void requireFor(int view, int viewWidth, int viewHeight) {
    if (viewWidth != width || viewHeight != height) {
      throw new InputException(
          "The registration is of views of "
              + width
              + " x "
              + height
              + " pixels, but these have "
              + viewWidth
              + " x "
              + viewHeight
              + ". Image the beads with the movie's frame, and calibrate again with mode=views.");
    }
    if (view > 1 && !maps.containsKey(view)) {
      throw new InputException(
          "The registration has no view " + view + ". Calibrate again with mode=views.");
    }
  }

  /** A view's row where the first view would see it, and as much less sure as the map is. */
  public Localization inFirst(int view, Localization row, double pixelSize) {
    if (view == 1) {
      return row;
    }
    Warp warp = maps.get(view).forward;
    double[] place = warp.of(row.x() / pixelSize, row.y() / pixelSize);
    return row.movedTo(place[0] * pixelSize, place[1] * pixelSize)
        .lessSureBy(pixelSize * Math.sqrt(warp.variance(row.x() / pixelSize, row.y() / pixelSize)));
  }

  /** Where a view sees a place of the first. */
  public double[] inView(int view, double x, double y) {
    return view == 1 ? new double[] {x, y} : maps.get(view).backward.of(x, y);
  }

  /** Whether a place in a view has beads around it. */
  public boolean covers(int view, double x, double y) {
    return view == 1 || maps.get(view).hull.beyond(x, y) < MARGIN * Math.max(width, height);
  }

  /** Lines for people to read. Warns of a map that holds in too little of the field. */
  public List<String> findings(double pixelSize, Progress progress) {
    List<String> findings = new ArrayList<>();
    maps.forEach(
        (view, map) -> {
          Warp warp = map.forward;
          findings.add(
              String.format(
                  Locale.ROOT,
                  "View %d%s: a map of order %d from %d pairs of beads (left out: %d that disagree)",
                  view,
                  warp.mirrors() ? " is mirrored" : "",
                  warp.order,
                  warp.kept.size(),
                  map.pairs.size() - warp.kept.size()));
          findings.add(
              String.format(
                  Locale.ROOT,
                  "A pair that is left out of the fit lands %.1f nm apart (median). Uncertainties get %.1f nm more, in quadrature",
                  pixelSize * warp.typicalMiss(),
                  pixelSize
                      * Math.sqrt(
                          Quantiles.of(warp.kept, pair -> warp.variance(pair.from.x, pair.from.y))
                              .median())));
          double covered = coveredShare(view);
          if (covered < WELL_COVERED) {
            progress.warn(
                String.format(
                    Locale.ROOT,
                    "The beads cover only %.0f%% of view %d, and elsewhere the map is a guess. Image beads all over the field, in several frames if need be.",
                    100 * covered,
                    view));
          }
        });
    return findings;
  }

  /** Of the places in a view that the first one sees too, by a map that holds beyond the beads. */
  private double coveredShare(int view) {
    Warp affine = new Warp(maps.get(view).pairs, 1);
    SummaryStatistics covered = new SummaryStatistics();
    int side = 20;
    for (int i = 0; i < side * side; i++) {
      double x = (i % side + 0.5) * width / side;
      double y = (i / side + 0.5) * height / side;
      double[] place = affine.of(x, y);
      if (place[0] > 0 && place[0] < width && place[1] > 0 && place[1] < height) {
        covered.addValue(covers(view, x, y) ? 1 : 0);
      }
    }
    return covered.getMean();
  }

  /** For each view, the error that remains at each bead, enlarged. */
  public List<Chart> charts(double pixelSize) {
    List<Chart> charts = new ArrayList<>();
    maps.forEach(
        (view, map) -> {
          Warp warp = map.forward;
          double times = Numbers.round(DRAWN * Math.max(width, height) / warp.typicalMiss(), 1);
          double[][] lines = new double[2][3 * warp.kept.size()];
          double[][] beads = new double[2][warp.kept.size()];
          for (int i = 0; i < 2 * warp.kept.size(); i++) {
            BeadPair pair = warp.kept.get(i / 2);
            double there = i % 2 == 0 ? pair.to.x : pair.to.y;
            beads[i % 2][i / 2] = there * pixelSize / 1000;
            double tip = there + times * (warp.of(pair.from.x, pair.from.y)[i % 2] - there);
            System.arraycopy(
                new double[] {beads[i % 2][i / 2], tip * pixelSize / 1000, Double.NaN},
                0,
                lines[i % 2],
                i / 2 * 3,
                3);
          }
          charts.add(
              new Chart(
                      "What remains between views 1 and "
                          + view
                          + ", drawn "
                          + Numbers.brief(times)
                          + " times as long",
                      "x (\u00b5m)",
                      "y (\u00b5m)")
                  .downwards()
                  .line(null, 1, lines[0], lines[1])
                  .points(null, 0, beads[0], beads[1]));
        });
    return charts;
  }

  /** One view's beads and maps. */
  private static final class ViewMap {
    final List<BeadPair> pairs;
    final Warp forward;
    final Warp backward;
    final Hull hull;

    ViewMap(List<BeadPair> pairs) {
      this.pairs = pairs;
      forward = Warp.best(pairs);
      backward =
          new Warp(
              forward.kept.stream().map(BeadPair::reversed).collect(Collectors.toList()),
              forward.order);
      hull = new Hull(forward.kept);
    }
  }
}
