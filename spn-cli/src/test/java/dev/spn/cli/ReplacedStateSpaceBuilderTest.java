package dev.spn.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.inject.Provider;
import com.google.inject.Scopes;
import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Model;
import dev.spn.api.report.ReportRequest;
import dev.spn.api.result.AnalysisException;
import dev.spn.api.result.Results;
import dev.spn.api.result.Sensitivities;
import dev.spn.api.result.Sensitivity;
import dev.spn.api.result.SweepPoint;
import dev.spn.api.service.Context;
import dev.spn.api.service.Options;
import dev.spn.api.service.StateSpaceBuilder;
import dev.spn.core.Spn;
import java.io.IOException;
import java.nio.IntBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Nothing may depend on the classes of spn's own state space, or on the order of its states. */
class ReplacedStateSpaceBuilderTest {
  private static final Spn OURS = Spn.load();

  /** A random start, then a phase that is left for good, and then one of two closed classes. */
  private static final String TWO_CLASSES =
      """
      param w = 3, a = 2, b = 5
      place Start = 1, Trial, Up, Down, Scrap
      transition test:   Start -> Trial @ immediate weight w
      transition skip:   Start -> Up    @ immediate
      transition accept: Trial -> Up    @ exp(a)
      transition reject: Trial -> Scrap @ exp(1)
      transition fail:   Up -> Down     @ exp(1)
      transition mend:   Down -> Up     @ exp(b)
      measure up    = steady(#Up)
      measure trial = at(#Trial, 1)
      measure tests = firings(test, 1)
      measure life  = mttf(#Scrap + #Down == 0)
      """;

  /** Every state leads to the one closed class, but the net does not start in it. */
  private static final String RUN_IN =
      """
      param b = 5
      place New = 1, Worn, Up, Down
      transition wear:  New -> Worn @ exp(1)
      transition renew: Worn -> New @ exp(4)
      transition ready: Worn -> Up  @ exp(2)
      transition fail:  Up -> Down  @ exp(1)
      transition mend:  Down -> Up  @ exp(b)
      measure up    = steady(#Up)
      measure fresh = steady(#New)
      """;

  private final AtomicInteger built = new AtomicInteger();

  private Spn replaced(Consumer<List<IntBuffer>> shuffle) {
    Consumer<List<IntBuffer>> counted = shuffle.andThen(markings -> built.incrementAndGet());
    return Spn.builder()
        .module(
            binder -> {
              Provider<Context> context = binder.getProvider(Context.class);
              Provider<StateSpaceBuilder> builder =
                  () -> new ShuffledStateSpaceBuilder(context.get(), counted);
              binder.bind(StateSpaceBuilder.class).toProvider(builder).in(Scopes.SINGLETON);
            })
        .build();
  }

  private Spn shuffled() {
    return replaced(markings -> Collections.shuffle(markings, new Random(1)));
  }

  private static Model example(String file) {
    return OURS.read(Path.of(System.getProperty("examples"), file));
  }

  /** The rotations put each state first, and each last. */
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3})
  void aVanishingStartAndTwoClosedClassesGiveTheirClosedForms(int rotation) {
    Spn spn = replaced(markings -> Collections.rotate(markings, rotation));
    Sensitivities found = spn.study(spn.parse(TWO_CLASSES), Options.defaults()).sensitivities();

    // up = (1 + w a / (a + 1)) / (w + 1) * b / (b + 1), and trial = w / (w + 1) * exp(-(a + 1)).
    assertClose(found.get("up", "w").value(), 0.75 * 5 / 6);
    assertClose(found.get("up", "w").derivative(), -1.0 / 3 / 16 * 5 / 6);
    assertClose(found.get("up", "a").derivative(), 0.75 / 9 * 5 / 6);
    assertClose(found.get("up", "b").derivative(), 0.75 / 36);
    assertClose(found.get("trial", "w").derivative(), Math.exp(-3) / 16);
    assertClose(found.get("trial", "a").derivative(), -0.75 * Math.exp(-3));
    assertClose(found.get("tests", "w").derivative(), 1.0 / 16);
    // From Trial, life = (1 + a) / (a + 1), and from Up it is 1 too.
    assertClose(found.get("life", "a").value(), 1);
    assertClose(found.get("life", "w").derivative(), 0);
    assertThat(built).hasPositiveValue();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3})
  void statesThatAreLeftForGoodAreTransientWhateverTheirNumbers(int rotation) {
    Spn spn = replaced(markings -> Collections.rotate(markings, rotation));
    for (String solver : List.of("gth", "levels", "lu", "iterative")) {
      Results results = spn.solve(spn.parse(RUN_IN), Options.builder().solver(solver).build());
      assertClose(results.get("up"), 5.0 / 6);
      assertThat(results.get("fresh").value()).isZero();
    }
    assertClose(
        spn.study(spn.parse(RUN_IN), Options.defaults())
            .sensitivities()
            .get("up", "b")
            .derivative(),
        1.0 / 36);
  }

  @ParameterizedTest
  @ValueSource(strings = {"retrial.spn", "vanishing-loop.spn"})
  void solveGivesOurNumbers(String file) {
    assertSame(shuffled().solve(example(file)), OURS.solve(example(file)));
    assertThat(built).hasPositiveValue();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "gth",
        "levels",
        "lu",
        "iterative",
        "uniformization",
        "squaring",
        "implicit",
        "laplace"
      })
  void everySolverOfChainsGivesOurNumbers(String solver) {
    boolean isSteadyState = List.of("gth", "levels", "lu", "iterative").contains(solver);
    Model model =
        isSteadyState
            ? example("retrial.spn").only("A", "MTTF", "MUT")
            : example("retrial.spn").only("R", "At", "repairs");
    Options options = Options.builder().solver(solver).build();

    assertSame(shuffled().solve(model, options), OURS.solve(model, options));
    assertThat(built).hasPositiveValue();
  }

  @Test
  void aSweepGivesOurNumbers() {
    Map<String, List<Double>> grid = Map.of("repair", List.of(0.1, 0.5, 2.0));
    List<SweepPoint> found = shuffled().sweep(example("line.spn"), grid, Options.defaults());
    List<SweepPoint> expected = OURS.sweep(example("line.spn"), grid, Options.defaults());

    for (int i = 0; i < 3; i++) {
      assertSame(
          ((SweepPoint.Solved) found.get(i)).results(),
          ((SweepPoint.Solved) expected.get(i)).results());
    }
    assertThat(built).hasValue(3);
  }

  @Test
  void sensitivityGivesOurNumbers() {
    Model model = example("retrial.spn").only("A", "MTTF", "MDT", "repairs");
    Sensitivities found = shuffled().study(model, Options.defaults()).sensitivities();
    Sensitivities expected = OURS.study(model, Options.defaults()).sensitivities();

    assertThat(found.skipped()).isEqualTo(expected.skipped());
    assertThat(found.ranked()).isNotEmpty().hasSameSizeAs(expected.ranked());
    for (Sensitivity row : expected.ranked()) {
      assertClose(found.get(row.measure(), row.parameter()).derivative(), row.derivative().value());
    }
    assertThat(built).hasPositiveValue();
  }

  @Test
  void sensitivityRefusesAStateSpaceThatLacksAMarking() {
    Spn spn = replaced(markings -> markings.remove(markings.size() - 1));

    assertThatThrownBy(spn.study(example("line.spn"), Options.defaults())::sensitivities)
        .isInstanceOf(AnalysisException.class)
        .hasMessageContaining("not the reachable tangible markings");
  }

  /** Both need more than the service gives: the vanishing markings, and what becomes of a clock. */
  @Test
  void checkAndMrgpExploreForThemselves() {
    Model line = example("line.spn");
    Options mrgp = Options.builder().solver("mrgp").build();

    assertThat(shuffled().study(line, Options.defaults()).analyse("check").facts())
        .isEqualTo(OURS.study(line, Options.defaults()).analyse("check").facts())
        .containsEntry("live", true);
    assertSame(shuffled().solve(example("md1k.spn"), mrgp), OURS.solve(example("md1k.spn"), mrgp));
  }

  @Test
  void aReportShowsTheMeasuresAndOurSensitivities(@TempDir Path folder) throws IOException {
    String found = report(shuffled(), folder);

    // The availability is 0.5 / (0.5 + 0.05), and its elasticity by repair is 0.05 / 0.55.
    assertThat(found).contains("0.90909");
    assertThat(sensitivities(found))
        .contains("0.0909")
        .isEqualTo(sensitivities(report(OURS, folder)));
    assertThat(built).hasPositiveValue();
  }

  private static String report(Spn spn, Path folder) throws IOException {
    Path file = folder.resolve("line.html");
    spn.report(example("line.spn"), file, ReportRequest.of(Options.defaults()));
    return Files.readString(file);
  }

  private static String sensitivities(String page) {
    int start = page.indexOf("Sensitivities</h2>");
    return page.substring(start, page.indexOf("</section>", start));
  }

  private static void assertSame(Results found, Results expected) {
    assertThat(found.answers().keySet()).isNotEmpty().isEqualTo(expected.answers().keySet());
    expected
        .answers()
        .forEach(
            (measure, answer) -> {
              List<Estimate> estimates = found.answers().get(measure).estimates();
              IntStream.range(0, answer.estimates().size())
                  .forEach(i -> assertClose(estimates.get(i), answer.estimates().get(i).value()));
            });
  }

  private static void assertClose(Estimate found, double expected) {
    assertThat(found.value()).isCloseTo(expected, within(1e-7 * Math.abs(expected) + 1e-10));
  }
}
