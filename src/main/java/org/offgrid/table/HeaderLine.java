package org.offgrid.table;

import java.util.ArrayList;
import java.util.List;

/** The line of a CSV file that names the columns, and the delimiter that it uses. */
final class HeaderLine {
  private static final String DELIMITERS = ",;\t| ";

  private static final String KEPT_BLANK = "\u2007";

  /** From 0. */
  final int index;

  final char delimiter;
  final List<String> headers = new ArrayList<>();
  private final int known;

  /** Headers that a line declares for cells between blanks. */
  HeaderLine(int index, List<String> declared) {
    this.index = index;
    delimiter = ' ';
    headers.addAll(declared);
    known = 0;
  }

  private HeaderLine(int index, String line, char delimiter) {
    this.index = index;
    this.delimiter = delimiter;
    // NumPy writes the header as a comment. A blank before a unit is no delimiter.
    String text = line.replaceFirst("^#\\s*", "");
    Cells cells = new Cells(delimiter);
    if (cells.split(delimiter == ' ' ? text.replaceAll(" (?=[\\[(])", KEPT_BLANK) : text)) {
      int count = Math.min(cells.filled(), CsvReader.MOST_COLUMNS + 1);
      for (int cell = 0; cell < count; cell++) {
        headers.add(cells.text(cell).replace(KEPT_BLANK, " "));
      }
    }
    known =
        (int)
            headers.stream()
                .map(header -> new Header(header).quantity())
                .filter(quantity -> quantity != null)
                .distinct()
                .count();
  }

  /** The line that names the most known columns, or else the first. Null if all are blank. */
  static HeaderLine find(List<String> lines) {
    HeaderLine best = null;
    for (int index = 0; index < lines.size(); index++) {
      for (char delimiter : DELIMITERS.toCharArray()) {
        String text = lines.get(index);
        boolean isNumbers = best != null && text.chars().noneMatch(Character::isLetter);
        if (!isNumbers && (delimiter == ',' || text.indexOf(delimiter) >= 0)) {
          HeaderLine line = new HeaderLine(index, text, delimiter);
          best = !line.headers.isEmpty() && (best == null || line.beats(best)) ? line : best;
        }
      }
    }
    return best;
  }

  /** A title can name columns too, as words between blanks, but it stands above the header. */
  private boolean beats(HeaderLine earlier) {
    if (delimiter == ' ') {
      return known > earlier.known && known > 1 && (earlier.known < 2 || earlier.delimiter == ' ');
    }
    if (earlier.delimiter == ' ' && known > 1) {
      return true;
    }
    return known > earlier.known
        || known == earlier.known
            && index == earlier.index
            && headers.size() > earlier.headers.size();
  }
}
