package org.offgrid.fiji;

import java.io.File;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import org.offgrid.Progress;
import org.offgrid.evaluate.Score;
import org.offgrid.fiji.command.MenuOrder;
import org.offgrid.fiji.display.ResultsWindow;
import org.offgrid.fiji.tables.OutputFiles;
import org.offgrid.fiji.tables.TableCommand;
import org.offgrid.table.Spots;
import org.offgrid.text.Numbers;
import org.scijava.command.Command;
import org.scijava.plugin.Menu;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Scores a table against the true positions. */
@Plugin(
    type = Command.class,
    menu = {
      @Menu(label = "Plugins"),
      @Menu(label = "OffGrid"),
      @Menu(label = "OffGrid Evaluate...", weight = MenuOrder.EVALUATE)
    },
    description = "Scores a table against the true positions: Jaccard, RMSE, bias and efficiency.",
    headless = true)
public final class EvaluateCommand extends TableCommand {
  @Parameter(
      label = "Table",
      description =
          "A CSV or HDF5 file of localizations. The shell needs one. Default: the Results table.",
      required = false,
      persist = false)
  private File input;

  @Parameter(
      label = "True positions",
      description = "A CSV file with frame, x, y and perhaps z.",
      persist = false)
  private File truth;

  @Parameter(
      label = "Lateral tolerance (nm)",
      description = "How far in x and y a found spot may lie from its true one.",
      min = "0.000001",
      max = "1000000")
  private double lateral = Score.LATERAL;

  @Parameter(
      label = "Axial tolerance (nm)",
      description = "How far in z a found spot may lie from its true one.",
      min = "0.000001",
      max = "1000000")
  private double axial = Score.AXIAL;

  @Parameter(
      label = "Take out a shared shift",
      description =
          "Whether the shift that all rows share is taken out first, as for a PSF whose origin is not the truth's.",
      persist = false)
  private boolean unshift;

  @Parameter(
      label = "Save score as",
      description = "A CSV file with one row.",
      style = "save",
      required = false,
      persist = false)
  private File output;

  @Parameter(
      label = "Score into Results",
      description = "Whether the score becomes the Results table, where a macro can read it.")
  private boolean results;

  @Override
  protected void process(OutputFiles files, Progress progress) {
    files.protect(input);
    files.protect(truth);
    Path target = files.reserveTable("output", output);
    Spots found = read(input, progress);
    Spots known = read(truth, progress);
    if (unshift) {
      progress.inform(
          "Took out a shift of "
              + Arrays.stream(Score.removeShift(known, found, lateral, progress))
                  .mapToObj(nm -> Numbers.fixed(nm, 1))
                  .collect(Collectors.joining(", "))
              + " nm.");
    }
    Score score = Score.of(known, found, lateral, axial, progress);
    files.write(target, score.table(), progress);
    files.commit(progress);
    report(score.toString());
    if (results && !isInShell()) {
      ResultsWindow.showKeepingLast(score.table());
    } else if (hasDisplay()) {
      ResultsWindow.showTitled(score.table(), "OffGrid score");
    }
  }
}
