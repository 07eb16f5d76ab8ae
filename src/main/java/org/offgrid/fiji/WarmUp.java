package org.offgrid.fiji;

import java.util.concurrent.atomic.AtomicBoolean;
import org.offgrid.fiji.command.TaskLog;
import org.offgrid.kernel.KernelChoice;
import org.offgrid.localize.Setup;
import org.offgrid.run.Run;
import org.offgrid.simulate.Microscopes;
import org.offgrid.simulate.Scene;
import org.offgrid.simulate.Simulation;

/** Fits a small simulated stack while a dialog is open, so that Java compiles the fitting code. */
final class WarmUp {
  private static final Scene SCENE = new Scene().size(64, 64).frames(40).spots(15);

  /** Set while a warm-up runs, and for good once one has finished. */
  private static final AtomicBoolean IS_TAKEN = new AtomicBoolean();

  private final TaskLog progress = new TaskLog();

  void start() {
    if (IS_TAKEN.compareAndSet(false, true)) {

      Thread thread = new Thread(this::fit, "OffGrid warm-up");
      thread.setDaemon(true);
      thread.setPriority(Thread.MIN_PRIORITY);
      thread.start();
    }
  }

  /** Real work must have the processors to itself. */
  void stop() {
    progress.cancel();
  }

  private void fit() {
    try {
      // First, or the fit would be compiled for kernels that are then replaced.
      KernelChoice.prepareNow();
    } catch (InterruptedException interrupted) {
      return;
    }
    // With the camera and the PSF left open, as most people leave them, the survey is warmed too.
    Simulation movie = new Simulation(Microscopes.tirf(), SCENE);
    double pixelSize = movie.setup().pixelSize().getAsDouble();
    Setup open = Microscopes.fourAngles().pixelSize(pixelSize).threads(1).build();
    Run run = new Run(movie, open.settings());
    IS_TAKEN.set(!run.execute(progress, (frame, rows) -> {}).isCanceled());
  }
}
