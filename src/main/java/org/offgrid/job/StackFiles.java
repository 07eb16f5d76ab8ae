package org.offgrid.job;

import java.io.File;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.offgrid.InputException;
import org.offgrid.io.MovieFiles;
import org.offgrid.localize.Setup;
import org.offgrid.text.FileErrors;
import org.offgrid.text.Names;

/** Finds the stacks of a batch, and names their tables. */
final class StackFiles {
  /** Vendors' formats are listed too: where nothing reads them, the user should hear of it. */
  private static final Pattern STACK =
      Pattern.compile("(?is).+\\.(tiff?|tf[28]|btf|stk|nd2|czi|lif|lsm|dv|ims|vsi|oir|oib|fits)");

  /** These may be movies too, but few can be read, and an HDF5 file may as well be a table. */
  private static final Pattern OTHER =
      Pattern.compile(
          "(?is)[^.].*\\.(dcimg|dax|sifx?|spe|h5|hdf5?|zarr|n5|ics|cxd|zvi|mrc|obf|msr)");

  /** Hidden files, and those that OffGrid writes. */
  private static final Pattern NO_MOVIE =
      Pattern.compile("(?is)\\..*|.*\\.(csv|setup|(psf|maps|depth|misfit|render)\\.tif)");

  private StackFiles() {}

  /**
   * The stacks in a folder by name, without hidden files, OffGrid's own and the setup's.
   *
   * @param wildcard file names to take, with * and ?; null takes every known kind of stack
   */
  static List<Path> in(Path folder, String wildcard, Setup setup) {
    Pattern wanted = wildcard == null ? STACK : compile(wildcard);
    List<Path> stacks = new ArrayList<>();
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder)) {
      for (Path file : files) {
        String name = file.getFileName().toString();
        boolean isStack =
            wanted.matcher(name).matches()
                && !NO_MOVIE.matcher(name).matches()
                && !Files.isDirectory(file);
        if (isStack && !isNamedBy(setup, file)) {
          stacks.add(file);
        }
      }
    } catch (IOException e) {
      throw FileErrors.cannotRead(folder, e);
    }
    if (stacks.isEmpty()) {
      throw new InputException(
          "The folder "
              + folder
              + " holds no "
              + (wildcard == null
                  ? "stack, such as a .tif file"
                  : "file like " + Names.quote(wildcard))
              + ". Subfolders are searched with subfolders=true."
              + passedOver(folder, wildcard).map(text -> " " + text).orElse(""));
    }
    Collections.sort(stacks);
    return stacks;
  }

  /** Each movie's first file, with all the files of its set. */
  static Map<Path, List<Path>> sets(List<Path> stacks) {
    Map<Path, List<Path>> sets = new LinkedHashMap<>();
    Set<Path> taken = new HashSet<>();
    for (Path stack : stacks) {
      if (!taken.contains(stack)) {
        List<Path> files = MovieFiles.of(stack);
        Path first = files.get(0);
        sets.put(first.equals(stack) || MovieFiles.of(first).equals(files) ? first : stack, files);
        taken.addAll(files);
      }
    }
    return sets;
  }

  /**
   * Each stack's table: {@code cell.csv} for {@code cell.tif}, or {@code cell.tif.csv} where that
   * would clash. Letter case is no difference, since on many disks it is none.
   */
  static Map<Path, String> tableNames(List<Path> stacks) {
    Set<String> taken = new HashSet<>(Collections.singleton(stem(BatchSummary.NAME)));
    Set<String> clashing = new HashSet<>();
    for (Path stack : stacks) {
      taken.add(Names.fold(stack.getFileName().toString()));
    }
    for (Path stack : stacks) {
      String stem = Names.fold(stem(stack.getFileName().toString()));
      if (!taken.add(stem)) {
        clashing.add(stem);
      }
    }
    Map<Path, String> names = new LinkedHashMap<>();
    for (Path stack : stacks) {
      String name = stack.getFileName().toString();
      names.put(stack, (clashing.contains(Names.fold(stem(name))) ? name : stem(name)) + ".csv");
    }
    return names;
  }

  private static boolean isNamedBy(Setup setup, Path file) throws IOException {
    for (Path named : setup.settings().files().values()) {
      if (Files.exists(file) && Files.isSameFile(file, named)) {
        return true;
      }
    }
    return false;
  }

  private static Pattern compile(String wildcard) {
    String regex = Pattern.quote(wildcard).replace("*", "\\E.*\\Q").replace("?", "\\E.\\Q");
    return Pattern.compile(regex, Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE);
  }

  private static String stem(String name) {
    return name.lastIndexOf('.') > 0 ? name.substring(0, name.lastIndexOf('.')) : name;
  }

  /** A warning of the movies that a batch with no wildcard does not take. */
  static Optional<String> passedOver(Path folder, String wildcard) {
    String[] names =
        wildcard != null
            ? null
            : folder.toFile().list((parent, name) -> OTHER.matcher(name).matches());
    if (names == null || names.length == 0) {
      return Optional.empty();
    }
    Arrays.sort(names);
    int shown = Math.min(names.length, 5);
    return Optional.of(
        "Passed over "
            + String.join(", ", Arrays.copyOf(names, shown))
            + (names.length > shown ? " and " + (names.length - shown) + " more" : "")
            + ". If these are movies, save them as TIFF, or name them with pattern for Bio-Formats to read.");
  }

  /**
   * The folders under one that hold stacks, and itself if it does, but for hidden ones and the
   * output.
   */
  static List<Path> folders(Path root, String wildcard, Path output) {
    Pattern wanted = wildcard == null ? STACK : compile(wildcard);
    List<Path> folders = new ArrayList<>();
    File[] files = root.toFile().listFiles(file -> !NO_MOVIE.matcher(file.getName()).matches());
    if (files == null) {
      throw FileErrors.cannotRead(root, "it is no folder that can be searched");
    }
    Arrays.sort(files);
    if (Arrays.stream(files)
        .anyMatch(file -> file.isFile() && wanted.matcher(file.getName()).matches())) {
      folders.add(root);
    }
    for (File file : files) {
      if (Files.isDirectory(file.toPath(), LinkOption.NOFOLLOW_LINKS)
          && file.canRead()
          && !OTHER.matcher(file.getName()).matches()
          && !FileErrors.isSame(file.toPath(), output)) {
        folders.addAll(folders(file.toPath(), wildcard, output));
      }
    }
    return folders;
  }
}
