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
import java.util.BitSet;
import java.util.List;

/** The event that a query rests on: its reward leaves the usual value, or its transitions fire. */
public final class RareEvent {
  public final SimulationContext lab;
  public final Query query;
  public final double usual;

  /** Whether a path ends at the event. */
  public final boolean stops;

  public final BitSet counted = new BitSet();

  RareEvent(SimulationContext lab, Query query, double usual) {
    this.lab = lab;
    this.query = query;
    this.usual = usual;
    stops = query.kind() == Query.Kind.MTTF || query.kind().isTransient();
    query.transitions().forEach(transition -> counted.set(transition.index()));
  }

  /** The last of the query's times, or infinity if it has none. */
  public double horizon() {
    return query.times().stream().mapToDouble(time -> time).max().orElse(Double.POSITIVE_INFINITY);
  }

  /** Reads markings for one thread, with a function of the caller's choice. */
  public final class Probe {
    private final CompiledNet.Evaluator evaluator;
    private final double[] values = new double[2];

    public Probe(Expression function) {
      evaluator =
          lab.compiled.newEvaluator(
              List.of(
                  query.kind().countsFirings() ? new Expression.Constant(0) : query.reward(),
                  function));
    }

    public void read(int[] marking) {
      evaluator.evaluate(marking, 0, values);
      if (!Double.isFinite(values[0])
          || (query.kind().watchesFailures() && values[0] != 0 && values[0] != 1)) {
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
            query.kind()
                + " needs "
                + (query.kind().watchesFailures() ? "a truth value" : "a finite number"));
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
