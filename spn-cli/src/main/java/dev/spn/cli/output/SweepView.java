package dev.spn.cli.output;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Answer;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Measure;
import dev.spn.api.result.PartialOutcome;
import dev.spn.api.result.Results;
import dev.spn.api.result.SweepPoint;
import dev.spn.api.service.Options;
import dev.spn.api.text.Digits;
import dev.spn.api.text.Phrases;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Stream;

/** The points of a sweep, a row each, with a column for each measure or point of a curve. */
public final class SweepView implements View {
  private final String name;
  private final List<SweepPoint> points;
  private final Options options;
  private final List<Map<String, Estimate>> cells = new ArrayList<>();
  private final Set<String> columns = new LinkedHashSet<>();

  /** The tolerance limits the digits in the table. */
  public SweepView(String name, List<SweepPoint> points, Options options) {
    this.name = name;
    this.points = points;
    this.options = options;
    for (SweepPoint point : points) {
      Map<String, Estimate> row =
          point
              .anyResults()
              .map(results -> new ResultsView(results, options).byLabel())
              .orElse(Map.of());
      cells.add(row);
    }
    // A complete point has the columns in the order asked.
    cells.stream()
        .max(Comparator.comparingInt(Map::size))
        .ifPresent(row -> columns.addAll(row.keySet()));
    cells.forEach(row -> columns.addAll(row.keySet()));
    addMeasuresWithNoValue();
  }

  /** A measure that failed at every point has a column too, in its place among the others. */
  private void addMeasuresWithNoValue() {
    List<Results> all = points.stream().flatMap(point -> point.anyResults().stream()).toList();
    if (all.isEmpty()) {
      return;
    }
    List<String> ordered = new ArrayList<>(columns);
    int next = 0;
    for (Measure measure : all.get(0).net().measures()) {
      Optional<Answer> answer =
          all.stream()
              .map(results -> results.answers().get(measure.name()))
              .filter(Objects::nonNull)
              .findFirst();
      if (answer.isEmpty()) {
        ordered.add(Math.min(next, ordered.size()), measure.name());
      }
      next += answer.map(known -> known.estimates().size()).orElse(1);
    }
    columns.clear();
    columns.addAll(ordered);
  }

  @Override
  public Map<String, Object> json() {
    List<Object> runs = new ArrayList<>();
    for (SweepPoint point : points) {
      Map<String, Object> run = new LinkedHashMap<>();
      run.put("net", name);
      run.put("parameters", point.settings());
      point.anyResults().ifPresent(results -> run.putAll(new ResultsView(results, options).json()));
      run.put("warnings", warnings(point));
      if (point instanceof SweepPoint.Failed) {
        run.put("error", failure(point));
      }
      runs.add(run);
    }
    Map<String, Object> members = new LinkedHashMap<>();
    members.put("net", name);
    members.put("over", List.copyOf(points.get(0).settings().keySet()));
    members.put("runs", runs);
    return members;
  }

  @Override
  public List<List<Object>> csv() {
    List<Object> header = new ArrayList<>(points.get(0).settings().keySet());
    header.addAll(columns);
    columns.forEach(column -> header.addAll(List.of(column + " lower", column + " upper")));
    header.add("error");
    List<List<Object>> rows = new ArrayList<>(List.of(header));
    for (int i = 0; i < points.size(); i++) {
      List<Object> row = new ArrayList<>(points.get(i).settings().values());
      List<Object> bounds = new ArrayList<>();
      for (String column : columns) {
        Estimate estimate = cells.get(i).get(column);
        row.add(estimate == null ? "" : (Object) estimate.value());
        bounds.addAll(
            estimate == null ? List.of("", "") : List.of(estimate.lower(), estimate.upper()));
      }
      row.addAll(bounds);
      row.add(failure(points.get(i)).lines().findFirst().orElse(""));
      rows.add(row);
    }
    return rows;
  }

  @Override
  public String table() {
    Table table = new Table();
    table.add(
        Stream.concat(points.get(0).settings().keySet().stream(), columns.stream())
            .toArray(String[]::new));
    for (int i = 0; i < points.size(); i++) {
      List<String> row = new ArrayList<>();
      points.get(i).settings().values().forEach(value -> row.add(Digits.brief(value)));
      for (String column : columns) {
        Estimate estimate = cells.get(i).get(column);
        String missing = points.get(i) instanceof SweepPoint.Failed ? "failed" : "";
        row.add(estimate == null ? missing : cell(estimate));
      }
      table.add(row.toArray(new String[0]));
    }
    return Table.printable(name) + ": " + Phrases.counted(points.size(), "point") + "\n\n" + table;
  }

  /** A numerical value shows only its right digits; a simulated one needs its interval. */
  private String cell(Estimate estimate) {
    Digits digits = Digits.of(estimate, options.tolerance());
    return digits.value()
        + (estimate.accuracy() == Accuracy.CONFIDENCE ? " " + digits.error() : "");
  }

  private static String failure(SweepPoint point) {
    return point instanceof SweepPoint.Failed failed
        ? String.valueOf(failed.failure().getMessage())
        : "";
  }

  private static List<String> warnings(SweepPoint point) {
    return point instanceof SweepPoint.Failed failed
        ? PartialOutcome.of(failed.failure()).warnings()
        : ((SweepPoint.Solved) point).results().warnings();
  }

  /** Each warning once, with the first point that has it. */
  @Override
  public List<String> warnings() {
    Map<String, List<SweepPoint>> byText = new LinkedHashMap<>();
    // A failure that every point shares is the command's error.
    boolean failuresDiffer = points.stream().map(SweepView::failure).distinct().count() > 1;
    for (SweepPoint point : points) {
      List<String> texts = new ArrayList<>(warnings(point));
      if (point instanceof SweepPoint.Failed && failuresDiffer) {
        texts.add("failed: " + failure(point));
      }
      texts.forEach(text -> byText.computeIfAbsent(text, key -> new ArrayList<>()).add(point));
    }
    List<String> warnings = new ArrayList<>();
    byText.forEach(
        (text, having) -> {
          StringJoiner first = new StringJoiner(", ", "at ", "");
          having
              .get(0)
              .settings()
              .forEach((key, value) -> first.add(key + " = " + Digits.brief(value)));
          String others =
              having.size() == 1 ? "" : " and " + Phrases.counted(having.size() - 1, "more point");
          warnings.add(having.size() == points.size() ? text : first + others + ": " + text);
        });
    return warnings;
  }
}
