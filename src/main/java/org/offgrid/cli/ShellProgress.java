package org.offgrid.cli;

import java.io.PrintStream;
import org.offgrid.Progress;

/** Progress as lines of text, spaced ever wider so that a long run makes a short log. */
final class ShellProgress implements Progress {
  private static final long FIRST_LINE_NANOS = 2_000_000_000L;
  private static final long LONGEST_GAP_NANOS = 60_000_000_000L;

  private final PrintStream stream;
  private final long start = System.nanoTime();
  private long nextLine = FIRST_LINE_NANOS;

  ShellProgress(PrintStream stream) {
    this.stream = stream;
  }

  @Override
  public synchronized void advance(long done, long total) {
    long elapsed = System.nanoTime() - start;
    if (elapsed >= nextLine && done < total) {
      nextLine = elapsed + Math.min(elapsed / 2, LONGEST_GAP_NANOS);
      stream.println(done + " of " + total + " (" + 100 * done / total + "%)");
    }
  }

  @Override
  public void inform(String message) {
    stream.println(message);
  }

  @Override
  public void warn(String message) {
    stream.println("Warning: " + message);
  }
}
