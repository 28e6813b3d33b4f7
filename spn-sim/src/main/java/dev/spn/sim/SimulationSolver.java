package dev.spn.sim;

import dev.spn.api.net.Measure;
import dev.spn.api.net.Net;
import dev.spn.api.net.Query;
import dev.spn.api.plugin.Offer;
import dev.spn.api.plugin.Solution;
import dev.spn.api.plugin.Solver;
import dev.spn.api.service.Context;
import dev.spn.api.service.Journal;
import dev.spn.api.service.Simulator;
import dev.spn.sim.estimator.RemoteTask;
import dev.spn.sim.estimator.SimulationContext;
import dev.spn.sim.measure.EstimationProblem;
import dev.spn.sim.random.GeneratorKind;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Estimates any measure of any net, with a confidence interval. */
public final class SimulationSolver implements Solver {
  @Override
  public String name() {
    return Simulator.SOLVER;
  }

  @Override
  public String description() {
    return "any delays and any size, every measure, with confidence intervals";
  }

  @Override
  public Map<String, String> options() {
    return Map.of(GeneratorKind.OPTION, "the random numbers: " + GeneratorKind.choices());
  }

  @Override
  public Set<Query.Kind> queryKinds() {
    return EstimationProblem.kinds();
  }

  @Override
  public Offer assess(Net net, Measure measure, Context context) {
    if (context.options().certify()) {
      return new Offer.Refusal("a confidence interval is no proof, as --certify asks");
    }
    return new Offer.Fallback();
  }

  @Override
  public Solution solve(Net net, List<Measure> measures, Context context) {
    SimulationContext simulation = new SimulationContext(net, context);

    Journal journal = context.service(Journal.class);
    return journal.timed(
        "simulate",
        () -> SequentialProcedure.run(simulation, measures, problem -> Optional.empty(), journal));
  }

  @Override
  public byte[] serve(Net net, byte[] task, Context context) {
    return RemoteTask.serve(task, new SimulationContext(net, context));
  }
}
