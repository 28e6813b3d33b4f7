package dev.spn.cli.output;

import dev.spn.api.estimate.Answer;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Measure;
import dev.spn.api.net.Net;
import dev.spn.api.net.Parameter;
import dev.spn.api.result.Results;
import dev.spn.api.service.Options;
import dev.spn.api.text.Digits;
import dev.spn.api.text.Phrases;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.Stream;

/** The measures of a net. */
public final class ResultsView implements View {
  private final Results results;
  private final Options options;
  private final List<String> moreWarnings;

  /** A measure, or one point of a curve. */
  record Line(
      String measure, Measure.Axis axis, OptionalDouble time, Estimate estimate, String solver) {
    String label() {
      return Phrases.label(measure, time);
    }

    /** Its cell in the column of an axis. */
    Object position(Measure.Axis column) {
      return axis == column && time.isPresent() ? (Object) time.getAsDouble() : "";
    }
  }

  /** The tolerance limits the digits in the table. */
  public ResultsView(Results results, Options options) {
    this(results, options, List.of());
  }

  /** With warnings of the command's own. */
  public ResultsView(Results results, Options options, List<String> moreWarnings) {
    this.results = results;
    this.options = options;
    this.moreWarnings = moreWarnings;
  }

  /** The members that say which net a JSON document is about. */
  static Map<String, Object> header(Net net) {
    return header(net.name(), net.parameters());
  }

  static Map<String, Object> header(String name, List<Parameter> all) {
    Map<String, Object> parameters = new LinkedHashMap<>();
    all.forEach(parameter -> parameters.put(parameter.name(), parameter.value()));
    Map<String, Object> members = new LinkedHashMap<>();
    members.put("net", name);
    members.put("parameters", parameters);
    return members;
  }

  @Override
  public Map<String, Object> json() {
    return json(line -> Map.of());
  }

  /** The JSON object, with further members beside each value. */
  Map<String, Object> json(Function<Line, Map<String, Object>> more) {
    Map<String, Object> measures = new LinkedHashMap<>();
    for (String name : results.answers().keySet()) {
      List<Line> lines = lines(name);
      Map<String, Object> measure = new LinkedHashMap<>();
      if (results.answers().get(name) instanceof Answer.Single) {
        measure.putAll(json(lines.get(0), more));
      } else {
        measure.put("points", lines.stream().map(line -> json(line, more)).toList());
      }
      measure.put("solver", results.solvers().get(name));
      measures.put(name, measure);
    }
    Map<String, Object> members = header(results.net());
    results.states().ifPresent(counts -> members.put("states", counts.byName()));
    results.firings().ifPresent(firings -> members.put("firings", firings));
    members.put("measures", measures);
    members.put("seconds", results.seconds());
    return members;
  }

  private static Map<String, Object> json(Line line, Function<Line, Map<String, Object>> more) {
    Map<String, Object> members = new LinkedHashMap<>();
    line.time.ifPresent(time -> members.put(line.axis.toString(), time));
    members.putAll(json(line.estimate));
    members.putAll(more.apply(line));
    return members;
  }

  static Map<String, Object> json(Estimate estimate) {
    Map<String, Object> members = new LinkedHashMap<>();
    members.put("value", estimate.value());
    members.put("lower", estimate.lower());
    members.put("upper", estimate.upper());
    members.put("accuracy", estimate.accuracy().toString());
    return members;
  }

  /** Every estimate, under the name of its row in the table. */
  Map<String, Estimate> byLabel() {
    Map<String, Estimate> estimates = new LinkedHashMap<>();
    lines().forEach(line -> estimates.put(line.label(), line.estimate));
    return estimates;
  }

  @Override
  public List<List<Object>> csv() {
    List<List<Object>> rows = new ArrayList<>();
    // A column for x or p comes last, and only where it is used, so that the others keep their
    // places.
    List<Measure.Axis> others =
        lines().stream()
            .map(Line::axis)
            .filter(axis -> axis != Measure.Axis.TIME)
            .distinct()
            .sorted()
            .toList();
    rows.add(
        new ArrayList<>(
            List.of("measure", "time", "value", "lower", "upper", "accuracy", "solver")));
    rows.get(0).addAll(others);
    for (Line line : lines()) {
      Estimate estimate = line.estimate;
      List<Object> row =
          new ArrayList<>(
              List.of(
                  line.measure,
                  line.position(Measure.Axis.TIME),
                  estimate.value(),
                  estimate.lower(),
                  estimate.upper(),
                  estimate.accuracy(),
                  line.solver));
      others.forEach(axis -> row.add(line.position(axis)));
      rows.add(row);
    }
    return rows;
  }

  @Override
  public String table() {
    Table table = new Table();
    table.add("measure", "value", "error", "accuracy", "solver");
    for (Line line : lines()) {
      Digits digits = Digits.of(line.estimate, options.tolerance());
      table.add(
          line.label(),
          digits.value(),
          digits.error(),
          line.estimate.accuracy().toString(),
          line.solver);
    }
    return title() + "\n\n" + table;
  }

  String title() {
    String work = Phrases.work(results, options);
    return Table.title(results.net()) + (work.isEmpty() ? "" : ": " + work);
  }

  @Override
  public List<String> warnings() {
    return Stream.concat(results.warnings().stream(), moreWarnings.stream()).toList();
  }

  List<Line> lines() {
    List<Line> lines = new ArrayList<>();
    results.answers().keySet().forEach(name -> lines.addAll(lines(name)));
    return lines;
  }

  private List<Line> lines(String name) {
    Answer answer = Objects.requireNonNull(results.answers().get(name));
    Measure.Axis axis = answer instanceof Answer.Curve ? results.axis(name) : Measure.Axis.TIME;
    List<Line> lines = new ArrayList<>();
    for (Estimate estimate : answer.estimates()) {
      OptionalDouble time =
          answer instanceof Answer.Curve curve
              ? OptionalDouble.of(curve.times().get(lines.size()))
              : OptionalDouble.empty();
      lines.add(
          new Line(
              name, axis, time, estimate, Objects.requireNonNull(results.solvers().get(name))));
    }
    return lines;
  }
}
