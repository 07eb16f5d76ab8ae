package org.offgrid.fiji.command;

import ij.Prefs;
import java.io.File;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.offgrid.InputException;
import org.offgrid.io.ImageSource;
import org.offgrid.localize.Setup;
import org.offgrid.localize.SetupFile;
import org.offgrid.text.Numbers;
import org.scijava.plugin.Parameter;

/**
 * A command that takes a setup file and the keys of the microscope and its camera. They are text,
 * so that null can mean "not given" and leave the value to the file. A subclass takes any other key
 * of a setup file by declaring a string field of that name.
 */
public abstract class MicroscopeCommand extends OffGridCommand {
  @Parameter(
      label = "Setup file",
      description = "A file of key = value lines. A key given here beats the file.",
      required = false)
  private File setup;

  @Parameter(required = false)
  private String pixelSize;

  @Parameter(required = false)
  private String psfSigma;

  @Parameter(required = false)
  private String angles;

  @Parameter(required = false)
  private String wavelength;

  @Parameter(required = false)
  private String maxDepth;

  @Parameter(required = false)
  private String depths;

  @Parameter(required = false)
  private String planeGains;

  @Parameter(required = false)
  private File illumination;

  @Parameter(required = false)
  private String bleaching;

  @Parameter(required = false)
  private String scatterFraction;

  @Parameter(required = false)
  private String glassIndex;

  @Parameter(required = false)
  private String sampleIndex;

  @Parameter(required = false)
  private String sPolarization;

  @Parameter(required = false)
  private String model;

  @Parameter(required = false)
  private String cameraOffset;

  @Parameter(required = false)
  private String photonsPerAdu;

  @Parameter(required = false)
  private String readNoise;

  @Parameter(required = false)
  private String emGain;

  @Parameter(required = false)
  private File cameraMaps;

  @Parameter(required = false)
  private String views;

  @Parameter(required = false)
  private String viewSetups;

  @Parameter(required = false)
  private File registration;

  /** The keys given, over the setup file, over the defaults. */
  protected final Setup setup() {
    Setup given = setupOver(Setup.builder()).build();
    return isInShell() || given.threads().isPresent()
        ? given
        : given.toBuilder().threads(Prefs.getThreads()).build();
  }

  /** The value of the {@code setup} key. */
  protected final Optional<Path> givenSetupFile() {
    return Optional.ofNullable(setup).map(File::toPath);
  }

  /** Applies the setup file and then the keys given to a builder, which may hold a preset. */
  protected final Setup.Builder setupOver(Setup.Builder builder) {
    if (setup != null) {
      SetupFile.applyAll(builder, SetupFile.readValues(setup.toPath()));
    }
    Map<String, String> given = new LinkedHashMap<>();
    for (CommandKey key : CommandKey.of(this)) {
      boolean isText = key.type() == String.class || key.type() == File.class;
      if (isText && SetupFile.keys().contains(key.name()) && !key.text().trim().isEmpty()) {
        given.put(key.name(), key.text());
      }
    }
    return SetupFile.applyAll(builder, given);
  }

  /** Blank fields show the file's values, or else the defaults. Loading a file clears its keys. */
  @Override
  protected void customize() {
    OptionalDouble imageScale = activePixelSize();
    if (imageScale.isPresent()) {
      // One that was typed for an earlier image must not beat this image's calibration.
      dialog.setText("pixelSize", "");
    }
    dialog.hinter = hints -> addHints(hints, imageScale);
    dialog.onBrowse("setup", this::clearKeysOfFile);
  }

  private void addHints(Map<String, String> hints, OptionalDouble imageScale) {
    hints.putAll(blankMeanings());
    if (activeImage != null && dialog.text("input").isEmpty()) {
      hints.put(
          "pixelSize",
          imageScale.isPresent()
              ? Numbers.brief(imageScale.getAsDouble()) + "  [image]"
              : "needed: the image has no scale");
    }
    try {
      valuesOfFile().forEach((key, value) -> hints.put(key, value + "  [setup file]"));
    } catch (InputException e) {
      // The path may be half typed. Its fault is shown when the dialog is accepted.
      hints.put("setup", "");
    }
  }

  /**
   * Makes a setup file the microscope that the dialogs of Localize and the other commands on images
   * start from. Does nothing unless this command ran from its dialog.
   */
  protected final void handToLocalize(Path setupFile) {
    if (dialog != null) {
      dialog.memory.rememberMicroscope(setupFile);
    }
  }

  private OptionalDouble activePixelSize() {
    if (activeImage == null) {
      return OptionalDouble.empty();
    }
    try (ImageSource source = ImageSource.of(activeImage)) {
      return source.pixelSize();
    } catch (InputException e) {
      // The dialog must still open, since it can name another stack.
      return OptionalDouble.empty();
    }
  }

  /** What applies where neither a key nor the setup file gives a value. */
  protected Map<String, String> blankMeanings() {
    return SetupFile.values(Setup.builder().build());
  }

  final void clearKeysOfFile() {
    Set<String> keys = valuesOfFile().keySet();
    keys.forEach(key -> dialog.setText(key, ""));
    if (keys.contains("angles") || keys.contains("depths")) {
      dialog.setText("angles", "");
      dialog.setText("depths", "");
    }
  }

  private Map<String, String> valuesOfFile() {
    File file = new File(dialog.text("setup"));
    Map<String, String> values = new HashMap<>();
    if (file.isFile()) {
      values.putAll(SetupFile.readValues(file.toPath()));
      values.values().removeIf(String::isEmpty);
    }
    return values;
  }
}
