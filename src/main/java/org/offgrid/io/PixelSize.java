package org.offgrid.io;

import java.util.Locale;
import java.util.OptionalDouble;
import org.offgrid.InputException;
import org.offgrid.Progress;
import org.offgrid.setup.Keys;
import org.offgrid.setup.Settings;
import org.offgrid.text.Names;
import org.offgrid.text.Numbers;

/** An image's own word on the size of its pixels, and whether to believe it. */
final class PixelSize {
  static final PixelSize UNKNOWN = new PixelSize(Double.NaN, Double.NaN, "has no calibration");

  /** In nm. Outside these, a calibration is a print resolution or in the wrong unit. */
  private static final double LEAST = 10;

  private static final double MOST = 50_000;

  /** In nm. A larger pixel cannot sample a PSF, so it may be the camera's or a default. */
  private static final double MOST_USUAL = 500;

  private final double width;
  private final double height;

  /** Why the size cannot be used, or null. */
  private final String fault;

  /** From one slice to the next, in nm. NaN if unknown. */
  private final double step;

  /** From one time point to the next, in seconds. NaN if unknown. */
  final double interval;

  private PixelSize(double width, double height, String fault) {
    this(width, height, fault, Double.NaN, Double.NaN);
  }

  private PixelSize(double width, double height, String fault, double step, double interval) {
    this.interval = interval;
    this.step = step;
    this.width = width;
    this.height = height;
    this.fault = fault;
  }

  /** With a unit for each side. That of the height is the width's if it is empty. */
  static PixelSize of(double width, String unit, double height, String heightUnit) {
    double ratio = nanometresIn(fold(heightUnit)) / nanometresIn(fold(unit));
    return of(width, Double.isNaN(ratio) ? height : height * ratio, unit);
  }

  /** A height that is NaN is the same as the width. */
  static PixelSize of(double width, double height, String unit) {
    String name = fold(unit);
    if (!(width > 0) || Double.isInfinite(width) || name.matches("|pixels?|px")) {
      return UNKNOWN;
    }
    double scale = nanometresIn(name);
    double x = tidy(width) * scale;
    double y = height > 0 ? tidy(height) * scale : x;
    String fault = null;
    if (Double.isNaN(scale)) {
      fault = "is calibrated in " + Names.quote(unit) + ", which is no known unit of length";
    } else if (x < LEAST || x > MOST) {
      fault =
          "says that a pixel is "
              + Numbers.brief(width)
              + " "
              + name
              + " wide, which "
              + (x < LEAST && scale == 1 ? "looks like \u00b5m" : "no microscope's is");
    } else if (Math.abs(y / x - 1) > 0.002) {
      fault =
          "says that its pixels are not square, but "
              + Numbers.brief(x)
              + " x "
              + Numbers.brief(y)
              + " nm";
    }
    return new PixelSize(Numbers.round(x, 10), Numbers.round(y, 10), fault);
  }

  /** The same with a step between slices, which is unknown if it is 0 or in no unit of length. */
  PixelSize withStep(double length, String unit) {
    double nanometres = length * nanometresIn(fold(unit));
    boolean isKnown = Double.isFinite(nanometres) && nanometres != 0;
    return new PixelSize(
        width, height, fault, isKnown ? Numbers.round(nanometres, 7) : Double.NaN, interval);
  }

  /**
   * The same with an interval between time points, which is unknown if it is 0 or in no unit of
   * time.
   */
  PixelSize withInterval(double time, String unit) {
    String name =
        fold(unit)
            .replaceFirst("^(\u00b5|\u03bc|\\\\u00b5|micro)", "u")
            .replaceFirst("^milli", "m")
            .replaceFirst("sec(ond)?s?$", "s");
    double scale =
        name.matches("s?")
            ? 1
            : name.equals("ms")
                ? 1e-3
                : name.equals("us")
                    ? 1e-6
                    : name.matches("min(ute)?s?") ? 60 : name.matches("h|hours?") ? 3600 : 0;
    double seconds = time * scale;
    return new PixelSize(
        width,
        height,
        fault,
        step,
        seconds > 1e-7 && seconds < 1e5 ? Numbers.round(seconds, 7) : Double.NaN);
  }

  OptionalDouble step() {
    return Double.isNaN(step) ? OptionalDouble.empty() : OptionalDouble.of(step);
  }

  OptionalDouble nanometres() {
    return fault == null ? OptionalDouble.of(width) : OptionalDouble.empty();
  }

  boolean isSameAs(PixelSize other) {
    return Double.compare(width, other.width) == 0 && Double.compare(height, other.height) == 0;
  }

  /** The setup with this pixel size, unless it has its own. */
  Settings fill(Settings setup, Progress progress) {
    String says = "The image says that a pixel is " + Numbers.brief(width) + " nm wide";
    boolean yields =
        fault == null && setup.find(Keys.BEAD_PIXEL).equals(setup.find(Keys.PIXEL_SIZE));
    if (setup.find(Keys.PIXEL_SIZE).isPresent() && !yields) {
      double given = setup.get(Keys.PIXEL_SIZE);
      if (fault == null && Math.abs(given / width - 1) > 0.01) {
        progress.inform(says + ". The given pixelSize of " + Numbers.brief(given) + " nm is used.");
      }
      return setup;
    }
    if (fault != null) {
      throw new InputException("The image " + fault + ". Give pixelSize, in nm.");
    }
    if (width > MOST_USUAL) {
      progress.warn(says + ", which is unusually large. If that is wrong, give pixelSize, in nm.");
    }
    return setup.with(Keys.PIXEL_SIZE, width);
  }

  /**
   * The shortest decimal that the stored size may stand for. A TIFF holds the reciprocal, rounded,
   * and ImageJ cuts that to six decimals, so 106 nm comes back as 106.011.
   */
  private static double tidy(double size) {
    double millionths = 1e6 / size;
    boolean isCut = millionths >= 1000 && Math.abs(millionths - Math.rint(millionths)) < 1e-6;
    double tolerance = Math.max(1e-5, isCut ? 1 / millionths : 0);
    int digits = 1;
    while (Math.abs(Numbers.round(size, digits) / size - 1) > tolerance) {
      digits++;
    }
    return Numbers.round(size, digits);
  }

  private static String fold(String unit) {
    return unit == null ? "" : unit.trim().toLowerCase(Locale.ROOT);
  }

  private static double nanometresIn(String unit) {
    switch (unit.replaceFirst("^(\u00b5|\u03bc|\\\\u00b5|&#181;|&#xb5;)", "u")
        .replaceFirst("met(er|re)s?$", "m")) {
      case "\u00e5":
      case "angstrom":
        return 0.1;
      case "nm":
      case "nanom":
        return 1;
      case "um":
      case "microm":
      case "micron":
      case "microns":
        return 1e3;
      case "mm":
      case "millim":
        return 1e6;
      case "cm":
      case "centim":
        return 1e7;
      case "in":
      case "inch":
      case "inches":
        return 2.54e7;
      case "m":
        return 1e9;
      default:
        return Double.NaN;
    }
  }
}
