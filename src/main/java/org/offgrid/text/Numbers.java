package org.offgrid.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.charset.StandardCharsets;
import java.util.regex.Pattern;
import org.offgrid.InputException;

/** Reads and writes numbers with a decimal point, the same in every locale. */
public final class Numbers {
  /** The most bytes that one call of a {@code put} method writes. */
  public static final int MAX_LENGTH = 32;

  private static final Pattern DECIMAL =
      Pattern.compile("[+-]?+(\\d++\\.?+\\d*+|\\.\\d++)([eE][+-]?+\\d++)?+");
  private static final Pattern MAYBE_THOUSANDS = Pattern.compile("[+-]?[1-9]\\d{0,2},\\d{3}");
  private static final double[] POWERS = {
    1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15
  };

  private Numbers() {}

  /** The finite number that the text spells, or NaN. Java's "1f" and "0x1p3" are no numbers. */
  public static double tryParse(String text) {
    String plain = text.replace('\u2212', '-').replace('\u00a0', ' ').trim();
    double value = DECIMAL.matcher(plain).matches() ? Double.parseDouble(plain) : Double.NaN;
    return Double.isInfinite(value) ? Double.NaN : value;
  }

  /** Whether a comma may mark decimals or thousands, as in 1,234. */
  public static boolean mayBeThousands(String text) {
    return MAYBE_THOUSANDS.matcher(text).matches();
  }

  /** A finite number, or an error that names the key. */
  public static double parse(String key, String text) {
    double value = tryParse(text);
    if (Double.isNaN(value)) {
      throw new InputException(key + " must be a number, not " + Names.quote(text) + ".");
    }
    return value;
  }

  /** A whole number, which may be written as "3.0", or an error that names the key. */
  public static long parseWhole(String key, String text) {
    try {
      return Long.parseLong(text.trim());
    } catch (NumberFormatException notPlain) {
      double value = tryParse(text);
      if (value != Math.rint(value) || Math.abs(value) > 1e15) {
        throw new InputException(key + " must be a whole number, not " + Names.quote(text) + ".");
      }
      return (long) value;
    }
  }

  /** Text that reads back as exactly this value. */
  public static String exact(double value) {
    double size = Math.abs(value);
    return size == 0 || size >= 1e-6 && size < 1e15
        ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
        : Double.toString(value);
  }

  /** At most five significant digits, for messages. */
  public static String brief(double value) {
    return exact(round(value, 5));
  }

  /** The value rounded to a number of significant digits. */
  public static double round(double value, int digits) {
    return Double.isFinite(value)
        ? new BigDecimal(value).round(new MathContext(digits)).doubleValue()
        : value;
  }

  /** The value with 0 to 15 decimals. */
  public static String fixed(double value, int decimals) {
    byte[] text = new byte[MAX_LENGTH];
    return new String(text, 0, putFixed(text, 0, value, decimals), StandardCharsets.US_ASCII);
  }

  /** Writes the value in ASCII with 0 to 15 decimals, and returns the position after it. */
  public static int putFixed(byte[] out, int position, double value, int decimals) {
    double scaled = Math.abs(value) * POWERS[decimals] + 0.5;
    if (!(scaled < 1e15)) {
      return put(out, position, exact(value));
    }
    long digits = (long) scaled;
    int start = position;
    if (value < 0 && digits != 0) {
      out[start++] = '-';
    }
    int count = decimals + 1;
    while (count < POWERS.length && scaled >= POWERS[count]) {
      count++;
    }
    int end = start + count + (decimals > 0 ? 1 : 0);
    int point = decimals > 0 ? end - decimals - 1 : -1;
    for (int i = end - 1; i >= start; i--) {
      if (i == point) {
        out[i] = '.';
      } else {
        long rest = digits / 10;
        out[i] = (byte) ('0' + (digits - rest * 10));
        digits = rest;
      }
    }
    return end;
  }

  /** Like {@link #putFixed}, with the decimals that keep 1 to 15 significant digits. */
  public static int putSignificant(byte[] out, int position, double value, int digits) {
    double size = Math.abs(value);
    for (int decimals = 0; decimals < POWERS.length; decimals++) {
      if (size == 0 || size * POWERS[decimals] >= POWERS[digits - 1]) {
        return putFixed(out, position, value, decimals);
      }
    }
    return put(out, position, exact(round(value, digits)));
  }

  private static int put(byte[] out, int position, String text) {
    for (int i = 0; i < text.length(); i++) {
      out[position + i] = (byte) text.charAt(i);
    }
    return position + text.length();
  }

  /** Returns the value, or throws an error that names the key. */
  public static double within(String key, double value, double least, double most) {
    if (!(value >= least && value <= most)) {
      throw new InputException(
          String.format(
              "%s must be from %s to %s, not %s.", key, exact(least), exact(most), brief(value)));
    }
    return value;
  }
}
