package dev.spn.solvers.markov.operator;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spn.api.service.Workers;
import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.BareContext;
import dev.spn.solvers.markov.matrix.GeneratorBuilder;
import dev.spn.solvers.markov.matrix.SparseGenerator;
import dev.spn.solvers.markov.matrix.WideColumns;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Each kernel against its formula, on a random chain in each form that columns can have. */
class SparseOperatorTest {
  /** Rates lead only to the levels next to a state's own, so threads can share a level. */
  private static final int WIDTH = 5000;

  private static final int SIZE = 14 * WIDTH + 123;
  private static final int DEGREE = 3;

  private final Random random = new Random(1);
  private final double[] dictionary = random.doubles(200, 0.1, 10).toArray();
  private final int[][] targets = new int[SIZE][DEGREE];
  private final int[][] codes = new int[SIZE][DEGREE];
  private final double[] exitRates = new double[SIZE];
  private final double[] vector = random.doubles(SIZE).toArray();

  enum Form {
    DOUBLES,
    ONE_BYTE_CODES,
    TWO_BYTE_CODES,
    PARTLY_COMPUTED
  }

  SparseOperatorTest() {
    for (int state = 0; state < SIZE; state++) {
      for (int i = 0; i < DEGREE; i++) {
        int level = state / WIDTH + (random.nextBoolean() ? 1 : -1);
        int target = level * WIDTH + random.nextInt(WIDTH);
        targets[state][i] =
            target < 0 ? target + 2 * WIDTH : target >= SIZE ? target - 2 * WIDTH : target;
        codes[state][i] = random.nextInt(dictionary.length);
        exitRates[state] += dictionary[codes[state][i]];
      }
    }
  }

  private void forEachRate(Generator.RateVisitor visitor) {
    for (int state = 0; state < SIZE; state++) {
      for (int i = 0; i < DEGREE; i++) {
        visitor.visit(state, targets[state][i], dictionary[codes[state][i]]);
      }
    }
  }

  private GeneratorOperator operator(Form form) {
    return GeneratorOperator.of(
        switch (form) {
          case DOUBLES -> SparseGenerator.of(SIZE, this::forEachRate);
          case ONE_BYTE_CODES -> coded(dictionary);
          case TWO_BYTE_CODES -> coded(Arrays.copyOf(dictionary, 1000));
          case PARTLY_COMPUTED -> partlyComputed(coded(dictionary));
        });
  }

  private Generator coded(double[] rates) {
    GeneratorBuilder builder = new GeneratorBuilder(SIZE);
    forEachRate((from, to, rate) -> builder.count(to));
    IntStream.range(0, SparseGenerator.blocks(SIZE)).forEach(block -> builder.open(block, rates));
    for (int state = 0; state < SIZE; state++) {
      for (int i = 0; i < DEGREE; i++) {
        builder.addCoded(state, targets[state][i], (char) codes[state][i]);
      }
    }
    return builder.build(exitRates);
  }

  private Generator partlyComputed(Generator stored) {
    Generator.Columns[] blocks = new Generator.Columns[SparseGenerator.blocks(SIZE)];
    Arrays.setAll(blocks, i -> i == 1 ? null : stored.columns(i * SparseGenerator.BLOCK_STATES));
    return SparseGenerator.inPart(
        blocks,
        state -> {
          Generator.Columns block = stored.columns(state);
          int[] entries = IntStream.range(block.begin(state), block.end(state)).toArray();
          return new WideColumns(
              state,
              new int[] {0, entries.length},
              IntStream.of(entries).map(block::source).toArray(),
              IntStream.of(entries).mapToDouble(block::rate).toArray());
        },
        exitRates,
        stored.entries());
  }

  private static void assertClose(double[] actual, double[] expected) {
    assertThat(
            IntStream.range(0, SIZE)
                .filter(
                    i ->
                        !(Math.abs(actual[i] - expected[i]) <= 1e-12 * (1 + Math.abs(expected[i]))))
                .limit(3))
        .as("the states that differ")
        .isEmpty();
  }

  @ParameterizedTest
  @EnumSource
  void aRowProductSumsTheInflowsOfItsRangeAndLeavesTheRest(Form form) {
    double[] expected = new double[SIZE];
    forEachRate((from, to, rate) -> expected[to] += vector[from] * rate);
    Arrays.fill(expected, 0, 77, -1);
    Arrays.fill(expected, SIZE - 5, SIZE, -1);
    double[] product = new double[SIZE];
    Arrays.fill(product, -1);

    operator(form).rowProduct().multiply(vector, product, 77, SIZE - 5);

    assertClose(product, expected);
  }

  @ParameterizedTest
  @EnumSource
  void aColumnProductSumsOverTheSuccessors(Form form) {
    double[] expected = new double[SIZE];
    forEachRate((from, to, rate) -> expected[from] += rate * vector[to]);
    double[] product = new double[SIZE];

    operator(form).columnProduct().multiply(vector, product, 0, SIZE);

    assertClose(product, expected);
  }

  @ParameterizedTest
  @EnumSource
  void aBalanceSweepIsSorThatNeverFallsBelowHalfTheBalancedValue(Form form) {
    double relaxation = 1.2;
    double[] expected = vector.clone();
    double[] inflows = new double[SIZE];
    forEachRate((from, to, rate) -> inflows[to] += from > to ? vector[from] * rate : 0);
    for (int state = 0; state < SIZE; state++) {
      double balanced = inflows[state] / exitRates[state];
      expected[state] =
          Math.max(balanced / 2, (1 - relaxation) * vector[state] + relaxation * balanced);
      for (int i = 0; i < DEGREE; i++) {
        inflows[targets[state][i]] += expected[state] * dictionary[codes[state][i]];
      }
    }

    operator(form).balanceSweep(new BareContext(1)).sweep(vector, relaxation);

    assertClose(vector, expected);
  }

  @Test
  void threadsShareABalanceSweepAndChangeNoDigit() {
    GeneratorOperator operator = operator(Form.ONE_BYTE_CODES);
    double[] serial = vector.clone();
    GaussSeidelSor.sweep(operator.rates(), serial, 1.1);
    AtomicInteger sharedTasks = new AtomicInteger();
    GeneratorOperator.BalanceSweep sweep =
        operator.balanceSweep(
            new Workers() {
              @Override
              public int count() {
                return 3;
              }

              @Override
              public void run(int tasks, IntConsumer task) {
                sharedTasks.addAndGet(tasks);
                new BareContext(3).run(tasks, task);
              }
            });
    sharedTasks.set(0);

    sweep.sweep(vector, 1.1);

    assertThat(sharedTasks.get()).isGreaterThan(14);
    assertThat(Arrays.mismatch(vector, serial)).isEqualTo(-1);
  }

  @ParameterizedTest
  @EnumSource
  void aPoissonSweepIsBackwardSorThatKeepsTheResidual(Form form) {
    double relaxation = 1.1;
    double[] expected = new double[SIZE];
    for (int state = SIZE - 1; state >= 0; state--) {
      double sum = vector[state];
      for (int i = 0; i < DEGREE; i++) {
        sum += dictionary[codes[state][i]] * expected[targets[state][i]];
      }
      expected[state] = relaxation * sum / exitRates[state];
    }
    double[] expectedResidual = vector.clone();
    forEachRate(
        (from, to, rate) -> expectedResidual[from] += rate * (expected[to] - expected[from]));
    double[] h = new double[SIZE];

    operator(form).poissonSweep().sweep(vector, h, relaxation);

    assertClose(h, expected);
    assertClose(vector, expectedResidual);
  }
}
