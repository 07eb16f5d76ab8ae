package org.offgrid.io;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * NDTiff, of Micro-Manager and Pycro-Manager: {@code name_NDTiffStack.tif}, then {@code _1} and so
 * on. The index names each plane's place, and so do the planes that an acquisition wrote.
 */
final class NdTiffFormat extends TiffFormat {
  private static final Pattern NAME =
      Pattern.compile("(?s)(.*NDTiffStack)(?:_([1-9]\\d{0,4}))?(\\.tiff?)");
  private static final String AXES = "\"Axes\":";

  private NdTiffFormat(TiffFile tiff) {
    super(tiff);
  }

  /** Also takes a file of Micro-Manager's that says nothing else, for its pixel size. */
  static TiffFormat recognize(TiffFile tiff) {
    return tiff.isMicroManagers() ? new NdTiffFormat(tiff) : null;
  }

  static boolean wrote(TiffFile tiff) throws IOException {
    return name(tiff.path).matches()
        || !OmeXml.describes(tiff.head) && MicroManagerTags.ofPlane(tiff.first).contains(AXES);
  }

  @Override
  List<Path> files() throws IOException {
    return name(tiff.path).matches()
        ? Siblings.of(tiff.path, this::isOfSet)
        : Collections.singletonList(tiff.path);
  }

  @Override
  StackMetadata read(TiffSet set) throws IOException {
    NdTiffIndex index = new NdTiffIndex(tiff.path);
    NamedAxes named = new NamedAxes(set.planes());
    for (Path path : set.files()) {
      TiffSurvey survey = set.file(path).survey();
      survey.requireOneKind();
      for (int plane = 0; plane < survey.planes(); plane++) {
        String place = index.axesOf(path, survey.start(plane));
        named.label(
            set.firstPlane(path) + plane,
            place != null
                ? place
                : Fields.after(MicroManagerTags.ofPlane(survey.page(plane)), AXES, "}"));
      }
    }
    Matcher first = name(set.files().get(0));
    boolean lacksStart = first.matches() && first.group(2) != null;
    return named
        .arrange(MicroManagerTags.pixelSize(tiff), lacksStart)
        .noting(Siblings.missing(missing(set, index)));
  }

  /** The files that the numbering or the index calls for. */
  private List<String> missing(TiffSet set, NdTiffIndex index) {
    Set<String> names = new LinkedHashSet<>();
    Matcher last = name(set.files().get(set.files().size() - 1));
    int count = last.matches() && last.group(2) != null ? Integer.parseInt(last.group(2)) : 0;
    for (int number = 0; number < count; number++) {
      names.add(last.group(1) + (number == 0 ? "" : "_" + number) + last.group(3));
    }
    index.fileNames().stream().filter(this::isOfSet).forEach(names::add);
    names.removeIf(name -> Files.exists(tiff.path.resolveSibling(name)));
    return new ArrayList<>(names);
  }

  private boolean isOfSet(String fileName) {
    Matcher own = name(tiff.path);
    Matcher other = NAME.matcher(fileName);
    return own.matches()
        && other.matches()
        && own.group(1).equals(other.group(1))
        && own.group(3).equals(other.group(3));
  }

  private static Matcher name(Path path) {
    return NAME.matcher(path.getFileName().toString());
  }
}
