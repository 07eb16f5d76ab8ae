package org.offgrid.io;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.offgrid.movie.Axes;
import org.offgrid.movie.Axis;

/** The array that tifffile notes on a series' first page: {@code {"shape": [30, 4, 64, 64]}}. */
final class TifffileShape {
  private static final Pattern SHAPE =
      Pattern.compile("(?:\"shape\"\\s*:\\s*\\[|^shape=\\()([\\d,\\s]{1,200})[\\])]");
  private static final Pattern LETTERS = Pattern.compile("\"axes\"\\s*:\\s*\"([A-Za-z]+)\"");

  /** A last axis this short, beside far longer ones, is more likely a sweep than a width. */
  private static final int NARROW = 16;

  /** The slowest first. */
  private final int[] lengths;

  /** Empty if the axes have no names. */
  private final String letters;

  /** Where the page's rows stand among the axes. Its columns follow. */
  private final int rows;

  private TifffileShape(int[] lengths, String letters, int rows) {
    this.lengths = lengths;
    this.letters = letters;
    this.rows = rows;
  }

  static boolean isOn(TiffTags.Page page) throws IOException {
    return SHAPE.matcher(text(page)).find();
  }

  /** Null if the page notes no shape, or one that does not fit it. */
  static TifffileShape on(TiffTags.Page page, TiffSurvey survey) throws IOException {
    String text = text(page);
    Matcher shape = SHAPE.matcher(text);
    if (!shape.find()) {
      return null;
    }
    int[] lengths =
        Arrays.stream(shape.group(1).split(","))
            .mapToInt(n -> Math.max(1, Fields.whole(n.trim(), 1)))
            .toArray();
    Matcher names = LETTERS.matcher(text);
    String letters =
        names.find() && names.group(1).length() == lengths.length ? names.group(1) : "";
    double trailing = 1;
    for (int rows = lengths.length - 2; rows >= 0; trailing *= lengths[rows-- + 1]) {
      if (lengths[rows] == survey.height
          && lengths[rows + 1] == survey.width
          && trailing == (survey.isPacked ? survey.samples : 1)) {
        return new TifffileShape(lengths, letters.toUpperCase(Locale.ROOT), rows);
      }
    }
    return null;
  }

  /** The pages that the series on this page promises, or 0. */
  static long pages(TiffTags.Page page, TiffSurvey survey) throws IOException {
    TifffileShape shape = on(page, survey);
    return shape == null ? 0 : shape.axes().size() / survey.samples;
  }

  /** A description of the user's own comes first, and tifffile's in a second tag. */
  private static String text(TiffTags.Page page) throws IOException {
    String start = page.lastText(TiffFile.DESCRIPTION, 1);
    return start.equals("{") || start.equals("s")
        ? page.lastText(TiffFile.DESCRIPTION, 1 << 20)
        : "";
  }

  boolean isSameAs(TifffileShape other) {
    return Arrays.equals(lengths, other.lengths) && letters.equals(other.letters);
  }

  /** Whether this one array holds all planes, on at most three axes before y and x. */
  boolean isHyperstackOf(int planes) {
    return rows <= 3 && rows == lengths.length - 2 && axes().size() == planes;
  }

  Axes axes() {
    List<Integer> fastestFirst = new ArrayList<>();
    for (int i = lengths.length - 1; i >= 0; i--) {
      boolean isPadding = lengths[i] == 1 && (i > rows || rows > 3);
      if (i != rows && i != rows + 1 && !isPadding) {
        fastestFirst.add(i);
      }
    }
    Axes axes = Axes.NONE;
    for (int rank = 0; rank < fastestFirst.size(); rank++) {
      int i = fastestFirst.get(rank);
      axes =
          axes.then(letters.isEmpty() ? unnamed(rank, fastestFirst.size()) : named(i), lengths[i]);
    }
    return axes;
  }

  /** Throws if the pages are slices across another axis, and not images. */
  void requireImagesOnPages() throws IOException {
    if (letters.contains("X")
        && letters.contains("Y")
        && !letters.substring(rows, rows + 2).matches("YX|XY")) {
      throw new IOException(
          "its axes are " + letters + ", so its pages are no images. Save it with Y and X last");
    }
  }

  /** Why the pages may be no images, or null. */
  String doubt() {
    int width = lengths[rows + 1];
    boolean isNarrow =
        letters.isEmpty()
            && rows > 0
            && width <= NARROW
            && Math.min(lengths[rows], lengths[rows - 1]) >= Math.max(NARROW, 3 * width);
    return !isNarrow
        ? null
        : "The array's shape is "
            + Arrays.toString(lengths)
            + ", so its images are taken to be "
            + width
            + " pixels wide. If that axis holds the angles, save the array with y and x last.";
  }

  /** As in ImageJ: slices; frames and slices; frames, slices and channels. */
  private static Axis unnamed(int rank, int count) {
    int slices = count > 2 ? 1 : 0;
    if (rank <= slices) {
      return rank == slices ? Axis.SLICES : Axis.CHANNELS;
    }
    return rank == count - 1 ? Axis.FRAMES : Axis.other("axis " + (count - rank));
  }

  private Axis named(int index) {
    char letter = letters.charAt(index);
    switch (letters.lastIndexOf(letter) == index ? letter : '?') {
      case 'C':
        return Axis.CHANNELS;
      case 'Z':
        return Axis.SLICES;
      case 'T':
        return Axis.FRAMES;
      case 'A':
        return Axis.other("angle");
      case 'R':
      case 'M':
        return Axis.POSITIONS;
      case 'P':
        // A position to many, and a phase to tifffile itself.
        return Axis.IMAGES;
      default:
        return Axis.other(String.valueOf(letter));
    }
  }
}
