package dev.spn.cpn.faulttree;

import dev.spn.api.net.Delay;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Transition;
import dev.spn.api.service.ClockMemory;
import dev.spn.api.service.CompiledNet;
import dev.spn.cpn.colour.AtomicColourSet;
import dev.spn.cpn.diagram.UnitTransition;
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
 * The unavailability of a unit on its own, when no block stops it. The unit is a semi-Markov
 * process with the states good, degraded and failed.
 */
final class SemiMarkovUnavailability {
  private final CompiledNet compiled;
  private final OptionalDouble time;
  private final Map<String, Transition> transitions = new HashMap<>();
  private final Map<List<String>, OptionalDouble> known = new HashMap<>();

  SemiMarkovUnavailability(CompiledNet compiled, OptionalDouble time) {
    this.compiled = compiled;
    this.time = time;
    compiled
        .net()
        .transitions()
        .forEach(transition -> transitions.put(transition.name(), transition));
  }

  OptionalDouble of(String unit) {
    Map<UnitTransition, Transition> byKind = new EnumMap<>(UnitTransition.class);
    List<String> key = new ArrayList<>();
    for (UnitTransition unitTransition : UnitTransition.values()) {
      Transition transition =
          transitions.get(AtomicColourSet.nameOf(unitTransition.toString(), List.of(unit)));
      if (transition != null) {
        byKind.put(unitTransition, transition);
        key.add(
            unitTransition + " " + transition.delay().map(Delay::toString) + transition.policy());
      }
    }
    return known.computeIfAbsent(key, same -> compute(byKind));
  }

  private OptionalDouble compute(Map<UnitTransition, Transition> byKind) {
    Map<UnitTransition, CompetingRisks.Lifetime> lifetimes = new EnumMap<>(UnitTransition.class);
    for (UnitTransition unitTransition : UnitTransition.values()) {
      Transition transition = byKind.get(unitTransition);
      boolean hasCompetitor =
          byKind.keySet().stream()
              .anyMatch(other -> other != unitTransition && other.from == unitTransition.from);
      Optional<CompetingRisks.Lifetime> lifetime =
          transition == null
              ? Optional.of(CompetingRisks.Lifetime.exponential(0))
              : lifetime(transition, hasCompetitor);
      if (lifetime.isEmpty()) {
        return OptionalDouble.empty();
      }
      lifetimes.put(unitTransition, lifetime.get());
    }
    Function<UnitTransition, CompetingRisks.Lifetime> of =
        unitTransition -> Objects.requireNonNull(lifetimes.get(unitTransition));
    if (time.isEmpty()) {
      double chance = steadyState(of);
      return Double.isNaN(chance) ? OptionalDouble.empty() : OptionalDouble.of(chance);
    }
    if (lifetimes.values().stream().allMatch(lifetime -> lifetime.rate().isPresent())) {
      return OptionalDouble.of(
          at(time.getAsDouble(), unitTransition -> of.apply(unitTransition).rate().orElseThrow()));
    }
    return byKind.keySet().equals(Set.of(UnitTransition.FAIL))
        ? OptionalDouble.of(of.apply(UnitTransition.FAIL).cdf().applyAsDouble(time.getAsDouble()))
        : OptionalDouble.empty();
  }

  private Optional<CompetingRisks.Lifetime> lifetime(Transition transition, boolean hasCompetitor) {
    if (transition.isImmediate()) {
      return Optional.of(new CompetingRisks.Lifetime(t -> 1, OptionalDouble.empty()));
    }
    List<OptionalDouble> arguments =
        transition.delay().orElseThrow().arguments().stream()
            .map(Expression::constantValue)
            .toList();
    Optional<Expression> rate = compiled.rate(transition);
    ClockMemory memory = compiled.memory(transition);
    boolean remembers =
        memory.changesRemainder() || (rate.isEmpty() && memory.resume(2, 1).isPresent());
    if (!arguments.stream().allMatch(OptionalDouble::isPresent) || (hasCompetitor && remembers)) {
      return Optional.empty();
    }
    if (rate.isPresent()) {
      return Optional.of(
          CompetingRisks.Lifetime.exponential(rate.get().constantValue().orElseThrow()));
    }
    return compiled
        .law(
            transition,
            arguments.stream().mapToDouble(OptionalDouble::getAsDouble).toArray(),
            new int[0])
        .cdf()
        .map(cdf -> new CompetingRisks.Lifetime(cdf, OptionalDouble.empty()));
  }

  /**
   * The steady-state unavailability, by the renewal-reward theorem with a cycle from each return to
   * good. An absorbing state keeps all the probability that reaches it. It is NaN if a cycle takes
   * no time, or a mean is not known.
   */
  private static double steadyState(Function<UnitTransition, CompetingRisks.Lifetime> of) {
    CompetingRisks good =
        CompetingRisks.between(of.apply(UnitTransition.DEGRADE), of.apply(UnitTransition.FAIL));
    CompetingRisks degraded =
        CompetingRisks.between(of.apply(UnitTransition.WEAROUT), of.apply(UnitTransition.MAINTAIN));
    double repair =
        CompetingRisks.between(
                of.apply(UnitTransition.REPAIR), CompetingRisks.Lifetime.exponential(0))
            .meanTime();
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

  /**
   * The unavailability at a time, for exponential delays, by scaling and squaring. The short step
   * is uniformized, so its series has no negative term.
   */
  private static double at(double time, ToDoubleFunction<UnitTransition> rate) {
    double total = Stream.of(UnitTransition.values()).mapToDouble(rate).sum();
    if (total * time == 0) {
      return 0;
    }
    int squarings = Math.max(0, Math.getExponent(total * time) + 2);
    double step = Math.scalb(time, -squarings);
    List<UnitTransition.Condition> states = List.of(UnitTransition.Condition.values());
    double[][] jumps = new double[3][3];
    for (UnitTransition unitTransition : UnitTransition.values()) {
      for (int state = 0; state < 3; state++) {
        jumps[state][
                unitTransition.from == states.get(state)
                    ? states.indexOf(unitTransition.to)
                    : state] +=
            rate.applyAsDouble(unitTransition) * step;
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
    return sum[0][states.indexOf(UnitTransition.Condition.FAILED)];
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
