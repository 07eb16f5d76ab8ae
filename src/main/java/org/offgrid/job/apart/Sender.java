package org.offgrid.job.apart;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;

/** One end of the pipe, on which several threads send whole messages. */
final class Sender {
  private static final int BUFFER_BYTES = 1 << 16;

  /** What follows a message's word. */
  interface Body {
    void writeTo(ObjectOutputStream out) throws IOException;
  }

  private final ObjectOutputStream out;

  Sender(OutputStream pipe) throws IOException {
    out = new ObjectOutputStream(new BufferedOutputStream(pipe, BUFFER_BYTES));
  }

  /** It may wait in the buffer for the next {@link #sendNow}. */
  synchronized void send(Wire.Word word, Body body) {
    write(
        all -> {
          all.writeByte(word.ordinal());
          body.writeTo(all);
        });
  }

  synchronized void sendNow(Wire.Word word, Body body) {
    send(word, body);
    write(ObjectOutputStream::flush);
  }

  synchronized void write(Body body) {
    try {
      body.writeTo(out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
