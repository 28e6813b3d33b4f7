package dev.spn.solvers.statespace.clock;

import dev.spn.api.net.Arc;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Incidence;
import dev.spn.api.net.Transition;
import dev.spn.api.service.CompiledNet;
import java.util.ArrayList;
import java.util.List;

/**
 * The enabling degree of one timed transition, capped by its servers: how many of its delays run in
 * a marking. Unlike the firing rule, it may be asked about a vanishing marking, in which the rates
 * of other transitions need not be valid. Each thread needs its own.
 */
final class EnablingDegree {
  private final List<Incidence> incidences;
  private final List<Arc> inhibitors;
  private final CompiledNet.Evaluator evaluator;
  private final double servers;

  /**
   * The tokens taken from and given to each place, then the inhibitor weights, and last the guard.
   */
  private final double[] values;

  EnablingDegree(CompiledNet compiled, Transition transition) {
    incidences = transition.incidences();
    inhibitors = transition.inhibitors();
    List<Expression> expressions = new ArrayList<>();
    for (Incidence incidence : incidences) {
      expressions.add(incidence.taken());
      expressions.add(incidence.given());
    }
    inhibitors.forEach(arc -> expressions.add(arc.weight()));
    expressions.add(transition.guard().orElse(new Expression.Constant(1)));
    evaluator = compiled.newEvaluator(expressions);
    values = new double[expressions.size()];
    servers = transition.servers().constantValue().orElseThrow();
  }

  /** The number of running delays, which is 0 if the transition is disabled. */
  long delays(int[] marking) {
    evaluator.evaluate(marking, 0, values);
    boolean allowed = values[values.length - 1] != 0;
    long degree = Long.MAX_VALUE;
    int next = 0;
    for (Incidence incidence : incidences) {
      int tokens = marking[incidence.place().index()];
      long taken = Math.max(0, Arc.tokens(values[next++]));
      long after = tokens - taken + Arc.tokens(values[next++]);
      degree = taken > 0 ? Math.min(degree, tokens / taken) : degree;
      allowed &= after <= incidence.place().capacityTokens().orElse(Integer.MAX_VALUE);
    }
    for (Arc arc : inhibitors) {
      long threshold = Arc.tokens(values[next++]);
      allowed &= threshold < 0 || marking[arc.place().index()] < threshold;
    }
    if (!allowed) {
      return 0;
    }
    return degree == Long.MAX_VALUE ? 1 : Math.round(Math.min((double) degree, servers));
  }
}
