package dev.spn.core.lint;

import dev.spn.api.net.Arc;
import dev.spn.api.net.Delay;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Net;
import dev.spn.api.net.Transition;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.source.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Warns where a default decides what happens to a running general delay. The defaults are that it
 * keeps the arguments it was drawn with when the marking changes, and that the newest of several
 * clocks is dropped when the enabling degree falls.
 *
 * <p>The arcs alone would raise false alarms, since a guard or a resource often keeps the other
 * transition from firing while the clock runs. So a warning needs a witness: a step of a {@link
 * RandomWalk} on which it happens. Only hybrid nets, which cannot be walked, are judged by their
 * arcs.
 */
public final class ClockLint {
  private final CompiledNet compiled;
  private final Net net;
  private final List<Suspect> suspects = new ArrayList<>();

  /** Transitions whose arguments change under a running clock, and by whose firing. */
  private final SortedMap<Transition, Transition> staleArguments = byIndex();

  /** Transitions that lose some of their clocks, each with the transition that takes the tokens. */
  private final SortedMap<Transition, Transition> lostClocks = byIndex();

  private ClockLint(CompiledNet compiled) {
    this.compiled = compiled;
    net = compiled.net();
  }

  /** Gives at most one warning of each kind. */
  public static void warn(CompiledNet compiled, Consumer<String> warnings) {
    ClockLint lint = new ClockLint(compiled);
    lint.findSuspects();
    if (!lint.suspects.isEmpty()) {
      lint.findWitnesses();
      describe(lint.staleArguments, ClockLint::staleArgumentsWarning).ifPresent(warnings);
      describe(lint.lostClocks, ClockLint::lostClocksWarning).ifPresent(warnings);
    }
    lint.warnOfStaleTimes(warnings);
    lint.warnOfIdleDrops(warnings);
  }

  private static SortedMap<Transition, Transition> byIndex() {
    return new TreeMap<>(Comparator.comparingInt(Transition::index));
  }

  private void findSuspects() {
    for (Transition transition : net.transitions()) {
      if (!transition.isImmediate() && compiled.rate(transition).isEmpty()) {
        Suspect suspect = new Suspect(transition);
        if (!suspect.read.isEmpty() || !suspect.limiting.isEmpty()) {
          suspects.add(suspect);
        }
      }
    }
  }

  private void findWitnesses() {
    Map<Integer, List<Transition>> changers = new HashMap<>();
    Map<Integer, List<Transition>> takers = new HashMap<>();
    for (Transition transition : net.transitions()) {
      Stream.concat(transition.inputs().stream(), transition.outputs().stream())
          .forEach(arc -> add(changers, arc, transition));
      transition.inputs().forEach(arc -> add(takers, arc, transition));
    }
    suspects.forEach(suspect -> suspect.findRivals(changers, takers));
    suspects.removeIf(Suspect::isSettled);
    if (!suspects.isEmpty()) {
      new RandomWalk(compiled)
          .run(
              step -> {
                suspects.forEach(suspect -> suspect.observe(step));
                suspects.removeIf(Suspect::isSettled);
                return !suspects.isEmpty();
              });
    }
  }

  private static void add(Map<Integer, List<Transition>> byPlace, Arc arc, Transition transition) {
    byPlace.computeIfAbsent(arc.place().index(), place -> new ArrayList<>()).add(transition);
  }

  private static Optional<String> describe(
      SortedMap<Transition, Transition> found, BiFunction<Transition, Transition, String> warning) {
    List<String> others = found.keySet().stream().skip(1).map(Transition::toString).toList();
    return found.entrySet().stream()
        .findFirst()
        .map(
            first ->
                warning.apply(first.getKey(), first.getValue())
                    + (others.isEmpty() ? "" : "; the same goes for " + Names.some(others)));
  }

  private static String staleArgumentsWarning(Transition transition, Transition rival) {
    return "the delay of "
        + transition
        + " reads the marking only when it is drawn, and keeps its length when "
        + rival
        + " changes that marking"
        + shiftAsCause(transition)
        + "; if this is meant, "
        + (transition.policy().isEmpty()
            ? "write `policy prd` on " + transition
            : "let it read a place that is set only when it starts")
        + "; to draw it anew, write `resets "
        + Names.show(transition.name())
        + "` on "
        + rival
        + (transition.servers().constantValue().orElseThrow() > 1
            ? ""
            : "; for a delay for each token, write `servers inf` and constant arguments");
  }

  /**
   * The part of a warning that blames a shift: without it, an exponential delay would follow its
   * changing rate.
   */
  private static String shiftAsCause(Transition transition) {
    Delay delay = transition.delay().orElseThrow();
    Delay plain = delay.unshifted();
    return delay.shift().isPresent()
            && plain.distribution().equals("exp")
            && plain.arguments().stream().anyMatch(rate -> rate.constantValue().isEmpty())
        ? "; the cause is `shift "
            + delay.shift().orElseThrow()
            + "`, whatever its value: leave it out for a rate that changes while the delay runs"
        : "";
  }

  private void warnOfStaleTimes(Consumer<String> warnings) {
    List<Transition> stale = net.transitions().stream().filter(this::keepsStartingTime).toList();
    if (!stale.isEmpty()) {
      warnings.accept(
          "the delay of "
              + Names.some(stale.stream().map(Transition::toString).toList())
              + " reads `time` only when it is drawn, and keeps its length as time passes"
              + shiftAsCause(stale.get(0))
              + "; if this is meant, write `policy prd` on it; to draw it anew at a time, write a"
              + " transition for each period, with a guard such as `when time < 100`");
    }
  }

  /**
   * Whether it has a shifted exponential delay whose rate reads the time. That rate is read once,
   * although it looks like a rate that varies.
   */
  private boolean keepsStartingTime(Transition transition) {
    if (transition.isImmediate()
        || transition.policy().isPresent()
        || compiled.rate(transition).isPresent()) {
      return false;
    }
    Delay plain = transition.delay().orElseThrow().unshifted();
    return plain.distribution().equals("exp")
        && plain.arguments().stream()
            .anyMatch(each -> each.readsTime() && each.variables().isEmpty());
  }

  private static String lostClocksWarning(Transition transition, Transition rival) {
    return transition
        + " runs several clocks, and loses the newest when "
        + rival
        + " takes a token; write `drops oldest` on "
        + transition
        + " if tokens are taken in order of arrival, `drops random` if any is as likely, or `drops"
        + " newest` if this is meant";
  }

  private void warnOfIdleDrops(Consumer<String> warnings) {
    List<String> idle = new ArrayList<>();
    for (Transition transition : net.transitions()) {
      if (transition.drops().isPresent()
          && transition.servers() instanceof Expression.Constant servers
          && servers.value() == 1) {
        idle.add(transition.toString());
      }
    }
    if (!idle.isEmpty()) {
      warnings.accept(
          "one server runs one clock, so `drops` changes nothing in "
              + Names.some(idle)
              + "; write `servers inf` for a clock for each token, or leave `drops` out");
    }
  }

  /** A transition with a general delay, and what is still to be found out about it. */
  private final class Suspect {
    private final Transition transition;
    private final double servers;
    private final List<Expression> arguments;

    /**
     * The places that its arguments read; cleared once it is known whether they change under a
     * running clock.
     */
    private final BitSet read = new BitSet();

    /**
     * The places that decide how many clocks it runs; cleared once it is known whether it can lose
     * one.
     */
    private final BitSet limiting = new BitSet();

    private final IdentityHashMap<List<Expression>, CompiledNet.Evaluator> evaluators =
        new IdentityHashMap<>();
    private final List<Expression> weights;

    Suspect(Transition transition) {
      this.transition = transition;
      servers = transition.servers().constantValue().orElseThrow();
      arguments = transition.delay().orElseThrow().arguments();
      weights = transition.inputs().stream().map(Arc::weight).toList();
      boolean redraws = compiled.memory(transition).redrawsAfterEveryFiring();
      // Spelling out the default is how a model says that it is meant.
      if (!redraws && !transition.policy().equals(Optional.of("prd"))) {
        arguments.forEach(argument -> read.or(argument.places()));
      }
      if (!redraws && servers > 1 && transition.drops().isEmpty()) {
        transition.inputs().forEach(arc -> limiting.set(arc.place().index()));
      }
    }

    boolean isSettled() {
      return read.isEmpty() && limiting.isEmpty();
    }

    void findRivals(
        Map<Integer, List<Transition>> changers, Map<Integer, List<Transition>> takers) {
      decideByArcs(read, changers, servers > 1, staleArguments);
      decideByArcs(limiting, takers, false, lostClocks);
    }

    /**
     * Settles a suspicion without a walk, by clearing its places: if no other transition touches
     * them, or if the net is hybrid.
     */
    private void decideByArcs(
        BitSet places,
        Map<Integer, List<Transition>> byPlace,
        boolean itselfToo,
        Map<Transition, Transition> found) {
      Optional<Transition> rival =
          places.stream()
              .boxed()
              .flatMap(place -> byPlace.getOrDefault(place, List.of()).stream())
              .filter(other -> itselfToo || !other.equals(transition))
              .filter(other -> !other.resets().contains(transition.index()))
              .findFirst();
      if (rival.isEmpty() || !net.variables().isEmpty()) {
        rival.ifPresent(other -> found.put(transition, other));
        places.clear();
      }
    }

    void observe(RandomWalk.Step step) {
      double running = clocks(step.before());
      running -= step.firings().get(0).transition().equals(transition) ? 1 : 0;
      Transition taker = null;
      for (RandomWalk.Firing firing : step.firings()) {
        if (running <= 0 || firing.transition().resets().contains(transition.index())) {
          return;
        }
        double left = clocks(firing.after());
        taker = left < running ? firing.transition() : taker;
        running = Math.min(running, left);
      }
      if (running > 0 && taker != null && !limiting.isEmpty()) {
        lostClocks.put(transition, taker);
        limiting.clear();
      }
      if (running > 0 && !read.isEmpty()) {
        observeArguments(step);
      }
    }

    private void observeArguments(RandomWalk.Step step) {
      double[] before = evaluate(arguments, step.before());
      if (!Arrays.equals(before, evaluate(arguments, step.after()))) {
        step.firings().stream()
            .filter(firing -> !Arrays.equals(before, evaluate(arguments, firing.after())))
            .findFirst()
            .ifPresent(firing -> staleArguments.put(transition, firing.transition()));
        read.clear();
      }
    }

    /** The number of servers or the enabling degree, whichever is less. */
    private double clocks(RandomWalk.State state) {
      if (!state.enabled().get(transition.index())) {
        return 0;
      }
      double[] taken = evaluate(weights, state);
      double degree = Double.POSITIVE_INFINITY;
      for (int i = 0; i < taken.length; i++) {
        int tokens = state.marking()[transition.inputs().get(i).place().index()];
        degree = taken[i] > 0 ? Math.min(degree, Math.floor(tokens / Math.rint(taken[i]))) : degree;
      }
      return Double.isInfinite(degree) ? 1 : Math.min(servers, degree);
    }

    private double[] evaluate(List<Expression> expressions, RandomWalk.State state) {
      double[] values = new double[expressions.size()];
      evaluators
          .computeIfAbsent(expressions, compiled::newEvaluator)
          .evaluate(state.marking(), state.time(), values);
      return values;
    }
  }
}
