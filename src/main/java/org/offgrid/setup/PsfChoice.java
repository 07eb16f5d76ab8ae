package org.offgrid.setup;

import java.nio.file.Path;
import java.util.Optional;

/** Where a run's PSF comes from. Immutable. */
public final class PsfChoice {
  /** Learned from the stack, where it is not Gaussian. */
  public static final PsfChoice AUTO = new PsfChoice("auto", null);

  public static final PsfChoice GAUSSIAN = new PsfChoice("gaussian", null);

  private final String text;
  private final Path file;

  private PsfChoice(String text, Path file) {
    this.text = text;
    this.file = file;
  }

  /** A file that Calibrate or an earlier run wrote. */
  public static PsfChoice of(Path file) {
    return new PsfChoice(file.toString(), file);
  }

  public Optional<Path> file() {
    return Optional.ofNullable(file);
  }

  /** As a setup file spells it. */
  @Override
  public String toString() {
    return text;
  }
}
