package dev.spn.solvers.statespace.clock;

import dev.spn.api.net.Arc;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Place;
import dev.spn.api.net.Transition;
import dev.spn.api.service.CompiledNet;
import java.util.ArrayList;
import java.util.List;

/**
 * How many delays of one transition a marking calls for. Unlike the firing rule, it may be asked in
 * a vanishing marking, where other transitions' rates need not make sense. It serves one thread.
 */
final class EnablingDegree {
  private final Transition transition;
  private final CompiledNet.Evaluator evaluator;
  private final double servers;

  /** The weights of the input, inhibitor and output arcs, and last the guard. */
  private final double[] values;

  EnablingDegree(CompiledNet compiled, Transition transition) {
    this.transition = transition;
    List<Expression> expressions = new ArrayList<>();
    for (List<Arc> arcs :
        List.of(transition.inputs(), transition.inhibitors(), transition.outputs())) {
      arcs.forEach(arc -> expressions.add(arc.weight()));
    }
    expressions.add(transition.guard().orElse(new Expression.Constant(1)));
    evaluator = compiled.newEvaluator(expressions);
    values = new double[expressions.size()];
    servers = transition.servers().constantValue().orElseThrow();
  }

  /** 0 if the transition is disabled. */
  long delays(int[] marking) {
    evaluator.evaluate(marking, 0, values);
    long degree = Long.MAX_VALUE;
    int next = 0;
    for (Arc arc : transition.inputs()) {
      long taken = Arc.tokens(values[next++]);
      degree = taken > 0 ? Math.min(degree, marking[arc.place().index()] / taken) : degree;
    }
    boolean open = values[values.length - 1] != 0;
    for (Arc arc : transition.inhibitors()) {
      long threshold = Arc.tokens(values[next++]);
      open &= threshold < 0 || marking[arc.place().index()] < threshold;
    }
    for (Arc arc : transition.outputs()) {
      long after = marking[arc.place().index()] - taken(arc.place()) + Arc.tokens(values[next++]);
      open &= after <= arc.place().capacityTokens().orElse(Integer.MAX_VALUE);
    }
    return !open
        ? 0
        : degree == Long.MAX_VALUE ? 1 : Math.round(Math.min((double) degree, servers));
  }

  private long taken(Place place) {
    for (int i = 0; i < transition.inputs().size(); i++) {
      if (transition.inputs().get(i).place().equals(place)) {
        return Math.max(0, Arc.tokens(values[i]));
      }
    }
    return 0;
  }
}
