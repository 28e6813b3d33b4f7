package dev.spn.report.page;

import dev.spn.api.estimate.Answer;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Measure;
import dev.spn.api.net.Query;
import dev.spn.api.report.Chart;
import dev.spn.api.result.Results;
import dev.spn.api.service.Options;
import dev.spn.api.service.Simulator;
import dev.spn.api.text.Digits;
import dev.spn.api.text.Phrases;
import dev.spn.report.chart.ResultCharts;
import dev.spn.report.chart.SamplePathCharts;
import dev.spn.report.figure.Picture;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** A simulation beside the numerical values: how it converges, and one of its paths. */
final class SimulationSection {
  private static final int MAX_CHARTS = 6;
  private static final long MIN_RUNS = 16;
  private static final long MAX_RUNS = 16_384;
  private static final Duration TIME_LIMIT = Duration.ofSeconds(10);

  final Section section = new Section("Simulation");
  private final ReportedModel reported;
  private final Results results;
  private final boolean isExtra;
  private final @Nullable Results simulated;

  /** A section for results that were simulated. For a cross-check, this runs the simulation. */
  SimulationSection(ReportedModel reported, Results results, boolean crossCheck) {
    this.reported = reported;
    this.results = results;
    isExtra =
        crossCheck
            && (results.firings().isEmpty()
                || results.answers().values().stream().anyMatch(ResultCharts::isNumerical));
    simulated =
        !isExtra
            ? results
            : ReportedModel.attempt(
                    section,
                    "There is no simulation",
                    () ->
                        reported.studies.solve(
                            reported.model,
                            reported.options.toBuilder()
                                .certify(false)
                                .solver(Simulator.SOLVER)
                                .build()))
                .orElse(null);
  }

  /** The simulation, if it was run beside numerical results. */
  @Nullable Results crossCheck() {
    return isExtra ? simulated : null;
  }

  Section fill() {
    if (simulated == null) {
      return section;
    }
    Results numerical = isExtra ? results : numerical();
    section.paragraph(
        Phrases.effort(simulated.firings().orElse(0), reported.options)
            + ", from the seed "
            + reported.options.seed()
            + ".");
    ReportedModel.newWarnings(results, simulated.warnings())
        .forEach(warning -> section.note("Warning: " + warning));
    if (numerical != null) {
      compare(simulated, numerical);
    }
    SamplePathCharts paths = new SamplePathCharts(simulated, reported.context);
    List<Picture> charts = new ArrayList<>(paths.averages(numerical));
    charts.addAll(overRuns(simulated, paths, numerical));
    section.charts(charts);
    if (charts.isEmpty()) {
      section.key(
          "No running average is shown: it takes a plain simulation whose paths see the measure's"
              + " events.");
    }
    List<Picture> beginning = paths.beginning();
    if (!beginning.isEmpty()) {
      section.heading("A sample path");
      section.charts(beginning);
    }
    return section;
  }

  /** Under {@code auto}, a measure is simulated only if it has no numerical value. */
  private @Nullable Results numerical() {
    if (reported.options.solver().isEmpty()) {
      return null;
    }
    Options options = reported.limited().solver("auto").precision(0.5).build();
    return ReportedModel.ifPossible(() -> reported.studies.solve(reported.model, options))
        .filter(found -> found.answers().values().stream().anyMatch(ResultCharts::isNumerical))
        .orElse(null);
  }

  private void compare(Results intervals, Results numerical) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("measure", "simulated", "error", "numerical", "within the interval"));
    intervals
        .answers()
        .forEach(
            (name, answer) -> {
              Answer other = Objects.requireNonNull(numerical.answers().get(name));
              List<Estimate> values =
                  ResultCharts.isNumerical(other) ? other.estimates() : List.of();
              for (int i = 0; i < values.size(); i++) {
                // A simulated distribution lists only the values that have occurred.
                int same =
                    answer instanceof Answer.Curve own && other instanceof Answer.Curve exact
                        ? own.times().indexOf(exact.times().get(i))
                        : i;
                if (same < 0) {
                  continue;
                }
                Estimate interval = answer.estimates().get(same);
                Estimate value = values.get(i);
                Digits digits = Digits.of(interval, reported.options.tolerance());
                rows.add(
                    List.of(
                        Phrases.label(
                            name,
                            answer instanceof Answer.Curve curve
                                ? OptionalDouble.of(curve.times().get(same))
                                : OptionalDouble.empty()),
                        digits.value(),
                        digits.error(),
                        Digits.of(value, 1e-5).value(),
                        interval.lower() <= value.upper() && value.lower() <= interval.upper()
                            ? "yes"
                            : "no"));
              }
            });
    section.table(rows, "comparisons");
    section.key(
        "By chance alone, about "
            + Digits.brief(100 - 100 * reported.options.confidence())
            + "% of the intervals miss.");
  }

  /**
   * Charts the convergence of measures that are not steady-state ones, over a doubling number of
   * replications.
   */
  private List<Picture> overRuns(
      Results whole, SamplePathCharts paths, @Nullable Results numerical) {
    List<String> names =
        SamplePathCharts.measures(whole).stream()
            .filter(
                each ->
                    SamplePathCharts.isSimulated(whole, each)
                        && !each.isDistribution()
                        && !each.queries().stream().allMatch(Query::isSteadyState))
            .map(Measure::name)
            .limit(MAX_CHARTS)
            .toList();
    Map<Double, Results> byRuns = new LinkedHashMap<>();
    long start = System.nanoTime();
    for (long runs = MIN_RUNS;
        !names.isEmpty() && runs <= MAX_RUNS && System.nanoTime() - start < TIME_LIMIT.toNanos();
        runs *= 2) {
      Options options = reported.limited().solver(Simulator.SOLVER).replications(runs).build();
      double position = (double) runs;
      ReportedModel.ifPossible(
              () ->
                  reported.studies.solve(
                      reported.model.only(names.toArray(new String[0])), options))
          .ifPresent(found -> byRuns.put(position, found));
    }
    List<Picture> pictures = new ArrayList<>();
    for (String name : byRuns.size() < 2 ? List.<String>of() : names) {
      Chart.Line line =
          new Chart.Line(
              "the first runs",
              List.copyOf(byRuns.keySet()),
              byRuns.values().stream()
                  .map(
                      found ->
                          SamplePathCharts.last(Objects.requireNonNull(found.answers().get(name))))
                  .toList());
      pictures.add(paths.converging(name, "runs", line, numerical));
    }
    return pictures;
  }
}
