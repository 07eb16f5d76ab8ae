package org.offgrid.run;

import java.util.ArrayList;
import java.util.List;
import org.offgrid.Progress;
import org.offgrid.Warnings;
import org.offgrid.setup.Emitters;
import org.offgrid.setup.Keys;
import org.offgrid.setup.Settings;
import org.offgrid.survey.Diagnosis;
import org.offgrid.table.Frames;
import org.offgrid.table.Localization;
import org.offgrid.table.Spots;
import org.offgrid.track.Mobility;

/** Counts and times the rows that pass to a run's sink. */
final class Tally implements FrameSink {
  /** So many rows, or those of so many frames, tell whether emitters last. */
  private static final int SAMPLE_ROWS = 1000;

  private static final int SAMPLE_FRAMES = 100;

  int frames;
  long rows;

  private final FrameSink sink;
  private final Progress progress;
  private final int total;
  private final KernelTiming kernels;
  private final Settings setup;
  private final List<Localization> sample = new ArrayList<>();
  private long atGlass;
  private long atTop;
  private long unsteady;

  Tally(FrameSink sink, Progress progress, int total, KernelTiming kernels, Settings setup) {
    this.kernels = kernels;
    this.sink = sink;
    this.progress = progress;
    this.total = total;
    this.setup = setup;
  }

  @Override
  public void accept(int frame, List<Localization> found) {
    for (Localization row : found) {
      if (row.isUnsteady()) {
        unsteady++;
      } else if (row.isZOnBound()) {
        atGlass += row.z() <= 0 ? 1 : 0;
        atTop += row.z() > 0 ? 1 : 0;
      }
    }
    rows += found.size();
    if (frames < 2 || frames < SAMPLE_FRAMES && sample.size() < SAMPLE_ROWS) {
      sample.addAll(found);
    }
    setup
        .find(Keys.FRAME_TIME)
        .ifPresent(seconds -> found.replaceAll(row -> row.at((frame - 1) * seconds)));
    sink.accept(frame, found);
    progress.advance(++frames, total);
    kernels.advance(frames, rows);
  }

  /** Says what the rows tell of the setup. */
  void diagnose(boolean blinks, Warnings warnings) {
    if (setup.planes() > 1) {
      Diagnosis.checkDepthBounds(rows - unsteady, atGlass, atTop, warnings);
    } else {
      Diagnosis.checkPsfRange(rows, atGlass + atTop, warnings);
    }
    Diagnosis.checkUnsteady(rows, unsteady, blinks, warnings);
    if (setup.get(Keys.EMITTERS) == Emitters.INDEPENDENT
        && !setup.get(Keys.NOISELESS)
        && frames > 2) {
      Spots spots = Spots.of(sample);
      new Mobility(spots, new Frames(spots))
          .suggestion()
          .ifPresent(
              kind ->
                  warnings.inform(
                      kind == Emitters.STILL
                          ? "Most emitters stay in place for several frames: emitters=still would fit each burst as one, and more precisely."
                          : "Most emitters last and move: emitters=moving would track them."));
    }
  }
}
