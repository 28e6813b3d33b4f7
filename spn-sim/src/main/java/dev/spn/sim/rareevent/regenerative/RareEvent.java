package dev.spn.sim.rareevent.regenerative;

import dev.spn.api.net.Expression;
import dev.spn.api.net.Measure;
import dev.spn.api.net.Query;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.source.Location;
import dev.spn.api.source.ModelException;
import dev.spn.api.source.Names;
import dev.spn.sim.estimator.SimulationContext;
import dev.spn.sim.measure.EstimationProblem;
import dev.spn.sim.measure.SteadyStateRatio;
import dev.spn.sim.measure.TransientMean;
import java.util.BitSet;
import java.util.List;

/**
 * The event that a problem rests on: its reward leaves its usual value, or a counted transition
 * fires.
 */
public final class RareEvent {
  public final SimulationContext context;
  public final EstimationProblem problem;
  public final Query query;

  /** The reward in the regeneration state. */
  public final double usualReward;

  /** Whether a path ends at the event. */
  public final boolean endsPath;

  /** The transitions whose firings are counted. */
  public final BitSet counted = new BitSet();

  RareEvent(SimulationContext context, EstimationProblem problem, double usualReward) {
    this.context = context;
    this.problem = problem;
    query = problem.query();
    this.usualReward = usualReward;
    endsPath = problem.endsAtFailure();
    problem.countedTransitions().forEach(transition -> counted.set(transition.index()));
  }

  /** The last of the query's times, or infinity if it has none. */
  public double horizon() {
    return horizonOf(problem);
  }

  /** Whether only the paths up to a finite time count. */
  public boolean hasHorizon() {
    return problem.match(ratio -> false, mean -> true, mttf -> false);
  }

  /** The time up to which a problem looks at a path, which may be infinite. */
  public static double horizonOf(EstimationProblem problem) {
    return problem.match(
        ratio -> Double.POSITIVE_INFINITY,
        TransientMean::horizon,
        mttf -> Double.POSITIVE_INFINITY);
  }

  /**
   * Whether a ratio's estimate rests on the tiny reward of the event, and not on its hits alone.
   */
  public static boolean hasRareNumerator(SteadyStateRatio ratio) {
    return switch (ratio.numerator()) {
      case REWARD, FIRINGS, DOWN_TIME -> true;
      case UP_TIME, ELAPSED_TIME -> false;
    };
  }

  /** Evaluates the reward, and one more function of the marking, for one thread. */
  public final class Evaluator {
    private final CompiledNet.Evaluator formulas;
    private final double[] values = new double[2];

    /** With the second function, such as an importance function. */
    public Evaluator(Expression function) {
      formulas =
          context.compiled.newEvaluator(
              List.of(problem.reward().orElse(new Expression.Constant(0)), function));
    }

    /** Evaluates both in a marking, and throws if the reward is not a valid value. */
    public void read(int[] marking) {
      formulas.evaluate(marking, 0, values);
      if (!Double.isFinite(values[0])
          || (problem.observesFailures() && values[0] != 0 && values[0] != 1)) {
        throw new ModelException(
            context.net.measures().stream()
                .filter(measure -> measure.queries().contains(query))
                .map(Measure::location)
                .findFirst()
                .orElse(Location.NONE),
            query.reward()
                + " is "
                + Names.number(values[0])
                + " in the marking "
                + context.net.describe(marking),
            problem.functionName()
                + " needs "
                + (problem.observesFailures() ? "a truth value" : "a finite number"));
      }
    }

    /** The reward in the last marking that was read, less its usual value. */
    public double deviation() {
      return values[0] - usualReward;
    }

    /** The second function in the last marking that was read. */
    public double function() {
      return values[1];
    }
  }

  /** The error for a path that does not return to the regeneration state. */
  public AnalysisException noReturnError(int[] from, int[] regenerationState) {
    return new AnalysisException(
        AnalysisException.Reason.METHOD_FAILED,
        query
            + " cannot be estimated from cycles: a path that reached "
            + context.net.describe(from)
            + " did not come back to "
            + context.net.describe(regenerationState),
        "the net may leave for good, or for very long; ask for unreliability(up, t), or leave out"
            + " --solver");
  }
}
