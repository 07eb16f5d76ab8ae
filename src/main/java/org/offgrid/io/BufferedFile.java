package org.offgrid.io;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;

/** A file with a read buffer. The TIFF libraries read their directories a byte at a time. */
final class BufferedFile extends RandomAccessFile {
  private final Path path;
  private final long length;
  private final byte[] buffer = new byte[4096];
  private long bufferStart;
  private int buffered;
  private long position;

  BufferedFile(Path path) throws IOException {
    super(path.toFile(), "r");
    this.path = path;
    this.length = super.length();
  }

  /** A second handle, for a library that closes what it is given. */
  BufferedFile reopen() throws IOException {
    return new BufferedFile(path);
  }

  /** The length at opening. */
  @Override
  public long length() {
    return length;
  }

  @Override
  public long getFilePointer() {
    return position;
  }

  @Override
  public void seek(long target) {
    position = target;
  }

  @Override
  public int read() throws IOException {
    return isBuffered() || fill() ? buffer[(int) (position++ - bufferStart)] & 0xff : -1;
  }

  @Override
  public int read(byte[] into) throws IOException {
    return read(into, 0, into.length);
  }

  /** Gives fewer bytes than asked only at the end of the file, as some callers assume. */
  @Override
  public int read(byte[] into, int offset, int wanted) throws IOException {
    int done = 0;
    while (done < wanted) {
      int count = readSome(into, offset + done, wanted - done);
      if (count < 0) {
        return done > 0 ? done : -1;
      }
      position += count;
      done += count;
    }
    return done;
  }

  private int readSome(byte[] into, int offset, int wanted) throws IOException {
    if (!isBuffered() && wanted >= buffer.length) {
      super.seek(position);
      return super.read(into, offset, wanted);
    }
    if (!isBuffered() && !fill()) {
      return -1;
    }
    int start = (int) (position - bufferStart);
    int count = Math.min(wanted, buffered - start);
    System.arraycopy(buffer, start, into, offset, count);
    return count;
  }

  private boolean isBuffered() {
    return position >= bufferStart && position < bufferStart + buffered;
  }

  private boolean fill() throws IOException {
    super.seek(position);
    bufferStart = position;
    buffered = Math.max(0, super.read(buffer, 0, buffer.length));
    return buffered > 0;
  }
}
