package dev.spn.sim;

import dev.spn.api.net.Measure;
import dev.spn.api.net.Net;
import dev.spn.api.plugin.Offer;
import dev.spn.api.plugin.Solution;
import dev.spn.api.plugin.Solver;
import dev.spn.api.service.Context;
import dev.spn.api.service.Journal;
import dev.spn.sim.estimator.SimulationContext;
import dev.spn.sim.rareevent.RareEventOptions;
import dev.spn.sim.rareevent.RareEventPlanner;
import java.util.List;
import java.util.Map;

/**
 * Estimates measures that rest on an event too rare for plain simulation, by importance sampling or
 * by splitting. Whatever is not rare, it leaves to plain simulation, so it takes every measure.
 */
public final class RareEventSolver implements Solver {
  @Override
  public String name() {
    return SimulationContext.RARE_EVENT_SOLVER;
  }

  @Override
  public String description() {
    return "tiny probabilities and huge mttf, by failure biasing or splitting, with no state space";
  }

  @Override
  public Map<String, String> options() {
    return RareEventOptions.OPTIONS;
  }

  @Override
  public Offer assess(Net net, Measure measure, Context context) {
    return context.options().certify()
        ? new SimulationSolver().assess(net, measure, context)
        : new Offer.OnRequest();
  }

  @Override
  public Solution solve(Net net, List<Measure> measures, Context context) {
    SimulationContext simulation = new SimulationContext(net, context);
    RareEventPlanner planner = new RareEventPlanner(simulation, new RareEventOptions(net, context));
    Journal journal = context.service(Journal.class);
    return journal.timed(
        "simulate", () -> SequentialProcedure.run(simulation, measures, planner::plan, journal));
  }
}
