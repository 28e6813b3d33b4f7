package dev.spn.solvers.markov.graph;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spn.api.statespace.Generator;
import dev.spn.solvers.markov.BareContext;
import dev.spn.solvers.markov.gth.GthElimination;
import dev.spn.solvers.markov.iterative.IterativeStationary;
import dev.spn.solvers.markov.matrix.SparseGenerator;
import dev.spn.solvers.markov.operator.GaussSeidelSor;
import dev.spn.solvers.markov.operator.GeneratorOperator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Orders for sweeps, on chains that are numbered breadth first, as a net's are. */
class FlowOrderingTest {
  private record Jump(int target, double rate) {}

  /** The chain that is reached from the code 0. It lists the code of each state. */
  private static Generator explore(IntFunction<List<Jump>> jumps, List<Integer> codes) {
    Map<Integer, Integer> numbers = new HashMap<>(Map.of(0, 0));
    codes.add(0);
    for (int state = 0; state < codes.size(); state++) {
      for (Jump jump : jumps.apply(codes.get(state))) {
        if (numbers.putIfAbsent(jump.target, codes.size()) == null) {
          codes.add(jump.target);
        }
      }
    }
    return SparseGenerator.of(
        codes.size(),
        rates -> {
          for (int state = 0; state < codes.size(); state++) {
            for (Jump jump : jumps.apply(codes.get(state))) {
              rates.visit(state, numbers.get(jump.target), jump.rate);
            }
          }
        });
  }

  /** A server that polls stations in turn. A code has the jobs, the station and a bit for busy. */
  private static Generator polling(int stations) {
    return explore(
        code -> {
          int jobs = code >> 5;
          int at = (code >> 1) & 15;
          int next = (at + 1) % stations << 1;
          List<Jump> jumps = new ArrayList<>();
          for (int station = 0; station < stations; station++) {
            if ((jobs >> station & 1) == 0) {
              jumps.add(new Jump(code | 32 << station, 1.0 / stations));
            }
          }
          jumps.add(
              (code & 1) == 1
                  ? new Jump((jobs ^ 1 << at) << 5 | next, 1)
                  : new Jump((jobs >> at & 1) == 1 ? code | 1 : jobs << 5 | next, 100));
          return jumps;
        },
        new ArrayList<>());
  }

  /** Two independent birth-and-death processes, with the death rate 1. */
  private static Generator queues(int room, double birth, List<Integer> codes) {
    return explore(
        code -> {
          List<Jump> jumps = new ArrayList<>();
          for (int unit : new int[] {1, room}) {
            if (code / unit % room < room - 1) {
              jumps.add(new Jump(code + unit, birth));
            }
            if (code / unit % room > 0) {
              jumps.add(new Jump(code - unit, 1));
            }
          }
          return jumps;
        },
        codes);
  }

  @Test
  void onlyTheJumpsThatEndARoundOfPollingLeadBackward() {
    int stations = 10;
    Generator chain = polling(stations);
    int[] positions =
        positions(FlowOrdering.forSweeps(chain, FeedbackArcs.Kind.FAR_BACKWARD).orElseThrow());

    int[] backward = {0};
    chain.forEachRate((from, to, rate) -> backward[0] += positions[from] > positions[to] ? 1 : 0);

    // The server leaves the last station once for each set of jobs.
    assertThat(backward[0]).isEqualTo(1 << stations);
  }

  @Test
  void aChainThatDiffusesKeepsItsOrder() {
    for (FeedbackArcs.Kind kind : FeedbackArcs.Kind.values()) {
      assertThat(FlowOrdering.forSweeps(queues(60, 0.9, new ArrayList<>()), kind)).isEmpty();
    }
  }

  @Test
  void aLevelIsIndependentUnlessARateJoinsTwoOfItsStates() {
    // Likely jumps lead round a ring of three layers, and unlikely ones within the middle layer.
    int width = 1000;
    Generator chain =
        SparseGenerator.of(
            3 * width + 1,
            rates -> {
              for (int i = 1; i <= width; i++) {
                rates.visit(0, 2 * width + i, 1);
                rates.visit(2 * width + i, width + i, 1);
                rates.visit(width + i, width + i % width + 1, 0.01);
                rates.visit(width + i, i, 1);
                rates.visit(i, 0, 1);
              }
            });

    LevelSchedule schedule =
        FlowOrdering.forSweeps(chain, FeedbackArcs.Kind.UNLIKELY).orElseThrow();

    assertThat(IntStream.range(0, schedule.levels()).mapToObj(schedule::isIndependent))
        .containsExactly(true, false, true, true);
  }

  @Test
  void aScheduledSweepIsASweepOfTheRenumberedChainOnAnyNumberOfThreads() {
    Generator chain = polling(13);
    FeedbackArcs.Kind kind = FeedbackArcs.Kind.FAR_BACKWARD;
    LevelSchedule schedule = FlowOrdering.forSweeps(chain, kind).orElseThrow();
    assertThat(IntStream.range(0, schedule.levels()))
        .as("a level that threads share")
        .anyMatch(level -> schedule.start(level + 1) - schedule.start(level) > 2048);
    double[] start = new Random(1).doubles(chain.size()).toArray();
    int[] positions = positions(schedule);
    double[] renumbered = Arrays.stream(schedule.states()).mapToDouble(i -> start[i]).toArray();
    GaussSeidelSor.sweep(SparseGenerator.renumbered(chain, positions), renumbered, 1.1);
    double[] expected = Arrays.stream(positions).mapToDouble(i -> renumbered[i]).toArray();

    double[] serial = start.clone();
    double[] shared = start.clone();
    GeneratorOperator operator = GeneratorOperator.of(chain);
    operator.balanceSweepAlongFlow(kind, new BareContext(1)).orElseThrow().sweep(serial, 1.1);
    operator.balanceSweepAlongFlow(kind, new BareContext(3)).orElseThrow().sweep(shared, 1.1);

    assertThat(Arrays.mismatch(serial, shared)).isEqualTo(-1);
    // The copy adds its exit rates up in another order.
    assertThat(
            IntStream.range(0, start.length)
                .mapToDouble(i -> Math.abs(serial[i] / expected[i] - 1))
                .max()
                .orElseThrow())
        .isLessThan(1e-13);
  }

  @Test
  void pollingTakesFewSweepsAndAgreesWithElimination() {
    Generator chain = polling(8);
    double[] exact = GthElimination.solve(chain);
    IterativeStationary found = new IterativeStationary(chain, new BareContext(1), 32);

    found.refine(null, 1e-10);

    assertThat(
            IntStream.range(0, exact.length)
                .mapToDouble(i -> Math.abs(found.probability(i) - exact[i]))
                .sum())
        .isLessThanOrEqualTo(1e-10);
  }

  @Test
  void aLongDriftAgainstTheStoredOrderTakesFewSweeps() {
    int room = 150;
    double birth = 0.02;
    List<Integer> codes = new ArrayList<>();
    IterativeStationary found =
        new IterativeStationary(queues(room, birth, codes), new BareContext(1), 80);

    found.refine(null, 1e-10);

    double distance = 0;
    for (int state = 0; state < codes.size(); state++) {
      int jobs = codes.get(state) % room + codes.get(state) / room;
      distance +=
          Math.abs(found.probability(state) - Math.pow(1 - birth, 2) * Math.pow(birth, jobs));
    }
    assertThat(distance).isLessThanOrEqualTo(1e-10);
  }

  private static int[] positions(LevelSchedule schedule) {
    int[] positions = new int[schedule.states().length];
    Arrays.fill(positions, -1);
    for (int position = 0; position < positions.length; position++) {
      positions[schedule.states()[position]] = position;
    }
    assertThat(Arrays.stream(positions).min()).hasValue(0);
    return positions;
  }
}
