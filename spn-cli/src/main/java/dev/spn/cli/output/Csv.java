package dev.spn.cli.output;

import dev.spn.api.text.Digits;
import java.util.List;
import java.util.StringJoiner;

/** Rows as in RFC 4180. Text that a spreadsheet would run as a formula gets an apostrophe. */
final class Csv {
  private Csv() {}

  static String row(List<?> cells) {
    StringJoiner row = new StringJoiner(",", "", "\n");
    for (Object cell : cells) {
      row.add(
          cell instanceof Number number
              ? Double.isNaN(number.doubleValue()) ? "" : Digits.exact(number)
              : text(cell.toString()));
    }
    return row.toString();
  }

  private static String text(String cell) {
    String safe = !cell.isEmpty() && "=+-@\t\r".indexOf(cell.charAt(0)) >= 0 ? "'" + cell : cell;
    return safe.chars().anyMatch(c -> c == ',' || c == '"' || c < ' ')
        ? '"' + safe.replace("\"", "\"\"") + '"'
        : safe;
  }
}
