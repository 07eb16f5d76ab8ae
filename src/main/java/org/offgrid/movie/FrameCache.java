package org.offgrid.movie;

import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.offgrid.image.Box;

/**
 * Shares a movie's frames among threads, in a part of the heap. Where the frames in use would not
 * fit, it keeps only the bands of rows that were last asked for, each of which serves a row of
 * tiles.
 */
public final class FrameCache {
  private static final double HEAP_SHARE = 0.2;

  /** About so many are in use at a time: a window of the background, and some on either side. */
  private static final int FRAMES_IN_USE = 112;

  public final Movie movie;
  private final double mostBytes;

  /** By frame, first row and end row. The band that has been idle longest comes first. */
  private final Map<List<Integer>, List<RandomAccessibleInterval<? extends RealType<?>>>> kept =
      new LinkedHashMap<>(16, 0.75f, true);

  /** Over all planes. 0 until a frame has been read. */
  private double bytesPerRow;

  private long keptRows;
  private int firstNeeded;

  public FrameCache(Movie movie) {
    this(movie, HEAP_SHARE * Runtime.getRuntime().maxMemory());
  }

  FrameCache(Movie movie, double mostBytes) {
    this.movie = movie;
    this.mostBytes = mostBytes;
  }

  /** The planes of a frame counted from 0. */
  public synchronized List<RandomAccessibleInterval<? extends RealType<?>>> planes(int frame) {
    return isWhole(frame) ? band(frame, 0, movie.height()) : Patch.read(movie, frame);
  }

  public synchronized Patch patch(int frame, Box box) {
    boolean isWhole = isWhole(frame);
    int top = isWhole ? 0 : box.top;
    return Patch.of(band(frame, top, isWhole ? movie.height() : box.bottom), top, box, frame);
  }

  public synchronized void forgetBefore(int frame) {
    firstNeeded = frame;
    forget(key -> key.get(0) < frame);
  }

  /** A few frames are kept whole in any case, since a smooth background is told from so few. */
  private boolean isWhole(int frame) {
    return bytesPerRow * movie.height() * Math.min(FRAMES_IN_USE, movie.frames()) < mostBytes
        || bytesPerRow * (keptRows + movie.height()) < mostBytes / 4
        || kept.containsKey(Arrays.asList(frame, 0, movie.height()));
  }

  private List<RandomAccessibleInterval<? extends RealType<?>>> band(
      int frame, int top, int bottom) {
    List<Integer> key = Arrays.asList(frame, top, bottom);
    List<RandomAccessibleInterval<? extends RealType<?>>> planes = kept.get(key);
    if (planes != null) {
      return planes;
    }
    planes = Patch.read(movie, frame);
    if (bottom - top < movie.height()) {
      planes.replaceAll(plane -> Pixels.crop(plane, new Box().set(0, top, movie.width(), bottom)));
    }
    bytesPerRow =
        Math.max(
            bytesPerRow,
            planes.get(0).getType().getBitsPerPixel() / 8.0 * movie.width() * planes.size());
    if (frame >= firstNeeded) {
      kept.put(key, planes);
      keptRows += bottom - top;
      if (keptRows * bytesPerRow > mostBytes) {
        forget(any -> keptRows * bytesPerRow > mostBytes);
      }
    }
    return planes;
  }

  private void forget(Predicate<List<Integer>> isSpare) {
    for (Iterator<List<Integer>> keys = kept.keySet().iterator(); keys.hasNext(); ) {
      List<Integer> key = keys.next();
      if (isSpare.test(key)) {
        keptRows -= key.get(2) - key.get(1);
        keys.remove();
      }
    }
  }
}
