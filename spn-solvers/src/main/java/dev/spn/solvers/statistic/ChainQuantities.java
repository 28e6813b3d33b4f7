package dev.spn.solvers.statistic;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Quantity;
import dev.spn.api.net.Query;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.service.Context;
import dev.spn.api.service.NetCompiler;
import dev.spn.api.statespace.Ctmc;
import dev.spn.api.statespace.StationaryVector;
import dev.spn.solvers.markov.accumulation.AccumulatedReward;
import dev.spn.solvers.markov.accumulation.CountingProcess;
import dev.spn.solvers.markov.accumulation.EventsByTime;
import dev.spn.solvers.markov.accumulation.EventsUntilAbsorption;
import dev.spn.solvers.markov.distribution.ChainMethods;
import dev.spn.solvers.markov.distribution.DiscreteVariable;
import dev.spn.solvers.markov.distribution.PhaseType;
import dev.spn.solvers.markov.distribution.RandomVariable;
import dev.spn.solvers.markov.distribution.RewardUntilAbsorption;
import dev.spn.solvers.markov.distribution.SojournTimes;
import dev.spn.solvers.markov.distribution.StateVector;
import dev.spn.solvers.markov.distribution.UntilProbability;
import dev.spn.solvers.markov.distribution.ValueClasses;
import dev.spn.solvers.markov.graph.BackwardReachability;
import dev.spn.solvers.markov.matrix.Refinement;
import dev.spn.solvers.markov.passage.AbsorbingChain;
import dev.spn.solvers.markov.steadystate.ClassDecomposition;
import dev.spn.solvers.markov.transients.TransientProblem;
import dev.spn.solvers.measure.IrreducibleChains;
import dev.spn.solvers.measure.TransientQueries;
import dev.spn.solvers.measure.UpStates;
import dev.spn.solvers.runtime.RunCache;
import dev.spn.solvers.statespace.labelled.FiringCounts;
import dev.spn.solvers.statespace.labelled.FiringGraph;
import dev.spn.solvers.statespace.labelled.TaggedToken;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Gives the distribution of each quantity on a net's chain, and keeps those that queries share. */
public final class ChainQuantities implements Statistics.Source {
  private final Ctmc ctmc;
  private final ChainMethods methods;
  private final Context context;
  private final Map<List<Object>, RandomVariable> variables = new HashMap<>();

  private @Nullable FiringGraph graph;
  private @Nullable StateVector latest;
  private double latestTime;

  /** For one chain. */
  public ChainQuantities(Ctmc ctmc, ChainMethods methods) {
    this.ctmc = ctmc;
    this.methods = methods;
    this.context = methods.context();
  }

  @Override
  public RandomVariable of(Query query, double time) {
    Quantity quantity = query.quantity();
    List<Object> key =
        List.of(
            quantity.kind(),
            quantity.places(),
            quantity.reward().map(Query::toString),
            quantity.condition().map(Query::toString),
            time);
    RandomVariable known = variables.get(key);
    if (known == null) {
      known = quantity.condition().isPresent() ? untilFailure(query) : create(query, time);
      // A curve in time would else keep a distribution for each of its points.
      if (query.times().stream().distinct().count() <= 1) {
        variables.put(key, known);
      }
    }
    return known;
  }

  private RandomVariable create(Query query, double time) {
    return switch (query.quantity().kind()) {
      case STEADY -> inSteadyState(reward(query));
      case VALUE ->
          DiscreteVariable.ofStates(new ValueClasses(reward(query), state -> true), at(time));
      case TOTAL ->
          time == 0
              ? new DiscreteVariable(new double[] {0}, StateVector.rounded(new double[] {1}), 0)
              : new AccumulatedReward(ctmc.generator(), initial(), reward(query), time, methods);
      case COUNT -> new EventsByTime(counting(query), time, context.service(Cancellation.class));
      case RESPONSE -> TaggedToken.responseTime(graph(), compiled(), query, methods);
      case LIFETIME -> throw new IllegalArgumentException(query + " has no condition");
    };
  }

  private RandomVariable untilFailure(Query query) {
    UpStates up =
        UpStates.of(
            ctmc, query.quantity().condition().orElseThrow(), context.service(RunCache.class));
    AbsorbingChain absorbing = up.absorbingChain();
    int size = absorbing.chain().size();
    return switch (query.quantity().kind()) {
      case LIFETIME -> PhaseType.ofExit(ctmc.generator(), initial(), up::contains, methods);
      case COUNT ->
          new EventsUntilAbsorption(counting(query).absorbedIn(size, absorbing::numberOf), methods);
      case TOTAL -> {
        double[] whole = reward(query);
        double[] rewards = new double[size];
        IntStream.range(0, whole.length)
            .forEach(state -> rewards[absorbing.numberOf(state)] = whole[state]);
        rewards[AbsorbingChain.FAILED] = 0;
        yield new RewardUntilAbsorption(
            absorbing.chain(), initial().grouped(size, absorbing::numberOf), rewards, methods);
      }
      case VALUE -> atFailure(query, up);
      case STEADY, RESPONSE -> throw new IllegalArgumentException(query + " ends at no failure");
    };
  }

  private RandomVariable atFailure(Query query, UpStates up) {
    if (!BackwardReachability.allReachFirst(up.absorbingChain().chain())) {
      throw new AnalysisException(
          AnalysisException.Reason.UNDEFINED,
          query + " is undefined: the system may never fail",
          "ask for the chance of each way to fail, with until(up, ...)");
    }
    StateVector exits = SojournTimes.exits(ctmc.generator(), initial(), up::contains, methods);
    return DiscreteVariable.ofStates(
        new ValueClasses(reward(query), state -> exits.values()[state] > 0), exits);
  }

  /** Refines the limiting distribution until each value has its relative accuracy. */
  private RandomVariable inSteadyState(double[] reward) {
    ClassDecomposition classes = new IrreducibleChains(ctmc, context).classes();
    ValueClasses values =
        new ValueClasses(reward, state -> classes.classOf(state) != ClassDecomposition.TRANSIENT);
    StationaryVector limit =
        methods.limit(
            classes,
            vector ->
                Refinement.ofEveryGroup(vector, values.values().length, values::of, methods.aim()));
    StateVector probabilities = StateVector.of(limit).withAbsoluteError(TransientProblem.UNDERFLOW);
    return DiscreteVariable.ofStates(values, probabilities);
  }

  /** The chance of {@code until} at each of its points. */
  public List<Estimate> until(Query query) {
    RunCache cache = context.service(RunCache.class);
    UpStates holding = UpStates.of(ctmc, query.operands().get(0), cache);
    UpStates target = UpStates.of(ctmc, query.operands().get(1), cache);
    return new UntilProbability(
            ctmc.generator(), initial(), holding::contains, target::contains, methods)
        .within(query.startTimes(), query.times());
  }

  /** The distribution at a time, which goes on from the latest earlier one. */
  private StateVector at(double time) {
    boolean goesOn = latest != null && latestTime <= time;
    StateVector from = goesOn ? Objects.requireNonNull(latest) : initial();
    latest = from.after(goesOn ? time - latestTime : time, ctmc.generator(), methods);
    latestTime = time;
    return latest;
  }

  private StateVector initial() {
    return StateVector.rounded(
        IntStream.range(0, ctmc.states().size())
            .mapToDouble(ctmc.states()::initialProbability)
            .toArray());
  }

  private double[] reward(Query query) {
    return new TransientQueries(ctmc, context.service(RunCache.class))
        .reward(query.quantity().reward().orElseThrow());
  }

  private CompiledNet compiled() {
    return context.service(NetCompiler.class).compile(ctmc.states().net());
  }

  private FiringGraph graph() {
    if (graph == null) {
      graph = new FiringGraph(ctmc.states(), compiled(), context.service(Cancellation.class));
    }
    return graph;
  }

  private CountingProcess counting(Query query) {
    return FiringCounts.of(
        graph(),
        query.quantity().reward().orElseThrow().transitions(),
        context.service(Cancellation.class));
  }
}
