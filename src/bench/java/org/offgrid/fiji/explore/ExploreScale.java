package org.offgrid.fiji.explore;

import ij.ImageJ;
import java.awt.GraphicsEnvironment;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import org.offgrid.fiji.PostprocessCommand;
import org.offgrid.fiji.display.ResultsWindow;
import org.offgrid.postprocess.Filter;
import org.offgrid.render.Palette;
import org.offgrid.render.Ruler;
import org.offgrid.render.View;
import org.offgrid.table.Localization;
import org.offgrid.table.RunColumns;
import org.offgrid.table.Spots;
import org.scijava.Context;
import org.scijava.command.CommandService;

/**
 * Times what Explore computes for one step of a dragged range on a million rows, and Postprocess's
 * filter on 500,000 rows in the Results table. With a display, that includes filling the windows.
 */
public final class ExploreScale {
  private static final double FIELD = 40_000;
  private static final int SIDE = 500;
  private static final int STEPS = 21;

  private ExploreScale() {}

  public static void main(String[] args) throws InterruptedException, ExecutionException {
    drag(Shown.all(table(1_000_000), new Look("", Palette.RAINBOW, null, null, true)));
    filterResults();
    System.exit(0);
  }

  private static void drag(Shown all) {
    FilterPanel filters = new FilterPanel(all.spots, () -> {}, () -> null);
    Ruler ruler = new Ruler(0, FIELD / SIDE, SIDE);
    Rectangle2D field = new Rectangle2D.Double(0, 0, FIELD, FIELD);
    double[] seconds = new double[STEPS];
    for (int step = 0; step < STEPS; step++) {
      long start = System.nanoTime();
      String filter = "intensity >= " + (500 + 10 * step) + " & uncertainty_xy <= 19";
      Shown passing = all.only(Filter.rows("filter", filter, all.spots.table()));
      CompletableFuture<?> top =
          CompletableFuture.runAsync(
              () -> new Sketch(all.brush.sketch(passing.rows, View.TOP, ruler, ruler)));
      CompletableFuture<?> side =
          CompletableFuture.runAsync(() -> SideView.sketch(passing, field, false, SIDE, false));
      filters.count(all, passing.rows);
      CompletableFuture.allOf(top, side).join();
      seconds[step] = (System.nanoTime() - start) / 1e9;
    }
    Arrays.sort(seconds);
    System.out.printf(
        Locale.ROOT,
        "Count, histograms and both views of %d rows: median %.3f s, slowest %.3f s%n",
        all.rows.length,
        seconds[STEPS / 2],
        seconds[STEPS - 1]);
  }

  private static void filterResults() throws InterruptedException, ExecutionException {
    boolean hasDisplay = !GraphicsEnvironment.isHeadless();
    if (hasDisplay) {
      new ImageJ(ImageJ.EMBEDDED);
    }
    CommandService commands = new Context().service(CommandService.class);
    for (int repeat = 0; repeat < 3; repeat++) {
      ResultsWindow.markKeptElsewhere();
      ResultsWindow.show(table(500_000).table());
      long start = System.nanoTime();
      commands.run(PostprocessCommand.class, true, "filter", "intensity > 1000").get();
      System.out.printf(
          Locale.ROOT,
          "Filter on 500000 rows in Results, %s a display: %.2f s%n",
          hasDisplay ? "with" : "without",
          (System.nanoTime() - start) / 1e9);
    }
  }

  /** Spots all over the field, which is the worst case for the picture. */
  private static Spots table(int rows) {
    Random random = new Random(1);
    RunColumns columns = new RunColumns(true, true, false);
    double[][] places = new double[100][];
    Spots table = columns.newTable();
    for (int frame = 1; frame <= rows / 100; frame++) {
      List<Localization> spots = new ArrayList<>();
      for (int i = 0; i < 100; i++) {
        // Each track wanders for 20 frames.
        places[i] =
            frame % 20 == 1
                ? new double[] {FIELD * random.nextDouble(), FIELD * random.nextDouble()}
                : new double[] {
                  places[i][0] + 100 * random.nextGaussian(),
                  places[i][1] + 100 * random.nextGaussian()
                };
        double photons = 500 + 5000 * random.nextDouble();
        double error = 450 / Math.sqrt(photons);
        spots.add(
            new Localization(
                    frame,
                    places[i][0],
                    places[i][1],
                    300 * random.nextDouble(),
                    130.5,
                    photons,
                    40 + random.nextDouble(),
                    new Localization.Quality(error, 2 * error, 0.5 + random.nextDouble(), false))
                .inTrack((frame - 1) / 20 * 100 + i + 1));
      }
      columns.append(spots, table);
    }
    return table;
  }
}
