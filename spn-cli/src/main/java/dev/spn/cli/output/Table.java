package dev.spn.cli.output;

import dev.spn.api.net.Net;
import dev.spn.api.net.Parameter;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Stream;

/** Text in aligned columns. */
public final class Table {
  private static final int MOST_OF_INSTANCES = 6;

  private final List<List<String>> rows = new ArrayList<>();

  /** Text that cannot steer a terminal: each control character becomes a space. */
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

  static String title(String name, List<Parameter> all) {
    StringJoiner parameters = new StringJoiner(", ", " (", ")").setEmptyValue("");
    List<Parameter> own =
        all.stream().filter(parameter -> !parameter.name().contains(".")).toList();
    int ofInstances = all.size() - own.size();
    for (Parameter parameter : ofInstances > MOST_OF_INSTANCES ? own : all) {
      parameters.add(parameter + " = " + Digits.brief(parameter.value()));
    }
    if (ofInstances > MOST_OF_INSTANCES) {
      parameters.add(counted(ofInstances, "parameter") + " of instances");
    }
    return printable(name + parameters);
  }

  /** A count with its thousands apart. */
  static String count(long count) {
    StringBuilder digits = new StringBuilder(Long.toString(count));
    for (int at = digits.length() - 3; at > (count < 0 ? 1 : 0); at -= 3) {
      digits.insert(at, ',');
    }
    return digits.toString();
  }

  static String counted(long count, String noun) {
    return count(count) + " " + noun + (count == 1 ? "" : "s");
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
