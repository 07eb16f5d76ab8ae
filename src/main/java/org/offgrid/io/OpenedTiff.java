package org.offgrid.io;

import ij.ImagePlus;
import ij.io.FileInfo;
import java.io.File;
import java.io.IOException;
import org.offgrid.InputException;

/**
 * An open image, corrected from the TIFF that it came from. ImageJ opens a truncated file as a
 * shorter stack and one file of a set alone, and misreads the axes and calibration of other
 * programs. What the user has changed since then stands.
 */
final class OpenedTiff {
  private final ImagePlus image;
  private final FileInfo origin;
  private final StackMetadata shown;

  private OpenedTiff(ImagePlus image) {
    this.image = image;
    this.origin = image.getOriginalFileInfo();
    this.shown = OpenImages.layout(image);
  }

  static ImageSource source(ImagePlus image) {
    OpenedTiff opened = new OpenedTiff(image);
    ImageSource asShown = ImageSource.of(image, opened.shown);
    FileInfo origin = opened.origin;
    if (origin == null
        || origin.directory == null
        || origin.fileName == null
        || origin.fileFormat != FileInfo.TIFF) {
      return asShown;
    }
    try {
      ImageSource corrected = opened.check();
      return corrected == null ? asShown : corrected;
    } catch (TruncatedException e) {
      throw opened.refusal(e);
    } catch (IOException | InputException unrelated) {
      if (unrelated.getCause() instanceof TruncatedException) {
        throw opened.refusal(unrelated);
      }
      return asShown;
    }
  }

  /** Null if the file has nothing to add. */
  private ImageSource check() throws IOException {
    TiffSet set = TiffSet.open(new File(origin.directory, origin.fileName).toPath());
    if (set == null) {
      return null;
    }
    TiffFile tiff = set.opened;
    ImageSource source = null;
    try {
      TiffSurvey survey = tiff.survey();
      boolean isImageJs = ImageJFormat.describes(tiff.head) && !tiff.isMicroManagers();
      if (!isImageJs && survey.width == image.getWidth() && survey.height == image.getHeight()) {
        source = corrected(tiff, set, set.load());
      }
      return source;
    } finally {
      if (source == null || !source.holdsFiles()) {
        set.close();
      }
    }
  }

  private ImageSource corrected(TiffFile tiff, TiffSet set, StackMetadata stored)
      throws IOException {
    boolean hasOwnSize =
        !shown.pixelSize.isSameAs(PixelSize.of(origin.pixelWidth, origin.pixelHeight, origin.unit));
    PixelSize pixelSize = (hasOwnSize ? shown : stored).pixelSize;
    boolean hasOwnStep =
        image.getCalibration().pixelDepth != origin.pixelDepth
            || !stored.pixelSize.step().isPresent();
    pixelSize =
        pixelSize
            .withStep((hasOwnStep ? shown : stored).pixelSize.step().orElse(0), "nm")
            .withInterval(
                (shown.pixelSize.interval > 0 && !tiff.isMicroManagers() ? shown : stored)
                    .pixelSize
                    .interval,
                "s");
    int planes = tiff.survey().planes();
    int size = image.getStackSize();
    String partOfSet = "The image is one of the " + set.files().size() + " files of a movie";
    String cure = ". For the whole movie, give the file as input.";
    boolean isSet = set.files().size() > 1;
    if (image.getNSlices() != size || size != planes + tiff.survey().blankPages()) {
      StackMetadata own = shown.with(pixelSize);
      if (isSet && size < set.planes()) {
        own = own.noting(partOfSet + ", and is used alone, with the axes that it has here" + cure);
      } else if (stored.lacksPlanes && size > planes) {
        own =
            own.noting(
                "The acquisition stopped early, so the image may end in blank planes. To leave them out, give the file as input.");
      }
      return ImageSource.of(image, own);
    }
    int first = set.firstPlane(tiff.path);
    StackMetadata layout = stored.with(pixelSize);
    if (!isSet) {
      return ImageSource.of(image, layout);
    }
    if (image.changes) {
      return ImageSource.of(
          image,
          layout
              .within(first, planes)
              .noting(partOfSet + ", and was edited, so it is used alone" + cure));
    }
    return ImageSource.of(
        image,
        layout.noting(
            partOfSet + ". The others are read from the disk, and frames count through all."),
        set,
        first,
        planes);
  }

  private InputException refusal(Exception cause) {
    return new InputException(
        "Cannot use "
            + origin.fileName
            + ": "
            + cause.getMessage()
            + ". To work on the planes that opened, duplicate the image.",
        cause);
  }
}
