package org.offgrid.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.offgrid.Progress;
import org.offgrid.localize.Setup;
import org.offgrid.localize.SetupTest;
import org.offgrid.movie.Movie;

/**
 * Writes files as acquisition programs do. Each plane holds its own code: 100 x position + 10 x
 * time + angle.
 */
public final class Acquisitions {
  static final int WIDTH = 12;
  static final int HEIGHT = 10;
  static final int MICRO_MANAGER = 51123;

  private Acquisitions() {}

  /** An NDTiff file whose planes name their position, time and angle. */
  public static Path ndTiff(Path file, int... codes) throws IOException {
    return Files.write(file, ndTiff(codes).bytes());
  }

  static TestTiff ndTiff(int... codes) {
    return tiff(codes)
        .tag(MICRO_MANAGER, page -> "{\"PixelSizeUm\":0.1,\"Axes\":" + axes(codes[page]) + "}");
  }

  static String axes(int code) {
    return "{\"time\":"
        + code / 10 % 10
        + ",\"angle\":"
        + code % 10
        + ",\"position\":"
        + code / 100
        + "}";
  }

  /** With a summary and an index map, the angles as slices. A code of -1 is a blank page. */
  static byte[] mmStack(String summary, int... codes) throws IOException {
    int map = 40 + summary.length();
    IntFunction<Object> json = page -> codes[page] < 0 ? "NULL " : "{\"PixelSizeUm\":0.1}";
    byte[] bytes = tiff(codes).room(map + 20 * codes.length).tag(MICRO_MANAGER, json).bytes();
    ByteBuffer out = littleEndian(bytes);
    out.putInt(8, 54773648).putInt(12, map).putInt(32, 2355492).putInt(36, summary.length());
    out.position(40);
    out.put(summary.getBytes(UTF_8)).putInt(3453623).putInt(codes.length);
    List<Integer> links = links(bytes);
    for (int page = 0; page < codes.length && codes[page] >= 0; page++) {
      out.putInt(0)
          .putInt(codes[page] % 10)
          .putInt(codes[page] / 10 % 10)
          .putInt(codes[page] / 100);
      out.putInt(out.getInt(links.get(page)));
    }
    return bytes;
  }

  /** As a crash leaves a file: its last page links to the end, and this many zeros follow. */
  static byte[] crashed(byte[] whole, int zeros) {
    List<Integer> links = links(whole);
    byte[] bytes = Arrays.copyOf(whole, whole.length + zeros);
    littleEndian(bytes).putInt(links.get(links.size() - 1), whole.length);
    return bytes;
  }

  static TestTiff tiff(int... codes) {
    float[][] planes = new float[codes.length][WIDTH * HEIGHT];
    for (int page = 0; page < codes.length; page++) {
      Arrays.fill(planes[page], Math.max(0, codes[page]));
    }
    return new TestTiff(planes, WIDTH);
  }

  /** With two angles, unless the keys say otherwise. */
  static Setup setup(String... keys) {
    List<String> all = new ArrayList<>(Arrays.asList("depths=90 200"));
    all.addAll(Arrays.asList(keys));
    return SetupTest.of(all.toArray(new String[0]));
  }

  /** The codes by frame, as in "0 1|10 11". Closes the image. */
  static String frames(ImageSource source, Progress progress, String... keys) {
    try (ImageSource image = source) {
      Movie movie = image.movie(setup(keys).settings(), progress);
      StringJoiner frames = new StringJoiner("|");
      for (int frame = 0; frame < movie.frames(); frame++) {
        int at = frame;
        StringJoiner sweep = new StringJoiner(" ");
        IntStream.range(0, movie.planes())
            .forEach(
                plane -> sweep.add("" + (int) movie.plane(at, plane).getAt(2, 1).getRealFloat()));
        frames.add(sweep.toString());
      }
      return frames.toString();
    }
  }

  static ByteBuffer littleEndian(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** Where the link to each page stands, and then the last link. */
  private static List<Integer> links(byte[] tiff) {
    ByteBuffer bytes = littleEndian(tiff);
    List<Integer> links = new ArrayList<>(Arrays.asList(4));
    for (int page = bytes.getInt(4); page != 0; page = bytes.getInt(links.get(links.size() - 1))) {
      links.add(page + 2 + 12 * bytes.getShort(page));
    }
    return links;
  }
}
