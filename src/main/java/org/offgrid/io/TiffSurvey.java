package org.offgrid.io;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.offgrid.movie.FrameLimits;

/** What a TIFF holds, checked to be whole: how many planes, of what kind, on which pages. */
final class TiffSurvey {
  private static final int SUBFILE_TYPE = 254;
  private static final int WIDTH = 256;
  private static final int HEIGHT = 257;
  private static final int BITS = 258;
  private static final int COMPRESSION = 259;
  private static final int PHOTOMETRIC = 262;
  private static final int DESCRIPTION = 270;
  private static final int STRIP_OFFSETS = 273;
  private static final int SAMPLES = 277;
  private static final int STRIP_LENGTHS = 279;
  private static final int PREDICTOR = 317;
  private static final int TILE_OFFSETS = 324;
  private static final int TILE_LENGTHS = 325;
  private static final int SAMPLE_FORMAT = 339;

  final TiffTags tags;
  final TiffTags.Page first;
  final String description;
  final int width;
  final int height;
  final int bits;
  final boolean isSigned;
  final boolean isFloat;

  /**
   * The page of each plane, without thumbnails. Null if the planes follow the first back to back.
   */
  private int[] pages;

  private final List<Long> directories;
  private int planes;
  private boolean isRaw = true;

  TiffSurvey(BufferedFile file) throws IOException {
    tags = new TiffTags(file);
    directories = tags.directories();
    first = tags.page(directories.get(0));
    description = first.text(DESCRIPTION);
    FrameLimits.requireFrame(first.number(WIDTH, 0), first.number(HEIGHT, 0), 1);
    width = (int) first.number(WIDTH, 0);
    height = (int) first.number(HEIGHT, 0);
    bits = (int) first.number(BITS, 1);
    isSigned = first.number(SAMPLE_FORMAT, 1) == 2;
    isFloat = first.number(SAMPLE_FORMAT, 1) == 3;
    requireGray();
    check(first);
    long declared =
        Math.max(
            MetaMorphMetadata.planes(first),
            Math.max(
                ImageJMetadata.planes(description),
                JsonMetadata.shape(description, width, height).size()));
    if (declared > 1 && isRaw && isBackToBack(declared)) {
      tags.requireInFile(start(first), Math.min(declared, Integer.MAX_VALUE) * planeBytes());
      tags.page(directories.get(directories.size() - 1)).requireValuesInFile();
      planes = (int) declared;
    } else {
      listPages();
    }
    if (planes < declared) {
      throw new TruncatedException(planes, declared);
    }
  }

  int planes() {
    return planes;
  }

  /** Whether each plane is one run of plain samples, neither compressed nor tiled. */
  boolean isRaw() {
    return isRaw;
  }

  /** Whether only the first plane needs a page, as in the stacks of ImageJ and MetaMorph. */
  boolean isOneRun() {
    return pages == null;
  }

  int pageIndex(int plane) {
    return isOneRun() ? plane : pages[plane];
  }

  /** The tags of a plane. In one run, those of the first stand for all. */
  TiffTags.Page page(int plane) throws IOException {
    return isOneRun() ? first : tags.page(directories.get(pages[plane]));
  }

  /** Whether ImageJ's decoder gives the right values. It misreads some kinds without a word. */
  boolean suitsImageJ() throws IOException {
    long predictor = first.number(PREDICTOR, 1);
    boolean isDecoded =
        predictor <= (bits == 32 ? 1 : 2) && (bits == 32 ? isFloat : bits == 16 || !isSigned);
    return !tags.isBig() && first.count(TILE_OFFSETS) == 0 && (isRaw || isDecoded);
  }

  long planeBytes() {
    return (width * (long) bits + 7) / 8 * height;
  }

  private void requireGray() throws IOException {
    long samples = first.number(SAMPLES, 1);
    if (samples > 1) {
      throw new IOException(
          first.number(PHOTOMETRIC, 1) > 1
              ? "it " + ImageSource.RGB_REFUSAL
              : "it packs " + samples + " samples into a pixel. Save each as a plane of its own");
    }
    if (bits < 8 || bits > 64 || first.number(SAMPLE_FORMAT, 1) > 3) {
      throw new IOException("its " + bits + "-bit samples are not camera counts");
    }
  }

  private boolean isBackToBack(long declared) throws IOException {
    int last = directories.size() - 1;
    if (last == 0) {
      long gap = directories.get(0) - start(first);
      return gap < 0 || gap / planeBytes() >= declared;
    }
    return directories.size() == declared
        && start(tags.page(directories.get(last))) == start(first) + last * planeBytes();
  }

  private void listPages() throws IOException {
    pages = new int[directories.size()];
    for (int index = 0; index < directories.size(); index++) {
      TiffTags.Page page = tags.page(directories.get(index));
      boolean isThumbnail =
          (page.number(SUBFILE_TYPE, 0) & 1) != 0 && page.number(WIDTH, 0) != width;
      if (!isThumbnail) {
        for (int tag : new int[] {WIDTH, HEIGHT, BITS, SAMPLES, SAMPLE_FORMAT}) {
          if (page.number(tag, 1) != first.number(tag, 1)) {
            throw new IOException(
                "page " + (index + 1) + " differs from the first in size or type");
          }
        }
        check(page);
        pages[planes++] = index;
      }
    }
    pages = Arrays.copyOf(pages, planes);
  }

  /** Throws unless all of a page is in the file, and notes whether it is raw. */
  private void check(TiffTags.Page page) throws IOException {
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
      tags.requireInFile(offsets[0], planeBytes());
    }
    isRaw &= isPageRaw;
  }

  private static long start(TiffTags.Page page) throws IOException {
    return page.number(STRIP_OFFSETS, -1);
  }
}
