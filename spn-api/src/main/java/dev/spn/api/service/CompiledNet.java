package dev.spn.api.service;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Expression;
import dev.spn.api.net.Net;
import dev.spn.api.net.Transition;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * A net with its distributions and policies looked up, and its expressions compiled. It is
 * immutable; each firing rule and evaluator that it makes serves one thread.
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

  /** The memory policy of a transition: what is left of its delay after an interruption. */
  ClockMemory memory(Transition transition);

  /** Why the net's markings form no Markov chain, if they do not. */
  Optional<String> whyNotMarkovian();

  /** A new firing rule. */
  FiringRule newRule();

  /** A new evaluator for these expressions of the marking. What they share is computed once. */
  Evaluator newEvaluator(List<Expression> expressions);

  /**
   * A new evaluator for these expressions of a marking of real numbers, as a fluid approximation
   * has. The default walks each expression's tree; the net that spn compiles does not.
   */
  default RealEvaluator newRealEvaluator(List<Expression> expressions) {
    List<Expression> all = List.copyOf(expressions);
    return (marking, time, values) -> {
      Function<Expression, Estimate> leaves =
          leaf ->
              Estimate.exact(
                  leaf instanceof Expression.Tokens tokens
                      ? marking[tokens.place()]
                      : leaf instanceof Expression.Time ? time : Double.NaN);
      for (int i = 0; i < all.size(); i++) {
        values[i] = all.get(i).estimate(leaves).value();
      }
    };
  }

  /** Evaluates a list of expressions where places hold real amounts. */
  @FunctionalInterface
  interface RealEvaluator {
    /** Writes the value of each expression. */
    void evaluate(double[] marking, double time, double[] values);
  }

  /** Evaluates a list of expressions without allocating. */
  @FunctionalInterface
  interface Evaluator {
    /** Writes the value of each expression. */
    void evaluate(int[] marking, double time, double[] values);
  }
}
