package dev.spn.solvers.sensitivity;

import dev.spn.api.estimate.Accuracy;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Measure;
import dev.spn.api.net.Model;
import dev.spn.api.net.Net;
import dev.spn.api.net.Parameter;
import dev.spn.api.plugin.ModelSolver;
import dev.spn.api.plugin.Offer;
import dev.spn.api.plugin.Solver;
import dev.spn.api.plugin.SolverSelector;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.result.Results;
import dev.spn.api.service.Context;
import dev.spn.api.service.Options;
import dev.spn.solvers.statespace.derivative.ChainDerivative;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * Derivatives from solutions of the model at nearby values of a parameter. It asks the solver for
 * nothing but measures, so any numerical solver that is named can serve. It takes six solutions for
 * each parameter, and loses about three of their digits.
 */
final class FiniteDifferences implements MeasureDerivatives {
  private static final double TOLERANCE = 1e-13;
  private static final Estimate NONE = Estimate.exact(Double.NaN);

  private final Model model;
  private final List<Measure> measures;
  private final ModelSolver solver;
  private final Options options;
  private final Results here;

  FiniteDifferences(Solver named, Model model, Net net, List<Measure> measures, Context context) {
    this.model = model;
    this.measures = measures;
    solver = context.service(ModelSolver.class);
    options = context.options().toBuilder().tolerance(TOLERANCE).build();
    for (Measure measure : measures) {
      if (context.service(SolverSelector.class).offer(named, net, measure)
          instanceof Offer.Fallback) {
        throw tooRough(named);
      }
    }
    here = solver.solve(model, Map.of(), context.options());
    here.warnings().forEach(context::warn);
    for (Measure measure : measures) {
      if (values(measure).stream()
          .anyMatch(value -> value.accuracy().compareTo(Accuracy.ESTIMATED) > 0)) {
        throw tooRough(named);
      }
    }
  }

  private static AnalysisException tooRough(Solver solver) {
    return new AnalysisException(
        AnalysisException.Reason.UNSUPPORTED,
        solver.name() + " cannot give derivatives, as its answers have no numerical error bounds",
        "leave out --solver");
  }

  @Override
  public List<Estimate> values(Measure measure) {
    return estimates(here, measure);
  }

  private static List<Estimate> estimates(Results results, Measure measure) {
    return Objects.requireNonNull(results.answers().get(measure.name())).estimates();
  }

  @Override
  public Map<Measure, List<Estimate>> by(Parameter parameter, ChainDerivative change) {
    double scale = parameter.value() == 0 ? 1 : Math.abs(parameter.value());
    double wanted = RichardsonExtrapolation.STEP * Math.min(scale, 1 / change.maxLogDerivative());
    // A power of two moves the parameter without rounding, so the differences span just the step.
    double step = Math.max(Math.scalb(1.0, Math.getExponent(wanted)), 2 * Math.ulp(scale));
    List<Results> nearby = new ArrayList<>();
    for (int multiple : RichardsonExtrapolation.MULTIPLES) {
      nearby.add(
          solver.solve(
              model, Map.of(parameter.name(), parameter.value() + multiple * step), options));
    }
    Map<Measure, List<Estimate>> derivatives = new HashMap<>();
    for (Measure measure : measures) {
      derivatives.put(
          measure,
          IntStream.range(0, values(measure).size())
              .mapToObj(point -> derivative(nearby, measure, point, step))
              .toList());
    }
    return derivatives;
  }

  /** There is none if the parameter changes the number of a curve's points. */
  private Estimate derivative(List<Results> nearby, Measure measure, int point, double step) {
    List<List<Estimate>> curves =
        nearby.stream().map(results -> estimates(results, measure)).toList();
    return curves.stream().allMatch(curve -> curve.size() == values(measure).size())
        ? RichardsonExtrapolation.derivative(
            curves.stream().map(curve -> curve.get(point)).toList(), step)
        : NONE;
  }
}
