package dev.spn.solvers.statespace.explicit;

import dev.spn.api.net.Transition;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.FiringRule;
import dev.spn.solvers.statespace.firing.ImmediateDependencies;
import dev.spn.solvers.statespace.firing.PackedNet;
import dev.spn.solvers.statespace.marking.MarkingTable;
import dev.spn.solvers.statespace.successor.Expander;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/**
 * How often some transitions fire in a state, the immediate ones too. A plain rate is read from the
 * packed marking. What any other timed firing brings about is remembered by the tokens in its
 * {@linkplain ImmediateDependencies#scope scope}, for as long as that pays. Each thread needs its
 * own.
 */
final class FiringRates {
  /** A small net is done before remembering would pay. */
  private static final int LEAST_STATES = 1 << 12;

  private static final int MOST_MISSES = 1 << 14;

  private final ExploredSpace space;
  private final PackedNet net;
  private final int[] counted;
  private final int[] plain;
  private final List<Cause> causes = new ArrayList<>();
  private final boolean countsImmediates;

  /** For a delay that has no rate of its own, by state; empty if there is no such delay. */
  private final double[] clockRates;

  private final FiringRule rule;
  private final Expander expander;
  private final int[] enabled;
  private final double[] enabledRates;
  private final double[] rates;
  private final double[] scratch;
  private boolean remembers;
  private int misses;

  /** A counted transition that fires because of a timed one, and how often. */
  private record Effect(int transition, double rate) {}

  /** A timed transition that is counted, or may set off an immediate one that is. */
  private final class Cause {
    final int transition;
    final long[] scope;
    final long[] key = new long[net.layout.words];
    final MarkingTable keys = new MarkingTable(net.layout);
    final List<Effect[]> effects = new ArrayList<>();

    Cause(int transition, BitSet places) {
      this.transition = transition;
      this.scope = net.layout.mask(places);
    }

    Effect[] effects(int state) {
      for (int word = 0; word != key.length; word++) {
        key[word] = space.table.page(state)[space.table.offset(state) + word] & scope[word];
      }
      int number = keys.add(key, 0);
      if (number == effects.size()) {
        effects.add(learn(transition, state));
      }
      return effects.get(number);
    }
  }

  FiringRates(
      ExploredSpace space,
      List<Transition> wanted,
      double[] clockRates,
      Cancellation cancellation) {
    this.space = space;
    this.net = space.packedNet;
    this.clockRates = clockRates;
    counted = wanted.stream().mapToInt(Transition::index).toArray();
    plain = Arrays.stream(counted).filter(net.fixedRates::has).toArray();
    countsImmediates = wanted.stream().anyMatch(Transition::isImmediate);
    rule = net.compiled.newRule();
    expander = new Expander(net, cancellation);
    enabled = new int[net.mayVanish.length];
    enabledRates = new double[enabled.length];
    rates = new double[enabled.length];
    scratch = new double[enabled.length];
    remembers =
        plain.length == counted.length
            || (clockRates.length == 0 && space.size() >= LEAST_STATES && findCauses(wanted));
  }

  /** False if one of them has no scope. */
  private boolean findCauses(List<Transition> wanted) {
    BitSet isWanted = new BitSet();
    wanted.forEach(transition -> isWanted.set(transition.index()));
    for (Transition timed : net.net.transitions()) {
      int t = timed.index();
      boolean own = isWanted.get(t) && !net.fixedRates.has(t);
      if (timed.isImmediate() || !(own || (countsImmediates && net.mayVanish[t]))) {
        continue;
      }
      Optional<BitSet> scope = net.influence.scope(timed);
      if (scope.isEmpty()) {
        return false;
      }
      if (own || net.influence.followers(timed).stream().anyMatch(i -> isWanted.get(i.index()))) {
        causes.add(new Cause(t, scope.get()));
      }
    }
    return true;
  }

  /** The rates by transition, which hold until the next call. Only the counted ones are set. */
  double[] of(int state) {
    for (int t : counted) {
      rates[t] = 0;
    }
    if (!remembers) {
      addAll(state);
      return rates;
    }
    long[] page = space.table.page(state);
    int offset = space.table.offset(state);
    for (int t : plain) {
      rates[t] = net.sieve.passes(t, page, offset) ? net.fixedRates.rate(t, page, offset) : 0;
    }
    for (Cause cause : causes) {
      if (net.sieve.passes(cause.transition, page, offset)) {
        for (Effect effect : cause.effects(state)) {
          rates[effect.transition] += effect.rate;
        }
      }
    }
    return rates;
  }

  private void addAll(int state) {
    int count = listEnabled(state);
    for (int i = 0; i < count; i++) {
      rates[enabled[i]] = orClockRate(enabledRates[i], state);
    }
    if (countsImmediates) {
      expander.successors.count = 0;
      expander.expand(
          space.table,
          state,
          (graph, rate) -> graph.addFiringRates(orClockRate(rate, state), rates));
    }
  }

  private int listEnabled(int state) {
    net.layout.unpack(space.table.page(state), space.table.offset(state), expander.marking);
    return rule.timed(expander.marking, enabled, enabledRates);
  }

  private double orClockRate(double rate, int state) {
    return Double.isNaN(rate) ? clockRates[state] : rate;
  }

  private Effect[] learn(int timed, int state) {
    remembers = ++misses < MOST_MISSES;
    for (int t : counted) {
      scratch[t] = 0;
    }
    int count = listEnabled(state);
    for (int i = 0; i < count; i++) {
      if (enabled[i] == timed) {
        scratch[timed] = net.fixedRates.has(timed) ? 0 : enabledRates[i];
        expander.successors.count = 0;
        expander.follow(
            timed,
            enabledRates[i],
            space.table.page(state),
            space.table.offset(state),
            (graph, rate) -> graph.addFiringRates(rate, scratch));
      }
    }
    return Arrays.stream(counted)
        .filter(t -> scratch[t] != 0)
        .mapToObj(t -> new Effect(t, scratch[t]))
        .toArray(Effect[]::new);
  }
}
