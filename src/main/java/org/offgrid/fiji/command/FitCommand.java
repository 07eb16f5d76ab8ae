package org.offgrid.fiji.command;

import ij.Prefs;
import java.util.Map;
import org.offgrid.localize.Setup;
import org.offgrid.localize.SetupFile;
import org.offgrid.setup.Keys;
import org.scijava.plugin.Parameter;

/** A command that localizes, and so takes every key of a setup file. */
public abstract class FitCommand extends MicroscopeCommand {
  @Parameter(required = false)
  private String psf;

  @Parameter(required = false)
  private String significance;

  @Parameter(required = false)
  private String zScale;

  @Parameter(required = false)
  private String aperture;

  @Parameter(required = false)
  private String emission;

  @Parameter(required = false, persist = false)
  private String travel;

  @Parameter(required = false)
  private String astigmatism;

  @Parameter(required = false, persist = false)
  private String beadPixel;

  @Parameter(required = false)
  private String emitters;

  @Parameter(required = false, persist = false)
  private String frameTime;

  @Parameter(required = false)
  private String angleAxis;

  @Parameter(required = false, persist = false)
  private String channel;

  @Parameter(required = false, persist = false)
  private String position;

  @Parameter(required = false, persist = false)
  private String firstFrame;

  @Parameter(required = false, persist = false)
  private String lastFrame;

  @Parameter(required = false)
  private String threads;

  @Parameter(required = false)
  private String solver;

  @Parameter(required = false)
  private String update;

  @Parameter(required = false)
  private String selection;

  @Parameter(required = false)
  private String blockThreshold;

  @Parameter(required = false)
  private String noiseless;

  @Parameter(required = false)
  private String separation;

  @Parameter(required = false)
  private String tolerance;

  @Parameter(required = false)
  private String lambda;

  @Parameter(required = false)
  private String seed;

  @Override
  protected void customize() {
    super.customize();
    dialog.check = this::setup;
    dialog.addButton("Save setup...", "Writes these values to a setup file.", this::save);
  }

  /** The dialog's check. */
  protected boolean mayStart() {
    setup();
    return true;
  }

  @Override
  protected Map<String, String> blankMeanings() {
    Map<String, String> meanings = super.blankMeanings();
    Keys.all().forEach(key -> meanings.put(key.name, key.description().ifBlank));
    meanings.put("threads", String.valueOf(Prefs.getThreads()));
    return meanings;
  }

  private void save() {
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
              clearKeysOfFile();
            });
  }
}
