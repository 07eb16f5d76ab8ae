package org.offgrid.io;

import ij.ImagePlus;
import ij.ImageStack;
import ij.io.FileInfo;
import ij.io.TiffDecoder;
import ij.measure.Calibration;
import java.io.IOException;
import java.io.StringReader;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.Locale;
import java.util.Properties;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.offgrid.InputException;
import org.offgrid.math.Matrices;
import org.offgrid.movie.Pixels;
import org.offgrid.psf.PsfSamples;
import org.offgrid.psf.pupil.Lens;
import org.offgrid.psf.pupil.MeasuredPupil;
import org.offgrid.psf.pupil.Pupil;
import org.offgrid.psf.pupil.PupilModel;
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

  /** Version 2 adds a pupil. A file with none stays in version 1, which release 1.1.0 reads too. */
  private static final int VERSION = 2;

  /** More samples a pixel, or pixels a side, than any PSF needs. */
  private static final int MOST_OVERSAMPLING = 32;

  private static final int MOST_SIDE = 1025;
  private static final long MOST_SAMPLES = 1 << 25;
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
    PsfSamples leftover = psf.pupil == null ? null : psf.pupil.leftover;
    for (int index = 0; leftover != null && index < leftover.count(); index++) {
      stack.addSlice("less the pupil", leftover.slice(index));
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
            VERSION_KEY + " = " + (psf.pupil == null ? 1 : VERSION),
            "pixelSize = " + psf.pixelSize,
            "oversampling = " + psf.oversampling,
            "side = " + psf.side,
            "count = " + psf.count(),
            "axis = " + psf.axis.name().toLowerCase(Locale.ROOT),
            "first = " + psf.first,
            "step = " + psf.step,
            psf.pupil == null ? "" : notesOf(psf.pupil)));
    TiffWriter.write(image, file);
  }

  private static String notesOf(MeasuredPupil pupil) {
    Lens lens = pupil.model.pupil.lens;
    Function<double[], String> list =
        values ->
            Arrays.stream(values).mapToObj(Double::toString).collect(Collectors.joining(", "));
    String mask =
        pupil
            .model
            .mask()
            .map(
                values -> {
                  ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * values.length);
                  bytes.asFloatBuffer().put(values);
                  return "mask = " + Base64.getEncoder().encodeToString(bytes.array()) + "\n";
                })
            .orElse("");
    return String.join(
        "\n",
        "lens = "
            + list.apply(
                new double[] {lens.aperture, lens.emission, lens.glassIndex, lens.sampleIndex}),
        "pupil = " + list.apply(pupil.model.values()),
        "field = " + list.apply(pupil.field),
        "range = " + list.apply(pupil.range),
        (pupil.isRefined() ? "focalZ = " + pupil.focalZ + "\n" : "") + mask);
  }

  private MeasuredPupil pupil(PsfSamples leftover) {
    double[] lens = numbers("lens", 4, 1, 1000);
    if (lens[0] >= lens[2]
        || lens[2] > 3
        || lens[3] < 1
        || lens[3] > 3
        || lens[1] < 350
        || lens[0] < 0.3) {
      throw damaged("lens");
    }
    double[] range = numbers("range", 2, -1, 5000);
    double[] field = numbers("field", 2, 1, 1e10);
    if (range[1] <= range[0]) {
      throw damaged("range");
    }
    double[] values = numbers("pupil", PupilModel.PARAMETERS, -1, 1e5);
    if (values[PupilModel.BLUR] < -1000
        || Arrays.stream(values, PupilModel.DARKENING, PupilModel.ABERRATIONS)
            .anyMatch(value -> Math.abs(value) > 20)) {
      throw damaged("pupil");
    }
    PupilModel model =
        new PupilModel(
            new Pupil(new Lens(lens[0], lens[1], lens[2], lens[3])),
            values,
            notes.containsKey("mask") ? mask() : null);
    return new MeasuredPupil(
        model, field, leftover, range, notes.containsKey("focalZ") ? number("focalZ") : Double.NaN);
  }

  private float[] mask() {
    float[] mask = new float[2 * Pupil.SIDE * Pupil.SIDE];
    try {
      ByteBuffer.wrap(Base64.getDecoder().decode(notes.getProperty("mask").trim()))
          .asFloatBuffer()
          .get(mask);
    } catch (IllegalArgumentException | BufferUnderflowException e) {
      throw damaged("mask");
    }
    if (!(Matrices.squares(mask) > 1e-6 && Matrices.squares(mask) < 1e12)) {
      throw damaged("mask");
    }
    return mask;
  }

  /** So many, none larger in size than the most, and all positive if the sign is. */
  private double[] numbers(String key, int count, int sign, double most) {
    double[] values =
        Arrays.stream(notes.getProperty(key, "").split(","))
            .map(String::trim)
            .mapToDouble(Numbers::tryParse)
            .toArray();
    if (values.length != count
        || !Arrays.stream(values)
            .allMatch(value -> Math.abs(value) <= most && (sign < 0 || value > 0))) {
      throw damaged(key);
    }
    return values;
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
    boolean hasPupil = positive(VERSION_KEY) >= VERSION;
    boolean hasLeftover = hasPupil && image.axes().size() == 2L * count;
    if (image.width() != side
        || image.height() != side
        || image.axes().size() != count && !hasLeftover) {
      throw FileErrors.cannotRead(path, "the PSF was cropped or resized after it was written");
    }
    if (side % 2 == 0 || side > MOST_SIDE || (long) side * side * count > MOST_SAMPLES) {
      throw damaged("side");
    }
    int oversampling = whole("oversampling");
    if (oversampling > MOST_OVERSAMPLING || side < 2 * oversampling + 1) {
      throw damaged("oversampling");
    }
    PsfSamples[] parts = new PsfSamples[2];
    for (int part = 0; part < (hasLeftover ? 2 : 1); part++) {
      float[][] slices = new float[count][];
      for (int index = 0; index < count; index++) {
        slices[index] = slice(image, part * count + index, part == 0);
      }
      parts[part] =
          new PsfSamples(
              positive("pixelSize"),
              oversampling,
              axis(),
              number("first"),
              positive("step"),
              slices);
    }
    return hasPupil ? parts[0].with(pupil(parts[1])) : parts[0];
  }

  private float[] slice(ImageSource image, int index, boolean isLight) {
    float[] slice = Pixels.floats(image.plane(index));
    double sum = 0;
    for (float sample : slice) {
      if (!(Math.abs(sample) <= 1)) {
        throw FileErrors.cannotRead(
            path, "slice " + (index + 1) + " holds " + sample + ", which is no share of the light");
      }
      sum += sample;
    }
    if (isLight && sum <= 0) {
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
