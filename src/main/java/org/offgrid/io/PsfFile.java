package org.offgrid.io;

import ij.ImagePlus;
import ij.ImageStack;
import ij.io.FileInfo;
import ij.io.TiffDecoder;
import ij.measure.Calibration;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Properties;
import org.offgrid.InputException;
import org.offgrid.movie.Pixels;
import org.offgrid.psf.PsfSamples;
import org.offgrid.text.AtomicFile;
import org.offgrid.text.FileErrors;
import org.offgrid.text.Numbers;

/**
 * A PSF on disk: a 32-bit ImageJ TIFF with one slice for each of the PSF's. Its numbers stand in
 * the image's Info, which Fiji keeps to the letter, whereas it rounds a calibration.
 */
public final class PsfFile {
  /** How the name of a PSF file ends. */
  public static final String ENDING = ".psf.tif";

  private static final int VERSION = 1;
  private static final String VERSION_KEY = "OffGridPsf";
  private static final String CURE =
      " Give psf a file that Calibrate's mode=psf or an earlier run wrote, or set psf=auto.";

  private final Path path;
  private final Properties notes = new Properties();

  private PsfFile(Path path) {
    this.path = path;
  }

  /** Throws an {@link InputException} unless the file is a whole PSF. */
  public static PsfSamples read(Path path) {
    try (ImageSource image = ImageSource.open(path)) {
      return new PsfFile(path).samples(image);
    } catch (InputException e) {
      throw new InputException(e.getMessage() + CURE, e);
    }
  }

  /** The caller commits the file. */
  public static void write(PsfSamples psf, AtomicFile file) {
    ImageStack stack = new ImageStack(psf.side, psf.side);
    float peak = 0;
    for (int index = 0; index < psf.count(); index++) {
      stack.addSlice(null, psf.slice(index));
      for (float sample : psf.slice(index)) {
        peak = Math.max(peak, sample);
      }
    }
    ImagePlus image = new ImagePlus("", stack);
    image.setDisplayRange(0, peak);
    Calibration scale = TiffWriter.calibrate(image, psf.pixelSize / psf.oversampling);
    scale.pixelDepth = psf.step / 1000;
    scale.xOrigin = psf.side / 2;
    scale.yOrigin = psf.side / 2;
    scale.zOrigin = -psf.first / psf.step;
    image.setProperty(
        "Info",
        String.join(
            "\n",
            VERSION_KEY + " = " + VERSION,
            "pixelSize = " + psf.pixelSize,
            "oversampling = " + psf.oversampling,
            "side = " + psf.side,
            "count = " + psf.count(),
            "axis = " + psf.axis.name().toLowerCase(Locale.ROOT),
            "first = " + psf.first,
            "step = " + psf.step,
            ""));
    TiffWriter.write(image, file);
  }

  private void readNotes() {
    try {
      FileInfo[] pages = new TiffDecoder("", path.toString()).getTiffInfo();
      if (pages != null && pages.length > 0 && pages[0].info != null) {
        // A backslash in a line that another program added is no escape.
        notes.load(new StringReader(pages[0].info.replace('\\', '/')));
      }
    } catch (IOException | RuntimeException e) {
      notes.clear();
    }
    if (!notes.containsKey(VERSION_KEY)) {
      throw FileErrors.cannotRead(path, "it is an image, but not a PSF file of OffGrid");
    }
    if (positive(VERSION_KEY) > VERSION) {
      throw FileErrors.cannotRead(
          path, "a newer OffGrid wrote it. Update OffGrid, or make the PSF again with this one");
    }
  }

  private PsfSamples samples(ImageSource image) {
    readNotes();
    int side = whole("side");
    int count = whole("count");
    if (image.width() != side || image.height() != side || image.axes().size() != count) {
      throw FileErrors.cannotRead(path, "the PSF was cropped or resized after it was written");
    }
    if (side % 2 == 0) {
      throw damaged("side");
    }
    float[][] slices = new float[count][];
    for (int index = 0; index < count; index++) {
      slices[index] = slice(image, index);
    }
    return new PsfSamples(
        positive("pixelSize"),
        whole("oversampling"),
        axis(),
        number("first"),
        positive("step"),
        slices);
  }

  private float[] slice(ImageSource image, int index) {
    float[] slice = Pixels.floats(image.plane(index));
    double sum = 0;
    for (float sample : slice) {
      if (!(Math.abs(sample) <= 1)) {
        throw FileErrors.cannotRead(
            path, "slice " + (index + 1) + " holds " + sample + ", which is no share of the light");
      }
      sum += sample;
    }
    if (sum <= 0) {
      throw FileErrors.cannotRead(path, "slice " + (index + 1) + " holds no light");
    }
    return slice;
  }

  private PsfSamples.Axis axis() {
    for (PsfSamples.Axis axis : PsfSamples.Axis.values()) {
      if (axis.name().equalsIgnoreCase(notes.getProperty("axis", "").trim())) {
        return axis;
      }
    }
    throw damaged("axis");
  }

  private double number(String key) {
    double value = Numbers.tryParse(notes.getProperty(key, "").trim());
    if (!Double.isFinite(value)) {
      throw damaged(key);
    }
    return value;
  }

  private double positive(String key) {
    double value = number(key);
    if (value <= 0) {
      throw damaged(key);
    }
    return value;
  }

  private int whole(String key) {
    double value = positive(key);
    if (value != (int) value) {
      throw damaged(key);
    }
    return (int) value;
  }

  private InputException damaged(String key) {
    return FileErrors.cannotRead(path, "the PSF's " + key + " is missing or damaged");
  }
}
