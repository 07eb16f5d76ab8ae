package org.offgrid.job;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import org.offgrid.io.PsfFile;
import org.offgrid.localize.Setup;
import org.offgrid.localize.SetupFile;
import org.offgrid.run.Summary;
import org.offgrid.setup.Keys;
import org.offgrid.setup.PsfChoice;
import org.offgrid.setup.Settings;
import org.offgrid.setup.ViewSetups;
import org.offgrid.text.Drafts;

/** Keeps beside a table what its run learned: the PSF, and each view's setup. */
public final class LearnedPsf {
  private LearnedPsf() {}

  /** Where a table's PSF goes: {@code cell.csv.psf.tif}. */
  public static Path beside(Path table) {
    return table.resolveSibling(table.getFileName() + PsfFile.ENDING);
  }

  /** The setup with the PSF that lies beside a table. */
  public static Setup named(Setup setup, Path table) {
    return Setup.of(setup.settings().with(Keys.PSF, PsfChoice.of(beside(table))));
  }

  /** Drafts what was learned, and gives the setup that repeats the run. */
  static Setup save(Summary summary, Path table, Drafts drafts) {
    if (!summary.views().isEmpty()) {
      return withViews(
          summary.setup(),
          table,
          drafts,
          summary.views().size(),
          view -> save(summary.views().get(view - 1), ofView(table, view), drafts));
    }
    Setup used = Setup.of(summary.setup());
    if (!summary.learnedPsf().isPresent()) {
      return used;
    }
    PsfFile.write(summary.learnedPsf().get(), drafts.add("PSF", beside(table)));
    return named(used, table);
  }

  /**
   * Copies what one table's run learned to another table, and gives the setup that names the
   * copies.
   */
  static Setup copy(Setup used, Path from, Path table, Drafts drafts) {
    List<Settings> views = ViewSetups.listed(used.settings());
    if (!views.isEmpty()) {
      return withViews(
          used.settings(),
          table,
          drafts,
          views.size(),
          view ->
              copy(Setup.of(views.get(view - 1)), ofView(from, view), ofView(table, view), drafts));
    }
    if (!used.psfFile().filter(file -> file.endsWith(beside(from).getFileName())).isPresent()) {
      return used;
    }
    drafts.add("PSF", beside(table)).write(out -> Files.copy(used.psfFile().get(), out));
    return named(used, table);
  }

  /** Every file that a run may keep so. */
  static List<Path> all(Path table) {
    List<Path> files = new ArrayList<>(Collections.singleton(beside(table)));
    for (int view = 1; view <= ViewSetups.MOST_VIEWS; view++) {
      Collections.addAll(files, beside(ofView(table, view)), SetupFile.beside(ofView(table, view)));
    }
    return files;
  }

  private static Setup withViews(
      Settings main, Path table, Drafts drafts, int count, IntFunction<Setup> saved) {
    Path[] files = new Path[count];
    for (int view = 1; view <= count; view++) {
      files[view - 1] = SetupFile.beside(ofView(table, view));
      drafts
          .add("View", files[view - 1])
          .writeText(ViewSetups.text(files[view - 1], saved.apply(view).settings(), main));
    }
    return Setup.of(main.with(Keys.VIEW_SETUPS, files));
  }

  private static Path ofView(Path table, int view) {
    return table.resolveSibling(table.getFileName() + ".view" + view);
  }
}
