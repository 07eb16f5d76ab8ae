package org.offgrid.io;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.zip.DeflaterOutputStream;

/** Writes a stack as other programs would. All pixels come first, then the pages' tags. */
final class TestTiff {
  private static final int TILE = 16;

  private final float[][] planes;
  private final int width;
  private final Map<Integer, IntFunction<Object>> extraTags = new TreeMap<>();
  private ByteBuffer out;
  private ByteOrder order = ByteOrder.LITTLE_ENDIAN;
  private boolean isBig;
  private boolean isTiled;
  private boolean isDeflated;
  private int bits = 16;
  private int format = 1;
  private Double stkMicrometres;
  private int room;

  TestTiff(float[][] planes, int width) {
    this.planes = planes;
    this.width = width;
  }

  TestTiff bigEndian() {
    order = ByteOrder.BIG_ENDIAN;
    return this;
  }

  TestTiff big() {
    isBig = true;
    return this;
  }

  TestTiff tiled() {
    isTiled = true;
    return this;
  }

  TestTiff deflated() {
    isDeflated = true;
    return this;
  }

  /** The format is TIFF's: 1 unsigned, 2 signed, 3 floating. */
  TestTiff samples(int sampleBits, int sampleFormat) {
    bits = sampleBits;
    format = sampleFormat;
    return this;
  }

  /** A tag for each page: a String, an int[] or a Double. Null leaves it out. */
  TestTiff tag(int id, IntFunction<Object> valueOfPage) {
    extraTags.put(id, valueOfPage);
    return this;
  }

  TestTiff description(String text) {
    return tag(270, page -> page == 0 ? text : null);
  }

  /** Leaves bytes free after the header. */
  TestTiff room(int bytes) {
    room = bytes;
    return this;
  }

  /** The unit is TIFF's: 1 none, 2 inch, 3 cm. */
  TestTiff resolution(double pixelsPerUnit, int unit) {
    return tag(282, page -> pixelsPerUnit)
        .tag(283, page -> pixelsPerUnit)
        .tag(296, page -> new int[] {unit});
  }

  /** One page for all planes, with a misleading resolution and MetaMorph's own calibration. */
  TestTiff stk(double micrometres) {
    stkMicrometres = micrometres;
    return resolution(312, 3);
  }

  byte[] bytes() throws IOException {
    out =
        ByteBuffer.allocate(room + (1 << 16) + planes.length * (planes[0].length * 32 + 8192))
            .order(order);
    out.putShort((short) (order == ByteOrder.BIG_ENDIAN ? 0x4d4d : 0x4949));
    out.putShort((short) (isBig ? 43 : 42));
    if (isBig) {
      out.putShort((short) 8).putShort((short) 0);
    }
    int link = out.position();
    word(0);
    out.position(out.position() + room);
    int[][][] blocks = new int[planes.length][][];
    for (int page = 0; page < planes.length; page++) {
      blocks[page] = putPixels(planes[page]);
    }
    for (int page = 0; page < (stkMicrometres == null ? planes.length : 1); page++) {
      link = putDirectory(tagsOf(page, blocks[page]), link);
    }
    return Arrays.copyOf(out.array(), out.position());
  }

  /** Returns the offsets and the lengths of the tiles, or of the one strip. */
  private int[][] putPixels(float[] plane) throws IOException {
    int height = plane.length / width;
    int blockWidth = isTiled ? TILE : width;
    int blockHeight = isTiled ? TILE : height;
    int across = (width + blockWidth - 1) / blockWidth;
    int[][] blocks = new int[2][across * ((height + blockHeight - 1) / blockHeight)];
    for (int b = 0; b < blocks[0].length; b++) {
      ByteBuffer raw = ByteBuffer.allocate(blockWidth * blockHeight * bits / 8).order(order);
      for (int i = 0; i < blockWidth * blockHeight; i++) {
        int x = b % across * blockWidth + i % blockWidth;
        int y = b / across * blockHeight + i / blockWidth;
        putSample(raw, x < width && y < height ? plane[y * width + x] : 0);
      }
      ByteArrayOutputStream stored = new ByteArrayOutputStream();
      try (OutputStream stream = isDeflated ? new DeflaterOutputStream(stored) : stored) {
        stream.write(raw.array());
      }
      blocks[0][b] = out.position();
      blocks[1][b] = stored.size();
      out.put(stored.toByteArray());
    }
    return blocks;
  }

  private void putSample(ByteBuffer raw, float value) {
    if (bits == 8) {
      raw.put((byte) value);
    } else if (bits == 16) {
      raw.putShort((short) value);
    } else if (bits == 32) {
      raw.putInt(format == 3 ? Float.floatToIntBits(value) : (int) (long) value);
    } else {
      raw.putDouble(value);
    }
  }

  private Map<Integer, Object> tagsOf(int page, int[][] blocks) {
    Map<Integer, Object> tags = new TreeMap<>();
    int height = planes[0].length / width;
    int[][] plain = {
      {256, width},
      {257, height},
      {258, bits},
      {259, isDeflated ? 8 : 1},
      {262, 1},
      {277, 1},
      {339, format},
      isTiled ? new int[] {322, TILE} : new int[] {278, height}
    };
    for (int[] tag : plain) {
      tags.put(tag[0], new int[] {tag[1]});
    }
    tags.put(323, isTiled ? new int[] {TILE} : null);
    tags.put(isTiled ? 324 : 273, blocks[0]);
    tags.put(isTiled ? 325 : 279, blocks[1]);
    extraTags.forEach((id, value) -> tags.put(id, value.apply(page)));
    if (stkMicrometres != null) {
      int size = out.position();
      out.putInt((int) Math.round(stkMicrometres * 1e6)).putInt(1_000_000);
      out.putInt(3).put(new byte[] {'u', 'm', 0, 0});
      // The count is of pairs, so the second half of the values only fills the space.
      tags.put(33628, new int[] {3, 1, 4, size, 5, size, 6, size + 8, 0, 0, 0, 0, 0, 0, 0, 0});
      tags.put(33629, new int[planes.length]);
    }
    tags.values().removeIf(value -> value == null);
    return tags;
  }

  /** Returns where the link to the next directory goes. */
  private int putDirectory(Map<Integer, Object> tags, int link) {
    int word = isBig ? 8 : 4;
    ByteBuffer entries = ByteBuffer.allocate(tags.size() * (4 + 2 * word)).order(order);
    tags.forEach((id, value) -> putEntry(entries, id, value));
    int start = out.position();
    out.position(link);
    word(start);
    out.position(start);
    if (isBig) {
      out.putLong(tags.size());
    } else {
      out.putShort((short) tags.size());
    }
    out.put(entries.array());
    word(0);
    return out.position() - word;
  }

  private void putEntry(ByteBuffer entries, int id, Object value) {
    ByteBuffer data;
    int type;
    if (value instanceof String) {
      data = ByteBuffer.wrap((value + "\0").getBytes(StandardCharsets.UTF_8));
      type = 2;
    } else if (value instanceof Double) {
      int denominator = (Double) value < 1000 ? 1_000_000 : 1;
      data =
          ByteBuffer.allocate(8)
              .order(order)
              .putInt((int) ((Double) value * denominator))
              .putInt(denominator);
      type = 5;
    } else {
      data = ByteBuffer.allocate(4 * ((int[]) value).length).order(order);
      data.asIntBuffer().put((int[]) value);
      type = 4;
    }
    int word = isBig ? 8 : 4;
    entries.putShort((short) id).putShort((short) type);
    word(entries, data.capacity() / (type == 2 ? 1 : type == 5 ? 8 : 4));
    if (data.capacity() <= word) {
      entries.put(Arrays.copyOf(data.array(), word));
    } else {
      word(entries, out.position());
      out.put(data.array());
    }
  }

  private void word(int value) {
    word(out, value);
  }

  private void word(ByteBuffer buffer, int value) {
    if (isBig) {
      buffer.putLong(value);
    } else {
      buffer.putInt(value);
    }
  }
}
