package dev.spn.sim;

import dev.spn.api.net.Measure;
import dev.spn.api.net.Net;
import dev.spn.api.plugin.Offer;
import dev.spn.api.plugin.Solution;
import dev.spn.api.plugin.Solver;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.Context;
import dev.spn.api.service.Journal;
import dev.spn.api.service.Options;
import dev.spn.api.service.Simulator;
import dev.spn.sim.estimator.SimulationContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The simulator with a time limit that is counted in firings, so that tests need no clock. */
record FiringLimit(long firings) implements Solver {
  @Override
  public String name() {
    return Simulator.SOLVER;
  }

  @Override
  public String description() {
    return "simulation up to a number of firings";
  }

  @Override
  public Offer assess(Net net, Measure measure, Context context) {
    return new Offer.Fallback();
  }

  @Override
  public Solution solve(Net net, List<Measure> measures, Context context) {
    List<SimulationContext> simulations = new ArrayList<>();
    Cancellation limit =
        () -> {
          if (simulations.stream()
              .anyMatch(simulation -> simulation.executor.firings() > firings)) {
            throw new AnalysisException(
                AnalysisException.Reason.OUT_OF_TIME, "the time is up", "allow more firings");
          }
        };
    simulations.add(new SimulationContext(net, new Limited(context, limit)));
    return SequentialProcedure.run(
        simulations.get(0), measures, query -> Optional.empty(), context.service(Journal.class));
  }

  private record Limited(Context context, Cancellation limit) implements Context {
    @Override
    public Options options() {
      return context.options();
    }

    @Override
    public <T> T service(Class<T> type) {
      return type == Cancellation.class ? type.cast(limit) : context.service(type);
    }

    @Override
    public void warn(String warning) {
      context.warn(warning);
    }
  }
}
