package org.offgrid.text;

import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/** Files that belong together: none takes its place until all are written. */
public final class Drafts implements AutoCloseable {
  private final List<Path> inputs;
  private final Map<Path, AtomicFile> files = new LinkedHashMap<>();
  private final StringJoiner names = new StringJoiner("\n");

  public Drafts() {
    this(Collections.emptyList());
  }

  /** No file may replace one that is in this list when it is added. */
  public Drafts(List<Path> inputs) {
    this.inputs = inputs;
  }

  /** Throws if the file that a key names is an input, or is in the set already. */
  public void requireFree(String key, Path target) {
    inputs.forEach(input -> FileErrors.requireNotInput(input, key, target));
    if (files.keySet().stream().anyMatch(other -> FileErrors.isSame(other, target))) {
      throw FileErrors.cannotWrite(
          target, "it is already an output. Give " + key + " another name");
    }
  }

  /** Fails at once if the file is not free or cannot be written. */
  public AtomicFile add(String role, Path target) {
    requireFree("output", target);
    AtomicFile file = AtomicFile.create(target);
    files.put(target, file);
    names.add(role + ": " + target);
    return file;
  }

  public AtomicFile get(Path target) {
    return files.get(target);
  }

  /** Puts all files in their places, and returns a line for each, with its role. */
  public String commit() {
    commit(files.keySet());
    return names.toString();
  }

  /** Puts only these in their places. A full disk shows before the first is moved. */
  public void commit(Collection<Path> targets) {
    commit(targets, () -> {});
  }

  /**
   * Puts all in their places for a last step that reads them there, and takes them back if that
   * fails.
   */
  public void commitFor(Runnable last) {
    commit(files.keySet(), last);
  }

  private void commit(Collection<Path> targets, Runnable last) {
    targets.forEach(target -> get(target).write(OutputStream::close));
    commitEach(targets.iterator(), last);
  }

  private void commitEach(Iterator<Path> targets, Runnable last) {
    if (targets.hasNext()) {
      get(targets.next()).commitUnless(() -> commitEach(targets, last));
    } else {
      last.run();
    }
  }

  /** Discards every draft that is left, even if one of them fails. */
  @Override
  public void close() {
    if (!files.isEmpty()) {
      try {
        files.remove(files.keySet().iterator().next()).close();
      } finally {
        close();
      }
    }
  }
}
