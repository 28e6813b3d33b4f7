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
 * Follows a relaxed net from its initial marking, by the method of order 8 of Dormand and Prince,
 * and notices when it has settled.
 */
final class DormandPrinceTrajectory {
  private static final double TOLERANCE = 1e-11;

  /** A place is in balance when its flows differ by this share. */
  private static final double BALANCED = 1e-12;

  /** Below this share of all tokens, an amount that is still falling counts as gone. */
  private static final double GONE = 1e-14;

  private static final int STEPS_A_STRETCH = 64;

  /** With no time limit, it gives up after so many steps, times the size of the net. */
  private static final double MOST_WORK = 2e7;

  private final FluidEquations equations;
  private final Context context;
  private final Method method;
  private final double tokens;
  private final double[] unknowns;
  private final double[] in;
  private final double[] out;
  private double now;
  private long steps;
  private boolean isSettled;

  /** The place that was farthest from balance, and how often it has turned round. */
  private int restless;

  private final int[] turns;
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
    turns = new int[places];
    rising = new boolean[places];
    method = new Method();
    look();
  }

  /** Each query's function of the marking, or its flow, now. */
  double[] rewards() {
    return equations.rewards(unknowns);
  }

  /** The integral of a query's reward up to now. */
  double integral(int query) {
    return unknowns[equations.places + query];
  }

  /** Goes on to a later time, which may be infinite. */
  void advanceTo(double time) {
    while (now < time && !isSettled) {
      double from = now;
      stretch(time, Double.POSITIVE_INFINITY);
      // Steps as long as stability allows jitter about a point of rest; shorter ones close in on
      // it.
      stretch(time, (now - from) / STEPS_A_STRETCH / 3);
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

  private void stretch(double time, double longestStep) {
    if (now < time && !isSettled) {
      context.service(Cancellation.class).check();
      method.limit(longestStep);
      double span = Math.min(time - now, 1e200);
      double passed = method.integrate(equations, 0, unknowns.clone(), span, unknowns);
      now = passed >= span * (1 - 1e-15) ? Math.min(time, now + 2 * span) : now + passed;
      look();
    }
  }

  /** Sees whether every place is in balance, once those that are running out have done so. */
  private void look() {
    equations.balance(unknowns, in, out);
    equations.requireRates(unknowns, -1e-6 * (1 + Math.max(0, Vectors.most(in))));
    for (int place = 0; place < in.length; place++) {
      turns[place] += rising[place] != in[place] > out[place] ? 1 : 0;
      rising[place] = in[place] > out[place];
    }
    double[] limit = unknowns.clone();
    while (finish(limit)) {
      equations.balance(limit, in, out);
    }
    double worst = 0;
    for (int place = 0; place < in.length; place++) {
      double excess = Math.abs(in[place] - out[place]);
      if (!isBalanced(place) && excess > worst) {
        worst = excess;
        restless = place;
      }
    }
    if (worst == 0) {
      isSettled = true;
      System.arraycopy(limit, 0, unknowns, 0, limit.length);
    }
  }

  private boolean isBalanced(int place) {
    // Near a capacity, the room is a difference of large numbers.
    double rounding =
        8 * Math.ulp((double) equations.net.places().get(place).capacityTokens().orElse(0));
    return Math.abs(in[place] - out[place]) <= (BALANCED + rounding) * (in[place] + out[place]);
  }

  /**
   * Empties the places that are all but empty, and fills those all but full. Says if there were
   * any.
   */
  private boolean finish(double[] amounts) {
    boolean any = false;
    for (Place place : equations.net.places()) {
      int i = place.index();
      double end = in[i] > out[i] ? place.capacityTokens().orElse(-1) : 0;
      if (!isBalanced(i)
          && end >= 0
          && amounts[i] != end
          && Math.abs(amounts[i] - end) <= GONE * (tokens + end)) {
        any |= amounts[i] == unknowns[i];
        amounts[i] = end;
      }
    }
    return any;
  }

  private void requireProgress(double time) {
    int size = in.length + equations.net.transitions().size();
    boolean isWeary =
        context.options().maxTime().isEmpty()
            && (double) steps > Math.max(1e4, MOST_WORK / (size + 20));
    boolean explodes =
        Arrays.stream(unknowns, 0, in.length)
            .anyMatch(amount -> amount > (Double.isFinite(time) ? 1e100 : 1e20 * tokens));
    if (isSettled || now >= time || !(isWeary || explodes || now > 1e150)) {
      return;
    }
    Place place = equations.net.places().get(restless);
    boolean swings = turns[restless] > 20 && !explodes;
    throw new AnalysisException(
        AnalysisException.Reason.METHOD_FAILED,
        String.format(
            Locale.ROOT,
            "the relaxed net does not settle%s: at time %s, after %,d steps, %s %s",
            Double.isFinite(time) ? ", and time " + Names.number(time) + " is out of reach" : "",
            Names.brief(now),
            steps,
            place,
            explodes
                ? "grows without bound"
                : swings
                    ? "still goes up and down"
                    : rising[restless] ? "still rises" : "still falls"),
        explodes
            ? "give it a capacity, or ask for a value at a time, as in at(#" + place + ", t)"
            : swings
                ? "ask for a mean over a time, as in average(#" + place + ", t)"
                : "rates that are far apart make the steps short; --max-time lets it go on for"
                    + " longer");
  }

  /** The integrator of Commons Math, which stops after a stretch of steps. */
  private final class Method extends DormandPrince853Integrator implements StepHandler {
    Method() {
      super(0, Double.POSITIVE_INFINITY, 1, TOLERANCE);
      addStepHandler(this);
    }

    void limit(double longestStep) {
      double[] absolute = new double[unknowns.length];
      double[] relative = new double[unknowns.length];
      Arrays.fill(absolute, GONE * tokens / 10);
      Arrays.fill(relative, TOLERANCE);
      setStepSizeControl(0, longestStep, absolute, relative);
    }

    @Override
    public void init(double from, double[] start, double to) {}

    @Override
    public void handleStep(StepInterpolator accepted, boolean isLast) {
      isLastStep = ++steps % STEPS_A_STRETCH == 0 || isLast;
    }
  }
}
