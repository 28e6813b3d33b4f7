package dev.spn.api.service;

import dev.spn.api.net.Expression;
import dev.spn.api.net.Net;
import dev.spn.api.net.Transition;
import java.util.List;
import java.util.Optional;

/**
 * A net in the form that engines run. It is immutable; what it hands out is for one thread each.
 */
public interface CompiledNet {
  /** The net. */
  Net net();

  /**
   * The law of a timed transition's delay, for these values of its arguments.
   *
   * @param marking where they were read, for the error if they are impossible
   */
  DelayLaw law(Transition transition, double[] arguments, int[] marking);

  /** The rate of one server, if the transition's delay is memoryless. */
  Optional<Expression> rate(Transition transition);

  /** What a transition's interrupted delay remembers. */
  ClockMemory memory(Transition transition);

  /** Why the net's markings form no Markov chain, if they do not. */
  Optional<String> whyNotMarkovian();

  /** A new firing rule. */
  FiringRule newRule();

  /** A new evaluator for these expressions of the marking. What they share is computed once. */
  Evaluator newEvaluator(List<Expression> expressions);

  /** Evaluates a list of expressions without allocating. */
  @FunctionalInterface
  interface Evaluator {
    /** Writes the value of each expression. */
    void evaluate(int[] marking, double time, double[] values);
  }
}
