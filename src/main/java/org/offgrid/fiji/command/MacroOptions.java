package org.offgrid.fiji.command;

import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.offgrid.InputException;
import org.offgrid.text.Names;

/**
 * Splits the options of a macro's {@code run} into keys and values. ImageJ only searches them for
 * the keys that it expects, so it misses unknown ones and finds false ones inside paths.
 */
final class MacroOptions {
  private static final Pattern KEY = Pattern.compile("\\s*+([^\\s=]++|(?==))(=?)");
  private static final Pattern WORD = Pattern.compile("\\S*");
  private static final Pattern END_OF_BRACKETS = Pattern.compile("](?=\\s*$|\\s+[A-Za-z]+=)");

  private MacroOptions() {}

  /** The options in order. The value of a bare key is null. */
  static List<Map.Entry<String, String>> parse(String options) {
    List<Map.Entry<String, String>> entries = new ArrayList<>();
    Matcher key = KEY.matcher(options);
    int position = 0;
    while (key.region(position, options.length()).lookingAt()) {
      position = key.end();
      String value = null;
      if (!key.group(2).isEmpty()) {
        boolean isQuoted = options.startsWith("[", position) || options.startsWith("'", position);
        int end = isQuoted ? closing(options, position) : endOfWord(options, position);
        if (end < 0) {
          throw new InputException(
              "The value of " + Names.quote(key.group(1)) + " has no closing bracket or quote.");
        }
        value = options.substring(isQuoted ? position + 1 : position, end);
        position = isQuoted ? end + 1 : end;
      }
      entries.add(new AbstractMap.SimpleImmutableEntry<>(key.group(1), value));
    }
    return entries;
  }

  private static int endOfWord(String options, int start) {
    Matcher word = WORD.matcher(options).region(start, options.length());
    return word.lookingAt() ? word.end() : start;
  }

  /** The recorder brackets a path as it is, so the brackets inside need not pair up. */
  private static int closing(String options, int opening) {
    if (options.charAt(opening) == '\'') {
      return options.indexOf('\'', opening + 1);
    }
    Matcher end = END_OF_BRACKETS.matcher(options);
    int depth = 0;
    for (int i = opening; i < options.length(); i++) {
      depth += options.charAt(i) == '[' ? 1 : options.charAt(i) == ']' ? -1 : 0;
      if (depth == 0) {
        boolean isLast = end.region(i, options.length()).lookingAt();
        if ((isLast || options.indexOf(']', i + 1) < 0 || isBeforeFlag(options, i + 1))
            && !closesAgain(options, i + 1)) {
          return i;
        }
        break;
      }
    }
    for (int from = opening; end.find(from); from = end.end()) {
      if (!closesAgain(options, end.end())) {
        return end.start();
      }
    }
    return -1;
  }

  private static boolean isBeforeFlag(String options, int start) {
    return options.substring(start).matches("(?s)(\\s+[A-Za-z]+)++=.*");
  }

  /** Whether a bracket closes before another opens, so that the one before was part of a name. */
  private static boolean closesAgain(String options, int start) {
    int next = options.indexOf(']', start);
    return next >= 0 && !options.substring(start, next).matches("(?s).*(\\[|=').*");
  }
}
