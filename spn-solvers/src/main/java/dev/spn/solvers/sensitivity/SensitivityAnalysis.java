package dev.spn.solvers.sensitivity;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.link.Differentiator;
import dev.spn.api.net.Measure;
import dev.spn.api.net.Model;
import dev.spn.api.net.Net;
import dev.spn.api.net.Parameter;
import dev.spn.api.net.Query;
import dev.spn.api.plugin.ServiceProvider;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.result.Sensitivity;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.Context;
import dev.spn.api.service.Progress;
import dev.spn.api.source.Names;
import dev.spn.solvers.interval.Intervals;
import dev.spn.solvers.statespace.derivative.ChainDerivative;
import dev.spn.solvers.statespace.derivative.ChainDifferentiator;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/** Differentiates measures by each parameter that they are smooth in, and ranks the parameters. */
public final class SensitivityAnalysis implements Differentiator {
  /**
   * A derivative with fewer digits than this is warned of, unless it is as small beside the rest.
   */
  private static final double ROUGH = 1e-6;

  /** An error in an elasticity that no one needs to hear of. */
  private static final double NEGLIGIBLE = 1e-11;

  private static final String KINKED = "a formula has a step or a corner at this value";

  private final Context context;

  /** Offers the service to the other modules. */
  public static final class Provider implements ServiceProvider<Differentiator> {
    @Override
    public Class<Differentiator> type() {
      return Differentiator.class;
    }

    @Override
    public Differentiator create(Context context) {
      return new SensitivityAnalysis(context);
    }
  }

  private SensitivityAnalysis(Context context) {
    this.context = context;
  }

  @Override
  public List<Sensitivity> differentiate(
      Model model, Net net, List<Measure> wanted, BiConsumer<String, String> skipped) {
    List<Measure> measures = differentiable(wanted);
    Cancellation cancellation = context.service(Cancellation.class);
    List<Query> all =
        measures.stream().flatMap(measure -> measure.queries().stream()).distinct().toList();
    ChainDifferentiator differentiator = new ChainDifferentiator(net, all, context);
    MeasureDerivatives method = new MeasureDerivatives(net, measures, context);
    ParameterScreening screening =
        new ParameterScreening(model, net, measures, differentiator, cancellation);
    Map<Measure, List<Sensitivity>> rows = new LinkedHashMap<>();
    for (Parameter parameter : net.parameters()) {
      context.service(Progress.class).report(() -> "differentiating by " + parameter);
      cancellation.check();
      Optional<String> why = screening.whySkipped(parameter);
      ChainDerivative change = why.isPresent() ? null : differentiator.by(parameter).orElse(null);
      if (change == null) {
        skipped.accept(parameter.name(), why.orElse(KINKED));
        continue;
      }
      Map<Measure, List<Estimate>> derivatives = method.by(parameter, change);

      List<String> reasons = new ArrayList<>();
      for (Measure measure : measures) {
        List<Sensitivity> found =
            rows(
                measure,
                parameter,
                method.values(measure),
                Objects.requireNonNull(derivatives.get(measure)));
        if (screening.retimedBy(parameter).contains(measure)) {
          reasons.add("for " + measure.name() + ", whose time it sets");
        } else if (!measure.queries().stream().allMatch(change::isDifferentiable)
            || found.stream().anyMatch(row -> Double.isNaN(row.derivative().value()))) {
          reasons.add("for " + measure.name() + ", where " + KINKED);
        } else {
          rows.computeIfAbsent(measure, key -> new ArrayList<>()).addAll(found);
        }
      }
      if (!reasons.isEmpty()) {
        skipped.accept(parameter.name(), String.join("; ", reasons));
      }
    }
    List<Sensitivity> ranked = new ArrayList<>();
    measures.forEach(measure -> rank(net, rows.getOrDefault(measure, List.of()), ranked));
    return ranked;
  }

  /**
   * The measures that are made of means. It warns of the others, or refuses if there are only
   * those.
   */
  private List<Measure> differentiable(List<Measure> wanted) {
    Map<Boolean, List<Measure>> byMeans =
        wanted.stream()
            .collect(
                Collectors.partitioningBy(
                    measure ->
                        measure.queries().stream()
                            .allMatch(query -> query.operands().contains(query))));
    List<String> others =
        byMeans.getOrDefault(false, List.of()).stream().map(Measure::name).toList();
    String problem =
        "there are no derivatives of statistics or of until, so none of " + Names.some(others);
    if (!others.isEmpty() && others.size() == wanted.size()) {
      throw new AnalysisException(
          AnalysisException.Reason.UNSUPPORTED, problem, "vary a parameter with `spn sweep`");
    }
    if (!others.isEmpty()) {
      context.warn(problem + "; `spn sweep` shows how they change");
    }
    return byMeans.getOrDefault(true, List.of());
  }

  /** A row for each point of a measure that has a finite value. */
  private List<Sensitivity> rows(
      Measure measure, Parameter parameter, List<Estimate> values, List<Estimate> derivatives) {
    List<Double> times = measure.times();
    List<Sensitivity> rows = new ArrayList<>();
    for (int point = 0; point < values.size(); point++) {
      Estimate value = values.get(point);
      Estimate derivative = derivatives.get(point);
      if (!Double.isFinite(value.value())) {
        context.warn(measure.name() + " is " + value.value() + ", so it has no derivatives");
        continue;
      }
      Optional<Estimate> elasticity =
          value.lower() <= 0 && value.upper() >= 0
              ? Optional.empty()
              : Optional.of(
                  Intervals.ratio(
                      Intervals.product(derivative, Estimate.exact(parameter.value())), value));
      OptionalDouble time =
          times.isEmpty() ? OptionalDouble.empty() : OptionalDouble.of(times.get(point));
      rows.add(
          new Sensitivity(measure.name(), time, value, parameter.name(), derivative, elasticity));
    }
    return rows;
  }

  /** Adds one measure's rows, at each time the strongest effect first, and warns of rough ones. */
  private void rank(Net net, List<Sensitivity> rows, List<Sensitivity> ranked) {
    Map<String, Double> scales = new HashMap<>();
    net.parameters()
        .forEach(parameter -> scales.put(parameter.name(), Math.abs(parameter.value())));
    ToDoubleFunction<Sensitivity> scale = row -> scales.getOrDefault(row.parameter(), 0.0);
    ToDoubleFunction<Sensitivity> effect =
        row -> Math.abs(row.derivative().value()) * scale.applyAsDouble(row);
    Map<OptionalDouble, List<Sensitivity>> byTime = new LinkedHashMap<>();
    rows.forEach(row -> byTime.computeIfAbsent(row.time(), time -> new ArrayList<>()).add(row));
    for (List<Sensitivity> group : byTime.values()) {
      group.sort(Comparator.comparingDouble(effect).reversed());
      for (Sensitivity row : group) {
        double error = row.derivative().error() * scale.applyAsDouble(row);
        double rough = Math.max(ROUGH, 1000 * context.options().tolerance());
        if (row.derivative().relativeError() > rough
            && error > rough * effect.applyAsDouble(group.get(0))
            && error > NEGLIGIBLE * Math.abs(row.value().value())) {
          context.warn(
              "the derivative of "
                  + row.measure()
                  + " by "
                  + row.parameter()
                  + " has few digits; see its bounds");
        }
      }
      ranked.addAll(group);
    }
  }
}
