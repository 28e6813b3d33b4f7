package dev.spn.cli.output;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.result.Results;
import dev.spn.api.service.Options;
import dev.spn.api.source.Names;
import dev.spn.api.text.Digits;
import dev.spn.api.text.Phrases;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Numerical values beside the intervals that a simulation gives for them. */
public final class CrossCheckView implements View {
  private final Results simulated;
  private final ResultsView ofNumerical;
  private final Options options;
  private final Map<String, Estimate> intervals;

  /** The simulated measures are some or all of the numerical ones. */
  public CrossCheckView(Results numerical, Results simulated, Options options) {
    this.simulated = simulated;
    this.options = options;
    ofNumerical = new ResultsView(numerical, options);
    intervals = new ResultsView(simulated, options).byLabel();
  }

  private static boolean holds(Estimate interval, Estimate value) {
    // A deterministic path has an interval of no width, which is off only by rounding.
    double slack = Double.isFinite(value.value()) ? 1e-12 * Math.abs(value.value()) : 0;
    return interval.lower() <= value.upper() + slack && value.lower() - slack <= interval.upper();
  }

  @Override
  public Map<String, Object> json() {
    Map<String, Object> members =
        ofNumerical.json(
            line -> {
              Estimate interval = intervals.get(line.label());
              if (interval == null) {
                return Map.of();
              }
              Map<String, Object> check = ResultsView.json(interval);
              check.put("holds", holds(interval, line.estimate()));
              return Map.of("crossCheck", check);
            });
    members.put("firings", simulated.firings().orElse(0));
    return members;
  }

  @Override
  public List<List<Object>> csv() {
    List<List<Object>> rows = new ArrayList<>();
    ofNumerical.csv().forEach(row -> rows.add(new ArrayList<>(row)));
    rows.get(0).addAll(List.of("simulated", "simulated lower", "simulated upper", "holds"));
    List<ResultsView.Line> lines = ofNumerical.lines();
    for (int i = 0; i < lines.size(); i++) {
      Estimate interval = intervals.get(lines.get(i).label());
      rows.get(i + 1)
          .addAll(
              interval == null
                  ? List.of("", "", "", "")
                  : List.of(
                      interval.value(),
                      interval.lower(),
                      interval.upper(),
                      holds(interval, lines.get(i).estimate())));
    }
    return rows;
  }

  @Override
  public String table() {
    Table table = new Table();
    table.add("measure", "value", "solver", "simulated", "error", "holds");
    for (ResultsView.Line line : ofNumerical.lines()) {
      Estimate interval = intervals.get(line.label());
      Digits digits =
          interval == null ? new Digits("", "") : Digits.of(interval, options.tolerance());
      table.add(
          line.label(),
          Digits.of(line.estimate(), options.tolerance()).value(),
          line.solver(),
          digits.value(),
          digits.error(),
          interval == null ? "" : holds(interval, line.estimate()) ? "yes" : "NO");
    }
    return ofNumerical.title()
        + ", "
        + Phrases.effort(simulated.firings().orElse(0), options)
        + "\n\n"
        + table;
  }

  @Override
  public List<String> warnings() {
    Set<String> warnings = new LinkedHashSet<>(ofNumerical.warnings());
    warnings.addAll(simulated.warnings());
    List<String> missed =
        ofNumerical.lines().stream()
            .filter(
                line ->
                    intervals.containsKey(line.label())
                        && line.estimate().accuracy() != Accuracy.APPROXIMATION
                        && !holds(intervals.get(line.label()), line.estimate()))
            .map(ResultsView.Line::label)
            .toList();
    if (!missed.isEmpty()) {
      warnings.add(
          "the simulation's interval misses the numerical value of "
              + Names.some(missed)
              + "; chance alone does that to "
              + Digits.brief(100 * (1 - options.confidence()))
              + "% of intervals, so try another --seed");
    }
    return List.copyOf(warnings);
  }
}
