package dev.spn.solvers.sensitivity;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Measure;
import dev.spn.api.net.Net;
import dev.spn.api.net.Parameter;
import dev.spn.api.net.Query;
import dev.spn.api.plugin.Offer;
import dev.spn.api.plugin.Plugins;
import dev.spn.api.plugin.Solver;
import dev.spn.api.service.Context;
import dev.spn.api.service.StateSpaceBuilder;
import dev.spn.api.statespace.Ctmc;
import dev.spn.solvers.measure.SteadyStateGradients;
import dev.spn.solvers.runtime.Cheapest;
import dev.spn.solvers.solver.SteadyStateSolver;
import dev.spn.solvers.solver.TransientSolver;
import dev.spn.solvers.statespace.derivative.ChainDerivative;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The queries of some measures, each solved by the cheapest method of its family. */
final class QueryDerivatives {
  private final Net net;
  private final Context context;

  private final Map<Query, Measure> asMeasures = new HashMap<>();
  private final Map<Query, SteadyStateGradients> longRun = new HashMap<>();
  private final @Nullable TransientDerivatives ofTime;

  QueryDerivatives(Net net, List<Measure> measures, List<Query> all, Context context) {
    this.net = net;
    this.context = context;
    Ctmc ctmc = context.service(StateSpaceBuilder.class).ctmc(net);

    measures.forEach(
        measure -> measure.parts().forEach(part -> asMeasures.put(part.queries().get(0), part)));
    List<Query> timed = all.stream().filter(query -> query.kind().isTransient()).toList();
    List<Query> untimed = all.stream().filter(SteadyStateSolver::takes).toList();
    if (!untimed.isEmpty()) {
      SteadyStateGradients gradients =
          attempt(
              SteadyStateSolver.class,
              untimed,
              solver -> new SteadyStateGradients(solver, ctmc, untimed, context));
      untimed.forEach(query -> longRun.put(query, gradients));
    }
    ofTime =
        timed.isEmpty()
            ? null
            : attempt(
                TransientSolver.class,
                timed,
                solver -> new TransientDerivatives(solver, ctmc, timed, context));
  }

  private <S extends Solver, T> T attempt(
      Class<S> family, List<Query> queries, Function<S, T> work) {
    Plugins plugins = context.service(Plugins.class);
    List<Solver> solvers =
        context
            .options()
            .solver()
            .map(name -> plugins.find(Solver.class, name).stream().toList())
            .orElse(plugins.all(Solver.class));
    return Cheapest.attempt(solvers, family, solver -> offer(solver, queries), work);
  }

  private Offer offer(Solver solver, List<Query> queries) {
    double cost = 0;
    for (Query query : queries) {
      Offer offer = solver.assess(net, Objects.requireNonNull(asMeasures.get(query)), context);
      if (!(offer instanceof Offer.Bid bid)) {
        return offer;
      }
      cost = Math.max(cost, bid.cost());
    }
    return new Offer.Bid(cost);
  }

  /** A query's value at each of its times, or its only one. */
  List<Estimate> values(Query query) {
    SteadyStateGradients gradients = longRun.get(query);
    return gradients != null
        ? List.of(gradients.value(query))
        : Objects.requireNonNull(ofTime).values(query);
  }

  /** The derivatives of those values. */
  Map<Query, List<Estimate>> derivatives(ChainDerivative tangent, Parameter parameter) {
    Map<Query, List<Estimate>> slopes = new HashMap<>();
    longRun.forEach(
        (query, gradients) -> slopes.put(query, List.of(gradients.derivative(query, tangent))));
    if (ofTime != null) {
      slopes.putAll(ofTime.derivatives(tangent, parameter.value()));
    }
    return slopes;
  }
}
