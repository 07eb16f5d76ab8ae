package org.offgrid.table;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.offgrid.InputException;

/** rapidSTORM: a header in XML, the first pixel's centre at 0, and frames from 0. */
final class RapidStormDialect implements Dialect {
  private static final Pattern START = Pattern.compile("\\s*#\\s*<localizations\\b");
  private static final Pattern FIELD = Pattern.compile("<field\\s[^>]*+>");

  @Override
  public String name() {
    return "rapidSTORM";
  }

  @Override
  public boolean recognizes(Conversion table) {
    return table.has("position_0_0", "position_1_0");
  }

  @Override
  public void convert(Conversion table) {
    table.take(Quantity.X, "position_0_0");
    table.take(Quantity.Y, "position_1_0");
    table.take(Quantity.Z, "position_2_0");
    table.take(Quantity.UNCERTAINTY_Z, "position_2_0_uncertainty");
    table.addUncertainty("position_0_0_uncertainty", "position_1_0_uncertainty");
    table.takeFramesFromZero("imagenumber_0_0");
    table.moveOrigin(0, table.pixel(Double.NaN));
    if (table.has("amplitude_0_0")) {
      table.column("amplitude_0_0").rename("intensity [count]");
    }
    if (table.has("fluorophore_0_0")) {
      table.column("fluorophore_0_0").rename("channel");
    }
  }

  @Override
  public List<String> declaredHeaders(String line) {
    Matcher start = START.matcher(line);
    if (!start.lookingAt()) {
      return null;
    }
    if (line.indexOf("<localizations", start.end()) >= 0) {
      throw new InputException(
          "this file of rapidSTORM holds tracks. Save the localizations without tracking.");
    }
    List<String> headers = new ArrayList<>();
    for (Matcher field = FIELD.matcher(line); field.find(); ) {
      String unit = attribute(field.group(), "unit").replace("nanometer", "nm");
      boolean isPlain = unit.isEmpty() || unit.equals("dimensionless");
      headers.add(attribute(field.group(), "identifier") + (isPlain ? "" : " [" + unit + "]"));
    }
    return headers.isEmpty() ? null : headers;
  }

  private static String attribute(String field, String name) {
    Matcher value = Pattern.compile("\\s" + name + "=\"([^\"]*+)\"").matcher(field);
    return value.find() ? value.group(1) : "";
  }
}
