package dev.spn.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.when;

import dev.spn.api.net.Model;
import dev.spn.api.plugin.Distribution;
import dev.spn.api.plugin.Solver;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.result.Results;
import dev.spn.api.result.SweepPoint;
import dev.spn.api.service.Options;
import dev.spn.api.source.ModelException;
import dev.spn.core.Spn;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** On a Spark that is embedded in this process, and that spn borrows. */
class SameDigitsIT {
  private static final String MASTER = "local[2]";
  private static final Spn SPN = Spn.load();
  private static final Options LOCAL =
      Options.builder().seed(11).precision(0.02).maxTime(Duration.ofMinutes(10)).build();

  private static JavaSparkContext spark;

  @BeforeAll
  static void start() {
    spark =
        new JavaSparkContext(
            new SparkConf()
                .setMaster(MASTER)
                .setAppName("test")
                .set("spark.ui.enabled", "false")
                .set("spark.driver.host", "127.0.0.1"));
  }

  @AfterAll
  static void stop() {
    assertThat(spark.sc().isStopped()).isFalse();
    spark.stop();
  }

  private static Model example(String name) {
    return SPN.read(Path.of(System.getProperty("examples"), name));
  }

  /** Does work on Spark, and checks that it started a job. */
  private static <T> T spread(Options options, Function<Options, T> work) {
    int before = spark.sc().dagScheduler().numTotalJobs();
    T result = work.apply(options.toBuilder().master(MASTER).build());
    assertThat(spark.sc().dagScheduler().numTotalJobs()).isGreaterThan(before);
    return result;
  }

  private static List<Object> digits(Results results) {
    return List.of(
        results.answers(),
        results.solvers(),
        results.states(),
        results.firings(),
        results.warnings());
  }

  private static List<Object> outcomes(List<SweepPoint> points) {
    return points.stream()
        .<Object>map(
            point ->
                List.of(
                    point.settings(),
                    point instanceof SweepPoint.Solved solved
                        ? digits(solved.results())
                        : ((SweepPoint.Failed) point).failure().getMessage()))
        .toList();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"mg1.spn", "fms.spn", "philosophers.cspn", "plant.rbd", "formats/pumps.xpn"})
  void aLongRunHasTheDigitsOfALocalOne(String name) {
    Model model = example(name);
    Options options = LOCAL.toBuilder().until(2000).replications(40).build();

    assertThat(digits(spread(options, on -> SPN.simulate(model, on))))
        .isEqualTo(digits(SPN.simulate(model, options)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"blocking.spn", "preemption.spn", "policy-pri.spn"})
  void manyReplicationsHaveThemToo(String name) {
    Model model = example(name);
    Options options = LOCAL.toBuilder().replications(400_000).build();

    assertThat(digits(spread(options, on -> SPN.simulate(model, on))))
        .isEqualTo(digits(SPN.simulate(model, options)));
  }

  @Test
  void roundsThatGrowUntilThePrecisionIsMetHaveThemToo() {
    Model model = example("retrial.spn").only("A", "MTTF");
    Options options =
        LOCAL.toBuilder().precision(0.01).pluginOption("generator", "lcg16807").build();

    assertThat(digits(spread(options, on -> SPN.simulate(model, on))))
        .isEqualTo(digits(SPN.simulate(model, options)));
  }

  @ParameterizedTest
  @CsvSource({
    "retrial.spn, eta",
    "queue.spn, room",
    "repair-shop.cspn, ",
    "fans.rbd, ",
    "md1k.spn, ",
    "mm1.spn, ",
    "formats/pumps.PNPRO, lambda"
  })
  void aSweepHasTheDigitsAndTheFailuresOfALocalOne(String name, String parameter) {
    Model model = example(name);
    Map<String, List<Double>> grid =
        parameter == null ? Map.of() : Map.of(parameter, List.of(2.0, -1.0, 0.5, 3.0));

    assertThat(outcomes(spread(LOCAL, on -> SPN.sweep(model, grid, on))))
        .isEqualTo(outcomes(SPN.sweep(model, grid, LOCAL)));
  }

  @Test
  void whatFailsOnAWorkerIsReportedAsItWouldBeHere() {
    Model model =
        SPN.parse(
            "param k = 9 place P = 1 capacity 5\n"
                + "transition t: -> P @ exp(k - #P)\n"
                + "transition u: P -> @ exp(1) measure m = steady(#P)");
    Map<String, List<Double>> grid = Map.of("k", List.of(2.5, 9.0));
    Options certain = Options.builder().certify(true).maxStates(3).build();
    Options brief = Options.builder().until(100).build();

    for (Options options : List.of(Options.defaults(), certain)) {
      assertThat(outcomes(spread(options, on -> SPN.sweep(model, grid, on))))
          .isEqualTo(outcomes(SPN.sweep(model, grid, options)));
    }
    Throwable failure =
        spread(brief, on -> catchThrowable(() -> SPN.simulate(model.with("k", 2.5), on)));
    assertThat(failure).isInstanceOf(ModelException.class).hasMessageStartingWith("model.spn:2:");
  }

  /**
   * Does a check under a short time limit, and under longer ones if it fails, since a busy machine
   * may spend a short one on starting the tasks. The work never reaches its precision, so a limit
   * that is ignored or not shared fails at any length.
   */
  private static void underSomeTimeLimit(Consumer<Options.Builder> check) {
    for (int seconds = 3; ; seconds *= 4) {
      try {
        check.accept(Options.builder().precision(1e-7).maxTime(Duration.ofSeconds(seconds)));
        return;
      } catch (AssertionError | AnalysisException e) {
        if (seconds > 30) {
          throw e;
        }
      }
    }
  }

  @Test
  void theTimeLimitEndsTheJobAndKeepsWhatIsDone() {
    underSomeTimeLimit(
        limited -> {
          Options options = limited.build();
          String limit = "limit of " + options.maxTime().orElseThrow().toSeconds() + " s";

          Results results = spread(options, on -> SPN.simulate(example("queue.spn"), on));

          assertThat(results.warnings()).anyMatch(warning -> warning.contains(limit));
        });
  }

  @Test
  void eachPointOfASweepHasAShareOfTheTimeLimit() {
    Map<String, List<Double>> grid = Map.of("arrival", List.of(1.0, 2.0, 3.0, 4.0));

    underSomeTimeLimit(
        limited -> {
          Options options = limited.solver("simulation").build();

          List<SweepPoint> points =
              spread(options, on -> SPN.sweep(example("queue.spn"), grid, on));

          assertThat(points).hasSize(4).allMatch(SweepPoint.Solved.class::isInstance);
        });
  }

  @Test
  void aSolverThatTheWorkersLackIsNoSilentChange() {
    Solver own = mock(Solver.class);
    when(own.name()).thenReturn("own");
    when(own.description()).thenReturn("only here");

    List<SweepPoint> points =
        spread(Options.defaults(), on -> Spn.load(own).sweep(example("queue.spn"), Map.of(), on));

    assertThat(((SweepPoint.Failed) points.get(0)).failure())
        .hasMessageContainingAll("a worker", "own");
  }

  @Test
  void norIsAReplacedDistributionOrAGuiceModule() {
    Distribution own = mock(Distribution.class);
    when(own.name()).thenReturn("uniform");
    when(own.description()).thenReturn("only here");
    Map<String, Spn> setups =
        Map.of(
            "\"uniform\" (added by hand)",
            Spn.load(own),
            "Guice modules",
            Spn.builder().module(binder -> {}).build());

    setups.forEach(
        (difference, spn) -> {
          List<SweepPoint> points =
              spread(Options.defaults(), on -> spn.sweep(example("queue.spn"), Map.of(), on));
          assertThat(((SweepPoint.Failed) points.get(0)).failure())
              .hasMessageContainingAll("it lacks", difference);
        });
  }

  @Test
  void workThatStaysHereSaysSoAndASecondMasterIsRefused() {
    Model model = example("queue.spn");

    assertThat(SPN.solve(model, Options.builder().master(MASTER).build()).warnings())
        .singleElement()
        .asString()
        .contains("on this machine");
    assertThatThrownBy(
            () -> SPN.sweep(model, Map.of(), Options.builder().master("local[1]").build()))
        .hasMessageContaining("runs on local[2]");
  }
}
