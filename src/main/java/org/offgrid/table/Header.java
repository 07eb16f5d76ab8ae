package org.offgrid.table;

import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A header taken apart: "X [um]", "x (um)", "x_um" and "xum" all have the name x, in um. */
final class Header {
  private static final int LONGEST = 200;
  private static final Pattern BRACKETED = Pattern.compile("(.*?) ?[\\[(] ?(.*?) ?[\\])]");
  private static final Pattern SUFFIXED =
      Pattern.compile(
          "(.+?)(?:[ _/.]|(?<=^[xyz]|^locprec|^locprecz))(nm|nano|um|mm|px|pix|pixels?)");

  /** In lower case, with underscores between words. */
  final String name;

  /** In lower case, with u for micro. Empty if the header has none. */
  final String unit;

  Header(String text) {
    String plain =
        Normalizer.normalize(
                text.substring(0, Math.min(text.length(), LONGEST)), Normalizer.Form.NFKC)
            .replace('\u0130', 'i')
            .toLowerCase(Locale.ROOT)
            .replace('\u03bc', 'u')
            .replaceAll("\\s+", " ")
            .trim();
    Matcher parts = BRACKETED.matcher(plain);
    boolean hasUnit = parts.matches() || parts.usePattern(SUFFIXED).matches();
    name = (hasUnit ? parts.group(1) : plain).replaceAll("[ _-]+", "_").replaceAll("_$", "");
    unit = hasUnit ? parts.group(2) : "";
  }

  /** Null for a column that means nothing to us. */
  Quantity quantity() {
    for (Quantity quantity : Quantity.values()) {
      if (quantity.names().contains(name)) {
        return quantity;
      }
    }
    return null;
  }
}
