package org.offgrid.text;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.function.Consumer;
import org.offgrid.InputException;

/**
 * A file that is written whole or not at all. Bytes go to a hidden draft beside the target, which
 * {@link #commit} renames. Closing without a commit leaves the target as it was.
 */
public final class AtomicFile implements AutoCloseable {
  private final Path target;
  private final DraftClaim draft;
  private final OutputStream stream;

  private AtomicFile(Path target) throws IOException {
    this.target = target;
    DraftClaim.clearAbandoned(target);
    draft = new DraftClaim(target);
    stream =
        new BufferedOutputStream(
            Files.newOutputStream(draft.path, StandardOpenOption.CREATE_NEW), 1 << 16) {
          private boolean isClosed;

          @Override
          public void close() throws IOException {
            if (!isClosed) {
              super.close();
              isClosed = true;
              draft.lock();
            }
          }
        };
    draft.lock();
  }

  /** Fails at once, before any work is spent, if the target cannot be written. */
  public static AtomicFile create(Path target) {
    Path absolute = target.toAbsolutePath();
    boolean exists = Files.exists(absolute);
    if (exists && !Files.isRegularFile(absolute)) {
      throw FileErrors.cannotWrite(
          target, Files.isDirectory(absolute) ? "it is a folder" : "it is not a regular file");
    }
    if (exists && !Files.isWritable(absolute)) {
      throw FileErrors.cannotWrite(target, "the file is read-only");
    }
    if (!Files.isDirectory(absolute.getParent())) {
      throw FileErrors.cannotWrite(target, "its folder does not exist");
    }
    try {
      return new AtomicFile(exists ? absolute.toRealPath() : absolute);
    } catch (IOException e) {
      throw FileErrors.cannotWrite(target, e);
    }
  }

  /** Writes a whole file. */
  public static void write(Path target, Consumer<AtomicFile> writer) {
    try (AtomicFile file = create(target)) {
      writer.accept(file);
      file.commit();
    }
  }

  /** Writes a whole file in UTF-8. */
  public static void writeText(Path target, String text) {
    write(target, file -> file.writeText(text));
  }

  /** Appends text in UTF-8. */
  public void writeText(String text) {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    write(bytes, bytes.length);
  }

  /** Writes the first {@code length} bytes. */
  public void write(byte[] bytes, int length) {
    write(out -> out.write(bytes, 0, length));
  }

  /** Lets an encoder write, and words its failure. */
  public void write(Encoder encoder) {
    try {
      encoder.writeTo(stream);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** The buffered stream into the draft. The caller may close it before the commit. */
  public OutputStream stream() {
    return stream;
  }

  /** The error to throw when writing to {@link #stream} fails. */
  public InputException failure(IOException cause) {
    return FileErrors.cannotWrite(target, cause);
  }

  /** Puts what was written in the target's place. */
  public void commit() {
    commitAs(target);
  }

  /** Gives what was written another name, and leaves the target as it was. */
  public void commitAs(Path sibling) {
    try {
      stream.close();
      Files.move(draft.path, sibling, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** Commits, runs the rest of some work, and puts the earlier file back if that fails. */
  void commitUnless(Runnable rest) {
    try (DraftClaim earlier = new DraftClaim(target)) {
      boolean existed = Files.isRegularFile(target);
      if (existed) {
        keep(earlier.path);
      }
      commit();
      try {
        rest.run();
      } catch (RuntimeException | Error e) {
        if (existed) {
          Files.move(earlier.path, target, StandardCopyOption.ATOMIC_MOVE);
        } else {
          Files.delete(target);
        }
        throw e;
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private void keep(Path copy) throws IOException {
    try {
      Files.createLink(copy, target);
    } catch (IOException | UnsupportedOperationException noLinks) {
      Files.copy(target, copy);
    }
  }

  @Override
  public void close() {
    try {
      try {
        stream.close();
      } finally {
        draft.close();
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** Code that writes to a stream. */
  public interface Encoder {
    void writeTo(OutputStream stream) throws IOException;
  }
}
