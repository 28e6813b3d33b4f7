package dev.spn.solvers.markov.chebyshev;

import static dev.spn.solvers.Truth.assertHolds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.spn.api.result.AnalysisException;
import dev.spn.solvers.markov.BareContext;
import dev.spn.solvers.markov.CountedChain;
import dev.spn.solvers.markov.stiff.ScalingAndSquaring;
import dev.spn.solvers.markov.transients.TransientProblem;
import dev.spn.solvers.markov.transients.TransientReward;
import dev.spn.solvers.markov.transients.TransientSolution;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** When the series ends early, on birth-death chains, beside scaling and squaring. */
class ChebyshevIntegrationTest {
  private static final int SIZE = 8;
  private static final double AIM = 5e-11;
  private static final double[] TIMES = {3, 700.5, 31_415.9, 1e5};

  private final BareContext context = new BareContext(1);

  private static double[] vector(IntToDoubleFunction entry) {
    return IntStream.range(0, SIZE).mapToDouble(entry).toArray();
  }

  /** From the last state, with state 0 as the failed one in a problem of survival. */
  private static TransientProblem problem(CountedChain chain, boolean survival) {
    List<TransientReward> rewards =
        survival
            ? List.of(
                new TransientReward(
                    vector(state -> state == 0 ? 1 : 0), false, new double[] {700.5, 1e5}),
                new TransientReward(vector(state -> state == 0 ? 0 : 1), false, TIMES))
            : List.of(
                new TransientReward(vector(state -> state), false, TIMES),
                new TransientReward(vector(state -> state), true, TIMES));
    return new TransientProblem(
        chain,
        vector(state -> state == SIZE - 1 ? 1 : 0),
        rewards,
        OptionalDouble.empty(),
        survival);
  }

  /** Checks every value, and returns the number of products. */
  private long check(CountedChain chain, boolean survival) {
    TransientProblem problem = problem(chain, survival);
    TransientSolution expected = ScalingAndSquaring.solve(problem, context);
    chain.takeRequests();
    TransientSolution found = ChebyshevIntegration.solve(problem, AIM, false, context);
    for (int i = 0; i < 2; i++) {
      for (int point = 0; point < problem.rewards().get(i).times().length; point++) {
        assertHolds(found.get(i, point), expected.get(i, point).value(), 1e-9);
      }
    }
    return chain.takeRequests();
  }

  /** One step over the whole time would take some 2,500 products. */
  @Test
  void aSteadyStateOrAConstantHazardEndsTheSteps() {
    assertThat(check(new CountedChain(SIZE, state -> 1, state -> 0.1), false)).isLessThan(1500);
    assertThat(check(new CountedChain(SIZE, state -> state == 0 ? 0 : 1, state -> 0.2), true))
        .isLessThan(3000);
  }

  /** Two halves mix within a few jumps, and a rate of any size down to the rounding joins them. */
  @Test
  void aSlowChangeIsNotTakenForTheSteadyState() {
    Random random = new Random(1);
    for (int digits = 3; digits <= 18; digits++) {
      double slow = Math.pow(10, -digits);
      double[] births = vector(state -> 0.1 + random.nextDouble());
      double[] deaths = vector(state -> 0.1 + random.nextDouble());
      births[SIZE / 2 - 1] *= slow;
      deaths[SIZE / 2] *= slow;
      check(new CountedChain(SIZE, state -> births[state], state -> deaths[state]), false);
    }
  }

  @Test
  void anAnswerThatWillBeTooSmallIsForeseen() {
    CountedChain chain = new CountedChain(SIZE, state -> state == 0 ? 0 : 1, state -> 1e-4);
    TransientProblem problem = problem(chain, true);
    chain.takeRequests();

    assertThatThrownBy(() -> ChebyshevIntegration.solve(problem, AIM, true, context))
        .isInstanceOf(AnalysisException.class)
        .hasMessageContaining("too small");
    assertThat(chain.takeRequests()).isLessThan(100);
  }
}
