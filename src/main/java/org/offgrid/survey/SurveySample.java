package org.offgrid.survey;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.offgrid.Progress;
import org.offgrid.camera.Exposure;
import org.offgrid.camera.NoiseCurve;
import org.offgrid.image.Box;
import org.offgrid.movie.Movie;
import org.offgrid.movie.Patch;
import org.offgrid.solver.Layout;
import org.offgrid.survey.Peaks.Peak;

/**
 * A few patches that speak for the typical molecule of a movie, spread over its field and its
 * length. Beads that would outshine or outvote the molecules are blanked out with NaN. The frame
 * range and the selection play no part, so all runs agree on the sample.
 */
final class SurveySample {
  private static final int SIDE = 128;
  private static final int LEAST_PATCHES = 2;
  private static final int MOST_PATCHES = 256;

  /** A patch with a clear peak in so many pixels is as good as any, and ends the search sooner. */
  private static final int PIXELS_PER_PEAK = 1600;

  // Steps through time and through the field that never repeat, and leave no large gap.
  private static final double TIME_STEP = (Math.sqrt(5) - 1) / 2;
  private static final double FIELD_STEP = Math.sqrt(2) - 1;

  // In the typical molecule's widths: how far a bead is blanked out, at least and for its rings.
  private static final double LEAST_BLANK = 4;
  private static final double BLANK_PER_CUBE_ROOT = 0.9;

  /** Where beads would blank out more than this share of a patch, they are left in. */
  private static final double MOST_BLANK = 0.8;

  final Layout layout;
  final List<Patch> patches = new ArrayList<>();

  /** A first PSF width in pixels, to about 30%. NaN if the sample has no peak. */
  final double roughWidth;

  /** The height in ADU of a typical clear peak, summed over the planes. NaN if there is none. */
  final double peakHeight;

  private final List<Look> kept = new ArrayList<>();
  private final int wanted;
  private final int ample;

  /**
   * Keeps about so many measurements. Where molecules are rare, it looks at up to {@code choice}
   * patches for each one kept.
   */
  SurveySample(Movie movie, int measurements, int choice, Progress progress) {
    layout =
        new Layout(Math.min(SIDE, movie.width()), Math.min(SIDE, movie.height()), movie.planes());
    wanted = Math.max(LEAST_PATCHES, Math.min(measurements / layout.size(), MOST_PATCHES));
    ample = Math.max(2, layout.width * layout.height / PIXELS_PER_PEAK);
    search(movie, choice, progress);
    Places places = new Places();
    for (Look look : kept) {
      places.add(look.peaks, look.box);
    }
    places.settle();
    peakHeight = places.typicalHeight();
    roughWidth = places.typicalWidth();
    for (Look look : kept) {
      blankOut(look, places);
      patches.add(Patch.of(look.values, look.box, look.frame));
    }
  }

  /** The noise of the patches as they are, in ADU. */
  NoiseCurve rawNoise() {
    NoiseCurve curve = new NoiseCurve();
    float[] adu = new float[layout.size()];
    for (Patch patch : patches) {
      patch.copyTo(adu);
      if (!Exposure.isBlank(adu)) {
        curve.add(layout, adu, adu, 0);
      }
    }
    return curve;
  }

  private void search(Movie movie, int choice, Progress progress) {
    int columns = (movie.width() + layout.width / 2) / layout.width;
    int rows = (movie.height() + layout.height / 2) / layout.height;
    int cells = columns * rows;
    int frames = Math.min(movie.frames(), Math.max(3, choice * wanted / cells));
    int shares = Math.min(frames, Math.max(3, wanted / cells));
    int[] cellOrder = scattered(cells, FIELD_STEP);
    int[] frameOrder = scattered(frames, TIME_STEP);
    for (int i = 0, next = 0; i < frames && !isAmple(wanted); i++) {
      int frame = (int) ((frameOrder[i] + 0.5) * movie.frames() / frames);
      List<RandomAccessibleInterval<? extends RealType<?>>> planes = Patch.read(movie, frame);
      // A large field fills only its share of the sample from each frame.
      int share = Math.min(wanted, ((i + 1) * wanted + shares - 1) / shares);
      for (int count = 0; count < cells && !isAmple(share); count++) {
        progress.stopIfCanceled();
        int cell = cellOrder[next++ % cells];
        int left = spread(cell % columns, columns, movie.width() - layout.width);
        int top = spread(cell / columns, rows, movie.height() - layout.height);
        offer(
            Patch.of(
                planes, new Box().set(left, top, left + layout.width, top + layout.height), frame));
      }
    }
  }

  /** The numbers under {@code count}, in an order of which every beginning is spread evenly. */
  private static int[] scattered(int count, double step) {
    int[] order = new int[count];
    BitSet used = new BitSet();
    for (int i = 0; i < count; i++) {
      int free = used.nextClearBit((int) ((0.5 + i * step) % 1 * count));
      order[i] = free < count ? free : used.nextClearBit(0);
      used.set(order[i]);
    }
    return order;
  }

  private static int spread(int index, int count, int room) {
    return count == 1 ? room / 2 : (int) ((long) index * room / (count - 1));
  }

  private boolean isAmple(int count) {
    return kept.size() >= count && kept.get(count - 1).merit >= ample;
  }

  private void offer(Patch patch) {
    Look look = new Look(patch);
    int rank = kept.size();
    while (rank > 0 && kept.get(rank - 1).merit < look.merit) {
      rank--;
    }
    kept.add(rank, look);
    if (kept.size() > wanted) {
      kept.remove(wanted);
    }
  }

  private void blankOut(Look look, Places places) {
    int pixels = layout.width * layout.height;
    BitSet blank = new BitSet();
    for (Peak peak : look.peaks.all) {
      if (places.isUntypical(peak, look.box)) {
        double rings = BLANK_PER_CUBE_ROOT * Math.cbrt(peak.height / look.peaks.quietNoise);
        double radius = Math.max(LEAST_BLANK * peak.sigma, rings * roughWidth);
        for (int y = 0; y < layout.height; y++) {
          double half = Math.sqrt(radius * radius - (y - peak.y) * (y - peak.y));
          if (half >= 0) {
            int left = (int) Math.max(0, Math.ceil(peak.x - half));
            int right = (int) Math.min(layout.width, peak.x + half + 1);
            blank.set(y * layout.width + left, y * layout.width + right);
          }
        }
      }
    }
    if (blank.cardinality() <= MOST_BLANK * pixels) {
      for (int pixel = blank.nextSetBit(0); pixel >= 0; pixel = blank.nextSetBit(pixel + 1)) {
        for (int i = pixel; i < look.values.length; i += pixels) {
          look.values[i] = Double.NaN;
        }
      }
    }
  }

  /** A patch that has been read. */
  private final class Look {
    final Box box;
    final int frame;
    final double[] values = new double[layout.size()];
    final Peaks peaks;

    /** Its clear peaks, up to what is ample. Faint ones decide between equals. */
    final double merit;

    Look(Patch patch) {
      box = patch.box;
      frame = patch.frame;
      patch.copyTo(values);
      peaks = new Peaks(values, layout);
      merit = Math.min(ample, peaks.clearCount() + 1 - 1.0 / (1 + peaks.all.size()));
    }
  }
}
