package org.offgrid.bench;

import ij.IJ;
import ij.ImageStack;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import uk.ac.sussex.gdsc.smlm.data.config.CalibrationProtos.CameraType;
import uk.ac.sussex.gdsc.smlm.data.config.FitProtos.DataFilterMethod;
import uk.ac.sussex.gdsc.smlm.data.config.FitProtos.FitSolver;
import uk.ac.sussex.gdsc.smlm.data.config.PSFProtos.PSFType;
import uk.ac.sussex.gdsc.smlm.engine.FitConfiguration;
import uk.ac.sussex.gdsc.smlm.engine.FitEngine;
import uk.ac.sussex.gdsc.smlm.engine.FitEngineConfiguration;
import uk.ac.sussex.gdsc.smlm.engine.FitJob;
import uk.ac.sussex.gdsc.smlm.engine.FitQueue;
import uk.ac.sussex.gdsc.smlm.results.MemoryPeakResults;
import uk.ac.sussex.gdsc.smlm.results.PeakResult;
import uk.ac.sussex.gdsc.smlm.results.PeakResults;
import uk.ac.sussex.gdsc.smlm.results.SynchronizedPeakResults;

/**
 * Runs the engine of GDSC SMLM's Peak Fit from a stack to a table, on all processors. {@link Race}
 * starts it as {@code STACK TABLE TUNING pixelSize psfSigma cameraOffset photonsPerAdu}.
 */
public final class PeakFitDriver {
  /** Peak Fit's own settings, or the most accurate that we found for a kind of movie. */
  enum Tuning {
    DEFAULTS,
    BEST_SPARSE,
    BEST_DENSE
  }

  private static final int QUEUED_FRAMES_PER_THREAD = 10;

  private PeakFitDriver() {}

  public static void main(String[] words) throws IOException {
    Tuning tuning = Tuning.valueOf(words[2]);
    double pixelSize = Double.parseDouble(words[3]);
    FitEngineConfiguration settings = FitEngineConfiguration.create();
    FitConfiguration fitting = settings.getFitConfiguration();
    fitting.setNmPerPixel(pixelSize);
    fitting.setPsfType(PSFType.ONE_AXIS_GAUSSIAN_2D);
    fitting.setInitialPeakStdDev(Double.parseDouble(words[4]) / pixelSize);
    fitting.setCameraType(CameraType.CCD);
    fitting.setBias(Double.parseDouble(words[5]));
    fitting.setGain(1 / Double.parseDouble(words[6]));
    if (tuning != Tuning.DEFAULTS) {
      makeAccurate(settings, tuning == Tuning.BEST_DENSE);
    }
    // Doublets are tried on the residual, and only if their threshold is under 1.
    fitting.setComputeResiduals(settings.getResidualsThreshold() < 1);
    settings.configureOutputUnits();
    write(fit(IJ.openImage(words[0]).getStack(), settings), pixelSize, Paths.get(words[1]));
    System.exit(0);
  }

  /** Maximum likelihood with a fixed width, with neighbours and doublets. */
  private static void makeAccurate(FitEngineConfiguration settings, boolean isDense) {
    // Which peaks are tried. Widths are in units of the PSF's.
    settings.setDataFilter(DataFilterMethod.GAUSSIAN, isDense ? 0.3 : 0.425, false, 0);
    settings.setSearch(0.607);
    settings.setBorder(0);
    settings.setFailuresLimit(isDense ? 20 : 5);
    settings.setPassRate(0);

    // How they are fitted.
    FitConfiguration fitting = settings.getFitConfiguration();
    fitting.setFitSolver(FitSolver.LVM_MLE);
    fitting.setMaxIterations(150);
    fitting.setFixedPsf(true);
    settings.setIncludeNeighbours(true);
    settings.setNeighbourHeightThreshold(0.1);
    settings.setResidualsThreshold(isDense ? 0.01 : 0.1);

    // Which fits are kept.
    fitting.setSignalStrength(4);
    fitting.setPrecisionThreshold(25);
    fitting.setCoordinateShiftFactor(3.3);
  }

  private static PeakResult[] fit(ImageStack stack, FitEngineConfiguration settings) {
    int threads = Runtime.getRuntime().availableProcessors();
    MemoryPeakResults peaks = new MemoryPeakResults();
    PeakResults shared = SynchronizedPeakResults.create(peaks, threads);
    shared.begin();
    FitEngine engine =
        FitEngine.create(
            settings, shared, threads, FitQueue.BLOCKING, threads * QUEUED_FRAMES_PER_THREAD);
    for (int frame = 1; frame <= stack.size(); frame++) {
      float[] counts = (float[]) stack.getProcessor(frame).convertToFloatProcessor().getPixels();
      engine.run(new FitJob(frame, counts, stack.getWidth(), stack.getHeight()));
    }
    engine.end(false);
    shared.end();
    return peaks.toArray();
  }

  /** Peak Fit counts pixels from the image's corner, as OffGrid does. */
  private static void write(PeakResult[] peaks, double pixelSize, Path table) throws IOException {
    try (Writer writer = Files.newBufferedWriter(table)) {
      writer.write("frame,x [nm],y [nm]\n");
      for (PeakResult peak : peaks) {
        float x = (float) (peak.getXPosition() * pixelSize);
        float y = (float) (peak.getYPosition() * pixelSize);
        writer.write(peak.getFrame() + "," + x + "," + y + "\n");
      }
    }
  }
}
