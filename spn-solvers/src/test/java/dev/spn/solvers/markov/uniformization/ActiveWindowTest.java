package dev.spn.solvers.markov.uniformization;

import static dev.spn.solvers.Truth.assertHolds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.spn.api.estimate.Estimate;
import dev.spn.solvers.markov.BareContext;
import dev.spn.solvers.markov.CountedChain;
import dev.spn.solvers.markov.matrix.SparseGenerator;
import dev.spn.solvers.markov.transients.TransientProblem;
import dev.spn.solvers.markov.transients.TransientReward;
import dev.spn.solvers.markov.transients.TransientSolution;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.junit.jupiter.api.Test;

/** Uniformization of a Poisson process, whose probability moves through the blocks of states. */
class ActiveWindowTest {
  private static final int BLOCKS = 6;
  private static final int SIZE = BLOCKS * 1024;
  private static final double AIM = 5e-11;

  private final CountedChain process = new CountedChain(SIZE, state -> 1, state -> 0);

  private static double[] vector(IntToDoubleFunction entry) {
    return IntStream.range(0, SIZE).mapToDouble(entry).toArray();
  }

  private TransientProblem problem(TransientReward reward) {
    return new TransientProblem(
        process, vector(state -> state == 0 ? 1 : 0), List.of(reward), OptionalDouble.empty());
  }

  private static TransientSolution solve(TransientProblem problem, int threads) {
    return Uniformization.solve(problem, AIM, new BareContext(threads));
  }

  @Test
  void theWindowFollowsTheProbabilityAndTheBoundsHold() {
    double time = 2500;
    TransientProblem problem =
        problem(new TransientReward(vector(state -> state), true, new double[] {10, time}));
    process.takeRequests();

    TransientSolution solution = solve(problem, 1);

    assertThat(process.takeRequests()).isBetween(2500L, (long) (0.45 * BLOCKS * time));
    assertHolds(solution.get(0, 0), 50, AIM);
    assertHolds(solution.get(0, 1), time * time / 2, AIM);
    assertThat(solve(problem, 3).get(0, 1)).isEqualTo(solution.get(0, 1));
  }

  @Test
  void aMeanThatFallsFarKeepsItsDigits() {
    double[] reward = vector(state -> state == 1000 ? 1 : 0);
    for (double time : new double[] {1300, 1700}) {
      Estimate mean =
          solve(problem(new TransientReward(reward, false, new double[] {time})), 1).get(0, 0);

      assertThat(mean.value() / new PoissonDistribution(time).probability(1000))
          .isBetween(1 - 1e-11, 1 + 1e-11);
      assertThat(mean.relativeError()).isLessThan(AIM);
    }
  }

  /** A little probability takes a side road, and is dropped there while the mean is still 1. */
  @Test
  void whatWasDroppedIsRecoveredIfItTurnsOutToBeTheAnswer() {
    int phases = 500;
    double rare = 1e-50;
    SparseGenerator chain =
        SparseGenerator.of(
            SIZE,
            rates -> {
              IntStream.range(0, phases).forEach(state -> rates.visit(state, state + 1, 1));
              rates.visit(100, SIZE - 1, rare);
            });
    TransientReward reward =
        new TransientReward(vector(state -> state == phases ? 0 : 1), false, new double[] {1500});
    double[] initial = vector(state -> state == 0 ? 1 : 0);

    TransientSolution solution =
        solve(new TransientProblem(chain, initial, List.of(reward), OptionalDouble.empty()), 1);

    assertHolds(solution.get(0, 0), rare, AIM);
  }
}
