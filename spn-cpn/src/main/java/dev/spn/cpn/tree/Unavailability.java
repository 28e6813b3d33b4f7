package dev.spn.cpn.tree;

import dev.spn.api.net.Delay;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Transition;
import dev.spn.api.service.ClockMemory;
import dev.spn.api.service.CompiledNet;
import dev.spn.cpn.colour.Atoms;
import dev.spn.cpn.diagram.Move;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * The chance that a unit is failed when nothing stops it, from its semi-Markov process of three
 * states.
 */
final class Unavailability {
  private final CompiledNet compiled;
  private final OptionalDouble time;
  private final Map<String, Transition> transitions = new HashMap<>();
  private final Map<List<String>, OptionalDouble> known = new HashMap<>();

  Unavailability(CompiledNet compiled, OptionalDouble time) {
    this.compiled = compiled;
    this.time = time;
    compiled
        .net()
        .transitions()
        .forEach(transition -> transitions.put(transition.name(), transition));
  }

  OptionalDouble of(String unit) {
    Map<Move, Transition> moves = new EnumMap<>(Move.class);
    List<String> key = new ArrayList<>();
    for (Move move : Move.values()) {
      Transition transition = transitions.get(Atoms.nameOf(move.toString(), List.of(unit)));
      if (transition != null) {
        moves.put(move, transition);
        key.add(move + " " + transition.delay().map(Delay::toString) + transition.policy());
      }
    }
    return known.computeIfAbsent(key, same -> compute(moves));
  }

  private OptionalDouble compute(Map<Move, Transition> moves) {
    Map<Move, Race.Runner> runners = new EnumMap<>(Move.class);
    for (Move move : Move.values()) {
      Transition transition = moves.get(move);
      boolean rivalled =
          moves.keySet().stream().anyMatch(other -> other != move && other.from == move.from);
      Optional<Race.Runner> runner =
          transition == null
              ? Optional.of(Race.Runner.exponential(0))
              : runner(transition, rivalled);
      if (runner.isEmpty()) {
        return OptionalDouble.empty();
      }
      runners.put(move, runner.get());
    }
    Function<Move, Race.Runner> of = move -> Objects.requireNonNull(runners.get(move));
    if (time.isEmpty()) {
      double chance = longRun(of);
      return Double.isNaN(chance) ? OptionalDouble.empty() : OptionalDouble.of(chance);
    }
    if (runners.values().stream().allMatch(runner -> runner.rate().isPresent())) {
      return OptionalDouble.of(at(time.getAsDouble(), move -> of.apply(move).rate().orElseThrow()));
    }
    return moves.keySet().equals(Set.of(Move.FAIL))
        ? OptionalDouble.of(of.apply(Move.FAIL).cdf().applyAsDouble(time.getAsDouble()))
        : OptionalDouble.empty();
  }

  private Optional<Race.Runner> runner(Transition transition, boolean rivalled) {
    if (transition.isImmediate()) {
      return Optional.of(new Race.Runner(t -> 1, OptionalDouble.empty()));
    }
    List<OptionalDouble> arguments =
        transition.delay().orElseThrow().arguments().stream()
            .map(Expression::constantValue)
            .toList();
    Optional<Expression> rate = compiled.rate(transition);
    ClockMemory memory = compiled.memory(transition);
    boolean remembers =
        memory.changesRemainder() || (rate.isEmpty() && memory.resume(2, 1).isPresent());
    if (!arguments.stream().allMatch(OptionalDouble::isPresent) || (rivalled && remembers)) {
      return Optional.empty();
    }
    if (rate.isPresent()) {
      return Optional.of(Race.Runner.exponential(rate.get().constantValue().orElseThrow()));
    }
    return compiled
        .law(
            transition,
            arguments.stream().mapToDouble(OptionalDouble::getAsDouble).toArray(),
            new int[0])
        .cdf()
        .map(cdf -> new Race.Runner(cdf, OptionalDouble.empty()));
  }

  /**
   * By renewal at each return to good. A state with no way out holds all that comes to it. It is
   * NaN if a cycle takes no time, or a mean is not known.
   */
  private static double longRun(Function<Move, Race.Runner> of) {
    Race good = Race.between(of.apply(Move.DEGRADE), of.apply(Move.FAIL));
    Race degraded = Race.between(of.apply(Move.WEAROUT), of.apply(Move.MAINTAIN));
    double repair = Race.between(of.apply(Move.REPAIR), Race.Runner.exponential(0)).meanTime();
    if (good.first() > 0 && Double.isInfinite(degraded.meanTime())) {
      return Double.isInfinite(repair) ? good.second() : 0;
    }
    double fails = good.second() + good.first() * degraded.first();
    if (good.meanTime() == 0
        && (good.first() == 0 || degraded.meanTime() == 0)
        && (fails == 0 || repair == 0)) {
      return Double.NaN;
    }
    if (fails == 0 || repair == 0 || Double.isInfinite(repair)) {
      return fails == 0 || repair == 0 ? 0 : 1;
    }
    return fails
        * repair
        / (good.meanTime()
            + (good.first() > 0 ? good.first() * degraded.meanTime() : 0)
            + fails * repair);
  }

  /** By squaring the matrix of a short step, whose series has no negative term. */
  private static double at(double time, ToDoubleFunction<Move> rate) {
    double total = Stream.of(Move.values()).mapToDouble(rate).sum();
    if (total * time == 0) {
      return 0;
    }
    int squarings = Math.max(0, Math.getExponent(total * time) + 2);
    double step = Math.scalb(time, -squarings);
    List<Move.Condition> states = List.of(Move.Condition.values());
    double[][] jumps = new double[3][3];
    for (Move move : Move.values()) {
      for (int state = 0; state < 3; state++) {
        jumps[state][move.from == states.get(state) ? states.indexOf(move.to) : state] +=
            rate.applyAsDouble(move) * step;
      }
    }
    double[][] sum = new double[3][3];
    for (int order = 20; order >= 1; order--) {
      sum = product(jumps, sum);
      for (int state = 0; state < 3; state++) {
        for (int to = 0; to < 3; to++) {
          sum[state][to] = sum[state][to] / order + (state == to ? 1 : 0);
        }
      }
    }
    for (int i = 0; i <= squarings; i++) {
      sum = i == 0 ? sum : product(sum, sum);
      for (double[] row : sum) {
        double mass = row[0] + row[1] + row[2];
        Arrays.setAll(row, to -> row[to] / mass);
      }
    }
    return sum[0][states.indexOf(Move.Condition.FAILED)];
  }

  private static double[][] product(double[][] a, double[][] b) {
    double[][] product = new double[3][3];
    for (int row = 0; row < 3; row++) {
      for (int column = 0; column < 3; column++) {
        product[row][column] =
            a[row][0] * b[0][column] + a[row][1] * b[1][column] + a[row][2] * b[2][column];
      }
    }
    return product;
  }
}
