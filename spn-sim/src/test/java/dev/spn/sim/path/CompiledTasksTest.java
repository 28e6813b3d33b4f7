package dev.spn.sim.path;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spn.api.result.AnalysisException;
import dev.spn.api.service.CompiledNet;
import dev.spn.api.source.ModelException;
import dev.spn.core.Spn;
import dev.spn.core.compiler.TableCompiler;
import dev.spn.sim.bytecode.CompiledTasks;
import dev.spn.sim.bytecode.GillespieKernel;
import dev.spn.sim.firing.FiringTables;
import dev.spn.sim.hybrid.OdeSystem;
import dev.spn.sim.measure.EstimationProblem;
import dev.spn.sim.random.GeneratorKind;
import dev.spn.sim.time.DoubleDoubleTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.ToIntBiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Holds paths with compiled tasks to interpreted ones, event by event and digit for digit. */
class CompiledTasksTest {
  private static final Spn SPN = Spn.load();
  private static final int NETS = Integer.getInteger("compiled.nets", 90);
  private static final int EVENTS = 150;
  private static final long NEVER = Long.MAX_VALUE;
  private static final DoubleDoubleTime FOREVER = DoubleDoubleTime.of(Double.POSITIVE_INFINITY);
  private static final String QUEUE =
      """
      place Waiting, Busy, Idle = 1
      transition arrive: -> Waiting @ exp(%s)
      transition start: Waiting + Idle -> Busy @ immediate
      transition serve: Busy -> Idle @ uniform(0, 1)
      measure m = steady(#Waiting)
      """;

  private final Set<String> endings = new HashSet<>();

  @Test
  void aPathIsTheSameWheneverItChangesOverToCompiledTasks() {
    for (int seed = 0; seed < NETS; seed++) {
      // The large nets need several methods, words of the worklist, and levels of the sum tree.
      String text =
          RandomTimedNet.write(seed, seed % 100 == 0 ? 220 : seed % 10 == 0 ? 40 : 2 + seed % 9);
      FiringTables tables = tables(text);
      assertThat(record(tables, seed, seed % 2 == 0 ? 0 : seed % 40))
          .as("net %d:%n%s", seed, text)
          .isEqualTo(record(tables, seed, -1));
    }
    assertThat(endings).contains("goes on", "failed", "invalid");
  }

  /** All that shows of two replications on one path, which changes over at the given event. */
  private List<Object> record(FiringTables tables, int seed, int changeOver) {
    SamplePath path = factory(tables, NEVER).newPath(() -> {});
    List<Object> log = new ArrayList<>();
    for (int replication = 0; replication < 2; replication++) {
      path.restart(seed, replication);
      try {
        int next = SamplePath.IDLE;
        DoubleDoubleTime horizon = DoubleDoubleTime.of(2);
        for (int event = 0; event < EVENTS && next != SamplePath.FAILED; event++) {
          if (replication == 0 && event == changeOver) {
            path.use(CompiledTasks.compile(tables).orElseThrow());
          }
          next = path.next(horizon);
          if (next >= 0) {
            path.fire(next);
          } else if (next == SamplePath.HORIZON) {
            log.add(totals(path, tables));
            path.clearCounts();
            horizon.add(5, 0);
          }
          log.add(
              List.of(next, path.now().value(), path.now().low(), Arrays.hashCode(path.marking())));
        }
        log.add(totals(path, tables));
        endings.add(next == SamplePath.FAILED ? "failed" : "goes on");
      } catch (ModelException | AnalysisException e) {
        log.add(e.getMessage());
        endings.add(e.getMessage().contains("token overflow") ? "overflow" : "invalid");
        break;
      }
    }
    return log;
  }

  @Test
  void advancingGivesThePathThatSingleStepsGive() {
    for (int seed = 0; seed < NETS / 2; seed++) {
      String text = RandomTimedNet.write(seed, 2 + seed % 9);
      FiringTables tables = tables(text);
      // The kernel adds up the time in another order, and a net that reads it takes single steps.
      if (!GillespieKernel.supports(tables) && !tables.readsTime()) {
        assertThat(record(tables, (path, horizon) -> path.advance(horizon, EVENTS)))
            .as(text)
            .isEqualTo(record(tables, CompiledTasksTest::advanceBySingleSteps));
      }
    }
  }

  private static int advanceBySingleSteps(SamplePath path, DoubleDoubleTime horizon) {
    for (int event = 0; event < EVENTS; event++) {
      int next = path.next(horizon);
      if (next >= 0) {
        path.fire(next);
      } else if (next != SamplePath.IDLE) {
        return next;
      }
    }
    return SamplePath.IDLE;
  }

  /** All that shows of a path at several horizons, which deterministic delays often end at. */
  private static List<Object> record(
      FiringTables tables, ToIntBiFunction<SamplePath, DoubleDoubleTime> advance) {
    SamplePath path = factory(tables, NEVER).newPath(() -> {});
    path.restart(1, 0);
    List<Object> log = new ArrayList<>();
    try {
      for (int horizon = 1; horizon < 100; horizon *= 3) {
        log.add(advance.applyAsInt(path, DoubleDoubleTime.of(horizon)));
        log.add(List.of(path.now().value(), path.now().low(), totals(path, tables)));
      }
    } catch (ModelException | AnalysisException e) {
      log.add(e.getMessage());
    }
    return log;
  }

  private static List<Object> totals(SamplePath path, FiringTables tables) {
    List<Object> totals =
        new ArrayList<>(List.of(path.firings(), path.events(), path.totalDraws()));
    for (int t = 0; t < tables.rules.length; t++) {
      totals.addAll(List.of(path.count(t), path.wasEnabled(t)));
    }
    RewardAccumulator rewards = path.rewards();
    for (int r = 0; r < tables.rewards.length; r++) {
      totals.addAll(List.of(rewards.integral(r), rewards.failures(r), rewards.firstFailure(r)));
    }
    return totals;
  }

  @Test
  void aCompiledFiringReportsAnOverflowAsTheInterpreterDoes() {
    FiringTables tables =
        tables("place A, B transition t: -> A + 1e9*B @ det(1) measure m = steady(#A)");

    assertThat(record(tables, 1, 0)).isEqualTo(record(tables, 1, -1));
    assertThat(endings).containsExactly("overflow");
  }

  @Test
  void onlyALongRunIsCompiledAndThenSoAreTheFactorysOtherPaths() {
    FiringTables tables = tables(QUEUE.formatted(1));
    SamplePathFactory factory = factory(tables, 10_000);

    assertThat(run(factory, 1000).isCompiled()).isFalse();
    SamplePath compiled = run(factory, 30_000);
    SamplePath interpreted = run(factory(tables, NEVER), 30_000);

    assertThat(compiled.isCompiled()).isTrue();
    assertThat(interpreted.isCompiled()).isFalse();
    assertThat(totals(compiled, tables)).isEqualTo(totals(interpreted, tables));
    assertThat(run(factory, 1).isCompiled()).isTrue();
  }

  @Test
  void delaysThatWereDrawnAheadDoNotCarryOverToTheNextReplication() {
    SamplePathFactory factory = factory(tables(QUEUE.formatted(1)), NEVER);
    for (int events = 1000; events < 1010; events++) {
      SamplePath used = run(factory, events);
      used.restart(1, 0);
      used.advance(FOREVER, 2000);

      assertThat(used.now().value()).isEqualTo(run(factory, 2000).now().value());
    }
  }

  @Test
  void netsThatShareAClassKeepTheirOwnRates() {
    FiringTables slow = tables(QUEUE.formatted(0.25));
    FiringTables fast = tables(QUEUE.formatted(1.5));

    assertThat(CompiledTasks.compile(fast).orElseThrow())
        .isSameAs(CompiledTasks.compile(slow).orElseThrow());
    for (FiringTables tables : List.of(slow, fast)) {
      assertThat(record(tables, 1, 0)).isEqualTo(record(tables, 1, -1));
    }
  }

  @Test
  void aNetWithAFiringTooLongForTheJitStaysInterpreted() {
    List<String> places = IntStream.range(0, 400).mapToObj(place -> "P" + place).toList();
    FiringTables tables =
        tables(
            "place %s transition t: -> %s @ det(1) measure m = steady(#P0)"
                .formatted(String.join(", ", places), String.join(" + ", places)));

    SamplePath path = run(factory(tables, 0), 10);

    assertThat(path.isCompiled()).isFalse();
    assertThat(path.marking()).containsOnly(10);
  }

  /** Transitions that are never enabled take the others from one kind of set to the other. */
  @Test
  void smallAndLargeConflictSetsMakeTheSameChoices() {
    String idle =
        IntStream.range(0, Long.SIZE)
            .mapToObj(
                i ->
                    "transition i%d: Empty -> @ immediate transition d%d: Empty -> @ det(1)\n"
                        .formatted(i, i))
            .collect(Collectors.joining("", "\nplace Empty\n", ""));
    for (int seed = 0; seed < NETS / 8; seed++) {
      String text = RandomTimedNet.write(seed, 20);
      SamplePath small = run(factory(tables(text), NEVER), EVENTS);
      SamplePath large = run(factory(tables(text + idle), NEVER), EVENTS);

      assertThat(large.now().value()).as(text).isEqualTo(small.now().value());
      for (int t = 0; t <= 20; t++) {
        assertThat(large.count(t)).as(text).isEqualTo(small.count(t));
        assertThat(large.wasEnabled(t)).as(text).isEqualTo(small.wasEnabled(t));
      }
    }
  }

  private static SamplePath run(SamplePathFactory factory, long events) {
    SamplePath path = factory.newPath(() -> {});
    path.restart(1, 0);
    path.advance(FOREVER, events);
    return path;
  }

  private static SamplePathFactory factory(FiringTables tables, long eventsBeforeCompiling) {
    return new SamplePathFactory(
        tables, GeneratorKind.XOSHIRO256, OdeSystem.DEFAULT_TOLERANCE, eventsBeforeCompiling);
  }

  private static FiringTables tables(String text) {
    CompiledNet compiled = new TableCompiler(SPN.plugins()).compile(SPN.parse(text).net());
    return FiringTables.of(
        compiled,
        EstimationProblem.ofAll(
            compiled.net().measures().stream().flatMap(each -> each.queries().stream()).toList()));
  }
}
