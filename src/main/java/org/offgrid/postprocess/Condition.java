package org.offgrid.postprocess;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import org.offgrid.InputException;
import org.offgrid.table.Column;
import org.offgrid.table.Table;
import org.offgrid.text.Names;
import org.offgrid.text.Numbers;

/** One comparison of a {@link Filter}. A cell without a number fails every one but !=. */
final class Condition {
  static final List<String> SIGNS =
      Arrays.asList("<", "<=", "\u2264", ">", ">=", "\u2265", "=", "==", "!=");

  private Condition() {}

  static IntPredicate of(String left, String sign, String right, Table table) {
    if (isQuoted(right) && sign.matches("[=!]=?")) {
      IntPredicate same = sameText(table.column(unquoted(left)), unquoted(right));
      return sign.equals("!=") ? same.negate() : same;
    }
    IntToDoubleFunction a = value(left, table);
    IntToDoubleFunction b = value(right, table);
    switch (sign) {
      case "<":
        return row -> a.applyAsDouble(row) < b.applyAsDouble(row);
      case ">":
        return row -> a.applyAsDouble(row) > b.applyAsDouble(row);
      case "<=":
      case "\u2264":
        return row -> a.applyAsDouble(row) <= b.applyAsDouble(row);
      case ">=":
      case "\u2265":
        return row -> a.applyAsDouble(row) >= b.applyAsDouble(row);
      case "!=":
        return row -> a.applyAsDouble(row) != b.applyAsDouble(row);
      default:
        return row -> a.applyAsDouble(row) == b.applyAsDouble(row);
    }
  }

  private static IntPredicate sameText(Column column, String text) {
    double number = Numbers.tryParse(text);
    return row ->
        column.text(row) == null ? column.get(row) == number : column.text(row).equals(text);
  }

  private static IntToDoubleFunction value(String operand, Table table) {
    double number = Numbers.tryParse(operand);
    if (!Double.isNaN(number)) {
      return row -> number;
    }
    if (operand.matches("[-+.]?\\d.*") && Names.find(operand, table.headers()) == null) {
      throw new InputException(
          Names.quote(operand)
              + " is no number. Write a decimal point and no unit, and join conditions with &.");
    }
    return table.column(unquoted(operand))::get;
  }

  private static boolean isQuoted(String operand) {
    return operand.startsWith("\"") || operand.startsWith("'");
  }

  private static String unquoted(String operand) {
    if (operand.matches("(?s)`.*`")) {
      return operand.substring(1, operand.length() - 1).replace("``", "`");
    }
    return isQuoted(operand) ? operand.substring(1, operand.length() - 1) : operand;
  }
}
