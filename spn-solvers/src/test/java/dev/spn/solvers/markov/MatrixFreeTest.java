package dev.spn.solvers.markov;

import static dev.spn.solvers.Truth.assertHolds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.spn.api.service.Context;
import dev.spn.api.statespace.StationaryVector;
import dev.spn.solvers.markov.adjoint.PoissonEquation;
import dev.spn.solvers.markov.iterative.IterativeStationary;
import dev.spn.solvers.markov.matrix.Refinement;
import dev.spn.solvers.markov.stiff.ScalingAndSquaring;
import dev.spn.solvers.markov.transients.TransientProblem;
import dev.spn.solvers.markov.transients.TransientReward;
import dev.spn.solvers.markov.transients.TransientSolution;
import dev.spn.solvers.markov.uniformization.Uniformization;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The methods on a chain that is given by a formula, against the closed forms of its units. */
class MatrixFreeTest {
  private static final int UNITS = 12;
  private static final double AIM = 1e-11;
  private static final double BUDGET = 1e10;

  private final Context context = new BareContext(2);
  private final double[] failure = vector(UNITS, unit -> 0.1 + 0.05 * unit);
  private final double[] repair = vector(UNITS, unit -> 2 - 0.1 * unit);
  private final KroneckerSum chain = new KroneckerSum(failure, repair);
  private final double[] unitsUp = vector(chain.size(), Integer::bitCount);

  private static double[] vector(int size, IntToDoubleFunction entry) {
    return IntStream.range(0, size).mapToDouble(entry).toArray();
  }

  private static double sumOverUnits(IntToDoubleFunction term) {
    return Arrays.stream(vector(UNITS, term)).sum();
  }

  /** The chance that a unit that starts up is up at a time. */
  private double availability(int unit, double time) {
    double total = failure[unit] + repair[unit];
    return (repair[unit] + failure[unit] * Math.exp(-total * time)) / total;
  }

  private double probability(int state, double time) {
    double product = 1;
    for (int unit = 0; unit < UNITS; unit++) {
      product *= (state >> unit & 1) == 1 ? availability(unit, time) : 1 - availability(unit, time);
    }
    return product;
  }

  private static double[] allUp(KroneckerSum units) {
    return vector(units.size(), state -> state == units.size() - 1 ? 1 : 0);
  }

  private StationaryVector stationary() {
    StationaryVector distribution = new IterativeStationary(chain.rates(), context, 20_000);
    distribution.refine(null, AIM);
    return distribution;
  }

  @Test
  void gaussSeidelFindsTheProductFormAndReadsRatesOnlyForItsCheck() {
    StationaryVector distribution = stationary();

    for (int state = 0; state < chain.size(); state++) {
      assertThat(distribution.probability(state))
          .isCloseTo(
              probability(state, Double.POSITIVE_INFINITY), within(distribution.error(state)));
    }
    assertThat(Refinement.weightedError(distribution, null)).isLessThan(2 * AIM);
    assertThat(chain.sweeps.get()).isGreaterThan(10);
    // The check reads each column once to find the basins, and once to aggregate them.
    assertThat(chain.columnsRead.get()).isEqualTo(2L * chain.size());
  }

  @Test
  void uniformizationFindsTheDistributionAndTheMeansWithoutReadingARate() {
    List<TransientReward> rewards =
        List.of(new TransientReward(unitsUp, false, new double[] {0.5, 3}));

    TransientSolution solution =
        Uniformization.solveWithDetection(
            new TransientProblem(chain.rates(), allUp(chain), rewards, OptionalDouble.of(3), false),
            AIM,
            BUDGET,
            context);

    assertHolds(solution.get(0, 0), sumOverUnits(unit -> availability(unit, 0.5)));
    assertHolds(solution.get(0, 1), sumOverUnits(unit -> availability(unit, 3)));
    for (int state = 0; state < chain.size(); state++) {
      assertThat(solution.distribution()[state] / probability(state, 3))
          .isCloseTo(1, within(1e-12));
    }
    assertThat(chain.columnsRead.get()).isZero();
  }

  @Test
  void steadyStateDetectionReachesATimeThatNoJumpsCouldWithoutReadingARate() {
    double[] times = {1, 1e12};
    List<TransientReward> rewards =
        List.of(
            new TransientReward(unitsUp, false, times), new TransientReward(unitsUp, true, times));

    TransientSolution solution =
        Uniformization.solveWithDetection(
            new TransientProblem(
                chain.rates(), allUp(chain), rewards, OptionalDouble.empty(), false),
            AIM,
            BUDGET,
            context);

    for (int point = 0; point < times.length; point++) {
      double time = times[point];
      assertHolds(solution.get(0, point), sumOverUnits(unit -> availability(unit, time)));
      assertHolds(solution.get(1, point), sumOverUnits(unit -> uptime(unit, time)));
    }
    assertThat(chain.columnsRead.get()).isZero();
  }

  private double uptime(int unit, double time) {
    double total = failure[unit] + repair[unit];
    return (repair[unit] * time - failure[unit] * Math.expm1(-total * time) / total) / total;
  }

  @Test
  void theHazardOfParallelUnitsIsDetectedFromTheRatesIntoTheFailedStateAlone() {
    KroneckerSum parallel = new KroneckerSum(vector(6, unit -> 1), new double[6]);
    double[] isUp = vector(parallel.size(), state -> state > 0 ? 1 : 0);
    double[] times = {2, 500};
    List<TransientReward> rewards = List.of(new TransientReward(isUp, false, times));

    TransientSolution solution =
        Uniformization.solveWithDetection(
            new TransientProblem(
                parallel.rates(), allUp(parallel), rewards, OptionalDouble.empty(), true),
            AIM,
            BUDGET,
            context);

    for (int point = 0; point < times.length; point++) {
      assertHolds(solution.get(0, point), -Math.expm1(6 * Math.log1p(-Math.exp(-times[point]))));
    }
    assertThat(parallel.columnsRead.get()).isEqualTo(1);
  }

  @Test
  void squaringBuildsItsDenseMatrixFromProducts() {
    KroneckerSum few = new KroneckerSum(Arrays.copyOf(failure, 4), Arrays.copyOf(repair, 4));
    double[] firstIsUp = vector(few.size(), state -> state & 1);
    List<TransientReward> rewards = List.of(new TransientReward(firstIsUp, true, new double[] {7}));

    TransientSolution solution =
        ScalingAndSquaring.solve(
            new TransientProblem(few.rates(), allUp(few), rewards, OptionalDouble.empty(), false),
            context);

    assertHolds(solution.get(0, 0), uptime(0, 7));
    assertThat(few.columnsRead.get()).isZero();
  }

  @Test
  void backwardSweepsSolvePoissonsEquationAndProveTheMean() {
    PoissonEquation equation = new PoissonEquation(chain.rates(), stationary(), context);
    chain.sweeps.set(0);

    List<double[]> stages = equation.solve(unitsUp, AIM);

    // A unit that starts up is up for longer than one that starts down, by 1 / (λ + μ).
    for (int state = 0; state < chain.size(); state++) {
      int up = state;
      assertThat(stages.stream().mapToDouble(h -> h[up] - h[0]).sum())
          .isCloseTo(
              sumOverUnits(unit -> (up >> unit & 1) / (failure[unit] + repair[unit])),
              within(1e-10));
    }
    assertThat(chain.sweeps.get()).isPositive();
    assertHolds(
        equation.prove(unitsUp, AIM),
        sumOverUnits(unit -> availability(unit, Double.POSITIVE_INFINITY)));
  }
}
