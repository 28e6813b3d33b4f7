package dev.spn.solvers.regenerative;

import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.Context;
import dev.spn.api.service.Progress;
import dev.spn.api.service.Workers;
import dev.spn.api.statespace.Generator;
import dev.spn.api.statespace.StationaryVector;
import dev.spn.solvers.markov.iterative.AndersonAcceleration;
import dev.spn.solvers.markov.matrix.ClockedGraph;
import dev.spn.solvers.markov.matrix.Refinement;
import dev.spn.solvers.markov.matrix.Vectors;
import dev.spn.solvers.runtime.Costs;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Finds, for each state of an irreducible graph, the rate at which its clock ends: the firings per
 * unit of the time spent there. The Markov chain with those rates has the same balance equations,
 * and so the same long-run probabilities and flows.
 *
 * <p>A round solves that chain, reads off where clocks start, follows them through their {@link
 * SubordinatedCtmc} chains, and takes new rates from that. It is an iterative aggregation of the
 * supplementary variable, the clock's age: whatever is slow in the net is left to the solvers of
 * chains, and the embedded chain is never formed.
 *
 * <p>Where the chain would be solved by iteration, the cheaper rounds of {@link EmbeddedIteration}
 * go first. Rounds that solve the chain follow until the rates stand still, and usually one does.
 */
final class EquivalentRates {
  static final int USUAL_ROUNDS = 25;

  private static final int MAX_ROUNDS = 2000;

  /** Below this, times and firings may be spoilt by underflow further on. */
  private static final double MIN_TRUSTED = 1e-200;

  /** A residual that stops falling below this is rounding. */
  private static final double NOISE = 1e-9;

  private static final int ANDERSON_DEPTH = 12;

  /** Beyond this correction to the logarithm of a rate, the map is not linear enough. */
  static final double MAX_CORRECTION = 1;

  /**
   * The embedded iteration stops at this multiple of the target. Its residual is that of the step
   * before its result, and starts change by more than rates do.
   */
  private static final double EMBEDDED_SLACK = 2;

  /** The embedded iteration is refuted if it leaves more than this multiple of its own residual. */
  private static final double REFUTED = 10;

  /** If the embedded iteration gives up below this residual, its rates are still a good guess. */
  private static final double USEFUL_RESIDUAL = 1e-2;

  private final Context context;
  private final SubordinatedProcess subordinated;
  private final EquivalentGenerator generator;
  private final double[] rates;
  private final RepeatedStationary stationary;
  private final AndersonAcceleration anderson;

  /** The states whose rates the last round accelerated. The others take the plain step. */
  private BitSet accelerated = new BitSet();

  /** Null if it would not pay, or once it has failed. */
  private @Nullable EmbeddedIteration embedded;

  private double residual = 1;

  /** The error of the last stationary vector, if its solver could not give the digits asked for. */
  private double shortfall;

  EquivalentRates(
      ClockedGraph graph,
      SubordinatedProcess subordinated,
      EquivalentGenerator generator,
      Context context) {
    this.context = context;
    this.subordinated = subordinated;
    rates = subordinated.initialRates();
    this.generator = generator;
    generator.setClockRates(rates);
    anderson =
        new AndersonAcceleration(rates.length, ANDERSON_DEPTH, context.service(Workers.class));
    stationary = new RepeatedStationary(context);
    Generator chain = generator.view();
    // If the series cost much more than a solution, there is little to save in a round.
    if (subordinated.cost() < 2 * Costs.ofIteration(chain) && stationary.iterates(chain)) {
      embedded = new EmbeddedIteration(graph, subordinated, generator, context);
    }
  }

  double rate(int state) {
    return rates[state];
  }

  /** Iterates until the rates change by this share in the mean, or by rounding alone. */
  void converge(AccuracyLevel level, double target) {
    double expected = approach(level, target);
    anderson.skipNextDifference();
    double best = Double.POSITIVE_INFINITY;
    int sinceHalved = 0;
    for (int round = 1; round <= MAX_ROUNDS; round++) {
      context.service(Cancellation.class).check();
      improve(level, Math.max(target / 3, residual * 1e-3));
      report(residual);
      if (embedded != null && residual > REFUTED * Math.max(target, expected)) {
        embedded = null;
        stationary.forget();
      }
      sinceHalved = residual < best / 2 ? 0 : sinceHalved + 1;
      best = sinceHalved == 0 ? residual : best;
      if (residual <= Math.max(target, shortfall)
          || (residual < NOISE && sinceHalved >= (residual < 1e-13 ? 4 : 30))) {
        return;
      }
      if (residual > 100 * best || sinceHalved % 50 == 49) {
        anderson.restart();
      }
    }
    throw new AnalysisException(
        AnalysisException.Reason.METHOD_FAILED,
        "the rates that stand for the general delays did not converge in " + MAX_ROUNDS + " rounds",
        "use `spn simulate`, or --solver rare-event for a tiny probability");
  }

  /** Takes the rates from the embedded iteration, if there is one, and returns its residual. */
  private double approach(AccuracyLevel level, double target) {
    EmbeddedIteration iteration = embedded;
    if (iteration == null) {
      return residual;
    }
    boolean hasConverged =
        iteration.converge(level, EMBEDDED_SLACK * target, () -> report(iteration.residual()));
    if (hasConverged) {
      stationary.startNextFrom(iteration.distribution());
    } else {
      embedded = null;
    }
    if (hasConverged || iteration.residual() < Math.min(residual, USEFUL_RESIDUAL)) {
      System.arraycopy(iteration.rates(), 0, rates, 0, rates.length);
      residual = iteration.residual();
    }
    return residual;
  }

  private void report(double reached) {
    context
        .service(Progress.class)
        .report(
            () ->
                String.format(Locale.ROOT, "fitting rates to the delays: residual %.0e", reached));
  }

  /** The relative error of the rates: what the last round changed them by, or could not see. */
  double residual() {
    return Math.max(residual, shortfall);
  }

  private void improve(AccuracyLevel level, double accuracy) {
    generator.setClockRates(rates);
    StationaryVector distribution = stationary.solve(generator.view(), accuracy);
    double error = Refinement.meanRelativeError(distribution);
    double rounding = Math.max(NOISE / 10, 4 * rates.length * Math.ulp(1.0));
    shortfall = error > Math.max(10 * accuracy, rounding) ? error : 0;
    double[] starts = starts(distribution);
    double[] times = new double[rates.length];
    double[] endings = new double[rates.length];
    subordinated.run(starts, level, level.truncation, times, endings);
    double[] change = new double[rates.length];
    BitSet known = new BitSet();
    for (int state = 0; state < rates.length; state++) {
      if (times[state] > SubordinatedProcess.MIN_TIME) {
        double least = subordinated.leastRate(state, level);
        double rate = Math.max(least, endings[state] / times[state]);
        if (times[state] > MIN_TRUSTED
            && rate > least
            && endings[state] > MIN_TRUSTED * subordinated.initialRate(state)) {
          known.set(state);
          change[state] = Math.log(rate / rates[state]);
        }
        rates[state] = rate;
      }
    }
    residual = Math.sqrt(Vectors.dot(change, change) / Math.max(1, known.cardinality()));
    if (!known.equals(accelerated)) {
      anderson.restart();
      accelerated = known;
    }
    double[] correction = anderson.correction(change, MAX_CORRECTION);
    known.stream().forEach(state -> rates[state] *= Math.exp(correction[state]));
  }

  private double[] starts(StationaryVector distribution) {
    double[] probabilities = new double[rates.length];
    Arrays.setAll(probabilities, distribution::probability);
    double[] starts = new double[rates.length];
    generator.addStarts(probabilities, rates, starts);
    return starts;
  }
}
