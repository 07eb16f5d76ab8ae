package org.offgrid;

/** Refuses work that Java's memory cannot hold, before any is spent. */
public final class Heap {
  private Heap() {}

  /** {@code what} starts a sentence, and {@code cure} another. */
  public static void require(String what, double bytes, String cure) {
    require(what, bytes, cure, Runtime.getRuntime().maxMemory());
  }

  /** The same for a heap of so many bytes. */
  public static void require(String what, double bytes, String cure, long heap) {
    if (bytes > heap) {
      throw new InputException(
          what
              + " needs at least "
              + ((long) bytes >> 20)
              + " MB of memory, and Java has "
              + (heap >> 20)
              + " MB. "
              + cure
              + ", or raise Java's -Xmx (in Fiji: Edit > Options > Memory & Threads).");
    }
  }
}
