package dev.spn.sim.expression;

import dev.spn.api.formula.Operator;
import dev.spn.sim.time.DoubleDoubleTime;
import dev.spn.sim.time.EventQueue;
import java.util.BitSet;
import java.util.function.IntConsumer;
import java.util.function.IntToDoubleFunction;

/**
 * One path's values of an {@link ExpressionGraph}, recomputed one stale register at a time. A
 * switch puts its next crossing in the event queue, with its register as the slot.
 *
 * <p>At the instant of a crossing, a comparison is true if it is so then or just after. So {@code
 * time > 5} holds from 5 on, and {@code time <= 5} holds until all that is due at 5 has fired. Only
 * {@code !=} is false then, as the negation of {@code ==}.
 */
public final class IncrementalEvaluator {
  /** The value of each register. */
  public final double[] values;

  private final ExpressionGraph graph;
  private final DoubleDoubleTime now;
  private final EventQueue queue;
  private final DoubleDoubleTime crossing = new DoubleDoubleTime();
  private final DoubleDoubleTime lastEndedInstant = new DoubleDoubleTime();

  /** The comparisons whose values last only until this instant ends. */
  private final BitSet instantaneous = new BitSet();

  private IntToDoubleFunction thresholds = register -> Double.NaN;

  /** For a path with this current time and this event queue. */
  public IncrementalEvaluator(ExpressionGraph graph, DoubleDoubleTime now, EventQueue queue) {
    this.graph = graph;
    this.now = now;
    this.queue = queue;
    values = new double[graph.size()];
    for (int register = 0; register < values.length; register++) {
      values[register] = graph.node(register) instanceof Node.Input input ? input.initial() : 0;
    }
  }

  /** Sets what gives a threshold register its value, once its argument is up to date. */
  public void setThresholdSource(IntToDoubleFunction source) {
    thresholds = source;
  }

  /** Starts a new path, on which every register is stale. */
  public void restart() {
    lastEndedInstant.set(-1, 0);
    instantaneous.clear();
    values[graph.time()] = 0;
  }

  /** Recomputes a stale register, and returns whether its value changed. */
  public boolean recompute(int register) {
    double value =
        graph.isOperation(register)
            ? graph.evaluateOperation(register, values)
            : evaluateSwitch(register, graph.node(register));
    double before = values[register];
    values[register] = value;
    // The sign of a zero counts, since a division shows it.
    return Double.doubleToRawLongBits(value) != Double.doubleToRawLongBits(before);
  }

  /** Whether some comparison will change as soon as this instant ends. */
  public boolean hasInstantaneousValues() {
    return !instantaneous.isEmpty();
  }

  /** Ends this instant, and reports the comparisons that are stale as a result. */
  public void endInstant(IntConsumer stale) {
    lastEndedInstant.set(now);
    instantaneous.stream().forEach(stale);
    instantaneous.clear();
  }

  private double evaluateSwitch(int register, Node node) {
    if (node instanceof Node.Threshold) {
      return thresholds.applyAsDouble(register);
    }
    crossing.set(Double.POSITIVE_INFINITY, 0);
    double value;
    if (node instanceof Node.LinearSwitch line) {
      double intercept = values[line.intercept()];
      double slope = values[line.slope()];
      if (slope == 0 || !Double.isFinite(slope) || !Double.isFinite(intercept)) {
        value = line.operator().apply(intercept + slope, 0, 0);
      } else {
        value =
            line.operator() == Operator.FLOOR
                ? floor(intercept, slope)
                : compare(register, line.operator(), intercept, slope);
      }
    } else {
      IntervalBisection search =
          new IntervalBisection(((Node.NonlinearSwitch) node).function(), values);
      value = search.valueAt(now.value());
      crossing.set(search.nextChange(now.value(), value), 0);
    }
    queue.put(register, crossing);
    return value;
  }

  private double compare(int register, Operator operator, double intercept, double slope) {
    double wait = setCrossingAt(0, intercept, slope);
    if (wait > 0) {
      return operator.apply(-slope, 0, 0);
    }
    crossing.set(Double.POSITIVE_INFINITY, 0);
    double after = operator.apply(slope, 0, 0);
    if (wait == 0 && operator.apply(0, 0, 0) > after && now.until(lastEndedInstant) != 0) {
      instantaneous.set(register);
      return 1;
    }
    if (wait == 0 && operator == Operator.NOT_EQUAL && now.until(lastEndedInstant) != 0) {
      instantaneous.set(register);
      return 0;
    }
    return after;
  }

  private double floor(double intercept, double slope) {
    double level = Math.rint(intercept + slope * now.value());
    if (setCrossingAt(level, intercept, slope) <= 0) {
      level += Math.signum(slope);
      if (setCrossingAt(level, intercept, slope) <= 0) {
        crossing.set(Math.nextUp(now.value()), 0);
      }
    }
    return slope > 0 ? level - 1 : level;
  }

  /**
   * Sets the crossing to when the line reaches a level, and returns the time from now until then.
   */
  private double setCrossingAt(double level, double intercept, double slope) {
    crossing.set(DoubleDoubleTime.of((level - intercept) / slope));
    return now.until(crossing);
  }
}
