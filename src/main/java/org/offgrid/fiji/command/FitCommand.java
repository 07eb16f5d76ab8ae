package org.offgrid.fiji.command;

import ij.Prefs;
import java.util.Arrays;
import java.util.Map;
import org.offgrid.localize.Setup;
import org.offgrid.localize.SetupFile;
import org.scijava.plugin.Parameter;

/** A command that localizes, and so takes every key of a setup file. */
public abstract class FitCommand extends MicroscopeCommand {
  /** The hint of a pixel size that nothing but the image gives. */
  public static final String FROM_THE_IMAGE = "from the image";

  @Parameter(
      label = "Significance (SD)",
      description = "How far a spot must stand above the noise. Higher gives fewer false spots.",
      required = false)
  private String significance;

  @Parameter(
      label = "Angles lie along",
      description = "The axis of the image along which the angles change.",
      style = "group:Frames",
      choices = {"auto", "channels", "slices", "frames", "interleaved"},
      required = false)
  private String angleAxis;

  @Parameter(
      label = "First frame",
      description = "Counted from 1. A frame is one sweep of the angles.",
      style = "group:Frames",
      persist = false,
      required = false)
  private String firstFrame;

  @Parameter(
      label = "Last frame",
      description = "The last frame that is localized.",
      style = "group:Frames",
      persist = false,
      required = false)
  private String lastFrame;

  @Parameter(
      label = "Threads",
      description = "Default: ImageJ's setting, or every processor in the shell.",
      style = "group:Frames",
      required = false)
  private String threads;

  @Parameter(
      label = "Solver",
      description =
          "Block coordinate descent, projected gradient, sliding COMP or sliding Frank-Wolfe.",
      style = "group:Solver",
      choices = {"bcd", "pgd", "scomp", "sfw"},
      required = false)
  private String solver;

  @Parameter(
      label = "Block update",
      description = "Damped Gauss-Newton, or the paper's FISTA.",
      style = "group:Solver",
      choices = {"newton", "fista"},
      required = false)
  private String update;

  @Parameter(
      label = "Block selection",
      description = "The rule that picks the blocks to update.",
      style = "group:Solver",
      choices = {"threshold", "lipschitz", "cyclic", "random"},
      required = false)
  private String selection;

  @Parameter(
      label = "Block threshold",
      description = "The share of the largest gradient above which a block is selected.",
      style = "group:Solver",
      required = false)
  private String blockThreshold;

  @Parameter(
      label = "Noiseless",
      description = "Plain least squares with no background, run to rounding error.",
      style = "group:Solver",
      choices = {"false", "true"},
      required = false)
  private String noiseless;

  @Parameter(
      label = "Separation (nm)",
      description = "Spikes closer than this merge. Default: from the data.",
      style = "group:Solver",
      required = false)
  private String separation;

  @Parameter(
      label = "Tolerance",
      description = "The squared residual at which to stop. Default: from the data.",
      style = "group:Solver",
      required = false)
  private String tolerance;

  @Parameter(
      label = "Lambda",
      description = "The weight of the amplitudes' sum in sfw. Default: from the data.",
      style = "group:Solver",
      required = false)
  private String lambda;

  @Parameter(
      label = "Seed",
      description = "For random block selection.",
      style = "group:Solver",
      required = false)
  private String seed;

  @Override
  protected void customize(CommandDialog dialog) {
    super.customize(dialog);
    dialog.setCheck(this::setup);
    dialog.addButton("Save setup...", "Writes these values to a setup file.", () -> save(dialog));
  }

  @Override
  protected Map<String, String> blankMeanings() {
    Map<String, String> meanings = super.blankMeanings();
    for (String key : Arrays.asList("psfSigma", "cameraOffset", "photonsPerAdu", "readNoise")) {
      meanings.put(key, "estimated");
    }
    for (String key : Arrays.asList("separation", "tolerance", "lambda")) {
      meanings.put(key, "from the data");
    }
    meanings.put("pixelSize", FROM_THE_IMAGE);
    meanings.put("angles", "none: 2D");
    meanings.put("wavelength", "needed with angles");
    meanings.put("planeGains", "all 1");
    meanings.put("firstFrame", "1");
    meanings.put("lastFrame", "the last");
    meanings.put("threads", String.valueOf(Prefs.getThreads()));
    return meanings;
  }

  private void save(CommandDialog dialog) {
    dialog.apply();
    Setup.Builder builder = setupOver(Setup.builder());
    // These belong to one run, and would cut short the next movie.
    SetupFile.apply(builder, "firstFrame", "");
    SetupFile.apply(builder, "lastFrame", "");
    Setup values = builder.build();
    String current = dialog.text("setup");
    dialog
        .chooseFileToWrite(current.isEmpty() ? "microscope.setup" : current)
        .ifPresent(
            file -> {
              SetupFile.write(file.toPath(), values);
              dialog.setText("setup", file.getPath());
              clearKeysOfFile(dialog);
            });
  }
}
