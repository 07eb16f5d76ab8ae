package org.offgrid.text;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.offgrid.InputException;

/**
 * Streams the lines of a text file as people save it: UTF-8 or UTF-16, with or without a byte-order
 * mark, or Windows-1252, with any line ending. Every failure is an {@link InputException}.
 */
public final class TextFile implements AutoCloseable {
  /** In characters. It keeps a file that is not text from filling the heap. */
  static final int MAX_LINE_LENGTH = 1_000_000;

  private static final int SNIFFED_BYTES = 256;
  private static final char BYTE_ORDER_MARK = '\uFEFF';

  private final Path path;
  private final Reader reader;

  /** Whether {@link #reader} gives one char a byte, to be decoded line by line. */
  private final boolean isUndecoded;

  private final char[] buffer = new char[1 << 15];
  private int position;
  private int limit;
  private boolean afterCarriageReturn;
  private int lineNumber;
  private Pattern footer;
  private boolean isInFooter;

  private TextFile(Path path, InputStream stream) throws IOException {
    PushbackInputStream bytes = new PushbackInputStream(stream, SNIFFED_BYTES);
    byte[] head = new byte[SNIFFED_BYTES];
    int length = Math.max(0, bytes.read(head));
    bytes.unread(head, 0, length);
    Charset charset = charsetOf(head, length);
    this.path = path;
    this.reader = new InputStreamReader(bytes, charset);
    this.isUndecoded = charset.equals(StandardCharsets.ISO_8859_1);
  }

  public static TextFile open(Path path) {
    FileErrors.requireReadable(path);
    try {
      InputStream stream = Files.newInputStream(path);
      try {
        return new TextFile(path, stream);
      } catch (IOException e) {
        stream.close();
        throw e;
      }
    } catch (IOException e) {
      throw FileErrors.cannotRead(path, e);
    }
  }

  /** The next line without its ending, or null after the last one. */
  public String readLine() {
    String line = null;
    while (position < limit || fill()) {
      if (afterCarriageReturn) {
        afterCarriageReturn = false;
        position += buffer[position] == '\n' ? 1 : 0;
        continue;
      }
      int end = position;
      while (end < limit && buffer[end] != '\n' && buffer[end] != '\r') {
        end++;
      }
      String piece = new String(buffer, position, end - position);
      line = line == null ? piece : line.concat(piece);
      position = Math.min(end + 1, limit);
      if (end < limit || line.length() > MAX_LINE_LENGTH) {
        afterCarriageReturn = end < limit && buffer[end] == '\r';
        break;
      }
    }
    isInFooter |= line != null && footer != null && footer.matcher(line).lookingAt();
    if (line == null || isInFooter) {
      return null;
    }
    lineNumber++;
    return decoded(line);
  }

  /** Makes the text end before the first line that starts with a pattern. */
  public void endAt(Pattern start) {
    footer = start;
  }

  /** The number of the line last read, from 1. */
  public int lineNumber() {
    return lineNumber;
  }

  /** An error that names this file and the line last read. */
  public InputException error(String cause) {
    return new InputException(path + ", line " + lineNumber + ": " + cause);
  }

  @Override
  public void close() {
    try {
      reader.close();
    } catch (IOException e) {
      throw FileErrors.cannotRead(path, e);
    }
  }

  private boolean fill() {
    try {
      position = 0;
      limit = Math.max(0, reader.read(buffer));
      return limit > 0;
    } catch (IOException e) {
      throw FileErrors.cannotRead(path, e);
    }
  }

  private String decoded(String line) {
    if (line.indexOf(0) >= 0) {
      throw error("this is not a text file.");
    }
    if (line.length() > MAX_LINE_LENGTH) {
      throw error("the line is longer than the limit of " + MAX_LINE_LENGTH + " characters.");
    }
    int bits = 0;
    for (int i = 0; i < line.length(); i++) {
      bits |= line.charAt(i);
    }
    if (bits < 0x80) {
      return line;
    }
    String text = isUndecoded ? decodeBytes(line.getBytes(StandardCharsets.ISO_8859_1)) : line;
    // Joined files have marks past the first line.
    return text.charAt(0) == BYTE_ORDER_MARK ? text.substring(1) : text;
  }

  /** UTF-8 if the bytes are valid as such, which text in a code page almost never is. */
  public static String decodeBytes(byte[] bytes) {
    try {
      return StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      return new String(bytes, Charset.forName("windows-1252"));
    }
  }

  /** Without a mark, UTF-16 shows in the zero half of each ASCII character. */
  private static Charset charsetOf(byte[] head, int length) {
    int[] zeros = new int[2];
    for (int i = 0; i < length; i++) {
      zeros[i % 2] += head[i] == 0 ? 1 : 0;
    }
    int mark = (head[0] & 0xff) << 8 | head[1] & 0xff;
    if (mark == 0xfffe || zeros[1] > length / 4 && zeros[0] <= length / 32) {
      return StandardCharsets.UTF_16LE;
    }
    if (mark == 0xfeff || zeros[0] > length / 4 && zeros[1] <= length / 32) {
      return StandardCharsets.UTF_16BE;
    }
    return StandardCharsets.ISO_8859_1;
  }
}
