package org.offgrid.setup;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.offgrid.InputException;
import org.offgrid.text.Names;
import org.offgrid.text.Numbers;

/**
 * Reads a key's numbers as people type them, with units and decimal commas. Where a comma has two
 * readings, the key's range decides; where it allows both, the user must.
 */
final class TypedNumbers {
  private static final Pattern INFINITE = Pattern.compile("(?iu)\\+?(inf|infinity|\u221e)");

  private static final Pattern PAIR =
      Pattern.compile(
          "([1-9]\\d+(?:\\.\\d+)?)(\\s*[,;xX*/\u00d7]\\s*|\\s+)([1-9]\\d+(?:\\.\\d+)?)");

  private final String key;
  private final Range range;

  TypedNumbers(String key, Range range) {
    this.key = key;
    this.range = range;
  }

  double one(String text) {
    String number = withoutUnits(text).trim();
    refusePair(text, number);
    double decimal = Numbers.tryParse(number.replace(',', '.'));
    if (Double.isNaN(decimal)) {
      String unit = "nm".equals(range.unit) ? " of nm" : "";
      throw new InputException(
          key + " must be a number" + unit + ", not " + Names.quote(text) + ".");
    }
    if (Numbers.mayBeThousands(number)) {
      double grouped = Numbers.tryParse(number.replace(",", ""));
      if (range.contains(grouped) && range.contains(decimal)) {
        throw ambiguous(text, "write " + Numbers.exact(decimal) + " or " + Numbers.exact(grouped));
      }
      return range.contains(grouped) ? grouped : decimal;
    }
    return decimal;
  }

  /** A width and a height, as in "117,127", must not pass for one number with a decimal comma. */
  private void refusePair(String text, String number) {
    String reason = oneWidthOnly();
    Matcher pair = PAIR.matcher(number);
    if (reason == null || !pair.matches()) {
      return;
    }
    double ratio = Numbers.tryParse(pair.group(1)) / Numbers.tryParse(pair.group(3));
    boolean mayBeDecimal = ",".equals(pair.group(2)) && !number.contains(".");
    // Two decimals, as in 106,67, are common. Three that are also a likely height are not.
    double alike = pair.group(3).length() > 2 ? 2.1 : 1.15;
    if (!mayBeDecimal || ratio < alike && ratio > 1 / alike) {
      String point =
          mayBeDecimal ? " If it is one number, write " + number.replace(',', '.') + "." : "";
      throw new InputException(
          key
              + " = "
              + Names.quote(text)
              + " looks like a width and a height, but "
              + reason
              + point);
    }
  }

  /** Why this key takes no value for each axis; null if nobody would give it two. */
  private String oneWidthOnly() {
    switch (key) {
      case "pixelSize":
        return "OffGrid needs square pixels. Give one size; if the two differ, give the width and scale y in the table by their ratio.";
      case "psfSigma":
        return "it takes one value. Give their mean, or a measured psf.";
      default:
        return null;
    }
  }

  double[] list(String text) {
    String bare = withoutUnits(text).replaceAll("^[\\[({]|[\\])}]$", "").trim();
    if (bare.matches("(?s),.*|.*[,;]\\s*[,;].*")) {
      throw new InputException(key + " has an empty place in " + Names.quote(text) + ".");
    }
    List<String> atEveryComma = split(bare, "[,;\\s]+");
    List<String> atGaps = split(bare, ",?[;\\s]+,?|,$");
    // "62,95" is two values, one of them wrong. As one value it would silently mean 2D.
    if (bare.contains(".") || atGaps.size() == 1 || atGaps.size() == atEveryComma.size()) {
      return parse(atEveryComma);
    }
    boolean commasAlsoSeparate = bare.matches("(?s).*(,\\s|\\s,|,\\d+,).*");
    if (commasAlsoSeparate && fits(atEveryComma)) {
      if (fits(atGaps)) {
        throw ambiguous(text, "use decimal points, or semicolons between the values");
      }
      return parse(atEveryComma);
    }
    return parse(atGaps);
  }

  private String withoutUnits(String text) {
    return range.unit == null
        ? text
        : text.replaceAll("(?i)(?<=\\d) ?(" + range.unit + ")(?!\\w)", "");
  }

  private static List<String> split(String text, String separator) {
    List<String> words = new ArrayList<>(Arrays.asList(text.split(separator)));
    words.removeIf(String::isEmpty);
    return words;
  }

  private boolean fits(List<String> words) {
    return words.stream().allMatch(word -> range.contains(valueOf(word)));
  }

  private double[] parse(List<String> words) {
    double[] values = new double[words.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = valueOf(words.get(i));
      if (Double.isNaN(values[i])) {
        throw new InputException(
            key + " must be a list of numbers, but holds " + Names.quote(words.get(i)) + ".");
      }
    }
    return values;
  }

  private static double valueOf(String word) {
    return INFINITE.matcher(word).matches()
        ? Double.POSITIVE_INFINITY
        : Numbers.tryParse(word.replace(',', '.'));
  }

  private InputException ambiguous(String text, String remedy) {
    return new InputException(
        key + " = " + Names.quote(text) + " is ambiguous because of its comma: " + remedy + ".");
  }
}
