package org.offgrid.job;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import javax.imageio.ImageIO;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.offgrid.InputException;
import org.offgrid.depthmap.DepthMap;
import org.offgrid.localize.Setup;
import org.offgrid.localize.SetupFile;
import org.offgrid.text.AtomicFile;
import org.offgrid.text.Drafts;
import org.offgrid.text.FileErrors;

/** A depth map on disk: NAME.tif with NAME.misfit.tif, NAME.png and NAME.tif.setup. */
public final class DepthMapFiles {
  private static final String TIFF = "(?i)\\.tiff?$";
  private static final int HEAD_BYTES = 4096;

  /** Three channels, and the misfit twice while it is copied. */
  private static final int BYTES_PER_PIXEL = 5 * Float.BYTES;

  private final Path output;
  private final Drafts drafts;
  private final AtomicFile heights;
  private final AtomicFile misfit;
  private final AtomicFile picture;
  private final AtomicFile record;

  /** Fails before any work is spent if a file cannot be written, or would replace other data. */
  DepthMapFiles(Path output, Drafts drafts, double pixels) {
    this.output = output;
    this.drafts = drafts;
    if (output.toString().replaceFirst(TIFF, "").equals(output.toString())) {
      throw new InputException("output must end in .tif, but is " + output + ".");
    }
    heights = drafts.add("Depth map", output);
    misfit = drafts.add("Misfit", misfitBeside(output));
    picture = drafts.add("Picture", beside(output, ".png"));
    record = drafts.add("Setup", SetupFile.beside(output));
    refuseToReplaceOtherImage(output);
    DiskSpace.require(output, BYTES_PER_PIXEL * pixels, "Map fewer frames with lastFrame.");
  }

  /** The files that go with a map. */
  public static List<Path> beside(Path output) {
    return Arrays.asList(misfitBeside(output), beside(output, ".png"), SetupFile.beside(output));
  }

  public static Path misfitBeside(Path output) {
    return beside(output, ".misfit.tif");
  }

  private static Path beside(Path output, String ending) {
    return output.resolveSibling(output.toFile().getName().replaceFirst(TIFF, "") + ending);
  }

  /** A slip of the name must not cost a stack. */
  private static void refuseToReplaceOtherImage(Path output) {
    if (!Files.isRegularFile(output)) {
      return;
    }
    byte[] head = new byte[HEAD_BYTES];
    try (InputStream stream = Files.newInputStream(output)) {
      String text =
          new String(head, 0, Math.max(0, stream.read(head)), StandardCharsets.ISO_8859_1);
      if (text.matches("(?s)(II[*+]\0|MM\0[*+]).*") && !text.contains(DepthMapImages.MARK)) {
        throw FileErrors.cannotWrite(
            output,
            "it is an image that OffGrid Depth Map did not write. Give output another name");
      }
    } catch (IOException e) {
      throw FileErrors.cannotWrite(output, e);
    }
  }

  /** Asks for the maps in their order, possibly more than once for each. */
  void writeMaps(DepthMapImages images, IntFunction<DepthMap> maps) {
    try (PlaneSpool spool = new PlaneSpool(misfitBeside(output))) {
      int[] spooled = {0};
      images.writeHeights(
          frame -> {
            DepthMap map = maps.apply(frame);
            if (frame == spooled[0]) {
              spool.add(map.misfit);
              spooled[0]++;
            }
            return map;
          },
          heights);
      images.writeMisfit(spool::get, misfit);
    }
  }

  /** Puts all files in their places, and returns a line for each. */
  String commit(BufferedImage image, Setup used, List<String> notes) {
    picture.write(
        out -> {
          try (ImageOutputStream stream = new MemoryCacheImageOutputStream(out)) {
            ImageIO.write(image, "png", stream);
          }
        });
    record.writeText(SetupFile.text(SetupFile.beside(output), used, notes));
    return drafts.commit();
  }
}
