package dev.spn.sim;

import dev.spn.api.net.Measure;
import dev.spn.api.net.Net;
import dev.spn.api.plugin.Offer;
import dev.spn.api.plugin.Solution;
import dev.spn.api.plugin.Solver;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.result.Results;
import dev.spn.api.service.Context;
import dev.spn.api.service.Options;
import dev.spn.api.service.Simulator;
import dev.spn.core.Spn;
import java.util.List;

/** Takes the simulator's place, so that a test can drive its parts with a real net and services. */
public record ScriptedSolver(Script script) implements Solver {
  /** What the solver does. */
  @FunctionalInterface
  public interface Script {
    Solution solve(Net net, List<Measure> measures, Context services);
  }

  /** Has a script solve the measures of a model's text. */
  public static Results simulate(String text, Options options, Script script) {
    Spn spn = Spn.load(new ScriptedSolver(script));
    return spn.simulate(spn.parse(text), options);
  }

  /** The same services, with one of them replaced. */
  static <S> Context withService(Context services, Class<S> replaced, S replacement) {
    return new Context() {
      @Override
      public Options options() {
        return services.options();
      }

      @Override
      public <T> T service(Class<T> type) {
        return type == replaced ? type.cast(replacement) : services.service(type);
      }

      @Override
      public void warn(String warning) {
        services.warn(warning);
      }
    };
  }

  static AnalysisException timeIsUp() {
    return new AnalysisException(
        AnalysisException.Reason.OUT_OF_TIME, "the time is up", "allow more time");
  }

  @Override
  public String name() {
    return Simulator.SOLVER;
  }

  @Override
  public String description() {
    return "a test's script";
  }

  @Override
  public Offer assess(Net net, Measure measure, Context context) {
    return new Offer.Fallback();
  }

  @Override
  public Solution solve(Net net, List<Measure> measures, Context context) {
    return script.solve(net, measures, context);
  }
}
