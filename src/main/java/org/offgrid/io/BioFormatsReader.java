package org.offgrid.io;

import ij.IJ;
import java.io.Closeable;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.RealType;
import org.offgrid.movie.Axes;
import org.offgrid.movie.Axis;
import org.offgrid.movie.FrameLimits;
import org.offgrid.text.Names;

/**
 * A vendor's file, plane by plane through Bio-Formats. Fiji ships that, and it is bound at run
 * time.
 */
final class BioFormatsReader implements PlaneReader, Closeable {
  private static final String FORMATS = "loci.formats.";

  final int width;
  final int height;
  final StackMetadata layout;

  private final ClassLoader loader = IJ.getClassLoader();
  private final Object reader;
  private final Object metadata;

  /** The series that are like the first: its positions. */
  private final List<Integer> series = new ArrayList<>();

  private final int planes;

  /** As Bio-Formats numbers it: int8, uint8, int16, uint16, int32, uint32, float, double. */
  private final int type;

  private BioFormatsReader(Object reader, Path path) throws IOException {
    this.reader = reader;
    metadata = invoke(load(FORMATS + "MetadataTools"), null, "createOMEXMLMetadata");
    // Smaller copies of an image are no series of their own.
    call(reader, "setFlattenedResolutions", false);
    call(reader, "setMetadataStore", metadata);
    call(reader, "setId", path.toAbsolutePath().toString());
    int count = number("getSeriesCount");
    List<Object> first = kindOf(0);
    for (int index = 0; index < count; index++) {
      if (kindOf(index).equals(first)) {
        series.add(index);
      }
    }
    call(reader, "setSeries", 0);
    width = number("getSizeX");
    height = number("getSizeY");
    planes = number("getImageCount");
    type = number("getPixelType");
    FrameLimits.requireFrame(width, height, 1);
    if (number("getRGBChannelCount") > 1 || type > 7) {
      throw new IOException("it " + ImageSource.RGB_REFUSAL);
    }
    layout = describe(count);
  }

  /** Null if Bio-Formats is not there. */
  static BioFormatsReader open(Path path) throws IOException {
    Object reader;
    try {
      reader =
          Class.forName(FORMATS + "ImageReader", true, IJ.getClassLoader())
              .getConstructor()
              .newInstance();
    } catch (ReflectiveOperationException | LinkageError absent) {
      return null;
    }
    try {
      return new BioFormatsReader(reader, path);
    } catch (IOException | RuntimeException e) {
      ((Closeable) reader).close();
      throw e;
    }
  }

  private List<Object> kindOf(int index) throws IOException {
    call(reader, "setSeries", index);
    List<Object> kind = new ArrayList<>();
    for (String property : "SizeX SizeY SizeC SizeZ SizeT PixelType DimensionOrder".split(" ")) {
      kind.add(call(reader, "get" + property));
    }
    return kind;
  }

  private StackMetadata describe(int allSeries) throws IOException {
    int channels = number("getSizeC");
    int frames = number("getSizeT");
    Axes axes =
        StackMetadata.axes(
                (String) call(reader, "getDimensionOrder"), channels, number("getSizeZ"), frames)
            .then(frames > 1 ? Axis.IMAGES : Axis.SERIES, series.size());
    PixelSize pixelSize =
        PixelSize.of(
                quantity("NANOMETER", "getPixelsPhysicalSizeX", 0),
                quantity("NANOMETER", "getPixelsPhysicalSizeY", 0),
                "nm")
            .withStep(quantity("NANOMETER", "getPixelsPhysicalSizeZ", 0), "nm")
            .withInterval(interval(frames), "s");
    List<double[]> colours = new ArrayList<>();
    for (int channel = 0;
        channel < Math.min(channels, (Integer) call(metadata, "getChannelCount", 0));
        channel++) {
      colours.add(
          new double[] {
            quantity("NANOMETER", "getChannelExcitationWavelength", 0, channel),
            quantity("NANOMETER", "getChannelEmissionWavelength", 0, channel)
          });
    }
    return StackMetadata.of(axes, pixelSize)
        .coloured(new ChannelColours(colours))
        .noting(
            series.size() == allSeries
                ? null
                : "The file holds "
                    + (allSeries - series.size())
                    + " series of another size or length than the first, which are left out. Open them with Bio-Formats.");
  }

  /**
   * In seconds: from the planes' own times, which a camera keeps better than the interval that was
   * asked for.
   */
  private double interval(int frames) throws IOException {
    int last = (Integer) call(metadata, "getPlaneCount", 0) - 1;
    boolean isTimed = frames > 1 && last == planes - 1;
    int lastStart = isTimed ? (Integer) call(reader, "getIndex", 0, 0, frames - 1) : 0;
    double measured =
        isTimed
            ? (quantity("SECOND", "getPlaneDeltaT", 0, lastStart)
                    - quantity("SECOND", "getPlaneDeltaT", 0, 0))
                / (frames - 1)
            : Double.NaN;
    double asked = quantity("SECOND", "getPixelsTimeIncrement", 0);
    // An interval that nobody has set is 1.
    return measured > 0 ? measured : asked == 1 ? Double.NaN : asked;
  }

  /** NaN if the file gives none, or none in such a unit. */
  private double quantity(String unit, String getter, Object... indices) throws IOException {
    Object quantity = call(metadata, getter, indices);
    try {
      Object value =
          quantity == null
              ? null
              : call(quantity, "value", load("ome.units.UNITS").getField(unit).get(null));
      return value == null ? Double.NaN : ((Number) value).doubleValue();
    } catch (ReflectiveOperationException e) {
      throw new IOException("this version of Bio-Formats is not supported", e);
    }
  }

  @Override
  public RandomAccessibleInterval<? extends RealType<?>> read(int index) throws IOException {
    call(reader, "setSeries", series.get(index / planes));
    Object bytes = call(reader, "openBytes", index % planes);
    int size = type == 7 ? Double.BYTES : type == 6 ? Float.BYTES : 1 << type / 2;
    Object samples =
        invoke(
            load("loci.common.DataTools"),
            null,
            "makeDataArray",
            bytes,
            size,
            type >= 6,
            call(reader, "isLittleEndian"));
    return Samples.wrap(samples, type % 2 == 0, width, height);
  }

  @Override
  public void close() throws IOException {
    ((Closeable) reader).close();
  }

  private int number(String getter) throws IOException {
    return (Integer) call(reader, getter);
  }

  private Class<?> load(String name) throws IOException {
    try {
      return Class.forName(name, true, loader);
    } catch (ClassNotFoundException e) {
      throw new IOException("Bio-Formats lacks " + name, e);
    }
  }

  private static Object call(Object target, String name, Object... arguments) throws IOException {
    return invoke(target.getClass(), target, name, arguments);
  }

  /** Calls the one public method that has this name and so many parameters. */
  private static Object invoke(Class<?> type, Object target, String name, Object... arguments)
      throws IOException {
    try {
      for (Method method : type.getMethods()) {
        if (method.getName().equals(name) && method.getParameterCount() == arguments.length) {
          return method.invoke(target, arguments);
        }
      }
      throw new NoSuchMethodException(name);
    } catch (InvocationTargetException e) {
      Throwable cause = e.getCause();
      throw new IOException(
          "Bio-Formats reports "
              + Names.quote(cause.getMessage() == null ? cause.toString() : cause.getMessage()),
          cause);
    } catch (ReflectiveOperationException e) {
      throw new IOException("this version of Bio-Formats is not supported", e);
    }
  }
}
