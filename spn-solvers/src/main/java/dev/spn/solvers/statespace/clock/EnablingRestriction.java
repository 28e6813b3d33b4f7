package dev.spn.solvers.statespace.clock;

import dev.spn.api.net.Expression;
import dev.spn.api.net.Net;
import dev.spn.api.net.Transition;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.ClockMemory;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.service.DelayLaw;
import dev.spn.api.service.FiringRule;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Enforces the enabling restriction of Markov regenerative nets: at most one general delay runs in
 * any marking. It wraps a net so that the firing rule throws at the first marking that breaks it,
 * and a search stops there rather than after the whole state space.
 */
record EnablingRestriction(CompiledNet inner) implements CompiledNet {
  @Override
  public Net net() {
    return inner.net();
  }

  @Override
  public DelayLaw law(Transition transition, double[] arguments, int[] marking) {
    return inner.law(transition, arguments, marking);
  }

  @Override
  public Optional<Expression> rate(Transition transition) {
    return inner.rate(transition);
  }

  @Override
  public ClockMemory memory(Transition transition) {
    return inner.memory(transition);
  }

  @Override
  public Optional<String> whyNotMarkovian() {
    return inner.whyNotMarkovian();
  }

  @Override
  public Evaluator newEvaluator(List<Expression> expressions) {
    return inner.newEvaluator(expressions);
  }

  @Override
  public FiringRule newRule() {
    return new Rule();
  }

  private final class Rule implements FiringRule {
    private final FiringRule rule = inner.newRule();
    private final Map<Transition, EnablingDegree> degrees = new HashMap<>();

    @Override
    public void setTime(double time) {
      rule.setTime(time);
    }

    @Override
    public int immediates(int[] marking, int[] transitions, double[] weights) {
      return rule.immediates(marking, transitions, weights);
    }

    @Override
    public void fire(int transition, int[] marking, int[] successor) {
      rule.fire(transition, marking, successor);
    }

    @Override
    public int timed(int[] marking, int[] transitions, double[] rates) {
      int count = rule.timed(marking, transitions, rates);
      Transition running = null;
      for (int i = 0; i < count; i++) {
        if (Double.isNaN(rates[i])) {
          Transition transition = net().transitions().get(transitions[i]);
          if (running != null) {
            throw twoClocks("the delays of " + running + " and " + transition, marking);
          }
          if (transition.servers().constantValue().orElseThrow() > 1
              && degrees
                      .computeIfAbsent(transition, t -> new EnablingDegree(inner, t))
                      .delays(marking)
                  > 1) {
            throw twoClocks("the delays of two servers of " + transition, marking);
          }
          running = transition;
        }
      }
      return count;
    }

    private AnalysisException twoClocks(String delays, int[] marking) {
      return new AnalysisException(
          AnalysisException.Reason.UNSUPPORTED,
          delays
              + " are not exponential, and run at once in the marking "
              + net().describe(marking),
          "simulate the net");
    }
  }
}
