package org.offgrid.io;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;

/** The files of one movie, whose planes are numbered through all of them. */
final class TiffSet implements PlaneReader, Closeable {
  /** Some programs write a file for each plane. A sweep never needs more than this many. */
  private static final int MAX_OPEN = 256;

  /** The file by which the set was opened. */
  final TiffFile opened;

  private final Map<Path, Integer> firstPlanes = new LinkedHashMap<>();
  private final TreeMap<Integer, Path> byFirstPlane = new TreeMap<>();

  /** The other files that are open, the longest unused first. */
  private final Map<Path, TiffFile> others = new LinkedHashMap<>(16, 0.75f, true);

  private int planes;
  private Path unclosed;

  private TiffSet(TiffFile opened) {
    this.opened = opened;
  }

  /** Null if the path is no TIFF file. The set's other files wait for {@link #load}. */
  static TiffSet open(Path path) throws IOException {
    TiffFile tiff = TiffFile.open(path);
    return tiff == null ? null : new TiffSet(tiff);
  }

  /** Checks all of the movie's files, and gives what they say of their planes. */
  StackMetadata load() throws IOException {
    TiffSurvey model = opened.survey();
    TiffFormat format = TiffFormat.of(opened);
    for (Path path : format.files()) {
      try {
        add(path, model);
      } catch (IOException e) {
        throw new IOException(
            "its set includes " + path.getFileName() + ", and " + e.getMessage(), e);
      }
    }
    StackMetadata layout = format.read(this).noting(restOfPrairieSet());
    return unclosed == null
        ? layout
        : layout.noting(
            unclosed.getFileName()
                + " was never closed, as after a crash. The planes that were written are used.");
  }

  /** Those that hold planes, in order. */
  List<Path> files() {
    return new ArrayList<>(firstPlanes.keySet());
  }

  int planes() {
    return planes;
  }

  /** The number, from 0, that a file's first plane has in the set. -1 if it holds none. */
  int firstPlane(Path path) {
    return firstPlanes.getOrDefault(path, -1);
  }

  /** Only to be used until the next call. */
  TiffFile file(Path path) throws IOException {
    TiffFile tiff = path.equals(opened.path) ? opened : others.get(path);
    if (tiff != null) {
      return tiff;
    }
    if (others.size() == MAX_OPEN) {
      Iterator<TiffFile> oldest = others.values().iterator();
      oldest.next().close();
      oldest.remove();
    }
    tiff = TiffFile.open(path);
    if (tiff == null) {
      throw new IOException("that is no TIFF");
    }
    others.put(path, tiff);
    return tiff;
  }

  @Override
  public RandomAccessibleInterval<? extends RealType<?>> read(int index) throws IOException {
    Map.Entry<Integer, Path> holder = byFirstPlane.floorEntry(index);
    PlaneReader reader = file(holder.getValue()).reader();
    if (reader == null) {
      throw new IOException(
          holder.getValue().getFileName()
              + " is of its set, and "
              + file(holder.getValue()).obstacle());
    }
    return reader.read(index - holder.getKey());
  }

  @Override
  public void close() throws IOException {
    try {
      for (TiffFile tiff : others.values()) {
        tiff.close();
      }
    } finally {
      opened.close();
    }
  }

  private void add(Path path, TiffSurvey model) throws IOException {
    if (!path.equals(opened.path) && TiffFile.isUnwritten(path)) {
      unclosed = path;
      return;
    }
    TiffSurvey survey = file(path).survey();
    if (!survey.hasPlanesLike(model)) {
      throw new IOException("its planes differ in size or type");
    }
    if (survey.planes() > Integer.MAX_VALUE - planes) {
      throw new IOException("the set is past the limit of " + Integer.MAX_VALUE + " planes");
    }
    unclosed = survey.isUnclosed ? path : unclosed;
    firstPlanes.put(path, planes);
    byFirstPlane.put(planes, path);
    planes += survey.planes();
  }

  /**
   * A warning if Prairie View has spread the movie over files that its description does not join.
   * Else null.
   */
  private String restOfPrairieSet() throws IOException {
    Matcher name =
        Pattern.compile("(?is)(.*_Cycle)\\d+_(?:CurrentSettings_)?Ch\\d+_\\d+(\\.ome)?\\.tiff?")
            .matcher(opened.path.getFileName().toString());
    int files =
        name.matches()
            ? Siblings.of(
                    opened.path,
                    other -> other.startsWith(name.group(1)) && other.matches("(?is).*\\.tiff?"))
                .size()
            : 0;
    return files <= firstPlanes.size()
        ? null
        : "This is one of "
            + files
            + " files of a Prairie View set, of which only "
            + firstPlanes.size()
            + " are used. Give the set's .xml file in Fiji, where Bio-Formats joins them.";
  }
}
