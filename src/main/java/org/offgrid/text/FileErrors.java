package org.offgrid.text;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.offgrid.InputException;

/** Says in the user's words why a file cannot be read or written. */
public final class FileErrors {
  private FileErrors() {}

  /** Throws unless the path is a file that exists and may be read. */
  public static void requireReadable(Path path) {
    if (Files.isDirectory(path)) {
      throw cannotRead(path, "it is a folder, not a file");
    }
    if (!Files.isReadable(path)) {
      throw cannotRead(path, Files.exists(path) ? "permission denied" : "the file does not exist");
    }
  }

  /** Throws if the file that a key names as an output would replace an input. */
  public static void requireNotInput(Path input, String key, Path output) {
    if (isSame(input, output)) {
      throw cannotWrite(output, "it is an input. Give " + key + " another name");
    }
  }

  /** Whether an output, which need not exist yet, is the same file as another. */
  public static boolean isSame(Path one, Path output) {
    try {
      return Files.exists(one) && Files.exists(output)
          ? Files.isSameFile(one, output)
          : one.toAbsolutePath().normalize().equals(output.toAbsolutePath().normalize());
    } catch (IOException e) {
      throw cannotWrite(output, e);
    }
  }

  /** The reason is a clause with no full stop. */
  public static InputException cannotRead(Path path, String reason) {
    return new InputException("Cannot read " + path + ": " + reason + ".");
  }

  public static InputException cannotRead(Path path, IOException cause) {
    return new InputException("Cannot read " + path + ": " + reason(cause) + ".", cause);
  }

  /** The reason is a clause with no full stop. */
  public static InputException cannotWrite(Path path, String reason) {
    return new InputException("Cannot write " + path + ": " + reason + ".");
  }

  public static InputException cannotWrite(Path path, IOException cause) {
    return new InputException("Cannot write " + path + ": " + reason(cause) + ".", cause);
  }

  private static String reason(IOException cause) {
    if (cause instanceof AccessDeniedException) {
      return "permission denied";
    }
    if (cause instanceof NoSuchFileException) {
      return "no such file or folder";
    }
    String reason =
        cause instanceof FileSystemException
            ? ((FileSystemException) cause).getReason()
            : cause.getMessage();
    return reason == null ? cause.getClass().getSimpleName() : reason;
  }
}
