package org.offgrid.io;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.offgrid.movie.Axis;

/**
 * Micro-Manager's image stack files, {@code name_MMStack_Pos0.ome.tif}, then {@code _1} and so on.
 * Their index map is read in place of their OME-XML, which a crash leaves out, and in which other
 * planes stand in for those that were skipped.
 */
final class MmStackFormat extends TiffFormat {
  /** At byte 8, before the offset of the index map. */
  private static final int INDEX_MARK = 54773648;

  /** An entry of the map holds these, and then the offset of its page. */
  private static final String[] KEYS = {
    "ChannelIndex", "SliceIndex", "FrameIndex", "PositionIndex"
  };

  /** A longer plan only means "until I stop it". */
  private static final int MOST_PLANNED = 200_000;

  private static final int POSITION = 3;
  private static final int ENTRY_BYTES = 20;
  private static final String NUMBERED_ENDING = "(?i)(_[1-9]\\d*)*(\\.ome)?\\.tiff?$";

  private MmStackFormat(TiffFile tiff) {
    super(tiff);
  }

  static TiffFormat recognize(TiffFile tiff) throws IOException {
    if (!tiff.isMicroManagers() || NdTiffFormat.wrote(tiff)) {
      return null;
    }
    boolean isUndescribed = !OmeXml.describes(tiff.head) && !ImageJFormat.describes(tiff.head);
    return indexMap(tiff) > 0 || isUndescribed && placeInTags(tiff.first) != null
        ? new MmStackFormat(tiff)
        : null;
  }

  /** A position's label may end in a number too, so the names only tell where to look. */
  @Override
  List<Path> files() throws IOException {
    String stem = stem(tiff.path.getFileName().toString());
    boolean holdsAllPositions =
        stem.endsWith("MMStack") && Files.exists(tiff.path.resolveSibling(stem + ".ome.tif"));
    List<Path> files = new ArrayList<>();
    for (Path path :
        Siblings.of(tiff.path, name -> !name.equals(stem) && stem(name).equals(stem))) {
      if (path.equals(tiff.path)
          || holdsAllPositions
          || continues(path, stem.contains("MMStack"))) {
        files.add(path);
      }
    }
    return files;
  }

  @Override
  StackMetadata read(TiffSet set) throws IOException {
    int[][] steps = new int[KEYS.length][set.planes()];
    Map<Integer, Integer> positions = new HashMap<>();
    for (Path path : set.files()) {
      TiffFile file = set.file(path);
      TiffSurvey survey = file.survey();
      survey.requireOneKind();
      Map<Long, int[]> indexed = readIndexMap(file, survey.planes());
      for (int plane = 0; plane < survey.planes(); plane++) {
        int[] place = indexed.get(survey.directory(plane));
        place = place == null ? placeInTags(survey.page(plane)) : place;
        if (place != null) {
          place[POSITION] = positions.computeIfAbsent(place[POSITION], index -> positions.size());
        }
        for (int axis = 0; axis < KEYS.length; axis++) {
          steps[axis][set.firstPlane(path) + plane] = place == null ? -1 : place[axis];
        }
      }
    }
    String plan = MicroManagerTags.summary(tiff);
    return new PlaneLabels(set.planes())
        .add(Axis.CHANNELS, steps[0], planned(plan, "Channels"))
        .add(Axis.SLICES, steps[1], planned(plan, "Slices"))
        .add(Axis.FRAMES, steps[2], planned(plan, "Frames"))
        .add(Axis.POSITIONS, steps[POSITION], 1)
        .arrange(MicroManagerTags.pixelSize(tiff));
  }

  /** Files that were renamed must also share their summary, since any two may be so numbered. */
  private boolean continues(Path path, boolean hasGivenName) throws IOException {
    try (TiffFile other = TiffFile.open(path)) {
      String summary = MicroManagerTags.summary(tiff);
      return other != null
          && other.isMicroManagers()
          && firstPosition(other) == firstPosition(tiff)
          && (hasGivenName
              || !summary.isEmpty() && summary.equals(MicroManagerTags.summary(other)));
    } catch (IOException unreadable) {
      // The set tells whether it is unwritten or damaged.
      return hasGivenName;
    }
  }

  private static String stem(String name) {
    return name.replaceFirst(NUMBERED_ENDING, "");
  }

  private static int planned(String summary, String key) {
    int length = Fields.whole(MicroManagerTags.value(summary, key), 1);
    return length > MOST_PLANNED ? 1 : length;
  }

  private static int firstPosition(TiffFile file) throws IOException {
    int[] place = readIndexMap(file, 1).get(file.tags.firstDirectory());
    place = place == null ? placeInTags(file.first) : place;
    return place == null ? 0 : place[POSITION];
  }

  /** Where the map starts, or 0. */
  private static long indexMap(TiffFile file) throws IOException {
    ByteBuffer header = MicroManagerTags.header(file);
    return header.hasRemaining() && header.getInt(8) == INDEX_MARK
        ? header.getInt(12) & 0xffffffffL
        : 0;
  }

  /** The places by their page's offset. After a crash, the map claims all the room that it has. */
  private static Map<Long, int[]> readIndexMap(TiffFile file, int most) throws IOException {
    Map<Long, int[]> places = new HashMap<>();
    long start = indexMap(file);
    int count = start == 0 ? 0 : Math.min(most, file.tags.bytes(start + 4, 4).getInt());
    for (long entry = 0; entry < count; entry++) {
      int[] values = new int[KEYS.length + 1];
      file.tags.bytes(start + 8 + entry * ENTRY_BYTES, ENTRY_BYTES).asIntBuffer().get(values);
      // An axis that the acquisition does not have may be written as -1.
      places.put(
          values[KEYS.length] & 0xffffffffL,
          Arrays.stream(values, 0, KEYS.length).map(step -> Math.max(0, step)).toArray());
    }
    return places;
  }

  /** Null if the plane names no time point. */
  private static int[] placeInTags(TiffTags.Page page) throws IOException {
    String json = MicroManagerTags.ofPlane(page);
    int[] place = new int[KEYS.length];
    for (int axis = 0; axis < KEYS.length; axis++) {
      String value = MicroManagerTags.value(json, KEYS[axis]);
      value =
          value.isEmpty() ? MicroManagerTags.value(json, KEYS[axis].replace("Index", "")) : value;
      if (value.isEmpty() && KEYS[axis].startsWith("Frame")) {
        return null;
      }
      place[axis] = Fields.whole(value, 0);
    }
    return place;
  }
}
