package org.offgrid.io;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/** The file {@code NDTiff.index}, which gives the axes of each plane by its file and offset. */
final class NdTiffIndex {
  private static final int MAX_TEXT_BYTES = 1 << 16;

  /** After the offset of the pixels: size, type and compression, and where the metadata is. */
  private static final int REST_BYTES = 28;

  private final Map<String, Map<Long, String>> axes = new LinkedHashMap<>();

  /** Empty if there is none beside the TIFF. After a crash it ends in zeros, or inside an entry. */
  NdTiffIndex(Path tiff) throws IOException {
    Path index = tiff.resolveSibling("NDTiff.index");
    if (!Files.isRegularFile(index)) {
      return;
    }
    try (DataInputStream in =
        new DataInputStream(new BufferedInputStream(Files.newInputStream(index)))) {
      while (true) {
        String place = readText(in);
        String file = readText(in);
        long offset = Integer.reverseBytes(in.readInt()) & 0xffffffffL;
        in.readFully(new byte[REST_BYTES]);
        axes.computeIfAbsent(file, name -> new HashMap<>()).put(offset, place);
      }
    } catch (EOFException end) {
      return;
    }
  }

  Set<String> fileNames() {
    return axes.keySet();
  }

  /** A JSON object. Null if the plane is not listed. */
  String axesOf(Path file, long pixelOffset) {
    return axes.getOrDefault(file.getFileName().toString(), Collections.emptyMap())
        .get(pixelOffset);
  }

  private static String readText(DataInputStream in) throws IOException {
    int length = Integer.reverseBytes(in.readInt());
    if (length < 1 || length > MAX_TEXT_BYTES) {
      throw new EOFException();
    }
    byte[] bytes = new byte[length];
    in.readFully(bytes);
    return new String(bytes, StandardCharsets.UTF_8);
  }
}
