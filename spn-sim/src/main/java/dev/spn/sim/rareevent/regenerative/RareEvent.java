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

/** The event that a query rests on: its reward leaves the usual value, or its transitions fire. */
public final class RareEvent {
  public final SimulationContext lab;
  public final EstimationProblem problem;
  public final Query query;
  public final double usual;

  /** Whether a path ends at the event. */
  public final boolean stops;

  public final BitSet counted = new BitSet();

  RareEvent(SimulationContext lab, EstimationProblem problem, double usual) {
    this.lab = lab;
    this.problem = problem;
    query = problem.query();
    this.usual = usual;
    stops = problem.endsAtFailure();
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

  /** Whether a ratio's numerator grows only during the event, or by the event's own firings. */
  public static boolean hasRareNumerator(SteadyStateRatio ratio) {
    return switch (ratio.numerator()) {
      case REWARD, FIRINGS, DOWN_TIME -> true;
      case UP_TIME, ELAPSED_TIME -> false;
    };
  }

  /** Reads markings for one thread, with a function of the caller's choice. */
  public final class Probe {
    private final CompiledNet.Evaluator evaluator;
    private final double[] values = new double[2];

    public Probe(Expression function) {
      evaluator =
          lab.compiled.newEvaluator(
              List.of(problem.reward().orElse(new Expression.Constant(0)), function));
    }

    public void read(int[] marking) {
      evaluator.evaluate(marking, 0, values);
      if (!Double.isFinite(values[0])
          || (problem.observesFailures() && values[0] != 0 && values[0] != 1)) {
        throw new ModelException(
            lab.net.measures().stream()
                .filter(measure -> measure.queries().contains(query))
                .map(Measure::location)
                .findFirst()
                .orElse(Location.NONE),
            query.reward()
                + " is "
                + Names.number(values[0])
                + " in the marking "
                + lab.net.describe(marking),
            problem.functionName()
                + " needs "
                + (problem.observesFailures() ? "a truth value" : "a finite number"));
      }
    }

    /** The reward less its usual value. */
    public double deviation() {
      return values[0] - usual;
    }

    public double function() {
      return values[1];
    }
  }

  /** For a path that does not come back. */
  public AnalysisException noReturn(int[] from, int[] home) {
    return new AnalysisException(
        AnalysisException.Reason.METHOD_FAILED,
        query
            + " cannot be estimated from cycles: a path that reached "
            + lab.net.describe(from)
            + " did not come back to "
            + lab.net.describe(home),
        "the net may leave for good, or for very long; ask for unreliability(up, t), or leave out"
            + " --solver");
  }
}
