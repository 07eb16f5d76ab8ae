package org.offgrid.fiji;

import ij.ImagePlus;
import ij.WindowManager;
import ij.gui.ImageWindow;
import ij.gui.Roi;
import java.awt.Rectangle;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.fiji.command.CommandDialog;
import org.offgrid.fiji.command.ImageInput;
import org.offgrid.fiji.command.Windows;
import org.offgrid.fiji.display.FitImage;
import org.offgrid.fiji.display.FrameFit;
import org.offgrid.fiji.display.SelectedRegion;
import org.offgrid.fiji.display.SpotMarks;
import org.offgrid.fiji.display.SpotOverlay;
import org.offgrid.io.ImageSource;
import org.offgrid.localize.Setup;
import org.offgrid.movie.Movie;
import org.offgrid.movie.Region;

/** What Localize adds to its dialog: early checks, a preview and a warm-up. */
final class LocalizeDialog {

  private final CommandDialog dialog;
  private final Supplier<ImageInput> input;
  private final Supplier<Setup> setup;
  private final Map<ImagePlus, List<Roi>> marksBeforePreview = new HashMap<>();

  private final WarmUp warmUp = new WarmUp();

  /** The residual of the last preview, or null. */
  private ImagePlus residual;

  LocalizeDialog(CommandDialog dialog, Supplier<ImageInput> input, Supplier<Setup> setup) {
    this.dialog = dialog;
    this.input = input;
    this.setup = setup;
  }

  void install() {
    dialog.check = this::check;
    dialog.consent = this::confirmAngles;
    dialog.cleanUp = this::cleanUp;
    dialog.addTask(
        "Preview",
        "Marks the spots of the frame on view, and shows its residual and background.",
        this::preview);
    warmUp.start();
  }

  private void cleanUp() {
    warmUp.stop();
    marksBeforePreview.forEach(SpotOverlay::replace);
    marksBeforePreview.clear();
    closeResidual();
  }

  private void closeResidual() {
    if (residual != null) {
      residual.close();
      residual = null;
    }
  }

  /** Angles left over from the last stack would cut a 2D movie into sweeps without a word. */
  private boolean confirmAngles() {
    Setup given = setup.get();
    if (given.planes() == 1
        || !Stream.of("setup", "angles", "depths").allMatch(dialog::isUntouched)) {
      return true;
    }
    String question;
    try (ImageSource source = input.get().open()) {
      Movie movie = source.movie(given.settings(), Progress.SILENT);
      boolean hasAngleAxis = source.axes().toString().matches("(.* x )?" + given.planes() + " .*");
      if (hasAngleAxis || SweepCheck.repeats(movie)) {
        return true;
      }
      question =
          String.format(
              "The %s angles are remembered from an earlier stack. They would turn this one's %s"
                  + " into %s frames in 3D, but its brightness does not repeat with them. Is it a"
                  + " 2D movie?",
              given.planes(), source.axes(), movie.frames());
    }
    int answer = dialog.askUser(question, "Use the angles", "Localize in 2D");
    if (answer == 1) {
      Windows.runOnEventThread(this::forgetAngles);
      dialog.apply();
      check();
    }
    return answer >= 0;
  }

  /** A setup file's values need a word to overrule them. */
  private void forgetAngles() {
    String none = dialog.text("setup").isEmpty() ? "" : "none";
    Stream.of("angles", "depths", "planeGains", "illumination")
        .forEach(key -> dialog.setText(key, none));
  }

  private void check() {
    try (ImageSource source = input.get().open()) {
      source.movie(source.calibrate(setup.get().settings(), Progress.SILENT), Progress.SILENT);
    }
  }

  private String preview(Progress progress) {
    warmUp.stop();
    ImagePlus image =
        input
            .get()
            .openImage()
            .orElseThrow(() -> new InputException("A preview needs an open image."));
    try (ImageSource source = ImageSource.of(image)) {
      Setup whole = setup.get();
      IntFunction<int[]> positions = source.stackPositions(whole.settings());
      int frame = frameOnView(image, positions);
      Region region = SelectedRegion.of(image).orElse(null);
      FrameFit fit = FrameFit.of(source, whole, null, frame, region, progress).orElse(null);
      if (fit == null) {
        return "";
      }
      marksBeforePreview.computeIfAbsent(image, SpotOverlay::current);
      SpotOverlay.show(new SpotMarks(image, fit.setup, positions), fit.rows, progress);
      showResidual(fit, frame, image);
      int count = fit.rows.size();
      return "Frame " + frame + ": " + count + (count == 1 ? " spot." : " spots.");
    }
  }

  /** Where the last one was, or else beside the dialog. The stack stays the active image. */
  private void showResidual(FrameFit fit, int frame, ImagePlus image) {
    FitImage planes = new FitImage(fit.movie, 1);
    planes.accept(frame, fit.model, fit.background);
    ImageWindow stack = image.getWindow();
    if (residual != null && residual.getWindow() != null) {
      ImageWindow.setNextLocation(residual.getWindow().getLocation());
    } else {
      Rectangle bounds = Windows.onEventThread(dialog.window::getBounds);
      ImageWindow.setNextLocation(bounds.x + bounds.width, bounds.y);
    }
    closeResidual();
    residual = planes.image(image.getTitle(), fit.setup.pixelSize().getAsDouble());
    residual.show();
    WindowManager.setCurrentWindow(stack);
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
