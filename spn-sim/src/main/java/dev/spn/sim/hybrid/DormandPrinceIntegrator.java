package dev.spn.sim.hybrid;

import dev.spn.sim.firing.TransitionRule;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.ode.FirstOrderDifferentialEquations;
import org.apache.commons.math3.ode.nonstiff.DormandPrince853Integrator;
import org.apache.commons.math3.ode.sampling.StepHandler;
import org.apache.commons.math3.ode.sampling.StepInterpolator;

/**
 * Integrates one path's differential equations from an event towards the next, by the Runge-Kutta
 * method of order 8 of Dormand and Prince (Hairer, Nørsett and Wanner, Solving Ordinary
 * Differential Equations I). Every comparison keeps its value during a call, so the right-hand side
 * is smooth even where a step overshoots a crossing.
 */
public final class DormandPrinceIntegrator {
  /** A result of {@link #advance}: nothing will ever happen. */
  public static final double NEVER = Double.POSITIVE_INFINITY;

  /** A path that gets this far with no event is taken to have none. */
  private static final double END_OF_TIME = 1e30;

  private static final int STEPS_PER_CALL = 32;

  /** An interval shorter than this fraction of the time is lost in rounding. */
  private static final double RESOLUTION = 1e-15;

  /** A crossing within this fraction of the time counts as due now: earlier ones were rounded. */
  private static final double SAME_INSTANT = 1e-12;

  private static final int MAX_STALLS = 4;

  /**
   * For each hazard rate, the integral that ends a delay; infinite while none runs. The caller sets
   * them before {@link #advance}.
   */
  public final double[] hazardTargets;

  private final OdeSystem system;
  private final ThresholdTracker thresholds;
  private final double[] values;
  private final DenseOutput step;
  private final EventLocator locator;
  private final EquilibriumDetector equilibrium;
  private final Stepper stepper;

  private final int firstHazard;

  /** The time at which the current call began. The next three are measured from it. */
  private double origin;

  private double limit;
  private double elapsed;

  /** Where the current attempt began. */
  private double base;

  private double stepSize;
  private int steps;
  private int stalls;

  /** The unknown of the hazard rate that reached its target in the last call, or -1. */
  private int expiredHazard;

  private boolean stopped;
  private boolean presumed;

  /**
   * Thrown when a trial step reaches a point where a derivative has no value. A shorter one may
   * not.
   */
  private static final class NoValue extends RuntimeException {
    final int unknown;

    NoValue(int unknown) {
      super(null, null, false, false);
      this.unknown = unknown;
    }
  }

  /** For the path whose registers have these values. */
  public DormandPrinceIntegrator(
      OdeSystem system, ThresholdTracker thresholds, double[] values, double tolerance) {
    this.system = system;
    this.thresholds = thresholds;
    this.values = values;
    firstHazard = system.variables.length;
    hazardTargets = new double[system.hazards.length];
    step = new DenseOutput(system, tolerance);
    locator = new EventLocator(system, thresholds, step);
    equilibrium = new EquilibriumDetector(system);
    stepper = new Stepper(tolerance);
  }

  /** Starts a new path. */
  public void restart() {
    equilibrium.release();
    stepSize = 1;
    stalls = 0;
    presumed = false;
  }

  /**
   * Integrates from a time, for at most a span. It stops early where a threshold is crossed or a
   * hazard reaches its target, and in any case after a few dozen steps.
   *
   * @return the time that has passed, or {@link #NEVER}
   */
  public double advance(double time, double span) {
    steps = 0;
    expiredHazard = -1;
    if (isAtRest(time) && span == NEVER) {
      presumed = equilibrium.holdsAny();
      return NEVER;
    }
    if (span == NEVER && time >= END_OF_TIME) {
      presumed = true;
      return NEVER;
    }
    limit = span == NEVER ? END_OF_TIME : span;
    origin = time;
    elapsed = 0;
    stopped = step.startValues.length == 0;
    equilibrium.startWatching(step.startValues);
    while (!stopped) {
      attempt();
    }
    elapsed = step.startValues.length == 0 ? limit : Math.min(limit, elapsed);
    stalls = steps >= STEPS_PER_CALL && elapsed <= RESOLUTION * time ? stalls + 1 : 0;
    if (stalls == MAX_STALLS) {
      throw IntegrationErrors.stalled(system, step, time, this::isActive);
    }
    return elapsed;
  }

  /**
   * Loads the path's registers, and returns whether no event can come of them, however long the
   * wait.
   */
  public boolean isAtRest(double time) {
    for (int cell = 1; cell < system.rightHandSide.firstOperation; cell++) {
      double value = values[system.rightHandSide.registers[cell]];
      if (Double.compare(value, step.cells[cell]) != 0) {
        step.cells[cell] = value;
        equilibrium.release();
      }
    }
    Arrays.fill(step.startValues, 0);
    System.arraycopy(step.cells, 1, step.startValues, 0, firstHazard);
    double[] cells = step.evaluate(time, step.startValues);
    boolean still = equilibrium.allAtRest(cells);
    for (int cell : system.argumentCells) {
      if (!still || system.dependencies[cell].get(RightHandSide.TIME)) {
        return false;
      }
    }
    for (int i = firstHazard; i < firstHazard + hazardTargets.length; i++) {
      int cell = system.derivativeCells[i];
      if (isActive(i)
          && (!still || cells[cell] != 0 || system.dependencies[cell].get(RightHandSide.TIME))) {
        return false;
      }
    }
    return true;
  }

  /** Tells the thresholds where the last call ended, once the path's time has advanced to there. */
  public void finishAt(double time) {
    thresholds.stopAt(step.evaluate(time, step.startValues));
  }

  /** A variable's value at the end of the last call, or what an integral gained during it. */
  public double result(int unknown) {
    return unknown == expiredHazard
        ? hazardTargets[unknown - firstHazard]
        : step.startValues[unknown];
  }

  /** The number of steps in the last call. */
  public int steps() {
    return steps;
  }

  /** Whether {@link #NEVER} was inferred from variables that seem at rest, and not proved. */
  public boolean isPresumed() {
    return presumed;
  }

  private boolean isActive(int unknown) {
    int hazard = unknown - firstHazard;
    return hazard < 0
        ? !equilibrium.holds(unknown)
        : hazard >= hazardTargets.length || hazardTargets[hazard] < Double.POSITIVE_INFINITY;
  }

  private void attempt() {
    base = elapsed;

    stepper.setInitialStepSize(stepSize);
    try {
      stepper.integrate(
          new ActiveEquations(),
          0,
          step.startValues.clone(),
          Math.max(Double.MIN_NORMAL, limit - base),
          new double[step.startValues.length]);
    } catch (NoValue e) {
      stepSize = Math.min(stepSize, limit - base) / 4;
      if (stepSize < RESOLUTION * (origin + elapsed) || stepSize < 1e-100) {
        throw IntegrationErrors.noValue(system, e.unknown, origin + elapsed, step.startValues);
      }
    }
  }

  /**
   * Keeps the part of an accepted step that comes before any event, or has it redone shorter.
   * Returns whether the next step may follow.
   */
  private boolean processStep(StepInterpolator accepted, boolean isLast) {
    step.load(accepted, origin + elapsed);
    double crossing = locator.firstCrossing(step.length);
    double end = crossing;
    int reached = -1;
    for (int i = firstHazard; i < firstHazard + hazardTargets.length; i++) {
      double at = locator.timeToReach(i, hazardTargets[i - firstHazard], end);
      reached = at < end ? i : reached;
      end = at;
    }
    double pulse = locator.missedPulse(end, this::isActive);
    // The error of the dense output is relative to the whole step, so an event very near its
    // start is located again with a shorter step.
    boolean isCoarse =
        end < step.length / 100 && end > step.length * 1e-12 && end > RESOLUTION * origin;
    if (pulse < step.length || isCoarse) {
      stepSize = pulse < step.length ? pulse : 2 * end;
      return false;
    }
    thresholds.pass(step.at(end / 2), step, origin + elapsed + end / 2);
    requireNonNegativeRates(0);
    requireNonNegativeRates(end);
    stepSize = isLast ? Math.max(stepSize, step.length) : step.length;

    expiredHazard = reached;
    int crossed = end == crossing ? locator.crossed : -1;
    stopped = ++steps >= STEPS_PER_CALL || isLast || reached >= 0 || crossed >= 0;
    double[] unknowns = step.unknowns(end);
    equilibrium.watch(step.startValues, unknowns);
    System.arraycopy(unknowns, 0, step.startValues, 0, unknowns.length);
    elapsed = isLast && end == step.length ? limit : base + accepted.getPreviousTime() + end;
    if (stopped) {
      stop(crossed);
    }
    return !stopped;
  }

  private void requireNonNegativeRates(double offset) {
    double[] cells = hazardTargets.length == 0 ? step.cells : step.at(offset);
    for (int i = firstHazard; i < firstHazard + hazardTargets.length; i++) {
      if (isActive(i)
          && cells[system.derivativeCells[i]] < -step.errorBound(system.derivativeCells[i])) {
        throw IntegrationErrors.negativeRate(
            system, i, cells[RightHandSide.TIME], step.unknowns(offset));
      }
    }
  }

  /**
   * Crosses the threshold that was found, if any, and each other that is clearly due at this
   * instant.
   */
  private void stop(int found) {
    double[] cells = step.evaluate(origin + elapsed, step.startValues);
    double[] rates = thresholds.differentiate(cells);
    for (int k = 0; k < system.argumentCells.length; k++) {
      int cell = system.argumentCells[k];
      boolean upward = k == found ? locator.upward : rates[cell] > 0;
      double gap = upward ? thresholds.upper[k] - cells[cell] : cells[cell] - thresholds.lower[k];
      double noise = step.errorBound(cell);
      if (k == found
          || (gap
                  <= noise / DenseOutput.MARGIN
                      + Math.abs(rates[cell]) * SAME_INSTANT * (origin + elapsed)
              && Math.abs(rates[cell]) * stepSize > DenseOutput.MARGIN * noise)) {
        thresholds.cross(k, upward, origin + elapsed);
        if (system.levelRegisters[k] != TransitionRule.NONE) {
          step.startValues[system.testedVariable(k)] = values[system.levelRegisters[k]];
        }
      }
    }
    if (steps >= STEPS_PER_CALL) {
      equilibrium.holdThoseAtRest(step, cells);
    }
  }

  /** The right-hand side, with 0 for variables at rest and for hazards that have no clock. */
  private final class ActiveEquations implements FirstOrderDifferentialEquations {
    @Override
    public int getDimension() {
      return system.derivativeCells.length;
    }

    @Override
    public void computeDerivatives(double time, double[] unknowns, double[] derivatives) {
      double[] cells = step.evaluate(origin + base + time, unknowns);
      for (int i = 0; i < derivatives.length; i++) {
        derivatives[i] = isActive(i) ? cells[system.derivativeCells[i]] : 0;
        if (!(Math.abs(derivatives[i]) < 1e140)) {
          throw new NoValue(i);
        }
      }
    }
  }

  /** The integrator of Commons Math. It hands over each step, and the range of its stages. */
  private final class Stepper extends DormandPrince853Integrator implements StepHandler {
    /**
     * Stages after the first and before this one have no weight in the result or its error
     * estimate.
     */
    private static final int FIRST_WEIGHTED_STAGE = 5;

    private static final int STAGES = 12;

    Stepper(double tolerance) {
      super(
          0,
          Double.POSITIVE_INFINITY,
          DoubleStream.of(system.absoluteScales).map(floor -> tolerance * floor).toArray(),
          DoubleStream.of(system.absoluteScales).map(floor -> tolerance).toArray());
      addStepHandler(this);
    }

    @Override
    protected double estimateError(
        double[][] stages, double[] before, double[] after, double size) {
      for (int i : system.mayPulse) {
        locator.leastSeen[i] = stages[0][i];
        locator.mostSeen[i] = stages[0][i];
        for (int stage = FIRST_WEIGHTED_STAGE; stage < STAGES; stage++) {
          locator.leastSeen[i] = Math.min(locator.leastSeen[i], stages[stage][i]);
          locator.mostSeen[i] = Math.max(locator.mostSeen[i], stages[stage][i]);
        }
      }
      double error = super.estimateError(stages, before, after, size);
      return Double.isNaN(error) ? Double.MAX_VALUE : error;
    }

    @Override
    public void init(double from, double[] unknowns, double to) {}

    @Override
    public void handleStep(StepInterpolator accepted, boolean isLast) {
      isLastStep = !processStep(accepted, isLast);
    }
  }
}
