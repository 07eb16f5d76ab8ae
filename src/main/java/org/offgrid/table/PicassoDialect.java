package org.offgrid.table;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.offgrid.text.Numbers;
import org.offgrid.text.TextFile;

/** Picasso: x, y and their errors in pixels, whose centres are whole numbers, and z in nm. */
final class PicassoDialect implements Dialect {
  private static final String PIXEL_KEY = "Pixelsize:";

  @Override
  public String name() {
    return "Picasso";
  }

  @Override
  public boolean recognizes(Conversion table) {
    return table.hasBare("x") && table.has("y", "lpx", "lpy") && table.units.mayBePixels();
  }

  @Override
  public void convert(Conversion table) {
    double pixel = table.pixel(storedPixel(table.table.file()));
    if (Double.isNaN(pixel)) {
      throw table.table.error(
          "this table of Picasso is in pixels. Give their size in nm as cameraPixel, or put its"
              + " .yaml file with Pixelsize beside it.");
    }
    table.note("pixels of " + Numbers.brief(pixel) + " nm");
    for (String name : new String[] {"x", "y", "lpx", "lpy"}) {
      table.scale(table.column(name), pixel, 0);
    }
    table.moveOrigin(0, pixel);
    Column frames = table.column("frame");
    if (frames != null && Arrays.stream(frames.toArray()).anyMatch(frame -> frame % 1 > 0)) {
      IntStream.range(0, frames.size())
          .forEach(row -> frames.setRounded(row, Math.rint(frames.get(row))));
      table.note("a molecule's mean frame is rounded");
    }
    table.takeFramesFromZero("frame");
    table.take(Quantity.Z, "z");
    table.take(Quantity.INTENSITY, "photons");
    table.take(Quantity.UNCERTAINTY_Z, "lpz");
    table.take(Quantity.DETECTIONS, "detections", "n");
    table.addUncertainty("lpx", "lpy");
  }

  /** Each step of Picasso adds a document to the YAML file, and the last value counts. Or NaN. */
  private static double storedPixel(Path file) {
    double pixel = Double.NaN;
    if (file == null) {
      return pixel;
    }
    Path yaml =
        file.resolveSibling(file.toFile().getName().replaceFirst("\\.[^.]*$", "") + ".yaml");
    if (Files.isRegularFile(yaml)) {
      try (TextFile text = TextFile.open(yaml)) {
        for (String line = text.readLine(); line != null; line = text.readLine()) {
          if (line.startsWith(PIXEL_KEY)) {
            double value =
                Numbers.tryParse(line.substring(PIXEL_KEY.length()).replaceAll("#.*|['\"]", ""));
            pixel = value > 0 ? value : Double.NaN;
          }
        }
      }
    }
    return pixel;
  }
}
