package org.offgrid.run;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.offgrid.kernel.KernelChoice;
import org.offgrid.psf.PsfSamples;
import org.offgrid.setup.Settings;
import org.offgrid.solver.StopReason;
import org.offgrid.table.RunColumns;

/** How a run went. */
public final class Summary {
  private final Settings setup;
  private final int framesDone;
  private final long localizationCount;
  private final List<String> warnings;
  private final StopReason stopReason;
  private final RunColumns columns;
  private final PsfSamples learnedPsf;
  private String kernels = KernelChoice.describe();
  private List<Summary> views = Collections.emptyList();

  public Summary(
      Settings setup,
      int framesDone,
      long localizationCount,
      List<String> warnings,
      StopReason stopReason,
      RunColumns columns,
      PsfSamples learnedPsf) {
    this.columns = columns;
    this.learnedPsf = learnedPsf;
    this.setup = setup;
    this.framesDone = framesDone;
    this.localizationCount = localizationCount;
    this.warnings = Collections.unmodifiableList(new ArrayList<>(warnings));
    this.stopReason = stopReason;
  }

  /** The setup as it was used, with the values that were estimated. */
  public Settings setup() {
    return setup;
  }

  public RunColumns columns() {
    return columns;
  }

  /** The PSF that the run learned from the stack. Empty if it was Gaussian or came from a file. */
  public Optional<PsfSamples> learnedPsf() {
    return Optional.ofNullable(learnedPsf);
  }

  /** Which kernels ran, in words. */
  public String kernels() {
    return kernels;
  }

  public Summary withKernels(String description) {
    kernels = description;
    return this;
  }

  public Summary withViews(List<Summary> each) {
    views = each;
    return this;
  }

  /** Of each view, with its own estimates and PSF. Empty for a run of one. */
  public List<Summary> views() {
    return views;
  }

  public int framesDone() {
    return framesDone;
  }

  public long localizationCount() {
    return localizationCount;
  }

  public List<String> warnings() {
    return warnings;
  }

  public StopReason stopReason() {
    return stopReason;
  }

  public boolean isCanceled() {
    return stopReason == StopReason.CANCELED;
  }
}
