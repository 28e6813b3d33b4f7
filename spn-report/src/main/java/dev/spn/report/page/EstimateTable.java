package dev.spn.report.page;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Answer;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Measure;
import dev.spn.api.result.Results;
import dev.spn.api.service.Options;
import dev.spn.api.source.Names;
import dev.spn.api.text.Digits;
import dev.spn.api.text.Phrases;
import dev.spn.report.markup.MarkupElement;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Measures in rows. Each row holds every bit of its numbers in attributes, for programs. */
final class EstimateTable {
  private static final List<String> HEADER =
      List.of("measure", "value", "error", "accuracy", "solver", "lower", "upper");

  private final double tolerance;
  private final List<String> leading;
  private final List<MarkupElement> rows = new ArrayList<>();

  /** With some columns before those of the measures. */
  EstimateTable(Options options, List<String> leading) {
    this.tolerance = options.tolerance();
    this.leading = leading;
  }

  void add(List<String> cells, Results results, Predicate<Answer> wanted) {
    results
        .answers()
        .forEach(
            (name, answer) -> {
              for (int i = 0; wanted.test(answer) && i < answer.estimates().size(); i++) {
                OptionalDouble time =
                    answer instanceof Answer.Curve curve
                        ? OptionalDouble.of(curve.times().get(i))
                        : OptionalDouble.empty();
                add(
                    cells,
                    name,
                    time.isPresent() ? results.axis(name) : Measure.Axis.TIME,
                    time,
                    answer.estimates().get(i),
                    String.valueOf(results.solvers().get(name)));
              }
            });
  }

  private void add(
      List<String> first,
      String name,
      Measure.Axis axis,
      OptionalDouble time,
      Estimate estimate,
      String solver) {
    Digits digits = Digits.of(estimate, tolerance);
    List<String> cells = new ArrayList<>(first);
    cells.addAll(
        List.of(
            Phrases.label(name, time),
            digits.value(),
            digits.error(),
            estimate.accuracy().toString(),
            solver,
            bound(estimate, estimate.lower(), RoundingMode.FLOOR),
            bound(estimate, estimate.upper(), RoundingMode.CEILING)));
    MarkupElement row = Section.row(cells).set("data-measure", name);
    if (!first.isEmpty()) {
      row.set(
          "data-at",
          IntStream.range(0, first.size())
              .mapToObj(i -> leading.get(i) + "=" + first.get(i))
              .collect(Collectors.joining(",")));
    }
    time.ifPresent(at -> row.set("data-" + axis, Names.number(at)));
    rows.add(
        row.set("data-value", Names.number(estimate.value()))
            .set("data-lower", Names.number(estimate.lower()))
            .set("data-upper", Names.number(estimate.upper())));
  }

  /** Rounded outward, to the digit that shows the error. */
  private static String bound(Estimate estimate, double bound, RoundingMode outward) {
    if (estimate.accuracy() == Accuracy.APPROXIMATION) {
      return "";
    }
    if (!Double.isFinite(bound) || bound == 0) {
      return Names.number(bound);
    }
    int digits =
        (int)
            Math.max(
                3, Math.min(10, 2 + Math.ceil(Math.log10(Math.abs(bound) / estimate.error()))));
    return Digits.brief(
        BigDecimal.valueOf(bound).round(new MathContext(digits, outward)).doubleValue());
  }

  void addTo(Section section) {
    if (!rows.isEmpty()) {
      section.table(Stream.concat(leading.stream(), HEADER.stream()).toList(), rows, "values");
    }
  }
}
