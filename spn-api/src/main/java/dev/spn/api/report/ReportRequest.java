package dev.spn.api.report;

import dev.spn.api.service.Options;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What a report is to hold besides the model's measures. It is immutable; each change gives a new
 * one.
 */
public final class ReportRequest {
  private final Options options;
  private final Map<String, List<Double>> grid;
  private final boolean crossCheck;
  private final String command;

  private ReportRequest(
      Options options, Map<String, List<Double>> grid, boolean crossCheck, String command) {
    this.options = options;
    this.grid = grid;
    this.crossCheck = crossCheck;
    this.command = command;
  }

  /** A report whose measures are solved with these options. */
  public static ReportRequest of(Options options) {
    return new ReportRequest(options, Map.of(), false, "");
  }

  /**
   * A copy with a sweep over one more parameter. The first parameter is the horizontal axis of the
   * plots, and each value of the others makes a line.
   */
  public ReportRequest over(String parameter, List<Double> values) {
    Map<String, List<Double>> wider = new LinkedHashMap<>(grid);
    wider.put(parameter, List.copyOf(values));
    return new ReportRequest(options, Collections.unmodifiableMap(wider), crossCheck, command);
  }

  /** A copy with or without a simulation beside the numerical values; by default there is none. */
  public ReportRequest withCrossCheck(boolean wanted) {
    return new ReportRequest(options, grid, wanted, command);
  }

  /** A copy with the command that reproduces the report, which is shown at its end. */
  public ReportRequest withCommand(String text) {
    return new ReportRequest(options, grid, crossCheck, text);
  }

  /** The options. */
  public Options options() {
    return options;
  }

  /** The values of each swept parameter; empty if there is no sweep. */
  public Map<String, List<Double>> grid() {
    return grid;
  }

  /** Whether measures with a numerical value are simulated too. */
  public boolean crossCheck() {
    return crossCheck;
  }

  /** The command, or empty. */
  public String command() {
    return command;
  }
}
