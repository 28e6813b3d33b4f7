package dev.spn.cli.output;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.result.Sensitivities;
import dev.spn.api.result.Sensitivity;
import dev.spn.api.text.Digits;
import dev.spn.api.text.Phrases;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.Function;

/** The derivatives of each measure, from the parameter that matters most. */
public final class SensitivityView implements View {
  private final Sensitivities found;
  private final double tolerance;

  /** The tolerance limits the digits in the table. */
  public SensitivityView(Sensitivities found, double tolerance) {
    this.found = found;
    this.tolerance = tolerance;
  }

  @Override
  public Map<String, Object> json() {
    Map<String, Object> members = ResultsView.header(found.net());
    members.put("derivatives", byMeasure(row -> Optional.of(row.derivative())));
    members.put("elasticities", byMeasure(Sensitivity::elasticity));
    members.put("ranking", found.ranked().stream().map(SensitivityView::json).toList());
    members.put("skipped", found.skipped());
    members.put("seconds", found.seconds());
    return members;
  }

  private static Map<String, Object> json(Sensitivity row) {
    Map<String, Object> members = new LinkedHashMap<>();
    members.put("measure", row.measure());
    row.time().ifPresent(time -> members.put("time", time));
    members.put("parameter", row.parameter());
    members.put("value", ResultsView.json(row.value()));
    members.put("derivative", ResultsView.json(row.derivative()));
    row.elasticity()
        .ifPresent(elasticity -> members.put("elasticity", ResultsView.json(elasticity)));
    return members;
  }

  /** Numbers by measure and parameter; for a curve, points. */
  private Map<String, Map<String, Object>> byMeasure(
      Function<Sensitivity, Optional<Estimate>> which) {
    Map<String, Map<String, Object>> measures = new LinkedHashMap<>();
    Map<List<String>, List<Object>> curves = new HashMap<>();
    for (Sensitivity row : found.ranked()) {
      Map<String, Object> parameters =
          measures.computeIfAbsent(row.measure(), key -> new LinkedHashMap<>());
      Estimate estimate = which.apply(row).orElse(null);
      if (estimate != null && row.time().isEmpty()) {
        parameters.put(row.parameter(), estimate.value());
      } else if (estimate != null) {
        List<Object> points =
            curves.computeIfAbsent(
                List.of(row.measure(), row.parameter()), key -> new ArrayList<>());
        points.add(
            new TreeMap<>(Map.of("time", row.time().getAsDouble(), "value", estimate.value())));
        parameters.put(row.parameter(), Map.of("points", points));
      }
    }
    return measures;
  }

  @Override
  public List<List<Object>> csv() {
    List<List<Object>> rows = new ArrayList<>();
    rows.add(
        List.of(
            "measure",
            "time",
            "value",
            "parameter",
            "derivative",
            "lower",
            "upper",
            "elasticity",
            "skipped"));
    for (Sensitivity row : found.ranked()) {
      rows.add(
          List.of(
              row.measure(),
              row.time().isPresent() ? (Object) row.time().getAsDouble() : "",
              row.value().value(),
              row.parameter(),
              row.derivative().value(),
              row.derivative().lower(),
              row.derivative().upper(),
              row.elasticity().<Object>map(Estimate::value).orElse(""),
              ""));
    }
    found
        .skipped()
        .forEach((name, why) -> rows.add(List.of("", "", "", name, "", "", "", "", why)));
    return rows;
  }

  @Override
  public String table() {
    Table table = new Table();
    table.add("measure", "value", "parameter", "elasticity", "derivative", "error");
    String before = "";
    for (Sensitivity row : found.ranked()) {
      String label = Phrases.label(row.measure(), row.time());
      boolean first = !label.equals(before);
      // Seven digits are enough for a ranking; JSON and CSV have the rest.
      Digits derivative = Digits.of(row.derivative(), Math.max(tolerance, 1e-6));
      table.add(
          first ? label : "",
          first ? Digits.of(row.value(), tolerance).value() : "",
          row.parameter(),
          row.elasticity()
              .map(elasticity -> Digits.of(elasticity, Math.max(tolerance, 1e-3)).value())
              .orElse(""),
          derivative.value(),
          derivative.error());
      before = label;
    }
    Map<String, StringJoiner> byReason = new LinkedHashMap<>();
    found
        .skipped()
        .forEach(
            (name, why) -> byReason.computeIfAbsent(why, key -> new StringJoiner(", ")).add(name));
    StringBuilder text = new StringBuilder(Table.title(found.net()) + "\n\n");
    text.append(found.ranked().isEmpty() ? "there are no derivatives\n" : table)
        .append(byReason.isEmpty() ? "" : "\n");
    byReason.forEach(
        (why, names) ->
            text.append(Table.printable("skipped " + names + " (" + why + ")")).append('\n'));
    return text.toString();
  }

  @Override
  public List<String> warnings() {
    return found.warnings();
  }
}
