package dev.spn.api.result;

import dev.spn.api.net.Parameter;
import java.util.List;
import java.util.Map;

/** The outcome of an analysis whose results are not measures. */
public interface Findings {
  /** The name of the model that was analysed. */
  String name();

  /** Its parameters. */
  List<Parameter> parameters();

  /** What was found, as JSON would hold it: strings, numbers, booleans, lists, and maps by name. */
  Map<String, Object> facts();

  /** What the user should know before trusting it. */
  List<String> warnings();

  /** The seconds that each phase took, by its name. */
  Map<String, Double> seconds();
}
