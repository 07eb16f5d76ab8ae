package org.offgrid.postprocess;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.offgrid.InputException;
import org.offgrid.table.Column;
import org.offgrid.table.Table;
import org.offgrid.text.Names;

/**
 * A condition on a table's rows, such as {@code intensity > 500 & (z < 100 | 200 < z < 300)}. The
 * text is only ever parsed, never run as code.
 */
public final class Filter {
  private static final int LONGEST = 10_000;
  private static final int DEEPEST = 50;
  private static final String WORD = "(?i:and|or|not)(?![^\\s(!])";

  /**
   * A sign, a word, a name in backticks, a quoted text, or a name or number with perhaps a unit in
   * brackets.
   */
  private static final Pattern TOKEN =
      Pattern.compile(
          "\\s*+(&&?|\\|\\|?|[<>=!]=|[<>=!()\u2264\u2265]|"
              + WORD
              + "|`(?:[^`]++|``)*+`|\"[^\"]*+\"|'[^']*+'|[^\\s&|<>=!()\u2264\u2265\"'\\[]++(?:\\s*+\\[[^\\]]*+])?)");

  private final String key;
  private final Table table;
  private final List<String> tokens = new ArrayList<>();
  private int position;

  private Filter(String key, String text, Table table) {
    this.key = key;
    this.table = table;
    if (text.length() > LONGEST) {
      throw new InputException(key + " is longer than the limit of " + LONGEST + " characters.");
    }
    // Word processors put in curly quotes and hard spaces.
    String plain =
        text.replaceAll("[\u201c\u201d\u201e]", "\"")
            .replaceAll("[\u2018\u2019]", "'")
            .replace('\u00a0', ' ');
    int end = plain.length();
    while (end > 0 && plain.charAt(end - 1) <= ' ') {
      end--;
    }
    Matcher token = TOKEN.matcher(plain);
    for (int start = 0; start < end; start = token.end()) {
      if (!token.region(start, end).lookingAt()) {
        throw new InputException(
            key
                + " has an unpaired quote or bracket at "
                + Names.quote(plain.substring(start))
                + ".");
      }
      boolean isVerbatim = token.group(1).startsWith("`");
      tokens.add((isVerbatim ? text : plain).substring(token.start(1), token.end(1)));
    }
  }

  /**
   * Keeps the rows that meet a condition. One that is null or blank keeps all.
   *
   * @param key the name of the condition, for errors
   */
  public static void apply(String key, String text, Table table) {
    if (!isBlank(text)) {
      table.retain(passing(key, text, table));
    }
  }

  /** The rows that meet a condition, in order. The table is neither changed nor copied. */
  public static int[] rows(String key, String text, Table table) {
    return passing(key, text, table).stream().toArray();
  }

  /** How to write a column in a condition: without unit and quotes where that is clear. */
  public static String nameOf(Column column, Table table) {
    String bare = column.header().replaceFirst("\\s*\\[[^\\]]*]$", "");
    boolean isWord = bare.matches("(?i)(?!(and|or|not)$)[a-z]\\w*");
    if (bare.matches("(?i)[a-z][\\w ]*") && table.lookUp(bare) == column) {
      return isWord ? bare : '"' + bare + '"';
    }
    return '`' + column.header().replace("`", "``") + '`';
  }

  static boolean isBlank(String text) {
    return text == null || text.trim().isEmpty();
  }

  private static BitSet passing(String key, String text, Table table) {
    int size = table.size();
    BitSet passing = new BitSet(size);
    if (isBlank(text)) {
      passing.set(0, size);
      return passing;
    }
    Filter filter = new Filter(key, text, table);
    IntPredicate condition = filter.anyOf(0);
    if (filter.position < filter.tokens.size()) {
      throw filter.expected("& or |");
    }
    for (int row = 0; row < size; row++) {
      if (condition.test(row)) {
        passing.set(row);
      }
    }
    return passing;
  }

  private IntPredicate anyOf(int depth) {
    IntPredicate condition = allOf(depth);
    while (accept("|", "||", "or")) {
      condition = condition.or(allOf(depth));
    }
    return condition;
  }

  private IntPredicate allOf(int depth) {
    IntPredicate condition = single(depth);
    while (accept("&", "&&", "and")) {
      condition = condition.and(single(depth));
    }
    return condition;
  }

  private IntPredicate single(int depth) {
    if (depth > DEEPEST) {
      throw new InputException(key + " is nested deeper than the limit of " + DEEPEST + ".");
    }
    if (accept("!", "not")) {
      return single(depth + 1).negate();
    }
    if (!accept("(")) {
      return comparisons();
    }
    IntPredicate condition = anyOf(depth + 1);
    if (!accept(")")) {
      throw expected("a closing bracket");
    }
    return condition;
  }

  private IntPredicate comparisons() {
    String left = operand();
    IntPredicate chain = null;
    while (position < tokens.size() && Condition.SIGNS.contains(tokens.get(position))) {
      String sign = tokens.get(position++);
      String right = operand();
      try {
        IntPredicate link = Condition.of(left, sign, right, table);
        chain = chain == null ? link : chain.and(link);
      } catch (InputException e) {
        throw new InputException(key + ": " + e.getMessage(), e);
      }
      left = right;
    }
    if (chain == null) {
      throw expected("one of <, <=, >, >=, = and !=");
    }
    return chain;
  }

  private String operand() {
    if (position == tokens.size() || tokens.get(position).matches("[&|<>=!()\u2264\u2265]+")) {
      throw expected("a column or a number");
    }
    return tokens.get(position++);
  }

  private boolean accept(String... spellings) {
    boolean isNext =
        position < tokens.size()
            && Names.find(tokens.get(position), Arrays.asList(spellings)) != null;
    position += isNext ? 1 : 0;
    return isNext;
  }

  private InputException expected(String what) {
    return new InputException(
        key
            + " needs "
            + what
            + (position < tokens.size()
                ? " at " + Names.quote(tokens.get(position))
                : " at its end")
            + ". An example: intensity > 500 & 0 < z < 300");
  }
}
