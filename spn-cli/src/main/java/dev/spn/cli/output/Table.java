package dev.spn.cli.output;

import dev.spn.api.net.Net;
import dev.spn.api.net.Parameter;
import dev.spn.api.text.Phrases;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Text in aligned columns. */
public final class Table {

  private final List<List<String>> rows = new ArrayList<>();

  /**
   * Replaces each control character by a space, so that a name from a model cannot send escape
   * sequences to the terminal.
   */
  public static String printable(String text) {
    char[] characters = text.toCharArray();
    for (int i = 0; i < characters.length; i++) {
      characters[i] = Character.isISOControl(characters[i]) ? ' ' : characters[i];
    }
    return new String(characters);
  }

  /** A net's name, with its parameters. */
  static String title(Net net) {
    return title(net.name(), net.parameters());
  }

  static String title(String name, List<Parameter> parameters) {
    String settings = Phrases.parameters(parameters);
    return printable(settings.isEmpty() ? name : name + " (" + settings + ")");
  }

  static Table of(List<List<String>> rows) {
    Table table = new Table();
    rows.forEach(row -> table.add(row.toArray(new String[0])));
    return table;
  }

  void add(String... cells) {
    rows.add(Stream.of(cells).map(Table::printable).toList());
  }

  @Override
  public String toString() {
    int[] widths = new int[rows.isEmpty() ? 0 : rows.get(0).size()];
    for (List<String> row : rows) {
      for (int column = 0; column < widths.length; column++) {
        widths[column] = Math.max(widths[column], row.get(column).length());
      }
    }
    StringBuilder text = new StringBuilder();
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int column = 0; column < widths.length; column++) {
        line.append(row.get(column))
            .append(" ".repeat(widths[column] - row.get(column).length() + 2));
      }
      text.append(line.toString().stripTrailing()).append('\n');
    }
    return text.toString();
  }
}
