package org.offgrid.fiji;

import ij.ImagePlus;
import ij.WindowManager;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.offgrid.Progress;
import org.offgrid.evaluate.Score;
import org.offgrid.fiji.command.MenuOrder;
import org.offgrid.fiji.command.OffGridCommand;
import org.offgrid.fiji.display.ResultsWindow;
import org.offgrid.fiji.display.SpotMarks;
import org.offgrid.fiji.display.SpotOverlay;
import org.offgrid.io.ImageSource;
import org.offgrid.job.FileRun;
import org.offgrid.job.SimulationFiles;
import org.offgrid.localize.Setup;
import org.offgrid.run.Summary;
import org.offgrid.simulate.Microscopes;
import org.offgrid.simulate.Scene;
import org.offgrid.simulate.Simulation;
import org.offgrid.table.CsvReader;
import org.offgrid.table.Localization;
import org.offgrid.table.RunColumns;
import org.offgrid.table.Spots;
import org.scijava.command.Command;
import org.scijava.plugin.Menu;
import org.scijava.plugin.Plugin;

/** Simulates a movie, localizes it from its file, scores the table and shows it. */
@Plugin(
    type = Command.class,
    menu = {
      @Menu(label = "Plugins"),
      @Menu(label = "OffGrid"),
      @Menu(label = "OffGrid Demo", weight = MenuOrder.DEMO)
    },
    description = "Simulates a stack, localizes it and scores the result, with no questions.",
    headless = true)
public final class DemoCommand extends OffGridCommand {
  private static final Scene SCENE =
      new Scene().size(96, 96).frames(20).spots(30).unevenBackground(true);

  @Override
  protected void execute(Progress progress) {
    Simulation simulation = new Simulation(Microscopes.tirf(), SCENE);
    SimulationFiles files = SimulationFiles.temporary("demo");
    if (!files.write(simulation, progress)) {
      return;
    }
    Setup setup = simulation.setup();
    Path table = files.stack.resolveSibling("demo.csv");
    List<Localization> spots = new ArrayList<>();
    try (ImageSource source = ImageSource.open(files.stack)) {
      Summary summary =
          new FileRun(source, setup)
              .writingTo(table)
              .execute(progress, (frame, rows) -> spots.addAll(rows));
      if (summary.isCanceled()) {
        progress.warn("Stopped, so there is no score.");
        return;
      }
      report(
          "Simulated and localized "
              + simulation.frames()
              + " frames of "
              + setup.planes()
              + " angles. Against the truth:");
      report(
          Score.of(Spots.of(CsvReader.read(files.truth)), Spots.of(CsvReader.read(table)))
              .toString()
              .trim());
      report(files + "\nTable: " + table);
      if (!isInShell()) {
        ImagePlus image = files.open();
        ResultsWindow.show(spots, RunColumns.of(spots), false);
        SpotOverlay.show(
            new SpotMarks(image, setup, source.stackPositions(setup.settings())), spots, progress);
        SimulationFiles.show(image);
        // The score would lie under the Results window.
        WindowManager.toFront(WindowManager.getWindow("Log"));
      }
    }
  }
}
