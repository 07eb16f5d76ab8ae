package org.offgrid.text;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;

/** The name of a hidden draft, and a lock that tells other processes that its writer is alive. */
final class DraftClaim implements Closeable {
  private static final String PREFIX = ".offgrid-draft-";

  /**
   * Locks may not reach across a cluster's nodes, so another file's draft must also lie idle this
   * long.
   */
  private static final long IDLE_MILLISECONDS = TimeUnit.DAYS.toMillis(1);

  /** A live draft lacks its lock for less time than this after it is opened or closed. */
  private static final long LOCKING_MILLISECONDS = 200;

  /** The names of this process's. To look at one's lock would release it. */
  private static final Set<String> OWN = ConcurrentHashMap.newKeySet();

  final Path path;
  private FileChannel lock;

  DraftClaim(Path target) {
    path =
        target.resolveSibling(
            prefix(target) + Long.toHexString(ThreadLocalRandom.current().nextLong()));
    OWN.add(path.getFileName().toString());
    path.toFile().deleteOnExit();
  }

  /** A hash stands for the target's name, which may be as long as the file system allows. */
  private static String prefix(Path target) {
    return PREFIX + Integer.toHexString(target.getFileName().toString().hashCode()) + "-";
  }

  /** Call again after any stream of the draft is closed, which releases all locks on it. */
  void lock() throws IOException {
    unlock();
    try {
      lock = FileChannel.open(path, StandardOpenOption.WRITE);
      isFree(lock);
    } catch (IOException noLocks) {
      unlock();
    }
  }

  /** Takes the lock, on a byte that is never written. */
  private static boolean isFree(FileChannel file) throws IOException {
    return file.tryLock(Long.MAX_VALUE - 1, 1, false) != null;
  }

  private void unlock() throws IOException {
    if (lock != null) {
      lock.close();
    }
  }

  /** Deletes the drafts beside a target that killed processes have left. */
  static void clearAbandoned(Path target) {
    String[] names =
        target
            .getParent()
            .toFile()
            .list((folder, name) -> name.startsWith(PREFIX) && !OWN.contains(name));
    for (String name : names == null ? new String[0] : names) {
      Path draft = target.resolveSibling(name);
      long idle = System.currentTimeMillis() - draft.toFile().lastModified();
      if (idle > (name.startsWith(prefix(target)) ? LOCKING_MILLISECONDS : IDLE_MILLISECONDS)) {
        deleteIfFree(draft);
      }
    }
  }

  private static void deleteIfFree(Path draft) {
    try (FileChannel file =
        FileChannel.open(draft, StandardOpenOption.WRITE, LinkOption.NOFOLLOW_LINKS)) {
      if (isFree(file)) {
        Files.delete(draft);
      }
    } catch (IOException | OverlappingFileLockException inUse) {
      // Another user's, or on a disk that has no locks.
      return;
    }
  }

  @Override
  public void close() throws IOException {
    unlock();
    Files.deleteIfExists(path);
    OWN.remove(path.getFileName().toString());
  }
}
