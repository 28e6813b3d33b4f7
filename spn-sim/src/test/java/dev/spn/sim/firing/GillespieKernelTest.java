package dev.spn.sim.firing;

import static dev.spn.sim.firing.RandomNet.forEach;
import static dev.spn.sim.firing.ReferencePath.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.spn.api.formula.Operator;
import dev.spn.api.source.ModelException;
import dev.spn.sim.bytecode.GillespieKernel;
import dev.spn.sim.bytecode.KernelState;
import dev.spn.sim.expression.Node;
import dev.spn.sim.firing.RandomNet.Family;
import dev.spn.sim.firing.ReferenceRule.Case;
import dev.spn.sim.firing.ReferenceRule.Invalid;
import dev.spn.sim.path.SamplePath;
import dev.spn.sim.path.SamplePathFactory;
import dev.spn.sim.random.GeneratorKind;
import dev.spn.sim.time.DoubleDoubleTime;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/** Holds the bytecode kernel to the {@link ReferencePath}, alone and inside a sample path. */
class GillespieKernelTest {
  private static final List<RandomNet> NETS = RandomNet.family(Family.KERNEL, 400);

  /** Why a run of firings stops. */
  private enum Stop {
    FIRINGS,
    TIME,
    DEAD,
    INVALID,
    FAILURE
  }

  private final ReferenceRule reference = new ReferenceRule();
  private final Set<Stop> stops = EnumSet.noneOf(Stop.class);

  @Test
  void eachRunMakesTheFiringsOfTheReferenceAndStopsWhereItMust() {
    Set<Operator> operators = EnumSet.noneOf(Operator.class);
    forEach(
        NETS,
        (net, seed) -> {
          FiringTables tables = FiringTables.of(net.compiled, net.problems);
          assertThat(GillespieKernel.supports(tables)).isTrue();
          compareRuns(net, GillespieKernel.compile(tables), seed);
          tables
              .graph
              .computed()
              .forEach(
                  register ->
                      operators.add(((Node.Operation) tables.graph.node(register)).operator()));
        });

    reference.assertMet(Case.ofFixedArcs());
    assertThat(stops).containsExactly(Stop.values());
    assertThat(operators).containsExactly(Operator.values());
  }

  private void compareRuns(RandomNet net, GillespieKernel kernel, int seed) {
    ReferencePath expected = new ReferencePath(net, reference, seed);
    int rewards = net.problems.size();
    KernelState state =
        new KernelState(
            net.initial.clone(),
            new long[net.events.size()],
            new double[rewards],
            new double[rewards],
            new double[rewards],
            ReferencePath.stream(seed));
    state.unitDelay = state.random.nextExponential();
    SplittableRandom random = new SplittableRandom(seed);
    for (int run = 0; run < 6; run++) {
      int firings = random.nextInt(25);
      double span = random.nextBoolean() ? Double.POSITIVE_INFINITY : random.nextDouble(2);
      double start = expected.time;
      int made = play(net, expected, firings, start + span);
      state.firingsLeft = firings;
      state.time = span;

      kernel.run(state);

      assertThat(state.counts).isEqualTo(expected.counts);
      assertThat(state.marking).isEqualTo(expected.marking);
      assertThat(state.firingsLeft).isEqualTo(firings - made);
      assertClose(start + state.time, expected.time);
      assertThat(state.failures[0]).isEqualTo(expected.failures);
      for (int reward = 0; reward < rewards; reward++) {
        assertClose(state.integrals[reward], expected.integrals[reward]);
      }
      for (int t = 0; t < state.counts.length; t++) {
        assertThat(state.counts[t] == 0 || state.rateSums[t] != 0).isTrue();
      }
    }
  }

  /** Fires the reference for as long as the kernel may, and returns how often. */
  private int play(RandomNet net, ReferencePath path, int firings, double until) {
    for (int made = 0; ; made++) {
      Stop stop = made == firings ? Stop.FIRINGS : whyStop(net, path, until);
      if (stop != null) {
        stops.add(stop);
        return made;
      }
      path.step();
    }
  }

  private static Stop whyStop(RandomNet net, ReferencePath path, double until) {
    try {
      double wait = path.waitingTime();
      if (net.endsAtFailure && path.hasJustFailed()) {
        return Stop.FAILURE;
      }
      return Double.isInfinite(wait) ? Stop.DEAD : path.time + wait >= until ? Stop.TIME : null;
    } catch (Invalid e) {
      return Stop.INVALID;
    }
  }

  /**
   * A path hands over to the kernel after 12 events, and takes over again for whatever stops that.
   * So only what happens after more firings than that is counted as reached.
   */
  @Test
  void aPathThatHandsOverToTheKernelFollowsTheReferenceFromHorizonToHorizon() {
    forEach(
        NETS,
        (net, seed) -> {
          FiringTables tables = FiringTables.of(net.compiled, net.problems);
          SamplePath path =
              new SamplePathFactory(tables, GeneratorKind.XOSHIRO256).newPath(() -> {});
          path.restart(seed, 0);
          ReferencePath expected = new ReferencePath(net, reference, seed);
          Stop stop = Stop.TIME;
          for (int horizon = 0; horizon < 3 && stop == Stop.TIME; horizon++) {
            long before = path.firings();
            stop = compareAdvance(net, path, expected);
            if (path.firings() > before + 12) {
              stops.add(stop);
            }
          }
        });

    assertThat(stops).contains(Stop.TIME, Stop.DEAD, Stop.INVALID, Stop.FAILURE);
  }

  /** Goes to a horizon halfway between the 50th firing and the next, unless the path ends first. */
  private static Stop compareAdvance(RandomNet net, SamplePath path, ReferencePath expected) {
    Stop stop = null;
    for (int made = 0; stop == null; made++) {
      stop = whyStop(net, expected, Double.POSITIVE_INFINITY);
      if (stop != Stop.INVALID && net.endsAtFailure && net.up.in(expected.marking) == 0) {
        stop = Stop.FAILURE;
      } else if (stop == null && made == 50) {
        expected.pass(expected.waitingTime() / 2);
        stop = Stop.TIME;
      } else if (stop == null) {
        expected.step();
      }
    }
    DoubleDoubleTime horizon =
        DoubleDoubleTime.of(stop == Stop.TIME ? expected.time : Double.POSITIVE_INFINITY);
    if (stop == Stop.INVALID) {
      assertThatThrownBy(() -> path.advance(horizon, 1000)).isInstanceOf(ModelException.class);
    } else {
      assertThat(path.advance(horizon, 1000))
          .isEqualTo(
              stop == Stop.TIME
                  ? SamplePath.HORIZON
                  : stop == Stop.DEAD ? SamplePath.DEAD : SamplePath.FAILED);
      assertThat(path.rewards().failures(0))
          .isEqualTo(expected.failures + (expected.hasJustFailed() ? 1 : 0));
    }
    assertThat(path.marking()).isEqualTo(expected.marking);
    assertClose(path.now().value(), expected.time);
    for (int t = 0; t < expected.counts.length; t++) {
      assertThat(path.count(t)).isEqualTo(expected.counts[t]);
    }
    for (int reward = 0; reward < expected.integrals.length; reward++) {
      assertClose(path.rewards().integral(reward), expected.integrals[reward]);
    }
    return stop;
  }
}
