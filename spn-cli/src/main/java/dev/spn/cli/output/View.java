package dev.spn.cli.output;

import java.util.List;
import java.util.Map;

/** A command's outcome in each format. */
public interface View {
  /** The members of the JSON object, except the warnings. */
  Map<String, Object> json();

  /** The rows of the CSV, the header first. Cells are text or numbers. */
  List<List<Object>> csv();

  /** The text for people. */
  String table();

  /** What the user should know. */
  List<String> warnings();
}
