package org.offgrid.job;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.UUID;
import org.offgrid.text.FileErrors;

/** Planes that wait in a hidden file, since ImageJ writes only one TIFF at a time. */
final class PlaneSpool implements AutoCloseable {
  private final Path target;
  private final FileChannel channel;
  private ByteBuffer buffer;

  /** For planes that will go to the target, on whose disk they wait. */
  PlaneSpool(Path target) {
    this.target = target;
    try {
      channel =
          FileChannel.open(
              target.resolveSibling(".offgrid-spool-" + UUID.randomUUID()),
              StandardOpenOption.CREATE_NEW,
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE);
    } catch (IOException e) {
      throw FileErrors.cannotWrite(target, e);
    }
  }

  /** All planes have one size. */
  void add(float[] plane) {
    buffer = buffer == null ? ByteBuffer.allocate(Float.BYTES * plane.length) : buffer;
    ByteBuffer bytes = buffer.duplicate();
    bytes.asFloatBuffer().put(plane);
    try {
      while (bytes.hasRemaining()) {
        channel.write(bytes);
      }
    } catch (IOException e) {
      throw FileErrors.cannotWrite(target, e);
    }
  }

  float[] get(int index) {
    ByteBuffer bytes = buffer.duplicate();
    try {
      while (bytes.hasRemaining()) {
        if (channel.read(bytes, (long) index * bytes.capacity() + bytes.position()) < 0) {
          throw new EOFException();
        }
      }
    } catch (IOException e) {
      throw FileErrors.cannotWrite(target, e);
    }
    float[] plane = new float[buffer.capacity() / Float.BYTES];
    buffer.asFloatBuffer().get(plane);
    return plane;
  }

  @Override
  public void close() {
    try {
      channel.close();
    } catch (IOException e) {
      throw FileErrors.cannotWrite(target, e);
    }
  }
}
