package dev.spn.api.result;

import dev.spn.api.net.Net;
import java.util.List;
import java.util.Map;

/** The outcome of an analysis whose results are not measures. */
public interface Findings {
  /** The net that was analysed. */
  Net net();

  /** What was found, as JSON would hold it: strings, numbers, booleans, lists, and maps by name. */
  Map<String, Object> facts();

  /** What the user should know before trusting it. */
  List<String> warnings();

  /** The time that each phase took. */
  Map<String, Double> seconds();
}
