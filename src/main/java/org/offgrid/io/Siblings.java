package org.offgrid.io;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;

/** Lists the files beside one. */
final class Siblings {
  private Siblings() {}

  /** The file itself and those whose names pass, with {@code a_9} before {@code a_10}. */
  static List<Path> of(Path file, Predicate<String> isWanted) throws IOException {
    List<String> names = new ArrayList<>();
    String own = file.getFileName().toString();
    names.add(own);
    try (DirectoryStream<Path> folder =
        Files.newDirectoryStream(file.toAbsolutePath().getParent())) {
      for (Path other : folder) {
        String name = other.getFileName().toString();
        if (!name.equals(own) && isWanted.test(name) && Files.isRegularFile(other)) {
          names.add(name);
        }
      }
    } catch (AccessDeniedException e) {
      throw new IOException("its folder cannot be searched for the other files of its set", e);
    }
    names.sort(Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder()));
    List<Path> files = new ArrayList<>();
    names.forEach(name -> files.add(file.resolveSibling(name)));
    return files;
  }

  /** The warning for files of a set that are not there. Null if there is none. */
  static String missing(List<String> names) {
    if (names.isEmpty()) {
      return null;
    }
    return "The movie is a set of files, and its folder lacks "
        + names.get(0)
        + (names.size() > 1 ? " and " + (names.size() - 1) + " more" : "")
        + ". Only the planes that are there are used.";
  }
}
