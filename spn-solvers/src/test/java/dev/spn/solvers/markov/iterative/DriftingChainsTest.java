package dev.spn.solvers.markov.iterative;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spn.api.net.Model;
import dev.spn.api.service.Options;
import dev.spn.api.statespace.Generator;
import dev.spn.core.Spn;
import dev.spn.solvers.Truth;
import dev.spn.solvers.markov.BareContext;
import dev.spn.solvers.markov.graph.PilotWalk;
import dev.spn.solvers.markov.matrix.SparseGenerator;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Chains that drift toward a few states, so that nearly all the others never converge. */
class DriftingChainsTest {
  private static final int LEVELS = 130;
  private static final int PHASES = 80;
  private static final int SIZE = LEVELS * PHASES;
  private static final double PHASE_RATE = 1000;

  /** Too few to drain the levels if each sweep visits all the states. */
  private static final int FEW_SWEEPS = 60;

  @Test
  void flowThatGathersInFewStatesDrainsWithinTheWorkOfFewSweeps() {
    assertThat(holdNoTrap(grid(level -> 0.3), PHASES - 1, FEW_SWEEPS)).isTrue();
  }

  @ParameterizedTest
  @ValueSource(ints = {5, 10, 60})
  void aWellAmongTheUnconvergedStatesIsATrap(int depth) {
    Generator chain = grid(level -> level >= LEVELS - 1 - depth ? 4 : 0.3);

    assertThat(holdNoTrap(chain, PHASES - 1, FEW_SWEEPS)).isFalse();
  }

  @Test
  void fewSweepsDrainAPathThatZigzagsThroughTheStates() {
    int size = 1001;
    Generator cycle =
        SparseGenerator.of(
            size,
            rates -> {
              for (int state = 0; state < size; state++) {
                rates.visit(state, (state + size / 2) % size, 1);
              }
            });

    assertThat(holdNoTrap(cycle, 0, 8)).isTrue();
  }

  @Test
  void oneWellTakesFewSweeps() {
    assertProductForm(level -> 0.05, 200);
  }

  @Test
  void aSecondWellThatTheWalkNeverSeesGetsItsProbability() {
    assertProductForm(level -> level < 10 ? 0.01 : level < 20 ? 100 : 0.01, 20_000);
  }

  /** The verdict when a single state has converged. */
  private static boolean holdNoTrap(Generator chain, int converged, int sweeps) {
    double[] x = new double[chain.size()];
    Arrays.fill(x, 1e-30);
    double[] errors = x.clone();
    x[converged] = 1;
    return UnconvergedStates.holdNoTrap(chain, x, errors, sweeps, () -> {});
  }

  private static void assertProductForm(IntToDoubleFunction up, int mostIterations) {
    PilotWalk walk = PilotWalk.on(SIZE, (state, uniform) -> jump(up, state, uniform)).orElseThrow();
    assertThat(walk.isConfined()).isTrue();
    IterativeStationary found =
        new IterativeStationary(grid(up).with(walk), new BareContext(1), mostIterations);

    found.refine(null, 1e-10);

    double[] levels = birthAndDeath(LEVELS, up);
    double[] phases = birthAndDeath(PHASES, phase -> PHASE_RATE);
    double distance = 0;
    double claimed = 0;
    for (int state = 0; state < SIZE; state++) {
      double exact = levels[state / PHASES] * phases[state % PHASES];
      distance += Math.abs(found.probability(state) - exact);
      claimed += found.error(state);
    }
    assertThat(distance).isLessThanOrEqualTo(claimed);
    assertThat(claimed).isLessThanOrEqualTo(1e-9);
  }

  /** The stationary distribution for these birth rates and a death rate of 1. */
  private static double[] birthAndDeath(int size, IntToDoubleFunction birth) {
    double[] logs = new double[size];
    for (int i = 1; i < size; i++) {
      logs[i] = logs[i - 1] + Math.log(birth.applyAsDouble(i - 1));
    }
    double peak = Arrays.stream(logs).max().orElseThrow();
    double total = Arrays.stream(logs).map(log -> Math.exp(log - peak)).sum();
    return Arrays.stream(logs).map(log -> Math.exp(log - peak) / total).toArray();
  }

  /** Two independent birth-and-death processes: a level, and a phase that rushes to its end. */
  private static SparseGenerator grid(IntToDoubleFunction up) {
    return SparseGenerator.of(
        SIZE,
        rates -> {
          for (int state = 0; state < SIZE; state++) {
            forEachRate(up, state, rates);
          }
        });
  }

  private static void forEachRate(IntToDoubleFunction up, int state, Generator.RateVisitor rates) {
    if (state % PHASES < PHASES - 1) {
      rates.visit(state, state + 1, PHASE_RATE);
    }
    if (state % PHASES > 0) {
      rates.visit(state, state - 1, 1);
    }
    if (state / PHASES < LEVELS - 1) {
      rates.visit(state, state + PHASES, up.applyAsDouble(state / PHASES));
    }
    if (state / PHASES > 0) {
      rates.visit(state, state - PHASES, 1);
    }
  }

  private static int jump(IntToDoubleFunction up, int state, double uniform) {
    double[] left = {0};
    forEachRate(up, state, (from, to, rate) -> left[0] += uniform * rate);
    int[] next = {state};
    forEachRate(
        up,
        state,
        (from, to, rate) -> {
          next[0] = left[0] >= 0 ? to : next[0];
          left[0] -= rate;
        });
    return next[0];
  }

  /** Its rates span twelve decades, so many small traps have probabilities that underflow. */
  @Test
  void trapsThatTheSparseDrainageGivesUpOnStillGetTheWholeSweeps() {
    Spn toolkit = Spn.load();
    Model rugged =
        toolkit.parse(
            """
            let f = ((7919 * #X + 104729 * #Y + 93)^2 % 1009) / 1009
            let g = ((613 * floor(#X / 4) + 2741 * floor(#Y / 4) + 51)^2 % 997) / 997
            place X capacity 60, Y capacity 60
            transition arrive: -> X @ exp(0.003 * 10^(6 * (f - 0.5)))
            transition pass: X -> Y @ exp(10^(6 * (g - 0.5)))
            transition leave: Y -> @ exp(10^(6 * (0.5 - g * f)))
            transition back: Y -> X @ exp(g > 0.9 ? 1e12 : 0)
            measure idle = steady(#Y == 0)
            """);
    double direct =
        toolkit.solve(rugged, Options.builder().solver("levels").build()).get("idle").value();

    Truth.assertHolds(
        toolkit.solve(rugged, Options.builder().solver("iterative").build()).get("idle"),
        direct,
        1e-9);
  }
}
