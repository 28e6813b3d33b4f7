package dev.spn.solvers.markov.accumulation;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.service.Cancellation;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.interval.Intervals;
import dev.spn.solvers.markov.distribution.ChainMethods;
import dev.spn.solvers.markov.distribution.DiscreteVariable;
import dev.spn.solvers.markov.distribution.SojournTimes;
import dev.spn.solvers.markov.distribution.StateElimination;
import dev.spn.solvers.markov.distribution.StateVector;
import dev.spn.solvers.markov.matrix.Vectors;
import dev.spn.solvers.markov.steadystate.ClassDecomposition;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The events of a counting process until it is absorbed in its state 0: a discrete phase-type
 * distribution. The moments come from {@link SojournTimes}. The distribution comes from the chain
 * that is embedded at the events, one step for each count.
 */
public final class EventsUntilAbsorption extends EventCount {
  private static final int MAX_COUNTS = 5_000_000;

  private final CountingProcess process;
  private final ChainMethods methods;
  private final Generator chain;
  private final ClassDecomposition classes;
  private final double[] eventRates;

  /** Whether a closed class counts events for ever. */
  private final boolean isEndless;

  /** For a process in which all states but 0 can be reached. */
  public EventsUntilAbsorption(CountingProcess process, ChainMethods methods) {
    this.process = process;
    this.methods = methods;
    chain = process.chain();
    double[] initial = process.start(events -> 1).values();
    classes = new ClassDecomposition(chain, state -> state == 0 ? 1 : initial[state]);
    eventRates = process.rates(events -> events);
    isEndless =
        IntStream.range(1, process.size())
            .anyMatch(state -> !isTransient(state) && eventRates[state] > 0);
  }

  private boolean isTransient(int state) {
    return classes.classOf(state) == ClassDecomposition.TRANSIENT;
  }

  private StateVector times(StateVector start) {
    return SojournTimes.of(chain, start, this::isTransient, methods);
  }

  @Override
  public Estimate mean() {
    return isEndless
        ? Estimate.exact(Double.POSITIVE_INFINITY)
        : moment(times(process.start(events -> 1)), 1);
  }

  /** The mean sum, over the start and the jumps, of a power of their events. */
  private Estimate moment(StateVector times, int power) {
    double[] rates = process.rates(events -> Math.pow(events, power));
    return Intervals.sum(
        process.start(events -> Math.pow(events, power)).sum(state -> 1),
        times.sum(state -> rates[state]));
  }

  @Override
  public Estimate variance() {
    if (isEndless) {
      return Estimate.exact(Double.POSITIVE_INFINITY);
    }
    StateVector times = times(process.start(events -> 1));
    // Each event starts the count of those that follow its jump.
    StateVector atStart = process.start(events -> events);
    double[] entries = atStart.values().clone();
    double[] errors = IntStream.range(0, entries.length).mapToDouble(atStart::error).toArray();
    for (CountingProcess.Jump jump : process.jumps()) {
      entries[jump.to()] += jump.events() * jump.rate() * times.values()[jump.from()];
      errors[jump.to()] += jump.events() * jump.rate() * times.error(jump.from());
    }
    Estimate pairs =
        times(new StateVector(entries, errors, times.accuracy()))
            .sum(state -> 2 * eventRates[state]);
    Estimate mean = moment(times, 1);
    return Intervals.clamp(
        Intervals.difference(Intervals.sum(moment(times, 2), pairs), Intervals.product(mean, mean)),
        0,
        Double.POSITIVE_INFINITY);
  }

  @Override
  DiscreteVariable upTo(int cap, double negligible) {
    String task = "the distribution of a count";
    Embedding embedding = new Embedding();
    double counts = cap < NO_CAP ? cap : mean().value() * -Math.log(negligible);
    Budget.require(
        counts > MAX_COUNTS
            ? Double.POSITIVE_INFINITY
            : counts * (embedding.steps.size() + process.size()),
        task);
    Cancellation cancellation = methods.context().service(Cancellation.class);
    // For each count that has been reached and not yet left, the probability of each state there.
    TreeMap<Integer, double[]> waiting = new TreeMap<>();
    IntFunction<double[]> at =
        count -> waiting.computeIfAbsent(Math.min(cap, count), key -> new double[process.size()]);
    process.starts().forEach(start -> at.apply(start.events())[start.to()] += start.rate());
    double[] masses = new double[1];
    int count = 0;
    while (!waiting.isEmpty() && total(waiting) >= negligible) {
      cancellation.check();
      count = waiting.firstKey();
      Budget.require(
          count > MAX_COUNTS
              ? Double.POSITIVE_INFINITY
              : (double) count * (embedding.steps.size() + process.size()),
          task);
      double[] here = waiting.pollFirstEntry().getValue();
      masses = count < masses.length ? masses : Arrays.copyOf(masses, 2 * count);
      masses[count] = count == cap ? Arrays.stream(here).sum() : embedding.advance(here, count, at);
    }
    return variable(
        Arrays.copyOf(masses, count + 1), (count + 4.0) * 16 * Vectors.ROUNDING, total(waiting));
  }

  private static double total(Map<Integer, double[]> vectors) {
    return vectors.values().stream()
        .mapToDouble(vector -> Vectors.sum(vector, 0, vector.length))
        .sum();
  }

  /** The probabilities of the next jump with events, from each state that such a jump enters. */
  private final class Embedding {
    /** In rising order of their events. One with none ends the count. */
    final List<CountingProcess.Jump> steps = new ArrayList<>();

    Embedding() {
      StateElimination graph = new StateElimination();
      for (int state = 0; state < process.size(); state++) {
        graph.addState(state == 0);
      }
      Map<List<Integer>, Integer> exits = new HashMap<>();
      Map<Integer, List<Integer>> outcomes = new HashMap<>(Map.of(0, List.of(0, 0)));
      Map<Integer, Integer> entries = new TreeMap<>();
      for (CountingProcess.Jump jump : process.jumps()) {
        int to = jump.to();
        if (jump.events() > 0) {
          entries.computeIfAbsent(to, key -> graph.addState(true));
          to = exits.computeIfAbsent(List.of(to, jump.events()), key -> graph.addState(true));
          outcomes.put(to, List.of(jump.to(), jump.events()));
        }
        graph.addJump(jump.from(), to, jump.rate());
      }
      process
          .starts()
          .forEach(start -> entries.computeIfAbsent(start.to(), key -> graph.addState(true)));
      entries.forEach((state, entry) -> graph.addJump(entry, state, 1));
      graph.eliminate(0, methods.context().service(Cancellation.class));
      entries.forEach(
          (state, entry) ->
              graph
                  .jumps(entry)
                  .forEach(
                      (exit, probability) -> {
                        List<Integer> outcome = Objects.requireNonNull(outcomes.get(exit));
                        steps.add(
                            new CountingProcess.Jump(
                                state, outcome.get(0), probability, outcome.get(1)));
                      }));
      steps.sort(Comparator.comparingInt(CountingProcess.Jump::events));
    }

    /** Hands the probability at a count on to higher ones, and returns what ends there. */
    double advance(double[] here, int count, IntFunction<double[]> at) {
      double[] ended = new double[1];
      double[] onward = ended;
      int events = 0;
      for (CountingProcess.Jump step : steps) {
        if (step.events() != events && here[step.from()] > 0) {
          events = step.events();
          onward = at.apply(count + events);
        }
        if (step.events() == events) {
          onward[step.to()] += here[step.from()] * step.rate();
        }
      }
      return ended[0];
    }
  }
}
