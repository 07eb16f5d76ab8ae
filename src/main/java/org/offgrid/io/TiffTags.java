package org.offgrid.io;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.offgrid.text.TextFile;

/**
 * Looks up the tags of a TIFF or BigTIFF, and decodes no pixels. It exists for what the decoders
 * leave out: they end a truncated file early without a word, and hide the vendors' tags.
 */
final class TiffTags {
  private static final int MAX_VALUE_BYTES = 64 << 20;
  private static final int MAX_TAGS = 4096;
  private static final int BIG_TIFF = 43;
  private static final int RATIONAL = 5;

  /** The bytes in one value of each TIFF type. */
  private static final int[] TYPE_BYTES = {0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8};

  private final BufferedFile file;
  private final ByteOrder order;
  private final boolean isBig;

  /** The bytes in an offset or a count. */
  private final int word;

  TiffTags(BufferedFile file) throws IOException {
    this.file = file;
    file.seek(0);
    this.order = file.read() == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
    this.isBig = bytes(2, 2).getShort() == BIG_TIFF;
    this.word = isBig ? 8 : 4;
  }

  static boolean isTiff(BufferedFile file) throws IOException {
    file.seek(0);
    int magic = file.length() < 4 ? 0 : file.readInt();
    return magic == 0x49492a00 || magic == 0x49492b00 || magic == 0x4d4d002a || magic == 0x4d4d002b;
  }

  static IOException damaged(String fault) {
    return new IOException("the TIFF is damaged: " + fault);
  }

  boolean isBig() {
    return isBig;
  }

  ByteOrder order() {
    return order;
  }

  long firstDirectory() throws IOException {
    long start = unsigned(bytes(word, word), 0, word);
    if (start == 0) {
      throw new TruncatedException();
    }
    return start;
  }

  /** Whether the header links to a first page that was never written. */
  boolean isUnwritten() throws IOException {
    return isUnwritten(unsigned(bytes(word, word), 0, word));
  }

  /**
   * Adds where each page's directory starts. A program that writes as it goes links each page to
   * the next before that exists, so after a crash the last link leads to zeros or to the file's
   * end.
   *
   * @param mayHaveCrashed whether such a program wrote the file
   * @return false after a crash; any other broken chain throws
   */
  boolean listDirectories(List<Long> starts, boolean mayHaveCrashed) throws IOException {
    Set<Long> seenBackward = new HashSet<>();
    long next = firstDirectory();
    while (next != 0) {
      long start = next;
      starts.add(start);
      next = unsigned(bytes(firstEntry(start) + entriesLength(start), word), 0, word);
      if (next <= start && !seenBackward.add(next)) {
        throw damaged("its pages form a loop");
      }
      if (mayHaveCrashed && next > start && isUnwritten(next)) {
        return false;
      }
    }
    return true;
  }

  Page page(long directory) throws IOException {
    return new Page(bytes(firstEntry(directory), entriesLength(directory)));
  }

  /** A part of the file, in its byte order. */
  ByteBuffer bytes(long offset, long length) throws IOException {
    requireInFile(offset, length);
    if (length > MAX_VALUE_BYTES) {
      throw new IOException("a tag is past the limit of " + (MAX_VALUE_BYTES >> 20) + " MB");
    }
    byte[] bytes = new byte[(int) length];
    file.seek(offset);
    file.readFully(bytes);
    return ByteBuffer.wrap(bytes).order(order);
  }

  void requireInFile(long offset, long length) throws IOException {
    if (offset < 0 || length < 0 || length > file.length() - offset) {
      throw new TruncatedException();
    }
  }

  double rational(long offset) throws IOException {
    return ratio(bytes(offset, 8));
  }

  /** A directory starts on an even byte, so an odd file ends one byte before it. */
  private boolean isUnwritten(long directory) throws IOException {
    int size = isBig ? 8 : 2;
    return directory == file.length()
        || directory == file.length() + file.length() % 2
        || unsigned(bytes(directory, size), 0, size) == 0;
  }

  private long firstEntry(long directory) {
    return directory + (isBig ? 8 : 2);
  }

  private int entriesLength(long directory) throws IOException {
    int size = isBig ? 8 : 2;
    long count = unsigned(bytes(directory, size), 0, size);
    if (count < 1 || count > MAX_TAGS) {
      throw damaged("a page has " + count + " tags");
    }
    return (int) count * (4 + 2 * word);
  }

  private static double ratio(ByteBuffer pair) {
    return (double) unsigned(pair, 0, 4) / unsigned(pair, 4, 4);
  }

  private static long unsigned(ByteBuffer bytes, int at, int size) {
    switch (size) {
      case 1:
        return bytes.get(at) & 0xffL;
      case 2:
        return bytes.getShort(at) & 0xffffL;
      case 4:
        return bytes.getInt(at) & 0xffffffffL;
      default:
        return bytes.getLong(at);
    }
  }

  /** The tags of one page. An absent tag has no values. */
  final class Page {
    private final ByteBuffer entries;

    private Page(ByteBuffer entries) {
      this.entries = entries;
    }

    long count(int tag) {
      int at = find(tag);
      return at < 0 || valueBytes(at) == 0 ? 0 : unsigned(entries, at + 4, word);
    }

    long number(int tag, long fallback) throws IOException {
      return count(tag) == 0 ? fallback : numbers(tag)[0];
    }

    long[] numbers(int tag) throws IOException {
      ByteBuffer values = values(tag);
      int size = values.hasRemaining() ? valueBytes(find(tag)) : 1;
      long[] numbers = new long[values.remaining() / size];
      for (int i = 0; i < numbers.length; i++) {
        numbers[i] = unsigned(values, i * size, size);
      }
      return numbers;
    }

    /** NaN if the tag is absent or no fraction. */
    double fraction(int tag) throws IOException {
      boolean isFraction = count(tag) != 0 && unsigned(entries, find(tag) + 2, 2) == RATIONAL;
      return isFraction ? ratio(values(tag)) : Double.NaN;
    }

    String text(int tag) throws IOException {
      return TextFile.decodeBytes(values(tag).array());
    }

    /** No more than the first bytes of a text. */
    String text(int tag, int most) throws IOException {
      return textAt(find(tag), most);
    }

    /** The same for the last of several tags with one number. */
    String lastText(int tag, int most) throws IOException {
      int at = find(tag);
      int size = 4 + 2 * word;
      while (at >= 0 && at + size < entries.limit() && unsigned(entries, at + size, 2) == tag) {
        at += size;
      }
      return textAt(at, most);
    }

    /** Where values that do not fit the entry are stored. */
    long offset(int tag) {
      return unsigned(entries, find(tag) + 4 + word, word);
    }

    /** Throws if the values of any tag reach past the end of the file. */
    void requireValuesInFile() throws IOException {
      for (int at = 0; at < entries.limit(); at += 4 + 2 * word) {
        long length = unsigned(entries, at + 4, word) * valueBytes(at);
        if (length > word) {
          requireInFile(unsigned(entries, at + 4 + word, word), length);
        }
      }
    }

    private String textAt(int at, int most) throws IOException {
      return TextFile.decodeBytes(valuesAt(at, most).array());
    }

    private ByteBuffer values(int tag) throws IOException {
      return valuesAt(find(tag), Long.MAX_VALUE);
    }

    private ByteBuffer valuesAt(int at, long mostBytes) throws IOException {
      long count = at < 0 || valueBytes(at) == 0 ? 0 : unsigned(entries, at + 4, word);
      requireInFile(0, count);
      long length = count == 0 ? 0 : count * valueBytes(at);
      if (length > word) {
        return bytes(unsigned(entries, at + 4 + word, word), Math.min(length, mostBytes));
      }
      byte[] inline = new byte[(int) Math.min(length, mostBytes)];
      System.arraycopy(entries.array(), at + 4 + word, inline, 0, inline.length);
      return ByteBuffer.wrap(inline).order(order);
    }

    private int valueBytes(int at) {
      int type = (int) unsigned(entries, at + 2, 2);
      return type < TYPE_BYTES.length ? TYPE_BYTES[type] : 0;
    }

    private int find(int tag) {
      for (int at = 0; at < entries.limit(); at += 4 + 2 * word) {
        if (unsigned(entries, at, 2) == tag) {
          return at;
        }
      }
      return -1;
    }
  }
}
