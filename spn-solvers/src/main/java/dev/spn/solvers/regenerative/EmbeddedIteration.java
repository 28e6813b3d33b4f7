package dev.spn.solvers.regenerative;

import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.Context;
import dev.spn.api.service.Workers;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.iterative.AndersonAcceleration;
import dev.spn.solvers.markov.matrix.ClockedGraph;
import dev.spn.solvers.markov.matrix.ParallelReduction;
import dev.spn.solvers.markov.matrix.Vectors;
import dev.spn.solvers.markov.multilevel.MultilevelAggregation;
import dev.spn.solvers.markov.operator.GeneratorOperator;
import dev.spn.solvers.runtime.Costs;
import dev.spn.solvers.runtime.Memory;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Approaches the {@link EquivalentRates} of a large chain without solving it in each round. The
 * unknowns are the starts: how often the process regenerates in each state, which is the stationary
 * vector of the embedded Markov chain. A round follows them through the subordinated chains, which
 * gives a distribution and rates. It improves that distribution by a few Gauss-Seidel sweeps of the
 * chain with those rates, or by multilevel cycles if sweeps prove too slow, and reads off new
 * starts. Anderson acceleration works on their logarithms, so unlikely states count like the
 * others.
 *
 * <p>A small residual here proves nothing, since sweeps do not see rare passages between regions.
 * The result is only a first guess for rounds that solve the chain.
 */
final class EmbeddedIteration {
  /** Added to every start, so that each has a logarithm and none is subnormal. */
  private static final double LEAST_START = 1e-270;

  /**
   * The series may leave out as much as the last residual, but no more than this. That bound is for
   * the worst state, while the residual is a mean, so truncation does not hold the iteration up.
   */
  private static final double MAX_TRUNCATION = 0.03;

  /** Above this residual, the map is not linear enough for acceleration. */
  private static final double NONLINEAR = 1;

  /** Below this residual, rounding may be what keeps it from falling. */
  private static final double NOISE = 1e-11;

  private static final int ANDERSON_DEPTH = 8;

  /** The sweeps from the uniform distribution, before the first round. */
  private static final int FIRST_SWEEPS = 12;

  private static final int MIN_SWEEPS = 6;

  /** A round's sweeps cost at least this share of its series, since they save rounds. */
  private static final double SWEEP_SHARE = 0.1;

  /** Progress is judged after so many rounds. As many more may be nonlinear, and do not count. */
  private static final int WINDOW = 6;

  /** If a window reduces the residual by less than this factor, the effort rises. */
  private static final double GOOD_GAIN = 10;

  /** If it gains less than this at the greatest effort, the iteration gives up. */
  private static final double LEAST_GAIN = 3;

  /** Groups that were chosen above this residual fit the distribution too badly to keep. */
  private static final double ROUGH_GROUPS = 0.1;

  /** What a round does to the distribution: a multiple of the usual sweeps, after some cycles. */
  private record Effort(int sweepFactor, int cycles) {}

  private static final List<Effort> EFFORTS =
      List.of(new Effort(1, 0), new Effort(4, 0), new Effort(1, 2), new Effort(1, 5));

  private final ClockedGraph graph;
  private final SubordinatedProcess subordinated;
  private final EquivalentGenerator generator;
  private final Generator chain;
  private final Workers workers;
  private final Cancellation cancellation;
  private final GeneratorOperator.BalanceSweep sweeps;
  private final int usualSweeps;
  private final AndersonAcceleration anderson;
  private final ParallelReduction loop;
  private final double[] rates;
  private final double[] distribution;
  private final double[] starts;

  /** The endings of the clocks, and later in a round the new starts. */
  private final double[] work;

  /** The logarithm of each new start over the old. */
  private final double[] change;

  private @Nullable MultilevelAggregation multilevel;
  private int effort;
  private double residual = Double.POSITIVE_INFINITY;

  /** It changes the rates of the generator. */
  EmbeddedIteration(
      ClockedGraph graph,
      SubordinatedProcess subordinated,
      EquivalentGenerator generator,
      Context context) {
    this.graph = graph;
    this.subordinated = subordinated;
    this.generator = generator;
    int size = graph.size();
    workers = context.service(Workers.class);
    cancellation = context.service(Cancellation.class);
    rates = subordinated.initialRates();
    generator.setClockRates(rates);
    chain = generator.view();
    sweeps = GeneratorOperator.of(chain).balanceSweep(workers);
    double sweepCost = Costs.ENTRY * (chain.entries() + size);
    usualSweeps = (int) Math.max(MIN_SWEEPS, SWEEP_SHARE * subordinated.cost() / sweepCost);
    anderson = new AndersonAcceleration(size, ANDERSON_DEPTH, workers);
    loop = new ParallelReduction(size, 2, 4, workers);
    distribution = new double[size];
    starts = new double[size];
    work = new double[size];
    change = new double[size];
    Arrays.fill(distribution, 1.0 / size);
    sweep(FIRST_SWEEPS);
    readStarts(starts);
  }

  /** The rates of the last round. */
  double[] rates() {
    return rates;
  }

  /**
   * The last round's approximation to the stationary distribution of the chain with those rates.
   */
  double[] distribution() {
    return distribution;
  }

  /** The root mean square of the relative change that the last round made to the starts. */
  double residual() {
    return residual;
  }

  /** Iterates until the residual meets the target or is rounding; false if it gives up before. */
  boolean converge(AccuracyLevel level, double target, Runnable afterRound) {
    anderson.skipNextDifference();
    double lastWindow = Double.POSITIVE_INFINITY;
    while (true) {
      double worst = 0;
      for (int round = 0, counted = 0; counted < WINDOW && round < 2 * WINDOW; round++) {
        if (!tryRound(level)) {
          return false;
        }
        afterRound.run();
        if (residual <= target) {
          return true;
        }
        worst = Math.max(worst, residual);
        counted += residual > NONLINEAR ? 0 : 1;
      }
      // A residual that oscillates falls within each window, so the last one counts too.
      double gain = Math.min(worst, lastWindow) / residual;
      lastWindow = residual;
      if (gain < GOOD_GAIN && residual < NOISE) {
        return true;
      }
      if (gain < GOOD_GAIN && effort < EFFORTS.size() - 1) {
        effort++;
        lastWindow = Double.POSITIVE_INFINITY;
        regroup();
      } else if (gain < LEAST_GAIN) {
        return false;
      } else if (multilevel != null && worst > ROUGH_GROUPS) {
        regroup();
      }
    }
  }

  private void regroup() {
    multilevel = null;
    anderson.restart();
  }

  /** False if the numbers left the range of floating point, or the cycles found no memory. */
  private boolean tryRound(AccuracyLevel level) {
    follow(level);
    try {
      smooth(EFFORTS.get(effort));
    } catch (AnalysisException e) {
      if (e.reason() != AnalysisException.Reason.METHOD_FAILED) {
        throw e;
      }
      return false;
    }
    readStarts(work);
    accelerate();
    return Double.isFinite(residual);
  }

  /** Finds the distribution and the rates that follow from the starts. */
  private void follow(AccuracyLevel level) {
    double truncation = Math.max(level.truncation, Math.min(MAX_TRUNCATION, residual));
    subordinated.run(starts, level, truncation, distribution, work);
    loop.run(
        (from, to, unused) -> {
          for (int state = from; state < to; state++) {
            if (graph.clock(state) == ClockedGraph.NONE) {
              distribution[state] = starts[state] / chain.exitRate(state);
            } else if (distribution[state] > SubordinatedProcess.MIN_TIME) {
              rates[state] =
                  Math.max(subordinated.leastRate(state, level), work[state] / distribution[state]);
            }
          }
        });
    generator.setClockRates(rates);
  }

  private void smooth(Effort chosen) {
    for (int cycle = 0; cycle < chosen.cycles; cycle++) {
      if (multilevel == null) {
        Memory.require(
            24.0 * chain.entries() + 60.0 * chain.size(),
            "multilevel iteration",
            AnalysisException.Reason.METHOD_FAILED);
        multilevel =
            new MultilevelAggregation(
                chain, sweeps, MultilevelAggregation.Coarsening.PAIRS, workers, cancellation);
      }
      multilevel.cycle(distribution);
    }
    sweep(chosen.sweepFactor * usualSweeps);
  }

  private void sweep(int count) {
    for (int sweep = 0; sweep < count; sweep++) {
      cancellation.check();
      sweeps.sweep(distribution, 1);
    }
  }

  private void readStarts(double[] result) {
    Vectors.scale(distribution, 1 / Vectors.sum(distribution, 0, distribution.length));
    Arrays.fill(result, LEAST_START);
    generator.addStarts(distribution, rates, result);
  }

  /** Measures the residual, and moves the starts to the new ones with Anderson's correction. */
  private void accelerate() {
    double[] squaresAndCount =
        loop.run(
            (from, to, sums) -> {
              double squares = 0;
              int count = 0;
              for (int state = from; state < to; state++) {
                change[state] = Math.log(work[state] / starts[state]);
                squares += change[state] * change[state];
                count += work[state] > LEAST_START ? 1 : 0;
              }
              sums[0] += squares;
              sums[1] += count;
            });
    residual = Math.sqrt(squaresAndCount[0] / squaresAndCount[1]);
    if (residual > NONLINEAR) {
      anderson.restart();
    }
    double[] correction = anderson.correction(change, EquivalentRates.MAX_CORRECTION);
    loop.run(
        (from, to, unused) -> {
          for (int state = from; state < to; state++) {
            starts[state] = work[state] * Math.exp(correction[state]);
          }
        });
  }
}
