package dev.spn.tools.greatspn;

import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import dev.spn.api.source.Source;
import dev.spn.api.source.XmlElement;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Scans a file whose records are lines of fields. Blank lines are skipped. */
final class RecordScanner {
  private static final Pattern FIELD = Pattern.compile("[^\\s\\h]+");

  private final Source source;
  private final List<String> all;
  private String line = "";
  private Matcher fields = FIELD.matcher("");
  private int number;
  private int column;

  RecordScanner(Source source) {
    this.source = source;
    all = source.text().lines().toList();
  }

  /** Moves to the next line; false at the end of the file. */
  boolean advance() {
    while (number < all.size()) {
      line = all.get(number).replace('\u2212', '-');
      fields = FIELD.matcher(line);
      number++;
      column = 0;
      if (fields.find()) {
        return true;
      }
    }
    return false;
  }

  /** Moves to the next line, which must be there. */
  RecordScanner next(String wanted) {
    if (!advance()) {
      throw fault("the file ends before " + wanted);
    }
    return this;
  }

  /** Passes over the next lines that hold one field each, as a table of rates does. */
  void skipSingleFields() {
    while (number < all.size() && FIELD.matcher(all.get(number)).results().count() <= 1) {
      number++;
    }
  }

  String field(String wanted) {
    if (!fields.find(column)) {
      throw fault("the line ends before " + wanted);
    }
    column = fields.end();
    return fields.group();
  }

  double real(String wanted) {
    String field = field(wanted);
    if (!field.matches("[+-]?(\\d++\\.?\\d*+|\\.\\d++)([eE][+-]?\\d++)?")) {
      throw new ModelException(
          location(),
          wanted + " must be a number, but is " + Names.quote(field),
          field.contains(",") ? "a decimal comma must be a point, as in 0.5" : "");
    }
    return Double.parseDouble(field);
  }

  int integer(String wanted) {
    double value = real(wanted);
    if (value != (int) value) {
      throw fault(wanted + " must be a whole number, but is " + Names.number(value));
    }
    return (int) value;
  }

  /** What is left of the line. */
  String remainder() {
    return line.substring(column).replace('\u00a0', ' ').strip();
  }

  /** The text that may trail a record, after its layers and the position where it is drawn. */
  String trailer() {
    while (!remainder().isEmpty() && integer("a layer") != 0) {
      // The list of layers ends in 0.
    }
    if (!remainder().isEmpty()) {
      real("a position");
      real("a position");
    }
    return remainder();
  }

  Location location() {
    return new Location(source, number, 1, line.length());
  }

  ModelException fault(String message) {
    return new ModelException(location(), message, "");
  }

  /** An element of a project, at this line. Attributes are names and values in turn. */
  XmlElement element(String name, String... attributes) {
    Map<String, String> named = new HashMap<>();
    for (int i = 0; i < attributes.length; i += 2) {
      named.put(attributes[i], attributes[i + 1]);
    }
    return new XmlElement(name, named, "", location(), location(), List.of());
  }
}
