package org.offgrid.job;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.offgrid.Progress;
import org.offgrid.io.ImageSource;
import org.offgrid.io.PsfFile;
import org.offgrid.localize.Setup;
import org.offgrid.movie.Movie;
import org.offgrid.text.FileErrors;

/** The open stacks of a camera calibration, in which every plane is a frame. */
public final class CameraStacks implements AutoCloseable {
  private final List<ImageSource> sources = new ArrayList<>();
  private final Set<Path> files = new HashSet<>();

  public void add(ImageSource source) {
    sources.add(source);
  }

  /** Adds a file, or every TIFF in a folder but camera maps and PSFs. No file counts twice. */
  public void add(Path path) {
    try {
      for (Path file : Files.isDirectory(path) ? tiffsIn(path) : Collections.singletonList(path)) {
        FileErrors.requireReadable(file);
        if (files.add(file.toRealPath())) {
          add(ImageSource.open(file));
        }
      }
    } catch (IOException e) {
      throw FileErrors.cannotRead(path, e);
    }
  }

  public List<Movie> movies(Progress progress) {
    Setup singlePlanes = Setup.builder().angleAxis(Setup.AngleAxis.INTERLEAVED).build();
    return sources.stream()
        .map(source -> source.movie(singlePlanes.settings(), progress))
        .collect(Collectors.toList());
  }

  @Override
  public void close() {
    sources.forEach(ImageSource::close);
  }

  private static List<Path> tiffsIn(Path folder) throws IOException {
    try (Stream<Path> all = Files.list(folder)) {
      List<Path> tiffs =
          all.filter(file -> file.getFileName().toString().matches("(?is)[^.].*\\.(tiff?|stk)"))
              .filter(file -> !file.toString().endsWith(CalibrationFiles.MAPS_ENDING))
              .filter(file -> !file.toString().endsWith(PsfFile.ENDING))
              .sorted()
              .collect(Collectors.toList());
      if (tiffs.isEmpty()) {
        throw FileErrors.cannotRead(folder, "the folder holds no TIFF file");
      }
      return tiffs;
    }
  }
}
