package org.offgrid.setup;

import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.offgrid.InputException;
import org.offgrid.text.Names;

/** The syntax of one {@code key = value} line. */
final class SetupLine {
  /** Characters in one setting. */
  static final int MAX_LENGTH = 10_000;

  /** Spreadsheets and other programs put a colon, semicolon, comma or tab in place of "=". */
  private static final Pattern SETTING =
      Pattern.compile("(?s)\"?+([^=:;,\\t\"#]++)\"?+ *+(\\s*+=|[:;,\\t])(.*)");

  private static final Pattern EMPTY = Pattern.compile("(?s)[\\s;,\"]*+(#.*)?");
  private static final Pattern NEEDS_QUOTES =
      Pattern.compile("[#\"'\u201c\u201e]|^\\h|[\\h;,\u200b]$");
  private static final Pattern QUOTED =
      Pattern.compile("(?s)(?:[\"\u201c\u201e](.*?)[\"\u201c\u201d]|'(.*?)')[\\s;,]*+(?:#.*)?");

  /** As OffGrid and spreadsheets write it: a quote within is doubled. */
  private static final Pattern DOUBLED_QUOTES =
      Pattern.compile("(?s)\"((?:[^\"]++|\"\")*+)\"[\\s;,]*+(?:#.*)?");

  final Key<?> key;
  final String value;

  private SetupLine(Key<?> key, String value) {
    this.key = key;
    this.value = value;
  }

  /**
   * The setting on a line, or null if it is blank, a comment or a title.
   *
   * @param mayBeTitle whether no setting came before
   */
  static SetupLine parse(String text, boolean mayBeTitle) {
    String line = trim(text);
    if (EMPTY.matcher(line).matches() || mayBeTitle && isTitle(line.split("#", 2)[0])) {
      return null;
    }
    if (line.length() > MAX_LENGTH) {
      throw new InputException("a setting is limited to " + MAX_LENGTH + " characters.");
    }
    Matcher setting = SETTING.matcher(line);
    if (!setting.matches()) {
      throw new InputException("expected key = value, but found " + Names.quote(line) + ".");
    }
    String name = trim(setting.group(1));
    if (Names.find(name, Arrays.asList("input", "output", "setup")) != null) {
      throw new InputException(name + " is given to the command, not in a setup file.");
    }
    Key<?> key = Keys.named(name);
    return new SetupLine(key, valueOf(trim(setting.group(3)), key.isPath()));
  }

  /** The line that {@link #parse} reads back as this key and value. */
  static String format(String key, String value) {
    boolean needsQuotes = NEEDS_QUOTES.matcher(value).find();
    return key + " = " + (needsQuotes ? '"' + value.replace("\"", "\"\"") + '"' : value);
  }

  /** Without white space at its ends, no-break spaces included. */
  static String trim(String text) {
    int start = 0;
    int end = text.length();
    while (start < end && isSpace(text.charAt(start))) {
      start++;
    }
    while (start < end && isSpace(text.charAt(end - 1))) {
      end--;
    }
    return text.substring(start, end);
  }

  private static boolean isSpace(char c) {
    return c <= ' ' || Character.isSpaceChar(c) || c == '\u200b';
  }

  /** A line that starts like a key is never a title: a mistyped setting must not be skipped. */
  private static boolean isTitle(String line) {
    if (line.matches("(?s)[^=]*+=(?!=).*") && !line.matches("(?i)sep=.?")) {
      return false;
    }
    String lead = line.split("[:;,\\t\\d]", 2)[0].replaceAll("\\P{L}", "");
    String first = line.split("\\s", 2)[0];
    for (String name : Keys.names()) {
      boolean isSetting = name.equalsIgnoreCase(first) && line.split("\\s+").length == 2;
      if (isSetting || Names.distance(lead, name) <= name.length() / 4) {
        return false;
      }
    }
    return true;
  }

  /** A path may hold "#", so there only one after a space starts a comment. */
  private static String valueOf(String rest, boolean isPath) {
    Matcher doubled = DOUBLED_QUOTES.matcher(rest);
    if (doubled.matches()) {
      return doubled.group(1).replace("\"\"", "\"");
    }
    Matcher quoted = QUOTED.matcher(rest);
    if (quoted.matches()) {
      return quoted.group(1) != null ? quoted.group(1) : quoted.group(2);
    }
    String value = rest.split(isPath ? "(^|\\s)#" : "#", 2)[0];
    int end = value.length();
    while (end > 0
        && (isSpace(value.charAt(end - 1)) || ";,".indexOf(value.charAt(end - 1)) >= 0)) {
      end--;
    }
    return trim(value.substring(0, end));
  }
}
