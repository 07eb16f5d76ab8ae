package org.offgrid.job;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.offgrid.text.AtomicFile;
import org.offgrid.text.FileErrors;

/** Files that belong together: none takes its place until all are written. */
final class Drafts implements AutoCloseable {
  private final List<AtomicFile> files = new ArrayList<>();
  private final StringJoiner names = new StringJoiner("\n");
  private final List<Path> inputs;

  /** None of the files may replace one of these. */
  Drafts(List<Path> inputs) {
    this.inputs = inputs;
  }

  AtomicFile add(String role, Path target) {
    inputs.forEach(input -> FileErrors.requireNotInput(input, "output", target));
    AtomicFile file = AtomicFile.create(target);
    files.add(file);
    names.add(role + ": " + target);
    return file;
  }

  /** Returns a line for each file, with its role. */
  String commit() {
    files.forEach(AtomicFile::commit);
    return names.toString();
  }

  /** Discards every draft that is left, even if one of them fails. */
  @Override
  public void close() {
    if (!files.isEmpty()) {
      try {
        files.remove(files.size() - 1).close();
      } finally {
        close();
      }
    }
  }
}
