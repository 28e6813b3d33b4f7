package dev.spn.sim.firing;

import static dev.spn.sim.firing.RandomNet.forEach;
import static dev.spn.sim.firing.ReferencePath.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.spn.api.service.FiringRule;
import dev.spn.api.source.ModelException;
import dev.spn.sim.expression.IncrementalEvaluator;
import dev.spn.sim.firing.RandomNet.Event;
import dev.spn.sim.firing.RandomNet.Family;
import dev.spn.sim.firing.RandomNet.Timing;
import dev.spn.sim.firing.ReferenceRule.Case;
import dev.spn.sim.firing.ReferenceRule.Invalid;
import dev.spn.sim.firing.ReferenceRule.Unspecified;
import dev.spn.sim.path.SamplePath;
import dev.spn.sim.path.SamplePathFactory;
import dev.spn.sim.random.GeneratorKind;
import dev.spn.sim.reachability.BoundedReachability;
import dev.spn.sim.time.DoubleDoubleTime;
import dev.spn.sim.time.EventQueue;
import java.nio.IntBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Holds each interpreted form of the firing rule to the {@link ReferenceRule}, and so to the
 * others. {@link GillespieKernelTest} does the same for the compiled one.
 */
class FiringFormsTest {
  private static final List<RandomNet> GENERAL = RandomNet.family(Family.GENERAL, 120);
  private static final List<RandomNet> GSPNS = RandomNet.family(Family.GSPN, 400);
  private static final int MARKINGS = 10;

  private final ReferenceRule reference = new ReferenceRule();
  private final Set<String> seen = new HashSet<>();

  private static FiringTables tables(RandomNet net, boolean stepped) {
    return stepped
        ? FiringTables.forStepping(net.compiled, net.problems)
        : FiringTables.of(net.compiled, net.problems);
  }

  @Test
  void theCompiledNetEnablesAndFiresAsTheReferenceDoes() {
    forEach(
        GENERAL,
        (net, seed) -> {
          FiringRule rule = net.compiled.newRule();
          for (int[] marking : net.randomMarkings(MARKINGS, seed)) {
            compareRule(net, rule, marking, true);
            compareRule(net, rule, marking, false);
          }
        });

    reference.assertMet(EnumSet.allOf(Case.class));
    assertThat(seen).contains("one past the first group");
  }

  private void compareRule(RandomNet net, FiringRule rule, int[] marking, boolean immediate) {
    Map<Integer, Double> expected;
    try {
      expected = immediate ? reference.immediates(net, marking) : reference.timed(net, marking);
    } catch (Invalid e) {
      assertThatThrownBy(() -> enabled(net, rule, marking, immediate))
          .isInstanceOf(ModelException.class);
      return;
    } catch (Unspecified e) {
      return;
    }
    assertThat(enabled(net, rule, marking, immediate)).isEqualTo(expected);
    for (int transition : expected.keySet()) {
      int[] successor = new int[marking.length];
      rule.fire(transition, marking, successor);
      assertThat(successor).isEqualTo(reference.fire(net, transition, marking));
      // The table tests 64 transitions at a time.
      if (net.events.stream()
              .limit(transition)
              .filter(each -> (each.timing() == Timing.IMMEDIATE) == immediate)
              .count()
          >= 64) {
        seen.add("one past the first group");
      }
    }
  }

  private static Map<Integer, Double> enabled(
      RandomNet net, FiringRule rule, int[] marking, boolean immediate) {
    int[] transitions = new int[net.events.size()];
    double[] intensities = new double[transitions.length];
    int count =
        immediate
            ? rule.immediates(marking, transitions, intensities)
            : rule.timed(marking, transitions, intensities);
    Map<Integer, Double> enabled = new TreeMap<>();
    IntStream.range(0, count).forEach(i -> enabled.put(transitions[i], intensities[i]));
    return enabled;
  }

  /** On a stepped path, an arc whose weight is a parameter counts as a varying one. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theSimulatorsTablesKeepTheSameServersBusy(boolean stepped) {
    forEach(
        GENERAL,
        (net, seed) -> {
          FiringTables tables = tables(net, stepped);
          IncrementalEvaluator evaluator =
              new IncrementalEvaluator(tables.graph, new DoubleDoubleTime(), new EventQueue());
          for (int[] marking : net.randomMarkings(MARKINGS, seed)) {
            IntStream.range(0, marking.length).forEach(p -> evaluator.values[p] = marking[p]);
            tables.graph.computed().forEach(evaluator::recompute);
            for (int t = 0; t < net.events.size(); t++) {
              compareTables(net, tables, t, marking, evaluator.values);
            }
          }
        });

    reference.assertMet(EnumSet.range(Case.MULTIPLICITY_DISABLES, Case.NO_SERVER_DISABLES));
    reference.assertMet(
        EnumSet.range(Case.NO_INPUT_MEANS_ONE_SERVER, Case.VARYING_OUTPUT_LACKS_ROOM));
    reference.assertMet(EnumSet.of(Case.INVALID_ARC));
    assertThat(seen).contains("runs while blocked");
  }

  private void compareTables(
      RandomNet net, FiringTables tables, int t, int[] marking, double[] values) {
    Event event = net.events.get(t);
    int degree = tables.packedRules.degree(t, marking, values);
    boolean hasIntensity = event.timing() != Timing.DETERMINISTIC && !event.blocksAfter();
    try {
      assertThat(degree)
          .isEqualTo(reference.busyServers(net, event, marking, !event.blocksAfter()));
      if (event.blocksAfter() && degree > 0) {
        boolean hasRoom = reference.busyServers(net, event, marking, true) > 0;
        assertThat(tables.rules[t].hasRoom(marking, values)).isEqualTo(hasRoom);
        seen.add(hasRoom ? "has room" : "runs while blocked");
      }
    } catch (Invalid e) {
      assertThat(degree).isEqualTo(TransitionRule.INVALID);
    } catch (Unspecified e) {
      assertThat(degree).isIn(0, TransitionRule.INVALID);
      return;
    }
    if (hasIntensity) {
      double intensity = tables.packedRules.intensity(t, marking, values);
      try {
        assertThat(intensity).isEqualTo(reference.intensity(net, event, marking));
      } catch (Invalid e) {
        assertThat(intensity).isNaN();
      }
    }
  }

  /**
   * Along a path the interpreter recomputes only what has changed, and the reference everything.
   */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theInterpreterFollowsTheReferencePath(boolean stepped) {
    forEach(
        GSPNS,
        (net, seed) -> {
          SamplePath path =
              new SamplePathFactory(tables(net, stepped), GeneratorKind.XOSHIRO256)
                  .newPath(() -> {});
          path.restart(seed, 0);
          seen.add(follow(net, path, new ReferencePath(net, reference, seed), stepped));
        });

    reference.assertMet(EnumSet.allOf(Case.class));
    assertThat(seen).contains("goes on", "dead", "invalid");
    assertThat(seen.contains("failed")).isEqualTo(!stepped);
  }

  /** Returns how the path ended. */
  private static String follow(
      RandomNet net, SamplePath path, ReferencePath expected, boolean stepped) {
    DoubleDoubleTime never = DoubleDoubleTime.of(Double.POSITIVE_INFINITY);
    try {
      for (int firing = 0; firing < 40; firing++) {
        if (!expected.isVanishing()) {
          boolean isDead = Double.isInfinite(expected.waitingTime());
          boolean hasFailed = net.endsAtFailure && !stepped && net.up.in(expected.marking) == 0;
          if (hasFailed || isDead) {
            assertThat(path.next(never)).isEqualTo(hasFailed ? SamplePath.FAILED : SamplePath.DEAD);
            return hasFailed ? "failed" : "dead";
          }
        }
        int transition = expected.step();
        assertThat(path.next(never)).isEqualTo(transition);
        path.fire(transition);
        assertThat(path.marking()).isEqualTo(expected.marking);
        assertClose(path.now().value(), expected.time);
        assertThat(path.rewards().failures(0)).isEqualTo(expected.failures);
        for (int reward = 0; reward < expected.integrals.length; reward++) {
          assertClose(path.rewards().integral(reward), expected.integrals[reward]);
        }
      }
      return "goes on";
    } catch (Invalid e) {
      assertThatThrownBy(() -> path.next(never)).isInstanceOf(ModelException.class);
      return "invalid";
    } catch (Unspecified e) {
      return "unspecified";
    }
  }

  @Test
  void boundedReachabilityFindsTheReferenceGraphAndItsClosedClasses() {
    forEach(RandomNet.family(Family.BOUNDED, 200), (net, seed) -> compareReachability(net));

    reference.assertMet(EnumSet.allOf(Case.class));
    assertThat(seen).contains("transient", "recurrent", "invalid");
  }

  private void compareReachability(RandomNet net) {
    Set<IntBuffer> tangible = new HashSet<>();
    BoundedReachability search =
        new BoundedReachability(
            net.compiled, net.initial, marking -> !tangible.add(IntBuffer.wrap(marking)));
    Map<IntBuffer, Set<IntBuffer>> reachable = new HashMap<>();
    try {
      Map<IntBuffer, List<IntBuffer>> successors = new HashMap<>();
      for (IntBuffer from : reachableFrom(net, IntBuffer.wrap(net.initial), successors)) {
        reachable.put(from, reachableFrom(net, from, successors));
      }
    } catch (Invalid e) {
      assertThat(search.isComplete()).isFalse();
      seen.add("invalid");
      return;
    } catch (Unspecified e) {
      return;
    }
    assertThat(search.isComplete()).isTrue();
    assertThat(reachable.keySet()).containsAll(tangible);
    reachable.forEach(
        (marking, later) -> {
          boolean recurs = later.stream().allMatch(each -> reachable.get(each).contains(marking));
          assertThat(search.isTransient(marking.array())).isEqualTo(!recurs);
          assertThat(tangible.contains(marking))
              .isEqualTo(reference.immediates(net, marking.array()).isEmpty());
          seen.add(recurs ? "recurrent" : "transient");
        });
  }

  private Set<IntBuffer> reachableFrom(
      RandomNet net, IntBuffer start, Map<IntBuffer, List<IntBuffer>> successors) {
    Set<IntBuffer> found = new HashSet<>(Set.of(start));
    for (Deque<IntBuffer> open = new ArrayDeque<>(found); !open.isEmpty(); ) {
      successors.computeIfAbsent(open.remove(), from -> successors(net, from.array())).stream()
          .filter(found::add)
          .forEach(open::add);
    }
    return found;
  }

  private List<IntBuffer> successors(RandomNet net, int[] marking) {
    Map<Integer, Double> immediates = reference.immediates(net, marking);
    return (immediates.isEmpty() ? reference.timed(net, marking) : immediates)
        .keySet().stream().map(t -> IntBuffer.wrap(reference.fire(net, t, marking))).toList();
  }
}
