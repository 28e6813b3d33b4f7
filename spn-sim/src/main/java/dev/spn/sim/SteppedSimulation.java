package dev.spn.sim;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Measure;
import dev.spn.api.net.Net;
import dev.spn.api.net.Parameter;
import dev.spn.api.net.Place;
import dev.spn.api.net.Query;
import dev.spn.api.net.Transition;
import dev.spn.api.net.Variable;
import dev.spn.api.plugin.ServiceProvider;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.service.Context;
import dev.spn.api.service.NetCompiler;
import dev.spn.api.service.Options;
import dev.spn.api.service.Simulation;
import dev.spn.api.service.Simulator;
import dev.spn.api.source.Names;
import dev.spn.sim.firing.FiringTables;
import dev.spn.sim.measure.EstimationProblem;
import dev.spn.sim.measure.SteadyStateRatio;
import dev.spn.sim.measure.TransientMean;
import dev.spn.sim.path.RewardAccumulator;
import dev.spn.sim.path.SamplePath;
import dev.spn.sim.path.SamplePathFactory;
import dev.spn.sim.random.GeneratorKind;
import dev.spn.sim.time.DoubleDoubleTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One sample path that a caller advances a firing at a time. It is the same path as the first
 * replication of the same seed.
 */
public final class SteppedSimulation implements Simulation {
  /** With no time limit, a step concludes that nothing will fire after so many other events. */
  private static final int MAX_EVENTS = 10_000_000;

  private final Net net;
  private final FiringTables tables;
  private final SamplePath path;
  private final Map<String, Measure> measures = new LinkedHashMap<>();
  private final Map<String, Place> places = new HashMap<>();
  private final Map<String, Variable> variables = new HashMap<>();
  private final List<Listener> listeners = new ArrayList<>();
  private final int[][] changedPlaces;

  /** The marking as it was last reported to the listeners. */
  private final int[] reported;

  /** Offers the service to the other modules. */
  public static final class Provider implements ServiceProvider<Simulator> {
    @Override
    public Class<Simulator> type() {
      return Simulator.class;
    }

    @Override
    public Simulator create(Context context) {
      return (net, measures) ->
          new SteppedSimulation(
              context.service(NetCompiler.class).compile(net), measures, context.options());
    }
  }

  private SteppedSimulation(CompiledNet compiled, List<Measure> wanted, Options options) {

    net = compiled.net();
    wanted.forEach(measure -> measures.put(measure.name(), measure));
    net.places().forEach(place -> places.put(place.name(), place));
    net.variables().forEach(variable -> variables.put(variable.name(), variable));
    tables =
        FiringTables.forStepping(
            compiled,
            EstimationProblem.ofAll(
                wanted.stream()
                    .flatMap(measure -> measure.queries().stream())
                    .distinct()
                    .toList()));
    changedPlaces =
        Stream.of(tables.rules).map(rule -> rule.changedPlaces().toArray()).toArray(int[][]::new);
    reported = net.initialMarking();
    path =
        new SamplePathFactory(tables, GeneratorKind.of(options))
            .newPath(SteppedSimulation::checkInterrupted);
    path.restart(options.seed(), 0);
  }

  private static void checkInterrupted() {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("the simulation was interrupted");
    }
  }

  @Override
  public Net net() {
    return net;
  }

  @Override
  public double time() {
    return path.now().value();
  }

  @Override
  public int[] marking() {
    return path.marking().clone();
  }

  @Override
  public int tokens(String place) {
    return path.marking()[find(places, "place", place).index()];
  }

  @Override
  public double variable(String name) {
    return path.value(find(variables, "variable", name));
  }

  @Override
  public void setVariable(String name, double value) {
    Variable variable = find(variables, "variable", name);
    if (!Double.isFinite(value)) {
      throw new IllegalArgumentException(variable + " must be a finite number, not " + value);
    }
    path.set(tables.graph.register(variable), value);
  }

  @Override
  public long firings() {
    return path.firings();
  }

  @Override
  public Optional<Transition> step(double limit) {
    if (!(limit >= time())) {
      throw new IllegalArgumentException("the time is " + time() + ", and cannot go to " + limit);
    }
    DoubleDoubleTime horizon = DoubleDoubleTime.of(limit);
    long lastEvent = Double.isFinite(limit) ? Long.MAX_VALUE : path.events() + MAX_EVENTS;
    int next = path.next(horizon);
    while (next == SamplePath.IDLE && path.events() < lastEvent) {
      next = path.next(horizon);
    }
    if (next < 0) {
      return Optional.empty();
    }
    path.fire(next);
    Transition transition = net.transitions().get(next);
    for (int place : changedPlaces[next]) {
      reportChange(place);
    }
    listeners.forEach(listener -> listener.fired(time(), transition));
    return Optional.of(transition);
  }

  @Override
  public void setTokens(String name, int tokens) {
    Place place = find(places, "place", name);
    int most = place.capacityTokens().orElse(Integer.MAX_VALUE);
    if (tokens < 0 || tokens > most) {
      throw new IllegalArgumentException(
          place + " holds from 0 to " + most + " tokens, not " + tokens);
    }
    path.set(place.index(), tokens);
    reportChange(place.index());
  }

  @Override
  public void setParameter(String name, double value) {
    Parameter parameter =
        find(
            net.parameters().stream()
                .collect(Collectors.toMap(Parameter::name, Function.identity())),
            "parameter",
            name);
    OptionalInt register = tables.graph.parameter(name);
    if (register.isEmpty()) {
      throw new IllegalArgumentException(
          parameter + " follows " + parameter.definition() + "; set that instead");
    }
    Stream<Expression> fixed =
        Stream.concat(
            net.places().stream().flatMap(place -> place.capacity().stream()),
            net.transitions().stream()
                .flatMap(
                    t -> Stream.concat(Stream.of(t.servers(), t.priority()), t.seed().stream())));
    if (fixed.anyMatch(
        constant -> !constant.derivative(parameter).equals(new Expression.Constant(0)))) {
      throw new IllegalArgumentException(
          parameter
              + " sets a capacity, servers, a priority or a seed, which cannot change on the way");
    }
    path.set(register.getAsInt(), value);
  }

  @Override
  public double runningValue(String measure) {
    path.examine();
    return find(measures, "measure", measure)
        .expression()
        .estimate(query -> Estimate.exact(running((Query) query)))
        .value();
  }

  /** One path gives a statistic, or {@code until}, no running value. */
  private double running(Query query) {
    return query.operands().contains(query) ? running(EstimationProblem.of(query)) : Double.NaN;
  }

  private double running(EstimationProblem problem) {
    return problem.match(
        this::runningRatio,
        this::runningFunctional,
        mttf -> path.rewards().firstFailure(tables.rewardIndex(mttf)));
  }

  private double runningRatio(SteadyStateRatio ratio) {
    double numerator =
        switch (ratio.numerator()) {
          case REWARD, UP_TIME -> integral(ratio);
          case DOWN_TIME -> time() - integral(ratio);
          case ELAPSED_TIME -> time();
          case FIRINGS -> (double) path.count(ratio.query());
        };
    return switch (ratio.denominator()) {
      case TIME -> ratio(numerator, time());
      case FAILURES -> ratio(numerator, path.rewards().failures(tables.rewardIndex(ratio)));
    };
  }

  private double runningFunctional(TransientMean mean) {
    RewardAccumulator rewards = path.rewards();
    return switch (mean.functional()) {
      case VALUE -> rewards.value(tables.rewardIndex(mean));
      case INTEGRAL -> integral(mean);
      case TIME_AVERAGE -> ratio(integral(mean), time());
      case FIRING_COUNT -> (double) path.count(mean.query());
      case SURVIVAL_INDICATOR -> rewards.hasFailed(tables.rewardIndex(mean)) ? 0 : 1;
      case FAILURE_INDICATOR -> rewards.hasFailed(tables.rewardIndex(mean)) ? 1 : 0;
    };
  }

  private double integral(EstimationProblem problem) {
    return path.rewards().integral(tables.rewardIndex(problem));
  }

  private static double ratio(double numerator, double denominator) {
    return denominator > 0 ? numerator / denominator : Double.NaN;
  }

  @Override
  public void addListener(Listener listener) {
    listeners.add(listener);
  }

  private void reportChange(int place) {
    int before = reported[place];
    int after = path.marking()[place];
    reported[place] = after;
    if (before != after) {
      listeners.forEach(
          listener -> listener.markingChanged(time(), net.places().get(place), before, after));
    }
  }

  private static <T> T find(Map<String, T> known, String kind, String name) {
    T found = known.get(name);
    if (found == null) {
      throw new IllegalArgumentException(
          "no "
              + kind
              + " is named "
              + Names.quote(name)
              + "; "
              + Names.suggest(name, known.keySet()));
    }
    return found;
  }
}
