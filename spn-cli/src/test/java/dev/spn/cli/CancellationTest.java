package dev.spn.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.spn.api.net.Model;
import dev.spn.api.plugin.Analysis;
import dev.spn.api.plugin.Solver;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.result.Findings;
import dev.spn.api.service.Cancellation;
import dev.spn.api.service.Options;
import dev.spn.api.source.Source;
import dev.spn.core.Spn;
import dev.spn.core.Study;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Each long loop checks for cancellation, and the work then ends. No clock is read: the run is
 * cancelled at the first check that comes from within the class that has the loop.
 */
class CancellationTest {
  private static final Spn SPN = Spn.load();
  private static final Set<String> SOURCE_FILES = sourceFiles();

  private static final String GRID =
      """
      param rate = 1
      place A capacity 80, B capacity 80
      transition in: -> A @ exp(rate)
      transition on: A -> B @ exp(1.1)
      transition out: B -> @ exp(1.2)
      """;

  private static final String COLOURED =
      """
      colour C = 1..300
      place P: C = all
      transition t(x: C, y: C): P(x) -> P(y) @ exp(1) when x + 1 == y
      measure m = steady(#P(1))
      """;

  @TempDir Path folder;

  record Loop(String plugin, String within, String model) {
    @Override
    public String toString() {
      return plugin + " in " + within;
    }
  }

  private static Set<String> sourceFiles() {
    Set<String> names = new HashSet<>();
    for (String module : List.of("core", "solvers", "sim", "cpn")) {
      try (Stream<Path> files = Files.walk(Path.of("..", "spn-" + module, "src/main/java"))) {
        files.forEach(file -> names.add(file.getFileName().toString()));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return names;
  }

  private static Loop onGrid(String plugin, String within, String measure) {
    return new Loop(plugin, within, GRID + "measure m = " + measure);
  }

  private static String lines(int count, String pattern) {
    return IntStream.range(0, count)
        .mapToObj(i -> pattern.replace("$", "" + i).replace("%", "" + (i + 1) % count))
        .collect(Collectors.joining());
  }

  static List<Loop> ofSolvers() {
    String general = GRID.replace("exp(1.2)", "uniform(0, 100)") + "measure m = steady(#A)";
    String distinct =
        lines(
            12,
            "unit U$ { fail exp(1 + $) repair exp(1) } unit V$ { fail exp(1 + $) repair exp(1)"
                + " }\n");
    return List.of(
        onGrid("gth", "GthElimination", "steady(#A)"),
        onGrid("levels", "GthElimination", "mttf(#A < 80)"),
        onGrid("iterative", "IterativeStationary", "steady(#A)"),
        onGrid("lu", "GilbertPeierlsLu", "steady(#A)"),
        onGrid("uniformization", "Uniformization", "at(#A, 100)"),
        onGrid("squaring", "ScalingAndSquaring", "reliability(#A + #B < 9, 100)"),
        onGrid("implicit", "Resolvent", "reliability(#A + #B < 9, 1e6)"),
        onGrid("chebyshev", "ChebyshevStep", "at(#A, 1e8)"),
        onGrid("laplace", "GilbertPeierlsLu", "at(#A, 1)"),
        onGrid("fluid", "DormandPrinceTrajectory", "at(#A, 100)"),
        onGrid("statistics", "SericolaRecursion", "cdf(total(#A > 0, 1), 0.5)"),
        onGrid("simulation", "UntilObserver", "until(#A >= 0, #B > 1e3, 1e9)"),
        onGrid("simulation", "BatchMeans", "steady(#A)"),
        onGrid("simulation", "FirstPassageEstimator", "mttf(#B < 60)"),
        onGrid("simulation", "IndependentReplications", "at(#A, 1e6)"),
        onGrid("rare-event", "BlockExecutor", "mttf(#B < 60)"),
        new Loop("mrgp", "QuadraturePanels", general),
        new Loop("mrgp", "AlphaFactors", general),
        new Loop("mrgp", "EquivalentRates", general),
        new Loop("auto", "BindingSearch", COLOURED),
        new Loop(
            "auto",
            "SymmetryLumping",
            distinct
                + "system S = parallel(parallel("
                + lines(12, ", U$").substring(2)
                + "), parallel("
                + lines(12, ", V$").substring(2)
                + "))"
                + " measure m = steady(up(S))"));
  }

  static List<Loop> ofAnalyses() {
    String ring = lines(30, "place P$, Q$ transition t$: P$ + Q$ -> P% + Q% @ exp(1)\n");
    String vote =
        lines(300, "unit U$ { fail exp(1) repair exp(9) }\n")
            + IntStream.range(0, 300)
                .mapToObj(i -> "U" + i)
                .collect(Collectors.joining(", ", "system S = atleast(150, ", ")"));
    return List.of(
        new Loop("states", "BreadthFirstSearch", GRID),
        new Loop("states", "BindingSearch", COLOURED),
        new Loop("check", "ReachabilityGraph", GRID),
        new Loop("check", "FarkasAlgorithm", ring),
        new Loop("cutsets", "DiagramToFaultTree", vote),
        new Loop("cutsets", "FaultTreeBdd", vote),
        new Loop("cutsets", "ZbddMinimalCutSets", vote),
        new Loop("cutsets", "ImportanceMeasures", vote));
  }

  /** From the first check within that class on, every check throws. */
  private static Spn stopping(String within, Supplier<RuntimeException> stop) {
    // With a name that no class has, the work would run on for minutes.
    assertThat(SOURCE_FILES.contains(within + ".java")).as("a class is named " + within).isTrue();
    AtomicBoolean tripped = new AtomicBoolean();
    Cancellation cancellation =
        () -> {
          if (tripped.get()
              || StackWalker.getInstance()
                  .walk(
                      frames ->
                          frames.anyMatch(frame -> frame.getClassName().endsWith("." + within)))) {
            tripped.set(true);
            throw stop.get();
          }
        };
    return Spn.builder()
        .module(binder -> binder.bind(Cancellation.class).toInstance(cancellation))
        .build();
  }

  private static Spn cancelled(String within) {
    return stopping(within, CancellationException::new);
  }

  private static AnalysisException timeIsUp() {
    return new AnalysisException(AnalysisException.Reason.OUT_OF_TIME, "the time is up", "");
  }

  private static Model model(String text) {
    return SPN.read(
        Source.of(text.contains("system") ? "model.rbd" : "model.spn", text), Options.defaults());
  }

  @Test
  void everySolverAndEveryAnalysisHasACase() {
    assertThat(ofSolvers().stream().map(Loop::plugin))
        .containsAll(SPN.plugins().names(Solver.class));
    assertThat(ofAnalyses().stream().map(Loop::plugin))
        .containsAll(SPN.plugins().names(Analysis.class));
  }

  @ParameterizedTest
  @MethodSource("ofSolvers")
  void aSolverStops(Loop loop) {
    Options options = Options.builder().solver(loop.plugin()).threads(1).build();

    assertThatThrownBy(() -> cancelled(loop.within()).solve(model(loop.model()), options))
        .isInstanceOf(CancellationException.class);
  }

  @ParameterizedTest
  @MethodSource("ofAnalyses")
  void anAnalysisStops(Loop loop) {
    Study study =
        cancelled(loop.within()).study(model(loop.model()), Options.builder().threads(1).build());

    assertThatThrownBy(() -> study.analyse(loop.plugin()))
        .isInstanceOf(CancellationException.class);
  }

  @Test
  void derivativesAndSweepsStop() {
    Model grid = model(GRID + "measure m = at(#A, 1)");
    Stream.of("ParameterScreening", "TransientDerivatives")
        .forEach(
            within ->
                assertThatThrownBy(cancelled(within).study(grid, Options.defaults())::sensitivities)
                    .isInstanceOf(CancellationException.class));
    assertThatThrownBy(
            () -> cancelled("BindingSearch").sweep(model(COLOURED), Map.of(), Options.defaults()))
        .isInstanceOf(CancellationException.class);
  }

  @Test
  void anExportStopsAndLeavesNoFile() {
    assertThatThrownBy(
            () -> cancelled("CancellableOutput").write(model(GRID), folder.resolve("q.mtx")))
        .isInstanceOf(CancellationException.class);
    assertThatThrownBy(
            () -> cancelled("BindingSearch").write(model(COLOURED), folder.resolve("n.dot")))
        .isInstanceOf(CancellationException.class);
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void anInterruptStopsAnUnfoldingOutsideAnyRun() {
    Model coloured = model(COLOURED);
    Thread.currentThread().interrupt();
    try {
      assertThatThrownBy(coloured::net).isInstanceOf(CancellationException.class);
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
  }

  @Test
  void theTimeLimitEndsAnUnfolding() {
    Options none = Options.builder().maxTime(Duration.ofNanos(1)).build();

    assertThatThrownBy(SPN.study(model(COLOURED), none)::net)
        .hasMessageContaining("no answer within the limit");
  }

  @Test
  void mrgpThatRunsOutOfTimeSaysSoAndIsNoRefusal() {
    Model general = model(GRID.replace("exp(1.2)", "det(1)") + "measure m = steady(#A)");

    assertThatThrownBy(
            () -> stopping("QuadraturePanels", CancellationTest::timeIsUp).solve(general))
        .hasMessageStartingWith("the time is up");
  }

  @Test
  void aCheckThatRunsOutOfTimeGivesWhatItKnows() {
    Model ring =
        model(lines(30, "place P$ = 1, Q$ = 1 transition t$: P$ + Q$ -> P% + Q% @ exp(1)\n"));

    Findings findings =
        stopping("FarkasAlgorithm", CancellationTest::timeIsUp)
            .study(ring, Options.defaults())
            .analyse("check");

    assertThat(findings.facts()).containsEntry("bounded", true);
    assertThat(findings.facts().get("unknown").toString()).contains("placeInvariants", "live");
    assertThat(findings.warnings()).anyMatch(warning -> warning.contains("the time is up"));
  }
}
