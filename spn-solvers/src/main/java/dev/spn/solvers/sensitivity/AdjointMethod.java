package dev.spn.solvers.sensitivity;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Query;
import dev.spn.api.plugin.StationarySolver;
import dev.spn.api.service.Context;
import dev.spn.api.statespace.Ctmc;
import dev.spn.solvers.measure.ChainProblem;
import dev.spn.solvers.measure.SteadyStateGradients;
import dev.spn.solvers.statespace.derivative.ChainDerivative;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Derivatives of steady-state queries, from one adjoint solution for each of their rewards. */
final class AdjointMethod implements DerivativeMethod {
  private final List<Query> queries;
  private final SteadyStateGradients gradients;

  AdjointMethod(
      StationarySolver solver, Ctmc ctmc, List<ChainProblem.Stationary> problems, Context context) {
    queries = problems.stream().map(ChainProblem::query).toList();
    gradients = new SteadyStateGradients(solver, ctmc, problems, context);
  }

  @Override
  public Map<Query, List<Estimate>> values() {
    return byQuery(gradients::value);
  }

  @Override
  public Map<Query, List<Estimate>> derivatives(ChainDerivative change, double parameter) {
    return byQuery(query -> gradients.derivative(query, change));
  }

  private Map<Query, List<Estimate>> byQuery(Function<Query, Estimate> estimate) {
    return queries.stream()
        .collect(Collectors.toMap(query -> query, query -> List.of(estimate.apply(query))));
  }
}
