package dev.spn.solvers.markov.passage;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.matrix.SparseGenerator;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** The absorbing chain of random chains, whose states are in no particular order. */
class AbsorbingChainTest {
  private static final int STATES = 14;

  @Test
  void keepsTheStatesThatAreReachedWhileUpAndMergesTheRatesToTheOthers() {
    Random random = new Random(1);
    int reachedBelowStart = 0;
    int upButUnreached = 0;
    for (int chain = 0; chain < 100; chain++) {
      int[] ends = random.ints(4 * STATES, 0, STATES).toArray();
      Generator whole =
          SparseGenerator.of(
              STATES,
              rates -> {
                for (int i = 0; i < ends.length; i += 2) {
                  rates.visit(ends[i], ends[i + 1], 1 + i);
                }
              });
      int[] down = random.ints(STATES, 0, 4).map(odds -> odds == 0 ? 1 : 0).toArray();
      int start = random.nextInt(STATES);
      AbsorbingChain absorbing =
          new AbsorbingChain(whole, s -> s == start ? 1 : 0, s -> down[s] == 0);

      boolean[] reached = new boolean[STATES];
      reached[start] = down[start] == 0;
      for (int pass = 0; pass < STATES; pass++) {
        whole.forEachRate((from, to, rate) -> reached[to] |= reached[from] && down[to] == 0);
      }
      int size = 1;
      for (int state = 0; state < STATES; state++) {
        assertThat(absorbing.numberOf(state))
            .isEqualTo(reached[state] ? size++ : AbsorbingChain.FAILED);
        reachedBelowStart += reached[state] && state < start ? 1 : 0;
        upButUnreached += down[state] == 0 && !reached[state] ? 1 : 0;
      }
      assertThat(absorbing.initial()[absorbing.numberOf(start)]).isEqualTo(1);
      assertRates(whole, absorbing, size);
    }
    assertThat(reachedBelowStart).isGreaterThan(50);
    assertThat(upButUnreached).isGreaterThan(50);
  }

  private static void assertRates(Generator whole, AbsorbingChain absorbing, int size) {
    double[][] expected = new double[size][size];
    whole.forEachRate(
        (from, to, rate) -> {
          int row = absorbing.numberOf(from);
          if (row != AbsorbingChain.FAILED) {
            expected[row][absorbing.numberOf(to)] += rate;
            expected[row][row] -= rate;
          }
        });
    double[][] found = new double[size][size];
    for (int from = 0; from < size; from++) {
      for (int to = 0; to < size; to++) {
        // Adding to 0 turns an exit rate's -0 into 0.
        found[from][to] += absorbing.chain().rate(from, to);
      }
    }
    assertThat(found).isDeepEqualTo(expected);
  }
}
