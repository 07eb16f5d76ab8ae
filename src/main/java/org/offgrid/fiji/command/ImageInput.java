package org.offgrid.fiji.command;

import ij.ImagePlus;
import ij.WindowManager;
import java.io.File;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Optional;
import org.offgrid.InputException;
import org.offgrid.io.ImageSource;
import org.offgrid.text.Names;

/** The image that a command works on: the one that {@code input} names, else the active one. */
public final class ImageInput {
  /** Exactly one of the two is null. */
  private final Path file;

  private final ImagePlus image;

  private ImageInput(Path file, ImagePlus image) {
    this.file = file;
    this.image = image;
  }

  /**
   * Finds the image.
   *
   * @param input null, a file, an {@link ImagePlus}, or text: an open image's title or ID, else a
   *     path
   * @param active null if no image is open
   */
  public static ImageInput of(Object input, ImagePlus active) {
    if (input instanceof ImagePlus) {
      return ofOpen((ImagePlus) input);
    }
    if (input == null || input.toString().trim().isEmpty()) {
      return ofOpen(active);
    }
    if (!(input instanceof CharSequence
        || input instanceof File
        || input instanceof Path
        || input instanceof Integer)) {
      throw new InputException(
          "input must be a file or an ImagePlus. Give any other kind of image as \"image\".");
    }
    String name = input.toString();
    ImagePlus named = active == null ? null : findOpen(name);
    try {
      return named == null ? new ImageInput(Paths.get(name), null) : ofOpen(named);
    } catch (InvalidPathException e) {
      throw new InputException("input is not a valid path: " + Names.quote(name) + ".", e);
    }
  }

  /** A reader, which the caller closes. */
  public ImageSource open() {
    return image == null ? ImageSource.open(file) : ImageSource.of(image);
  }

  /** The file's name, or the image's title. */
  public String name() {
    return image == null ? file.toFile().getName() : image.getTitle();
  }

  /** Empty if the input is a file. */
  public Optional<ImagePlus> openImage() {
    return Optional.ofNullable(image);
  }

  /** Empty if the input is an open image. */
  public Optional<Path> file() {
    return Optional.ofNullable(file);
  }

  private static ImageInput ofOpen(ImagePlus image) {
    if (image == null) {
      throw new InputException("There is no image. Open one, or give a file as input.");
    }
    if (image.getWidth() == 0 || image.getProcessor() == null) {
      throw new InputException("The image is empty, was closed or could not be opened.");
    }
    return new ImageInput(null, image);
  }

  private static ImagePlus findOpen(String name) {
    return name.matches("-\\d{1,9}")
        ? WindowManager.getImage(Integer.parseInt(name))
        : WindowManager.getImage(name);
  }
}
