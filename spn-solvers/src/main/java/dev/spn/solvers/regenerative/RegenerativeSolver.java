package dev.spn.solvers.regenerative;

import dev.spn.api.net.Expression;
import dev.spn.api.net.Measure;
import dev.spn.api.net.Net;
import dev.spn.api.net.Transition;
import dev.spn.api.plugin.Offer;
import dev.spn.api.plugin.Plugins;
import dev.spn.api.plugin.Solution;
import dev.spn.api.plugin.Solver;
import dev.spn.api.plugin.StationarySolver;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.ClockMemory;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.service.Context;
import dev.spn.api.service.NetCompiler;
import dev.spn.api.service.Options;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import dev.spn.solvers.measure.ChainProblem;
import dev.spn.solvers.runtime.Costs;
import dev.spn.solvers.runtime.RunCache;
import dev.spn.solvers.runtime.StepContext;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Long-run measures and mean times to failure of nets in which at most one general delay runs in
 * any marking. That delay needs a CDF, and is drawn anew after an interruption.
 */
public final class RegenerativeSolver implements Solver {
  private static final String STATIONARY = "stationary";

  /** Unless it is named, it gives a larger net up to simulation. */
  private static final long MAX_AUTO_STATES = 5_000_000;

  /** The net's regenerative process, or else why it has none. */
  private record ProcessOrFailure(
      @Nullable RegenerativeProcess process, @Nullable AnalysisException failure) {}

  @Override
  public String name() {
    return "mrgp";
  }

  @Override
  public String description() {
    return "long-run measures and mttf of nets with one general delay at a time, by Markov"
        + " regeneration";
  }

  @Override
  public Map<String, String> options() {
    return Map.of(STATIONARY, "the solver of the Markov chains that it poses (the cheapest)");
  }

  /** The name of the solver that the user chose for the equivalent chains, if any. */
  static @Nullable String stationarySolver(Context context) {
    return context.options().pluginOptions().get(STATIONARY);
  }

  private static void checkStationarySolver(Context context) {
    String named = stationarySolver(context);
    if (named == null) {
      return;
    }
    List<String> suited =
        context.service(Plugins.class).all(Solver.class).stream()
            .filter(StationarySolver.class::isInstance)
            .map(Solver::name)
            .toList();
    if (!suited.contains(named)) {
      throw new ModelException(
          Location.NONE,
          "-O "
              + STATIONARY
              + " must name a solver of stationary vectors, but is "
              + Names.quote(named),
          Names.suggest(named, suited));
    }
  }

  @Override
  public Offer assess(Net net, Measure measure, Context context) {
    checkStationarySolver(context);
    CompiledNet compiled = context.service(NetCompiler.class).compile(net);
    boolean named = context.options().solver().isPresent();
    Optional<Offer> ofChains = ChainProblem.refusal(net, measure, context);
    if (!named && compiled.whyNotMarkovian().isEmpty()) {
      return ofChains.orElse(new Offer.OnRequest());
    }
    if (readsTime(net, measure)) {
      return named || ofChains.isEmpty()
          ? new Offer.Refusal(
              "the net or the measure depends on the time, or on a continuous variable")
          : ofChains.get();
    }
    Optional<String> why = whyNot(measure, context).or(() -> whyNot(compiled));
    if (why.isPresent()) {
      return new Offer.Refusal(why.get());
    }
    try {
      return offer(process(net, context));
    } catch (AnalysisException e) {
      if (e.reason() == AnalysisException.Reason.UNSUPPORTED) {
        return new Offer.Refusal(e.problem());
      }
      throw e;
    }
  }

  private static Offer offer(RegenerativeProcess process) {
    if (process.jumps > AccuracyLevel.ROUGH.mostJumps) {
      return new Offer.OnRequest(
          "a general delay lasts for millions of the fastest firings beside it, which mrgp tries"
              + " only if it is named with --solver");
    }
    return Costs.offer(
        EquivalentRates.USUAL_ROUNDS
            * (process.cost + Costs.ofIteration(process.firstGuess.generator())));
  }

  private static boolean readsTime(Net net, Measure measure) {
    return !net.variables().isEmpty()
        || net.transitions().stream()
            .flatMap(transition -> transition.expressions().stream())
            .anyMatch(Expression::readsTime)
        || measure.queries().stream()
            .anyMatch(query -> !query.kind().countsFirings() && query.reward().readsTime());
  }

  private static Optional<String> whyNot(Measure measure, Context context) {
    if (!ChainProblem.allAre(ChainProblem.Stationary.class, measure)) {
      return Optional.of("only long-run measures and mttf are computed, none with a time");
    }
    if (measure.asksForProbabilities()) {
      return Optional.of("the probabilities of the states are not given");
    }
    return context.options().certify()
        ? Optional.of("the error is estimated, not proved")
        : Optional.empty();
  }

  private static Optional<String> whyNot(CompiledNet compiled) {
    for (Transition transition : compiled.net().transitions()) {
      ClockMemory memory = compiled.memory(transition);
      boolean remembers =
          memory.changesRemainder()
              || (compiled.rate(transition).isEmpty()
                  && (memory.resume(1, 0.5).isPresent() || memory.redrawsAfterEveryFiring()));
      if (!transition.isImmediate() && remembers) {
        return Optional.of(
            transition + " has the policy " + transition.policy().orElseThrow() + ", not prd");
      }
      if (transition.blocksAfter()
          && transition.outputs().stream().anyMatch(arc -> arc.place().capacity().isPresent())) {
        return Optional.of(transition + " blocks after its delay");
      }
    }
    return Optional.empty();
  }

  private static RegenerativeProcess process(Net net, Context context) {
    ProcessOrFailure known =
        context
            .service(RunCache.class)
            .get(ProcessOrFailure.class, net, () -> explore(net, context));
    if (known.process == null) {
      throw Objects.requireNonNull(known.failure);
    }
    return known.process;
  }

  private static ProcessOrFailure explore(Net net, Context context) {
    Options options = context.options();
    Context limited =
        options.solver().isPresent() || options.maxStates().isPresent()
            ? context
            : new StepContext(context, options.toBuilder().maxStates(MAX_AUTO_STATES).build());
    try {
      return new ProcessOrFailure(
          new RegenerativeProcess(context.service(NetCompiler.class).compile(net), limited), null);
    } catch (AnalysisException e) {
      if (e.reason() == AnalysisException.Reason.OUT_OF_TIME) {
        throw e;
      }
      return new ProcessOrFailure(null, e);
    }
  }

  @Override
  public Solution solve(Net net, List<Measure> measures, Context context) {
    try {
      return new RegenerativeMeasures(process(net, context), context).solve(measures);
    } catch (AnalysisException e) {
      // The advice of a stationary solver is for its use on a net, which it would refuse here.
      String advice = String.valueOf(e.getMessage()).substring(e.problem().length()).strip();
      String adapted =
          advice
              .replace("--solver gth", "-O " + STATIONARY + "=gth")
              .replace("leave out --solver", "leave out -O " + STATIONARY);
      throw adapted.equals(advice) ? e : new AnalysisException(e.reason(), e.problem(), adapted);
    }
  }
}
