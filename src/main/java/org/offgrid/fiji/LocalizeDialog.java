package org.offgrid.fiji;

import ij.ImagePlus;
import ij.gui.Roi;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.fiji.command.CommandDialog;
import org.offgrid.fiji.command.ImageInput;
import org.offgrid.fiji.display.SelectedRegion;
import org.offgrid.fiji.display.SpotMarks;
import org.offgrid.fiji.display.SpotOverlay;
import org.offgrid.io.ImageSource;
import org.offgrid.localize.Setup;
import org.offgrid.run.Summary;
import org.offgrid.store.FileRun;
import org.offgrid.table.Localization;

/** What Localize adds to its dialog: the image's pixel size, an early check and a preview. */
final class LocalizeDialog {
  /** Null if no image is open. */
  private final ImagePlus active;

  private final Supplier<ImageInput> input;
  private final Supplier<Setup> setup;
  private final Map<ImagePlus, List<Roi>> marksBeforePreview = new HashMap<>();

  LocalizeDialog(ImagePlus active, Supplier<ImageInput> input, Supplier<Setup> setup) {
    this.active = active;
    this.input = input;
    this.setup = setup;
  }

  void addTo(CommandDialog dialog) {
    dialog.addHints(
        hints -> {
          hints.put("input", active == null ? "no image is open" : active.getTitle());
          hints.put("output", "not saved");
        });
    dialog.setCheck(this::check);
    dialog.addTask("Preview", "Marks the spots of the frame on view.", this::preview);
    dialog.setCleanUp(() -> marksBeforePreview.forEach(SpotOverlay::replace));
  }

  private void check() {
    try (ImageSource source = input.get().open()) {
      source.movie(source.calibrate(setup.get(), Progress.SILENT), Progress.SILENT);
    }
  }

  private String preview(Progress progress) {
    ImagePlus image =
        input
            .get()
            .openImage()
            .orElseThrow(() -> new InputException("A preview needs an open image."));
    try (ImageSource source = ImageSource.of(image)) {
      Setup whole = setup.get();
      IntFunction<int[]> positions = source.stackPositions(whole);
      int frame = frameOnView(image, positions);
      FileRun run =
          new FileRun(source, whole.toBuilder().firstFrame(frame).lastFrame(frame).build());
      run.within(SelectedRegion.of(image).orElse(null));
      List<Localization> spots = new ArrayList<>();
      Summary summary = run.execute(progress, (number, rows) -> spots.addAll(rows));
      if (summary.isCanceled()) {
        return "";
      }
      marksBeforePreview.computeIfAbsent(image, SpotOverlay::current);
      SpotOverlay.show(new SpotMarks(image, Setup.of(summary.setup()), positions), spots, progress);
      return "Frame " + frame + ": " + spots.size() + (spots.size() == 1 ? " spot." : " spots.");
    }
  }

  /** Counted from 1. */
  private static int frameOnView(ImagePlus image, IntFunction<int[]> positions) {
    int onView = image.getCurrentSlice();
    int frame = 0;
    while (Arrays.stream(positions.apply(frame)).noneMatch(position -> position == onView)) {
      frame++;
    }
    return frame + 1;
  }
}
