package org.offgrid.io;

import java.io.IOException;

/** A TIFF that promises more than it holds. */
final class TruncatedException extends IOException {
  private static final long serialVersionUID = 1L;

  TruncatedException() {
    super("the TIFF is truncated: it points past its own end");
  }

  TruncatedException(long held, long promised) {
    super("the TIFF is truncated: it holds " + held + " of its " + promised + " planes");
  }
}
