package org.offgrid.io;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.offgrid.movie.FrameLimits;

/** What a TIFF holds, checked to be whole: how many planes, of what kind, on which pages. */
final class TiffSurvey {
  private static final int SUBFILE_TYPE = 254;
  private static final int WIDTH = 256;
  private static final int HEIGHT = 257;
  private static final int BITS = 258;
  static final int COMPRESSION = 259;
  private static final int PHOTOMETRIC = 262;
  private static final int FILL_ORDER = 266;
  private static final int STRIP_OFFSETS = 273;
  private static final int SAMPLES = 277;
  private static final int STRIP_LENGTHS = 279;
  private static final int PLANAR_CONFIGURATION = 284;
  private static final int PREDICTOR = 317;
  private static final int TILE_OFFSETS = 324;
  private static final int TILE_LENGTHS = 325;
  private static final int SAMPLE_FORMAT = 339;

  final TiffTags tags;

  /** The first page that holds planes. An overview may come before it. */
  final TiffTags.Page first;

  final int width;
  final int height;
  final int bits;
  final boolean isSigned;
  final boolean isFloat;

  /** Whether the samples are signed ones that ImageJ saved with 32768 added. */
  final boolean isShifted;

  /** Whether each byte holds its bits in reverse. */
  final boolean isReversed;

  /** Planes on one page, as its samples. */
  final int samples;

  /** Whether a page's samples alternate pixel by pixel. */
  final boolean isPacked;

  /** Whether the last page links to one that was never written. */
  final boolean isUnclosed;

  private final List<Long> directories;

  /** The pages with planes. Null if these follow the first back to back. */
  private int[] pages;

  /** Where the pixels of each of those pages start. */
  private long[] starts;

  private int pageCount;
  private int blankPages;
  private boolean isRaw = true;

  /** The first page, from 0, that is of another kind and no thumbnail. Or -1. */
  private int oddPage = -1;

  TiffSurvey(TiffFile tiff) throws IOException {
    tags = tiff.tags;
    boolean isOme = OmeXml.describes(tiff.head);
    boolean isTifffiles = TifffileFormat.wrote(tiff);
    directories = new ArrayList<>();
    isUnclosed = !tags.listDirectories(directories, isOme || tiff.isMicroManagers());
    dropBlankPages(tiff);
    first = isOme || isTifffiles ? firstOfCommonestKind(tiff.first) : tiff.first;
    FrameLimits.requireFrame(first.number(WIDTH, 0), first.number(HEIGHT, 0), 1);
    width = (int) first.number(WIDTH, 0);
    height = (int) first.number(HEIGHT, 0);
    bits = (int) first.number(BITS, 1);
    isSigned = first.number(SAMPLE_FORMAT, 1) == 2;
    isFloat = first.number(SAMPLE_FORMAT, 1) == 3;
    isShifted = bits == 16 && !isSigned && !isFloat && ImageJFormat.isShifted(tiff.head);
    isReversed = first.number(FILL_ORDER, 1) == 2;
    samples = (int) Math.max(1, Math.min(first.number(SAMPLES, 1), 1 << 16));
    isPacked = samples > 1 && first.number(PLANAR_CONFIGURATION, 1) == 1;
    requireCounts(isTifffiles);
    check(first);
    long declared =
        Math.max(
            MetaMorphFormat.planes(first),
            Math.max(ImageJFormat.planes(tiff.head), TifffileShape.pages(first, this)));
    if (declared > 1 && isRaw && isBackToBack(declared)) {
      pageCount = (int) Math.min(declared, Integer.MAX_VALUE / samples);
      starts = new long[] {first.number(STRIP_OFFSETS, -1)};
      tags.requireInFile(starts[0], pageCount * pageBytes());
      tags.page(directories.get(directories.size() - 1)).requireValuesInFile();
    } else {
      listPages();
    }
    if (pageCount < declared) {
      throw new TruncatedException(planes(), declared * samples);
    }
  }

  int planes() {
    return pageCount * samples;
  }

  /** The pages at the end that hold nothing from the camera. */
  int blankPages() {
    return blankPages;
  }

  /** Whether each page is one run of plain samples, neither compressed nor tiled. */
  boolean isRaw() {
    return isRaw;
  }

  /** Whether only the first plane needs a page, as in the stacks of ImageJ and MetaMorph. */
  boolean isOneRun() {
    return pages == null;
  }

  int pageIndex(int plane) {
    return isOneRun() ? plane / samples : pages[plane / samples];
  }

  /** The first plane of a page, both from 0. -1 if it holds none. */
  int planeOn(long page) {
    long found =
        isOneRun() ? page : Arrays.binarySearch(pages, (int) Math.min(page, Integer.MAX_VALUE));
    return found < 0 || found >= pageCount ? -1 : (int) found * samples;
  }

  /** Where the pixels of a plane's page start. */
  long start(int plane) {
    return isOneRun() ? starts[0] + plane / samples * pageBytes() : starts[plane / samples];
  }

  /** Where the tags of a plane's page start. In one run, those of the first stand for all. */
  long directory(int plane) {
    return directories.get(isOneRun() ? 0 : pageIndex(plane));
  }

  TiffTags.Page page(int plane) throws IOException {
    return tags.page(directory(plane));
  }

  boolean hasPlanesLike(TiffSurvey other) throws IOException {
    return kind(first).equals(kind(other.first));
  }

  boolean hasOtherImages() {
    return oddPage >= 0;
  }

  /** For a format that cannot say what other images are for. */
  void requireOneKind() throws IOException {
    if (hasOtherImages()) {
      throw new IOException("page " + (oddPage + 1) + " differs from the first in size or type");
    }
  }

  /** Whether ImageJ's decoder gives the right values. It misreads some kinds without a word. */
  boolean suitsImageJ() throws IOException {
    long predictor = first.number(PREDICTOR, 1);
    boolean isDecoded =
        predictor <= (bits == 32 ? 1 : 2) && (bits == 32 ? isFloat : bits == 16 || !isSigned);
    boolean isPlain =
        !tags.isBig() && first.count(TILE_OFFSETS) == 0 && samples == 1 && !isReversed;
    return isPlain && (isRaw || isDecoded);
  }

  boolean isTaggedAsColour() throws IOException {
    return samples > 1 && first.number(PHOTOMETRIC, 1) > 1;
  }

  long planeBytes() {
    return (width * (long) bits + 7) / 8 * height;
  }

  private long pageBytes() {
    return planeBytes() * samples;
  }

  /** Tifffile tags any array with an axis of 3 or 4 as RGB. Only packed bytes are a photograph. */
  private void requireCounts(boolean isTifffiles) throws IOException {
    if (isTaggedAsColour() && (!isTifffiles || isPacked && bits == 8)) {
      throw new IOException("it " + ImageSource.RGB_REFUSAL);
    }
    if (samples > 1 && !isTifffiles) {
      throw new IOException(
          "it packs " + samples + " samples into a pixel. Save each as a plane of its own");
    }
    if (bits < 8 || bits > 64 || first.number(SAMPLE_FORMAT, 1) > 3) {
      throw new IOException("its " + bits + "-bit samples are not camera counts");
    }
  }

  /**
   * Micro-Manager fills a stopped time point with blank pages, and a crash may come between a
   * page's tags and its pixels. Neither has the JSON that follows the pixels of a real plane.
   */
  private void dropBlankPages(TiffFile tiff) throws IOException {
    if (!tiff.first.text(TiffFile.MICRO_MANAGER, 1).equals("{")) {
      return;
    }
    for (int last = directories.size() - 1; last > 0; last--) {
      TiffTags.Page page = tags.page(directories.get(last));
      if (page.count(TiffFile.MICRO_MANAGER) == 0
          || page.text(TiffFile.MICRO_MANAGER, 1).equals("{")) {
        return;
      }
      directories.remove(last);
      blankPages++;
    }
  }

  private TiffTags.Page firstOfCommonestKind(TiffTags.Page head) throws IOException {
    if (kind(head).equals(kind(tags.page(directories.get(directories.size() / 2))))) {
      return head;
    }
    Map<List<Long>, Integer> counts = new HashMap<>();
    Map<List<Long>, TiffTags.Page> firsts = new HashMap<>();
    List<Long> commonest = kind(head);
    for (long directory : directories) {
      TiffTags.Page page = tags.page(directory);
      List<Long> kind = kind(page);
      firsts.putIfAbsent(kind, page);
      commonest = counts.merge(kind, 1, Integer::sum) > counts.get(commonest) ? kind : commonest;
    }
    return firsts.get(commonest);
  }

  private static List<Long> kind(TiffTags.Page page) throws IOException {
    List<Long> kind = new ArrayList<>();
    for (int tag : new int[] {WIDTH, HEIGHT, BITS, SAMPLES, SAMPLE_FORMAT}) {
      kind.add(page.number(tag, 1));
    }
    return kind;
  }

  private boolean isBackToBack(long declared) throws IOException {
    int last = directories.size() - 1;
    long start = first.number(STRIP_OFFSETS, -1);
    if (last == 0) {
      long gap = directories.get(0) - start;
      return gap < 0 || gap / pageBytes() >= declared;
    }
    return directories.size() == declared
        && tags.page(directories.get(last)).number(STRIP_OFFSETS, -1) == start + last * pageBytes();
  }

  private void listPages() throws IOException {
    pages = new int[directories.size()];
    starts = new long[pages.length];
    List<Long> wanted = kind(first);
    for (int index = 0; index < directories.size(); index++) {
      TiffTags.Page page = tags.page(directories.get(index));
      if (kind(page).equals(wanted)) {
        starts[pageCount] = check(page);
        pages[pageCount++] = index;
      } else if (oddPage < 0
          && ((page.number(SUBFILE_TYPE, 0) & 1) == 0 || page.number(WIDTH, 0) == width)) {
        oddPage = index;
      }
    }
    pages = Arrays.copyOf(pages, pageCount);
  }

  /** Throws unless all of a page is in the file, notes whether it is raw, and gives its start. */
  private long check(TiffTags.Page page) throws IOException {
    page.requireValuesInFile();
    boolean isTiled = page.count(TILE_OFFSETS) != 0;
    long[] offsets = page.numbers(isTiled ? TILE_OFFSETS : STRIP_OFFSETS);
    long[] lengths = page.numbers(isTiled ? TILE_LENGTHS : STRIP_LENGTHS);
    if (offsets.length == 0 || offsets[0] == 0) {
      throw TiffTags.damaged("a page has no pixels");
    }
    boolean isPageRaw = !isTiled && page.number(COMPRESSION, 1) <= 1;
    for (int i = 0; i < Math.min(offsets.length, lengths.length); i++) {
      tags.requireInFile(offsets[i], lengths[i]);
      isPageRaw &= i == 0 || offsets[i] == offsets[i - 1] + lengths[i - 1];
    }
    if (isPageRaw) {
      tags.requireInFile(offsets[0], pageBytes());
    }
    isRaw &= isPageRaw;
    return offsets[0];
  }
}
