package dev.spn.report.page;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Answer;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.result.Results;
import dev.spn.api.result.Sensitivities;
import dev.spn.api.result.Sensitivity;
import dev.spn.api.result.SweepPoint;
import dev.spn.api.source.Names;
import dev.spn.api.text.Digits;
import dev.spn.api.text.Phrases;
import dev.spn.api.text.QuantileCurves;
import dev.spn.report.chart.BarChart;
import dev.spn.report.chart.ResultCharts;
import dev.spn.report.figure.Picture;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The measures, their curves, their sweep and their sensitivities. */
final class MeasureSections {
  private static final int MAX_MEASURES = 12;
  private static final int MAX_PARAMETERS = 12;

  private final ReportedModel reported;
  private final Results results;

  MeasureSections(ReportedModel reported, Results results) {
    this.reported = reported;
    this.results = results;
  }

  Section measures(@Nullable Results simulated) {
    Section section = new Section("Measures");
    results.warnings().forEach(warning -> section.note("Warning: " + warning));
    addTable(section, Answer.Single.class::isInstance);
    ResultCharts charts = new ResultCharts(section::note);
    List<Picture> curves = new ArrayList<>(charts.curves(results, simulated));
    QuantileCurves.withCurves(reported.model, results.net())
        .flatMap(
            model ->
                ReportedModel.ifPossible(
                    () -> reported.studies.solve(model, reported.limited().build())))
        .ifPresent(
            more ->
                curves.addAll(
                    charts.curves(more, null, name -> !results.answers().containsKey(name))));
    if (!curves.isEmpty()) {
      section.charts(curves);
      addTable(section, Answer.Curve.class::isInstance);
    }
    section.key(
        results.answers().values().stream()
                .flatMap(answer -> answer.estimates().stream())
                .map(Estimate::accuracy)
                .distinct()
                .sorted()
                .map(this::meaning)
                .collect(Collectors.joining(" "))
            + (curves.isEmpty()
                ? ""
                : " A curve's band is its error, where that is wide enough to see."));
    return section;
  }

  private void addTable(Section section, Predicate<Answer> wanted) {
    EstimateTable table = new EstimateTable(reported.options, List.of());
    table.add(List.of(), results, wanted);
    table.addTo(section);
  }

  private String meaning(Accuracy accuracy) {
    return switch (accuracy) {
      case BOUNDED -> "Bounded: the bounds are proved, rounding aside.";
      case ESTIMATED -> "Estimated: the bounds come from an estimate of the numerical error.";
      case CONFIDENCE ->
          "Confidence: the bounds are a "
              + Digits.brief(100 * reported.options.confidence())
              + "% confidence interval.";
      case APPROXIMATION -> "Approximation: the error is unknown.";
    };
  }

  /**
   * The sweep. The user asked for it, so the report's own limits do not apply, and it fails if no
   * point has results.
   */
  Section sweep(Map<String, List<Double>> grid) {
    List<SweepPoint> points = reported.studies.sweep(reported.model, grid, reported.options);
    if (points.stream().allMatch(point -> point.anyResults().isEmpty())) {
      throw ((SweepPoint.Failed) points.get(0)).failure();
    }
    Section section = new Section("Sweep");
    EstimateTable table = new EstimateTable(reported.options, List.copyOf(grid.keySet()));
    Map<String, List<String>> troubles = new LinkedHashMap<>();
    for (SweepPoint point : points) {
      Consumer<String> trouble =
          text ->
              troubles
                  .computeIfAbsent(text, key -> new ArrayList<>())
                  .add(ResultCharts.settings(point, 0));
      Optional<Results> answered = point.anyResults();
      if (answered.isPresent()) {
        table.add(
            point.settings().values().stream().map(Digits::brief).toList(),
            answered.get(),
            answer -> true);
        ReportedModel.newWarnings(results, answered.get().warnings()).forEach(trouble);
      }
      if (point instanceof SweepPoint.Failed failed) {
        trouble.accept((answered.isEmpty() ? "no results: " : "") + failed.failure().getMessage());
      }
    }
    troubles.forEach(
        (text, where) -> {
          String warning =
              "at "
                  + where.get(0)
                  + (where.size() == 1
                      ? ""
                      : " and " + Phrases.counted(where.size() - 1L, "more point"))
                  + ": "
                  + text;
          section.note("Warning " + warning);
          reported.context.warn(warning);
        });
    section.charts(new ResultCharts(section::note).sweep(points));
    table.addTo(section);
    return section;
  }

  /**
   * The sensitivities; empty for a net with no parameters, or one that was not solved as a Markov
   * chain.
   */
  Optional<Section> sensitivities() {
    if (results.net().parameters().isEmpty()
        || results.firings().isPresent()
        || results.states().isEmpty()) {
      return Optional.empty();
    }
    Section section = new Section("Sensitivities");
    ReportedModel.attempt(
            section,
            "There are none",
            () -> reported.studies.sensitivities(reported.model, reported.limited().build()))
        .ifPresent(found -> addSensitivities(section, found));
    return Optional.of(section);
  }

  private void addSensitivities(Section section, Sensitivities found) {
    ReportedModel.newWarnings(results, found.warnings())
        .forEach(warning -> section.note("Warning: " + warning));
    Map<String, Map<String, Estimate>> charts = new LinkedHashMap<>();
    for (Sensitivity row : found.ranked()) {
      if (row.elasticity().isPresent()
          && (row.time().isEmpty()
              || row.time().getAsDouble()
                  == Collections.max(results.curve(row.measure()).times()))) {
        Map<String, Estimate> bars =
            charts.computeIfAbsent(
                Phrases.label(row.measure(), row.time()), key -> new LinkedHashMap<>());
        if (bars.size() < MAX_PARAMETERS) {
          bars.put(row.parameter(), row.elasticity().get());
        }
      }
    }
    if (!charts.isEmpty()) {
      section.paragraph(
          "Each bar is an elasticity: the percentage by which the measure changes when the"
              + " parameter grows by 1%. The largest come first, up to "
              + MAX_PARAMETERS
              + ".");
      section.charts(
          charts.entrySet().stream()
              .limit(MAX_MEASURES)
              .map(chart -> BarChart.ranked(chart.getKey(), chart.getValue()))
              .toList());
    }
    if (charts.size() > MAX_MEASURES) {
      section.note(
          "Only the first " + MAX_MEASURES + " measures are shown; `spn sensitivity` lists all.");
    }
    Map<String, List<String>> byReason = new LinkedHashMap<>();
    found
        .skipped()
        .forEach(
            (parameter, reason) ->
                byReason.computeIfAbsent(reason, key -> new ArrayList<>()).add(parameter));
    byReason.forEach(
        (reason, parameters) ->
            section.key("No derivative by " + Names.some(parameters) + ": " + reason + "."));
  }
}
