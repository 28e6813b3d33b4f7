package dev.spn.cli;

import dev.spn.api.net.Expression;
import dev.spn.api.net.Net;
import dev.spn.api.net.Query;
import dev.spn.api.net.Transition;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.service.Context;
import dev.spn.api.service.FiringRule;
import dev.spn.api.service.Journal;
import dev.spn.api.service.NetCompiler;
import dev.spn.api.service.StateSpaceBuilder;
import dev.spn.api.statespace.Ctmc;
import dev.spn.api.statespace.Generator;
import dev.spn.api.statespace.StateCounts;
import dev.spn.api.statespace.StateSpace;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Consumer;

/**
 * A state-space builder as a third party might write it, from spn-api alone, with its own classes
 * for the states and the generator. It numbers the markings in whatever order it is told to.
 */
final class ShuffledStateSpaceBuilder implements StateSpaceBuilder {
  private final Context context;
  private final Consumer<List<IntBuffer>> shuffle;
  private final Map<Net, Chain> chains = new HashMap<>();

  /** The shuffle reorders the markings, which it gets in breadth-first order. */
  ShuffledStateSpaceBuilder(Context context, Consumer<List<IntBuffer>> shuffle) {
    this.context = context;
    this.shuffle = shuffle;
  }

  @Override
  public StateCounts count(Net net) {
    return explore(net).counts();
  }

  @Override
  public StateSpace explore(Net net) {
    return ctmc(net).states();
  }

  @Override
  public synchronized Ctmc ctmc(Net net) {
    Chain chain =
        chains.computeIfAbsent(
            net, key -> new Chain(context.service(NetCompiler.class).compile(net)));
    context.service(Journal.class).explored(chain.counts());
    return chain;
  }

  @Override
  public StateSpaceBuilder fork(Context run) {
    return new ShuffledStateSpaceBuilder(run, shuffle);
  }

  private record Firing(int transition, double rate, Map<IntBuffer, Double> ends) {}

  private final class Chain implements Ctmc, StateSpace {
    private final CompiledNet compiled;
    private final FiringRule rule;
    private final int transitions;
    private final List<IntBuffer> markings = new ArrayList<>();
    private final Map<IntBuffer, Integer> numbers = new HashMap<>();
    private final Map<IntBuffer, List<Firing>> firings = new HashMap<>();
    private final Map<IntBuffer, double[]> firingRates = new HashMap<>();
    private final Map<IntBuffer, Double> initial;
    private final double[] initialFirings;
    private final ListGenerator generator;

    Chain(CompiledNet compiled) {
      this.compiled = compiled;
      rule = compiled.newRule();
      transitions = net().transitions().size();
      initialFirings = new double[transitions];
      initial = ends(net().initialMarking(), 1, initialFirings);
      markings.addAll(initial.keySet());
      Set<IntBuffer> seen = new LinkedHashSet<>(markings);
      for (int i = 0; i < markings.size(); i++) {
        for (Firing firing : expand(markings.get(i))) {
          firing.ends.keySet().stream().filter(seen::add).forEach(markings::add);
        }
      }
      shuffle.accept(markings);
      markings.forEach(marking -> numbers.put(marking, numbers.size()));
      generator = new ListGenerator(size());
      for (IntBuffer marking : markings) {
        for (Firing firing : firings.get(marking)) {
          firing.ends.forEach(
              (end, probability) ->
                  generator.add(
                      numbers.get(marking),
                      numbers.getOrDefault(end, numbers.get(marking)),
                      firing.rate * probability));
        }
      }
    }

    private List<Firing> expand(IntBuffer marking) {
      int[] enabled = new int[transitions];
      double[] rates = new double[transitions];
      double[] byTransition = new double[transitions];
      List<Firing> found = new ArrayList<>();
      for (int i = 0, count = rule.timed(marking.array(), enabled, rates); i < count; i++) {
        byTransition[enabled[i]] = rates[i];
        found.add(
            new Firing(
                enabled[i],
                rates[i],
                ends(fire(enabled[i], marking.array()), rates[i], byTransition)));
      }
      firings.put(marking, found);
      firingRates.put(marking, byTransition);
      return found;
    }

    private int[] fire(int transition, int[] marking) {
      int[] next = new int[marking.length];
      rule.fire(transition, marking, next);
      return next;
    }

    private Map<IntBuffer, Double> ends(int[] marking, double rate, double[] byTransition) {
      Map<IntBuffer, Double> ends = new LinkedHashMap<>();
      follow(marking, 1, rate, byTransition, ends);
      return ends;
    }

    /** Follows every sequence of immediate firings, until its probability is negligible. */
    private void follow(
        int[] marking,
        double probability,
        double rate,
        double[] byTransition,
        Map<IntBuffer, Double> ends) {
      int[] enabled = new int[transitions];
      double[] weights = new double[transitions];
      int count = rule.immediates(marking, enabled, weights);
      if (count == 0) {
        ends.merge(IntBuffer.wrap(marking), probability, Double::sum);
      }
      for (int i = 0; i < count && probability > 1e-20; i++) {
        double next = probability * weights[i] / Arrays.stream(weights, 0, count).sum();
        byTransition[enabled[i]] += rate * next;
        follow(fire(enabled[i], marking), next, rate, byTransition, ends);
      }
    }

    @Override
    public Net net() {
      return compiled.net();
    }

    @Override
    public int size() {
      return markings.size();
    }

    @Override
    public StateCounts counts() {
      return new StateCounts(
          size(),
          OptionalLong.empty(),
          firings.values().stream().mapToLong(List::size).sum(),
          firings.values().stream().filter(List::isEmpty).count());
    }

    @Override
    public int[] marking(int state) {
      return markings.get(state).array().clone();
    }

    @Override
    public OptionalInt find(int[] marking) {
      Integer state = numbers.get(IntBuffer.wrap(marking));
      return state == null ? OptionalInt.empty() : OptionalInt.of(state);
    }

    @Override
    public double initialProbability(int state) {
      return initial.getOrDefault(markings.get(state), 0.0);
    }

    @Override
    public List<Edge> edges(int state) {
      List<Edge> edges = new ArrayList<>();
      for (Firing firing : firings.get(markings.get(state))) {
        Transition transition = net().transitions().get(firing.transition);
        firing.ends.forEach(
            (end, probability) -> edges.add(new Edge(transition, numbers.get(end), probability)));
      }
      return edges;
    }

    @Override
    public StateSpace states() {
      return this;
    }

    @Override
    public Generator generator() {
      return generator;
    }

    @Override
    public Rewards rewards(List<Query> queries) {
      CompiledNet.Evaluator evaluator =
          compiled.newEvaluator(
              queries.stream()
                  .map(
                      query ->
                          query.kind().countsFirings()
                              ? new Expression.Constant(0)
                              : query.reward())
                  .toList());
      return (state, rewards) -> {
        evaluator.evaluate(marking(state), 0, rewards);
        for (int i = 0; i < queries.size(); i++) {
          for (Transition transition : queries.get(i).transitions()) {
            rewards[i] += firingRates.get(markings.get(state))[transition.index()];
          }
        }
      };
    }

    @Override
    public double initialFirings(Transition transition) {
      return initialFirings[transition.index()];
    }
  }

  /** Each column is a block of its own, with its sources in descending order. */
  private static final class ListGenerator implements Generator {
    private final List<List<Map.Entry<Integer, Double>>> columns = new ArrayList<>();
    private final double[] exitRates;

    ListGenerator(int size) {
      exitRates = new double[size];
      while (columns.size() < size) {
        columns.add(new ArrayList<>());
      }
    }

    void add(int from, int to, double rate) {
      if (from != to) {
        columns.get(to).add(0, Map.entry(from, rate));
        exitRates[from] += rate;
      }
    }

    @Override
    public int size() {
      return exitRates.length;
    }

    @Override
    public long entries() {
      return columns.stream().mapToLong(List::size).sum();
    }

    @Override
    public double exitRate(int state) {
      return exitRates[state];
    }

    @Override
    public Columns columns(int state) {
      return new Column(state + 1, columns.get(state));
    }
  }

  private record Column(@Override int endState, List<Map.Entry<Integer, Double>> entries)
      implements Generator.Columns {
    @Override
    public int begin(int state) {
      return 0;
    }

    @Override
    public int end(int state) {
      return entries.size();
    }

    @Override
    public int source(int entry) {
      return entries.get(entry).getKey();
    }

    @Override
    public double rate(int entry) {
      return entries.get(entry).getValue();
    }
  }
}
