package dev.spn.solvers.fluid;

import dev.spn.api.net.Place;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.Context;
import dev.spn.api.service.Progress;
import dev.spn.api.source.Names;
import dev.spn.solvers.markov.matrix.Vectors;
import java.util.Arrays;
import java.util.Locale;
import org.apache.commons.math3.ode.nonstiff.DormandPrince853Integrator;
import org.apache.commons.math3.ode.sampling.StepHandler;
import org.apache.commons.math3.ode.sampling.StepInterpolator;

/**
 * Integrates the fluid equations from the initial marking, by the Runge-Kutta method of order 8 of
 * Dormand and Prince. It stops integrating once every place is in balance, which gives the steady
 * state.
 */
final class DormandPrinceTrajectory {
  private static final double TOLERANCE = 1e-11;

  /** A place is in balance when its inflow and outflow differ by at most this fraction. */
  private static final double BALANCE_TOLERANCE = 1e-12;

  /** An amount that still falls counts as 0 below this fraction of all tokens. */
  private static final double NEGLIGIBLE = 1e-14;

  /** The steps between checks for equilibrium and for cancellation. */
  private static final int STEPS_PER_SEGMENT = 64;

  /** Without a time limit, it gives up once its steps times the size of the net pass this. */
  private static final double MAX_WORK = 2e7;

  private final FluidEquations equations;
  private final Context context;
  private final Stepper stepper;
  private final double tokens;
  private final double[] unknowns;
  private final double[] in;
  private final double[] out;
  private double now;
  private long steps;
  private boolean isAtEquilibrium;

  /** The place whose inflow and outflow differed most at the last check. */
  private int leastBalanced;

  /** How often each place has turned from rising to falling or back, which shows oscillation. */
  private final int[] reversals;

  private final boolean[] rising;

  DormandPrinceTrajectory(FluidEquations equations, Context context) {
    this.equations = equations;
    this.context = context;
    int places = equations.places;
    unknowns = new double[equations.getDimension()];
    equations.net.places().forEach(place -> unknowns[place.index()] = place.initialTokens());
    tokens = Math.max(1, Arrays.stream(unknowns).sum());
    in = new double[places];
    out = new double[places];
    reversals = new int[places];
    rising = new boolean[places];
    stepper = new Stepper();
    checkEquilibrium();
  }

  /** Each query's function of the marking, or its flow, now. */
  double[] rewards() {
    return equations.rewards(unknowns);
  }

  /** The integral of a query's reward up to now. */
  double integral(int query) {
    return unknowns[equations.places + query];
  }

  /** Integrates up to a later time. An infinite one means the steady state. */
  void advanceTo(double time) {
    while (now < time && !isAtEquilibrium) {
      double from = now;
      integrateSegment(time, Double.POSITIVE_INFINITY);
      // Steps at the limit of stability oscillate about an equilibrium; shorter ones converge.
      integrateSegment(time, (now - from) / STEPS_PER_SEGMENT / 3);
      context.service(Progress.class).report(() -> "integrating: time " + Names.brief(now));
      requireProgress(time);
    }
    if (now < time && Double.isFinite(time)) {
      double[] rewards = rewards();
      for (int i = 0; i < rewards.length; i++) {
        unknowns[equations.places + i] += rewards[i] * (time - now);
      }
      now = time;
    }
  }

  private void integrateSegment(double time, double maxStep) {
    if (now < time && !isAtEquilibrium) {
      context.service(Cancellation.class).check();
      stepper.setMaxStep(maxStep);
      double span = Math.min(time - now, 1e200);
      double passed = stepper.integrate(equations, 0, unknowns.clone(), span, unknowns);
      now = passed >= span * (1 - 1e-15) ? Math.min(time, now + 2 * span) : now + passed;
      checkEquilibrium();
    }
  }

  /**
   * Tests whether every place is in balance. A place that only approaches 0 or its capacity never
   * is, so the test is made at those limits.
   */
  private void checkEquilibrium() {
    equations.balance(unknowns, in, out);
    equations.requireRates(unknowns, -1e-6 * (1 + Math.max(0, Vectors.most(in))));
    for (int place = 0; place < in.length; place++) {
      reversals[place] += rising[place] != in[place] > out[place] ? 1 : 0;
      rising[place] = in[place] > out[place];
    }
    double[] limit = unknowns.clone();
    while (snapToLimits(limit)) {
      equations.balance(limit, in, out);
    }
    double worst = 0;
    for (int place = 0; place < in.length; place++) {
      double excess = Math.abs(in[place] - out[place]);
      if (!isBalanced(place) && excess > worst) {
        worst = excess;
        leastBalanced = place;
      }
    }
    if (worst == 0) {
      isAtEquilibrium = true;
      System.arraycopy(limit, 0, unknowns, 0, limit.length);
    }
  }

  private boolean isBalanced(int place) {
    // Near a capacity, the room is a difference of large numbers.
    double rounding =
        8 * Math.ulp((double) equations.net.places().get(place).capacityTokens().orElse(0));
    return Math.abs(in[place] - out[place])
        <= (BALANCE_TOLERANCE + rounding) * (in[place] + out[place]);
  }

  /**
   * Empties the places that are all but empty, and fills those that are all but full. Returns
   * whether any was moved for the first time.
   */
  private boolean snapToLimits(double[] amounts) {
    boolean any = false;
    for (Place place : equations.net.places()) {
      int i = place.index();
      double end = in[i] > out[i] ? place.capacityTokens().orElse(-1) : 0;
      if (!isBalanced(i)
          && end >= 0
          && amounts[i] != end
          && Math.abs(amounts[i] - end) <= NEGLIGIBLE * (tokens + end)) {
        any |= amounts[i] == unknowns[i];
        amounts[i] = end;
      }
    }
    return any;
  }

  /** Throws if the amounts diverge, or the budget is spent before the time or an equilibrium. */
  private void requireProgress(double time) {
    int size = in.length + equations.net.transitions().size();
    boolean budgetSpent =
        context.options().maxTime().isEmpty()
            && (double) steps > Math.max(1e4, MAX_WORK / (size + 20));
    boolean diverges =
        Arrays.stream(unknowns, 0, in.length)
            .anyMatch(amount -> amount > (Double.isFinite(time) ? 1e100 : 1e20 * tokens));
    if (isAtEquilibrium || now >= time || !(budgetSpent || diverges || now > 1e150)) {
      return;
    }
    Place place = equations.net.places().get(leastBalanced);
    boolean oscillates = reversals[leastBalanced] > 20 && !diverges;
    throw new AnalysisException(
        AnalysisException.Reason.METHOD_FAILED,
        String.format(
            Locale.ROOT,
            "the relaxed net does not settle%s: at time %s, after %,d steps, %s %s",
            Double.isFinite(time) ? ", and time " + Names.number(time) + " is out of reach" : "",
            Names.brief(now),
            steps,
            place,
            diverges
                ? "grows without bound"
                : oscillates
                    ? "still goes up and down"
                    : rising[leastBalanced] ? "still rises" : "still falls"),
        diverges
            ? "give it a capacity, or ask for a value at a time, as in at(#" + place + ", t)"
            : oscillates
                ? "ask for a mean over a time, as in average(#" + place + ", t)"
                : "rates that are far apart make the steps short; --max-time lets it go on for"
                    + " longer");
  }

  /** The integrator of Commons Math, made to stop after each segment. */
  private final class Stepper extends DormandPrince853Integrator implements StepHandler {
    Stepper() {
      super(0, Double.POSITIVE_INFINITY, 1, TOLERANCE);
      addStepHandler(this);
    }

    void setMaxStep(double maxStep) {
      double[] absolute = new double[unknowns.length];
      double[] relative = new double[unknowns.length];
      Arrays.fill(absolute, NEGLIGIBLE * tokens / 10);
      Arrays.fill(relative, TOLERANCE);
      setStepSizeControl(0, maxStep, absolute, relative);
    }

    @Override
    public void init(double from, double[] start, double to) {}

    @Override
    public void handleStep(StepInterpolator accepted, boolean isLast) {
      isLastStep = ++steps % STEPS_PER_SEGMENT == 0 || isLast;
    }
  }
}
