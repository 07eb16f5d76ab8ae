package org.offgrid.fiji.explore;

import ij.io.OpenDialog;
import java.io.File;

/** Where a table came from, as a macro would name it. */
public final class Origin {
  final String name;
  private final File input;
  private final String unit;
  private final Double cameraPixel;

  /**
   * With Postprocess's keys, each of which may be null.
   *
   * @param name for the window's title and for new files
   * @param input a file, the title of a table window, or null for the Results table
   */
  public Origin(String name, File input, String unit, Double cameraPixel) {
    this.name = name;
    this.input = input;
    this.unit = unit;
    this.cameraPixel = cameraPixel;
  }

  /** Null unless the table is a file. */
  File file() {
    return input != null && input.isFile() ? input : null;
  }

  /** A name for a new file, in the table's folder if it has one. */
  String suggest(String ending) {
    String folder =
        file() == null ? OpenDialog.getDefaultDirectory() : input.getAbsoluteFile().getParent();
    return new File(folder, name.replaceFirst("\\.[^.]*$", "") + ending).getPath();
  }

  MacroCall describe(MacroCall call) {
    return call.with("input", input).with("unit", unit).with("camerapixel", cameraPixel);
  }
}
