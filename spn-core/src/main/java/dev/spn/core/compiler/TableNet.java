package dev.spn.core.compiler;

import dev.spn.api.net.Delay;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Net;
import dev.spn.api.net.Transition;
import dev.spn.api.plugin.Distribution;
import dev.spn.api.plugin.FiringPolicy;
import dev.spn.api.plugin.Plugins;
import dev.spn.api.service.ClockMemory;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.service.DelayLaw;
import dev.spn.api.service.FiringRule;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import dev.spn.api.source.Problem;
import dev.spn.core.policy.StandardPolicy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;

/** The compiled net: its distributions and policies, its enabling tables and its firing effects. */
final class TableNet implements CompiledNet {
  private static final FiringPolicy DEFAULT_POLICY = new StandardPolicy.RepeatDifferent();

  private final Net net;
  private final Map<Transition, Distribution> distributions = new HashMap<>();
  private final Map<Transition, FiringPolicy> policies = new HashMap<>();
  private final EnablingTable immediates;
  private final EnablingTable timed;
  private final FiringEffect[] effects;
  private final Optional<String> whyNotMarkovian;

  TableNet(Net net, Plugins plugins) {
    this.net = net;
    findPlugins(plugins);
    List<Transition> immediateTransitions = new ArrayList<>();
    List<Transition> timedTransitions = new ArrayList<>();
    effects = new FiringEffect[net.transitions().size()];
    Optional<String> reason =
        net.variables().stream()
            .findFirst()
            .map(variable -> "it is hybrid, with the continuous variable " + variable);
    for (Transition transition : net.transitions()) {
      (transition.isImmediate() ? immediateTransitions : timedTransitions).add(transition);
      effects[transition.index()] = new FiringEffect(net, transition);
      reason = reason.isPresent() ? reason : whyNotMemoryless(transition);
    }
    immediateTransitions.sort(
        Comparator.comparingLong(transition -> -EnablingTable.wholeValue(transition.priority())));
    immediates =
        new EnablingTable(
            net, immediateTransitions, transition -> Optional.of(transition.weight()));
    timed = new EnablingTable(net, timedTransitions, this::rate);
    whyNotMarkovian = reason;
  }

  private void findPlugins(Plugins plugins) {
    List<Problem> problems = new ArrayList<>();
    TimingCheck check = new TimingCheck(plugins, problems);
    for (Transition transition : net.transitions()) {
      Delay delay = transition.delay().map(Delay::unshifted).orElse(null);
      if (delay != null) {
        List<OptionalDouble> values =
            delay.arguments().stream().map(Expression::constantValue).toList();
        check
            .distribution(transition.name(), delay.distribution(), values, delay.location())
            .ifPresent(distribution -> distributions.put(transition, distribution));
      }
      if (transition.policy().isPresent()) {
        check
            .policy(transition.policy().get(), transition.location())
            .ifPresent(policy -> policies.put(transition, policy));
      }
    }
    if (!problems.isEmpty()) {
      throw new ModelException(problems);
    }
  }

  /** Why a transition's future depends on more than the marking, if it does. */
  private Optional<String> whyNotMemoryless(Transition transition) {
    for (Expression expression : transition.expressions()) {
      if (expression.readsTime()) {
        return Optional.of(transition + " depends on the time");
      }
    }
    if (transition.isImmediate()) {
      return Optional.empty();
    }
    if (rate(transition).isEmpty()) {
      return Optional.of(
          transition
              + " has the delay "
              + transition.delay().orElseThrow()
              + ", which is not exponential");
    }
    if (memory(transition).changesRemainder()) {
      return Optional.of(
          transition + " remembers its delay under policy " + transition.policy().orElseThrow());
    }
    if (transition.blocksAfter()
        && transition.outputs().stream().anyMatch(arc -> arc.place().capacity().isPresent())) {
      return Optional.of(transition + " remembers that its delay is over while it is blocked");
    }
    return Optional.empty();
  }

  @Override
  public Net net() {
    return net;
  }

  @Override
  public DelayLaw law(Transition transition, double[] values, int[] marking) {
    Delay delay = transition.delay().orElseThrow();
    Distribution distribution = Objects.requireNonNull(distributions.get(transition));

    boolean isShifted = delay.shift().isPresent();
    double[] arguments = isShifted ? Arrays.copyOf(values, values.length - 1) : values;
    double shift = isShifted ? values[arguments.length] : 0;
    Optional<Problem> problem =
        TimingCheck.invalid(transition.name(), distribution, arguments, delay.location());
    if (problem.isPresent() || shift < 0 || !Double.isFinite(shift)) {
      throw new ModelException(
          delay.location(),
          problem.isPresent()
              ? problem.get().message()
              : Names.quote(transition.name())
                  + " cannot have the shift "
                  + Names.number(shift)
                  + ": it must be a finite time of at least 0",
          "this is in the marking " + net.describe(marking));
    }
    DelayLaw law = distribution.law(arguments);
    return isShifted ? new ShiftedLaw(law, shift) : law;
  }

  @Override
  public Optional<Expression> rate(Transition transition) {
    Distribution distribution = distributions.get(transition);
    return distribution == null || transition.delay().orElseThrow().shift().isPresent()
        ? Optional.empty()
        : distribution.rate(transition.delay().orElseThrow().arguments());
  }

  @Override
  public ClockMemory memory(Transition transition) {
    return policies.getOrDefault(transition, DEFAULT_POLICY);
  }

  @Override
  public Optional<String> whyNotMarkovian() {
    return whyNotMarkovian;
  }

  @Override
  public FiringRule newRule() {
    return new TableRule(immediates, timed, effects);
  }

  @Override
  public Evaluator newEvaluator(List<Expression> expressions) {
    return new ProgramEvaluator(expressions);
  }

  @Override
  public RealEvaluator newRealEvaluator(List<Expression> expressions) {
    return new ProgramEvaluator(expressions);
  }
}
