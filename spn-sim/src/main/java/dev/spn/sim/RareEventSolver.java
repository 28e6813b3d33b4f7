package dev.spn.sim;

import dev.spn.api.net.Measure;
import dev.spn.api.net.Net;
import dev.spn.api.plugin.Offer;
import dev.spn.api.plugin.Solution;
import dev.spn.api.plugin.Solver;
import dev.spn.api.service.Context;
import dev.spn.api.service.Journal;
import dev.spn.sim.campaign.Laboratory;
import dev.spn.sim.rare.Overrides;
import dev.spn.sim.rare.Planner;
import java.util.List;
import java.util.Map;

/**
 * Estimates measures that rest on an event too rare for plain simulation, by importance sampling or
 * by splitting. Whatever is not rare, it leaves to plain simulation, so it takes every measure.
 */
public final class RareEventSolver implements Solver {
  @Override
  public String name() {
    return Laboratory.RARE_EVENT;
  }

  @Override
  public String description() {
    return "tiny probabilities and huge mttf, by failure biasing or splitting, with no state space";
  }

  @Override
  public Map<String, String> options() {
    return Overrides.OPTIONS;
  }

  @Override
  public Offer assess(Net net, Measure measure, Context context) {
    return context.options().certify()
        ? new SimulationSolver().assess(net, measure, context)
        : new Offer.OnRequest();
  }

  @Override
  public Solution solve(Net net, List<Measure> measures, Context context) {
    Laboratory lab = new Laboratory(net, context);
    Planner planner = new Planner(lab, new Overrides(net, context));
    Journal journal = context.service(Journal.class);
    return journal.timed("simulate", () -> Experiment.run(lab, measures, planner::plan, journal));
  }
}
