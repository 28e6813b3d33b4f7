package dev.spn.sim.hybrid;

import dev.spn.sim.firing.TransitionRule;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.ode.FirstOrderDifferentialEquations;
import org.apache.commons.math3.ode.nonstiff.DormandPrince853Integrator;
import org.apache.commons.math3.ode.sampling.StepHandler;
import org.apache.commons.math3.ode.sampling.StepInterpolator;

/**
 * Integrates one path's equations from an event towards the next, by the method of order 8 of
 * Dormand and Prince (Hairer, Nørsett and Wanner, Solving Ordinary Differential Equations I). No
 * test changes on the way, so the right-hand side is smooth even past a crossing.
 */
public final class DormandPrinceIntegrator {
  /** From {@link #advance}: nothing will ever happen. */
  public static final double NEVER = Double.POSITIVE_INFINITY;

  /** A path that gets this far with no event is taken to have none. */
  private static final double END_OF_TIME = 1e30;

  private static final int STEPS_A_CALL = 32;

  /** A stretch shorter than this share of the time is lost in it. */
  private static final double RESOLUTION = 1e-15;

  /** A crossing within this share of the time is due now, but for the rounding of earlier ones. */
  private static final double SAME_INSTANT = 1e-12;

  private static final int MOST_STALLS = 4;

  /**
   * What each hazard has to add up to for a delay to end; infinite while none runs. Set before a
   * call.
   */
  public final double[] targets;

  private final OdeSystem equations;
  private final ThresholdTracker thresholds;
  private final double[] values;
  private final DenseOutput step;
  private final EventLocator search;
  private final EquilibriumDetector rest;
  private final Method method;

  private final int firstHazard;
  private double origin;
  private double limit;
  private double elapsed;
  private double base;
  private double stepSize;
  private int steps;
  private int stalls;

  private int spent;
  private boolean stopped;
  private boolean presumed;

  /** A trial step has led to where a derivative has no value. A shorter one may not. */
  private static final class NoValue extends RuntimeException {
    final int unknown;

    NoValue(int unknown) {
      super(null, null, false, false);
      this.unknown = unknown;
    }
  }

  /** For a path's registers. */
  public DormandPrinceIntegrator(
      OdeSystem equations, ThresholdTracker thresholds, double[] values, double tolerance) {
    this.equations = equations;
    this.thresholds = thresholds;
    this.values = values;
    firstHazard = equations.variables.length;
    targets = new double[equations.hazards.length];
    step = new DenseOutput(equations, tolerance);
    search = new EventLocator(equations, thresholds, step);
    rest = new EquilibriumDetector(equations);
    method = new Method(tolerance);
  }

  /** Starts a new path. */
  public void restart() {
    rest.release();
    stepSize = 1;
    stalls = 0;
    presumed = false;
  }

  /**
   * Goes on from a time, for at most a span. It ends early where a threshold is crossed or a hazard
   * reaches its target, and after some steps in any case.
   *
   * @return the time that it went, or {@link #NEVER}
   */
  public double advance(double time, double span) {
    steps = 0;
    spent = -1;
    if (isQuiet(time) && span == NEVER) {
      presumed = rest.holdsAny();
      return NEVER;
    }
    if (span == NEVER && time >= END_OF_TIME) {
      presumed = true;
      return NEVER;
    }
    limit = span == NEVER ? END_OF_TIME : span;
    origin = time;
    elapsed = 0;
    stopped = step.first.length == 0;
    rest.startWatching(step.first);
    while (!stopped) {
      attempt();
    }
    elapsed = step.first.length == 0 ? limit : Math.min(limit, elapsed);
    stalls = steps >= STEPS_A_CALL && elapsed <= RESOLUTION * time ? stalls + 1 : 0;
    if (stalls == MOST_STALLS) {
      throw IntegrationErrors.stalled(equations, step, time, this::isActive);
    }
    return elapsed;
  }

  /** Whether nothing can happen from the registers as they are, however long the wait. */
  public boolean isQuiet(double time) {
    for (int cell = 1; cell < equations.program.firstGate; cell++) {
      double value = values[equations.program.registers[cell]];
      if (Double.compare(value, step.cells[cell]) != 0) {
        step.cells[cell] = value;
        rest.release();
      }
    }
    Arrays.fill(step.first, 0);
    System.arraycopy(step.cells, 1, step.first, 0, firstHazard);
    double[] cells = step.evaluate(time, step.first);
    boolean still = rest.isComplete(cells);
    for (int cell : equations.arguments) {
      if (!still || equations.reach[cell].get(RightHandSide.TIME)) {
        return false;
      }
    }
    for (int i = firstHazard; i < firstHazard + targets.length; i++) {
      int cell = equations.sources[i];
      if (isActive(i)
          && (!still || cells[cell] != 0 || equations.reach[cell].get(RightHandSide.TIME))) {
        return false;
      }
    }
    return true;
  }

  /** Tells the thresholds where the last call ended, now that the clock is there. */
  public void arrive(double time) {
    thresholds.stopAt(step.evaluate(time, step.first));
  }

  /** A variable at the end of the last call, or what an integral gained in it. */
  public double result(int unknown) {
    return unknown == spent ? targets[unknown - firstHazard] : step.first[unknown];
  }

  /** The steps of the last call. */
  public int steps() {
    return steps;
  }

  /** Whether {@link #NEVER} came from watching the variables, and not from a proof. */
  public boolean isPresumed() {
    return presumed;
  }

  private boolean isActive(int unknown) {
    int hazard = unknown - firstHazard;
    return hazard < 0
        ? !rest.holds(unknown)
        : hazard >= targets.length || targets[hazard] < Double.POSITIVE_INFINITY;
  }

  private void attempt() {
    base = elapsed;

    method.setInitialStepSize(stepSize);
    try {
      method.integrate(
          new Derivatives(),
          0,
          step.first.clone(),
          Math.max(Double.MIN_NORMAL, limit - base),
          new double[step.first.length]);
    } catch (NoValue e) {
      stepSize = Math.min(stepSize, limit - base) / 4;
      if (stepSize < RESOLUTION * (origin + elapsed) || stepSize < 1e-100) {
        throw IntegrationErrors.noValue(equations, e.unknown, origin + elapsed, step.first);
      }
    }
  }

  /**
   * Takes as much of an accepted step as comes before any event, or has it done again. Says whether
   * the next may follow.
   */
  private boolean take(StepInterpolator accepted, boolean isLast) {
    step.open(accepted, origin + elapsed);
    double crossing = search.firstCrossing(step.length);
    double end = crossing;
    int reached = -1;
    for (int i = firstHazard; i < firstHazard + targets.length; i++) {
      double at = search.reaching(i, targets[i - firstHazard], end);
      reached = at < end ? i : reached;
      end = at;
    }
    double pulse = search.missedPulse(end, this::isActive);
    // The start of a step is no more exact than its end is large.
    boolean isCoarse =
        end < step.length / 100 && end > step.length * 1e-12 && end > RESOLUTION * origin;
    if (pulse < step.length || isCoarse) {
      stepSize = pulse < step.length ? pulse : 2 * end;
      return false;
    }
    thresholds.pass(step.at(end / 2), step, origin + elapsed + end / 2);
    requirePositiveRates(0);
    requirePositiveRates(end);
    stepSize = isLast ? Math.max(stepSize, step.length) : step.length;

    spent = reached;
    int crossed = end == crossing ? search.crossed : -1;
    stopped = ++steps >= STEPS_A_CALL || isLast || reached >= 0 || crossed >= 0;
    double[] unknowns = step.unknowns(end);
    rest.watch(step.first, unknowns);
    System.arraycopy(unknowns, 0, step.first, 0, unknowns.length);
    elapsed = isLast && end == step.length ? limit : base + accepted.getPreviousTime() + end;
    if (stopped) {
      stop(crossed);
    }
    return !stopped;
  }

  private void requirePositiveRates(double offset) {
    double[] cells = targets.length == 0 ? step.cells : step.at(offset);
    for (int i = firstHazard; i < firstHazard + targets.length; i++) {
      if (isActive(i) && cells[equations.sources[i]] < -step.noise(equations.sources[i])) {
        throw IntegrationErrors.negativeRate(
            equations, i, cells[RightHandSide.TIME], step.unknowns(offset));
      }
    }
  }

  /**
   * Crosses the threshold that was found, and each other one that is clearly due at this instant.
   */
  private void stop(int found) {
    double[] cells = step.evaluate(origin + elapsed, step.first);
    double[] rates = thresholds.differentiate(cells);
    for (int k = 0; k < equations.arguments.length; k++) {
      int cell = equations.arguments[k];
      boolean upward = k == found ? search.upward : rates[cell] > 0;
      double gap = upward ? thresholds.upper[k] - cells[cell] : cells[cell] - thresholds.lower[k];
      double noise = step.noise(cell);
      if (k == found
          || (gap
                  <= noise / DenseOutput.MARGIN
                      + Math.abs(rates[cell]) * SAME_INSTANT * (origin + elapsed)
              && Math.abs(rates[cell]) * stepSize > DenseOutput.MARGIN * noise)) {
        thresholds.cross(k, upward, origin + elapsed);
        if (equations.limits[k] != TransitionRule.NONE) {
          step.first[equations.tested(k)] = values[equations.limits[k]];
        }
      }
    }
    if (steps >= STEPS_A_CALL) {
      rest.judge(step, cells);
    }
  }

  private final class Derivatives implements FirstOrderDifferentialEquations {
    @Override
    public int getDimension() {
      return equations.sources.length;
    }

    @Override
    public void computeDerivatives(double time, double[] unknowns, double[] derivatives) {
      double[] cells = step.evaluate(origin + base + time, unknowns);
      for (int i = 0; i < derivatives.length; i++) {
        derivatives[i] = isActive(i) ? cells[equations.sources[i]] : 0;
        if (!(Math.abs(derivatives[i]) < 1e140)) {
          throw new NoValue(i);
        }
      }
    }
  }

  /** The integrator of Commons Math, which hands each step over. */
  private final class Method extends DormandPrince853Integrator implements StepHandler {
    /** The stages between the first and this have no weight in the result or in its error. */
    private static final int FIRST_WEIGHED_STAGE = 5;

    private static final int STAGES = 12;

    Method(double tolerance) {
      super(
          0,
          Double.POSITIVE_INFINITY,
          DoubleStream.of(equations.floors).map(floor -> tolerance * floor).toArray(),
          DoubleStream.of(equations.floors).map(floor -> tolerance).toArray());
      addStepHandler(this);
    }

    @Override
    protected double estimateError(
        double[][] stages, double[] before, double[] after, double size) {
      for (int i : equations.pulsed) {
        search.leastSeen[i] = stages[0][i];
        search.mostSeen[i] = stages[0][i];
        for (int stage = FIRST_WEIGHED_STAGE; stage < STAGES; stage++) {
          search.leastSeen[i] = Math.min(search.leastSeen[i], stages[stage][i]);
          search.mostSeen[i] = Math.max(search.mostSeen[i], stages[stage][i]);
        }
      }
      double error = super.estimateError(stages, before, after, size);
      return Double.isNaN(error) ? Double.MAX_VALUE : error;
    }

    @Override
    public void init(double from, double[] unknowns, double to) {}

    @Override
    public void handleStep(StepInterpolator accepted, boolean isLast) {
      isLastStep = !take(accepted, isLast);
    }
  }
}
