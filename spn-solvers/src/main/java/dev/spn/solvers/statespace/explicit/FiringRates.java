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
 * The rates at which some <em>counted</em> transitions fire in a state, immediate ones included.
 * These are the rewards of throughput measures. A fixed rate is read from the packed marking. The
 * effects of any other timed firing are cached by the tokens in its {@linkplain
 * ImmediateDependencies#relevantPlaces relevant places}, until the caches have missed too often.
 * Each thread needs its own.
 */
final class FiringRates {

  /** Below this many states, caching does not pay. */
  private static final int MIN_STATES = 1 << 12;

  private static final int MAX_MISSES = 1 << 14;

  private final ExploredSpace space;
  private final PackedNet net;
  private final int[] counted;

  /** The counted transitions that have fixed rates. */
  private final int[] fixed;

  private final List<Cause> causes = new ArrayList<>();
  private final boolean countsImmediates;

  /** For each state, the rate that stands in for its general delay; empty if the net has none. */
  private final double[] clockRates;

  private final FiringRule rule;
  private final Expander expander;
  private final int[] marking;
  private final int[] enabled;
  private final double[] enabledRates;
  private final double[] rates;
  private final double[] scratch;

  /** Whether fixed rates and caches are in use, rather than the firing rule for every state. */
  private boolean usesCaches;

  private int misses;

  /** A counted transition that fires because of a timed one, and its rate. */
  private record Effect(int transition, double rate) {}

  /**
   * A timed transition that is counted or may trigger a counted one, with the cache of its effects.
   */
  private final class Cause {
    final int transition;
    final long[] keyMask;
    final long[] key = new long[net.layout().words()];
    final MarkingTable keys = new MarkingTable(net.layout());
    final List<Effect[]> effects = new ArrayList<>();

    Cause(int transition, BitSet places) {
      this.transition = transition;
      this.keyMask = net.layout().mask(places);
    }

    Effect[] effects(int state) {
      for (int word = 0; word != key.length; word++) {
        key[word] = space.table().page(state)[space.table().offset(state) + word] & keyMask[word];
      }
      int number = keys.add(key, 0);
      if (number == effects.size()) {
        effects.add(computeEffects(transition, state));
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
    this.net = space.packedNet();
    this.clockRates = clockRates;
    counted = wanted.stream().mapToInt(Transition::index).toArray();
    fixed = Arrays.stream(counted).filter(net.fixedRates()::has).toArray();
    countsImmediates = wanted.stream().anyMatch(Transition::isImmediate);
    rule = net.compiled().newRule();
    expander = new Expander(net, cancellation);
    marking = new int[net.layout().places()];
    enabled = new int[net.transitionCount()];
    enabledRates = new double[enabled.length];
    rates = new double[enabled.length];
    scratch = new double[enabled.length];
    usesCaches =
        fixed.length == counted.length
            || (clockRates.length == 0 && space.size() >= MIN_STATES && findCauses(wanted));
  }

  /** Lists the causes; false if one depends on too many places to be cached. */
  private boolean findCauses(List<Transition> wanted) {
    BitSet isWanted = new BitSet();
    wanted.forEach(transition -> isWanted.set(transition.index()));
    for (Transition timed : net.net().transitions()) {
      int t = timed.index();
      boolean own = isWanted.get(t) && !net.fixedRates().has(t);
      if (timed.isImmediate() || !(own || (countsImmediates && net.mayVanish(t)))) {
        continue;
      }
      Optional<BitSet> places = net.dependencies().relevantPlaces(timed);
      if (places.isEmpty()) {
        return false;
      }
      if (own
          || net.dependencies().triggeredBy(timed).stream()
              .anyMatch(i -> isWanted.get(i.index()))) {
        causes.add(new Cause(t, places.get()));
      }
    }
    return true;
  }

  /** The rates by transition, which hold until the next call. Only the counted ones are set. */
  double[] of(int state) {
    for (int t : counted) {
      rates[t] = 0;
    }
    if (!usesCaches) {
      computeAll(state);
      return rates;
    }
    long[] page = space.table().page(state);
    int offset = space.table().offset(state);
    for (int t : fixed) {
      rates[t] =
          net.enabling().passes(t, page, offset) ? net.fixedRates().rate(t, page, offset) : 0;
    }
    for (Cause cause : causes) {
      if (net.enabling().passes(cause.transition, page, offset)) {
        for (Effect effect : cause.effects(state)) {
          rates[effect.transition] += effect.rate;
        }
      }
    }
    return rates;
  }

  /** Computes the rates by the firing rule. */
  private void computeAll(int state) {
    int count = listEnabled(state);
    for (int i = 0; i < count; i++) {
      rates[enabled[i]] = orClockRate(enabledRates[i], state);
    }
    if (countsImmediates) {
      expander.successors().clear();
      expander.expand(
          space.table(),
          state,
          (graph, rate) -> graph.addFiringRates(orClockRate(rate, state), rates));
    }
  }

  private int listEnabled(int state) {
    space.table().unpack(state, marking);
    return rule.timed(marking, enabled, enabledRates);
  }

  private double orClockRate(double rate, int state) {
    return Double.isNaN(rate) ? clockRates[state] : rate;
  }

  /** Computes the effects of one timed transition, after a cache miss. */
  private Effect[] computeEffects(int timed, int state) {
    usesCaches = ++misses < MAX_MISSES;
    for (int t : counted) {
      scratch[t] = 0;
    }
    int count = listEnabled(state);
    for (int i = 0; i < count; i++) {
      if (enabled[i] == timed) {
        scratch[timed] = net.fixedRates().has(timed) ? 0 : enabledRates[i];
        expander.successors().clear();
        expander.follow(
            timed,
            enabledRates[i],
            space.table(),
            state,
            (graph, rate) -> graph.addFiringRates(rate, scratch));
      }
    }
    return Arrays.stream(counted)
        .filter(t -> scratch[t] != 0)
        .mapToObj(t -> new Effect(t, scratch[t]))
        .toArray(Effect[]::new);
  }
}
