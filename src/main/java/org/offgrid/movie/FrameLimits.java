package org.offgrid.movie;

import org.offgrid.Heap;
import org.offgrid.InputException;

/** The largest input that is accepted. Past these, work is refused before it starts. */
public final class FrameLimits {
  private static final int MAX_SIDE = 32_768;
  private static final long MAX_FRAME_SAMPLES = 1L << 28;

  /** The least heap for each pixel of each plane: two 16-bit frames are held at a time. */
  private static final int BYTES_PER_SAMPLE = 4;

  private FrameLimits() {}

  /** Throws unless a frame of this size is within the limits and fits the heap. */
  public static void requireFrame(long width, long height, int planes) {
    requireFrame(width, height, planes, Runtime.getRuntime().maxMemory());
  }

  static void requireFrame(long width, long height, int planes, long heapBytes) {
    String size = width + " x " + height + " pixels";
    if (width < 1 || height < 1) {
      throw new InputException("The image is empty: it has " + size + ".");
    }
    if (width > MAX_SIDE || height > MAX_SIDE) {
      throw new InputException("The image has " + size + "; the limit is " + MAX_SIDE + " a side.");
    }
    String frame = "A frame of " + size + (planes > 1 ? " and " + planes + " planes" : "");
    long samples = width * height * planes;
    if (samples > MAX_FRAME_SAMPLES) {
      throw new InputException(
          frame + " is past the limit of " + MAX_FRAME_SAMPLES + " values. Crop the image.");
    }
    Heap.require(frame, samples * BYTES_PER_SAMPLE, "Crop the image", heapBytes);
  }
}
