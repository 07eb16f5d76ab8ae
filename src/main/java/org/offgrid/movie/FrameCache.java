package org.offgrid.movie;

import java.util.List;
import java.util.TreeMap;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.offgrid.image.Box;

/**
 * Shares a movie's frames among threads. It keeps those that fit in a part of the heap until they
 * are no longer needed, and reads the others each time.
 */
public final class FrameCache {
  private static final double HEAP_SHARE = 0.2;

  public final Movie movie;

  private final TreeMap<Integer, List<RandomAccessibleInterval<? extends RealType<?>>>> kept =
      new TreeMap<>();
  private int firstNeeded;

  public FrameCache(Movie movie) {
    this.movie = movie;
  }

  /** The planes of a frame counted from 0. */
  public synchronized List<RandomAccessibleInterval<? extends RealType<?>>> planes(int frame) {
    List<RandomAccessibleInterval<? extends RealType<?>>> planes = kept.get(frame);
    if (planes == null) {
      planes = Patch.read(movie, frame);
      double bytes =
          planes.get(0).getType().getBitsPerPixel() / 8.0 * planes.get(0).size() * planes.size();
      if (frame >= firstNeeded
          && (kept.size() + 1) * bytes < HEAP_SHARE * Runtime.getRuntime().maxMemory()) {
        kept.put(frame, planes);
      }
    }
    return planes;
  }

  public Patch patch(int frame, Box box) {
    return Patch.of(planes(frame), box, frame);
  }

  public synchronized void forgetBefore(int frame) {
    firstNeeded = frame;
    kept.headMap(frame).clear();
  }
}
