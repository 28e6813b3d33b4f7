package dev.spn.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.spn.api.estimate.Estimate;
import dev.spn.api.net.Model;
import dev.spn.api.result.Results;
import dev.spn.api.service.Options;
import dev.spn.core.Spn;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Rare events that come by a slow way as well as by a quick one. A sound interval here misses once
 * in ten thousand times.
 */
class SlowWayTest {
  private static final Spn SPN = Spn.load();

  /** The unavailability of {@link #STORE}, from its 27 equations in exact fractions. */
  private static final double STORE_UNAVAILABILITY = 4.1150270908604435e-08;

  private static final String STORE =
      """
      place Up$ = 2, Down$, Spares$ = 8, Ordered$
      transition fail$: Up$ -> Down$ @ exp(1e-4) servers inf
      transition replace$: Down$ + Spares$ -> Up$ + Ordered$ @ exp(10)
      transition deliver$: Ordered$ -> Spares$ @ exp(0.001)
      """;

  private static final String ONE_STORE = STORE.replace("$", "");

  private static final Map<String, String> NETS =
      Map.of(
          "store",
          ONE_STORE,
          "fixed",
          ONE_STORE.replace("exp(10)", "det(0.1)"),
          "single",
          ONE_STORE.replace("Up = 2", "Up = 1").replace("= 8", "= 6").replace("(10)", "(1e5)"),
          "busy",
          ONE_STORE
              + """
              place Day = 1, Night
              transition dusk: Day -> Night @ exp(0.01)
              transition dawn: Night -> Day @ exp(0.02)
              """,
          "overhaul",
          """
          place Up = 2, Down, Idle
          transition fail: Up -> Down @ exp(1e-3) servers inf unless Idle
          transition repair: Down -> Up @ exp(10)
          transition mothball: -> Idle @ exp(1e-11) when #Up == 2 unless Idle
          transition reopen: Idle -> @ exp(1e-12)
          """);

  private static Options.Builder rare() {
    return Options.builder().solver("rare-event").confidence(0.9999).precision(0.2);
  }

  private static void assertHolds(Results results, List<Double> truths) {
    assertThat(results.warnings()).isEmpty();
    List<Estimate> estimates = results.answers().get("m").estimates();
    assertThat(estimates).hasSameSizeAs(truths);
    for (int i = 0; i < truths.size(); i++) {
      assertThat(truths.get(i)).isBetween(estimates.get(i).lower(), estimates.get(i).upper());
      assertThat(estimates.get(i).relativeError()).isLessThanOrEqualTo(0.2);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          store ; steady(#Up == 0)
          store ; mdt(#Up > 0)
          store ; unreliability(#Spares > 0, [100, 1e4, 1e6])
          fixed ; steady(#Up == 0)
          single ; steady(#Up == 0)
          busy ; mttf(#Spares > 0)
          overhaul ; mttf(#Up > 0)
          """)
  void theSlowWayIsFound(String net, String measure) {
    Model model = SPN.parse(NETS.get(net) + "measure m = " + measure);
    List<Estimate> truths = SPN.solve(model).answers().get("m").estimates();

    assertHolds(SPN.solve(model, rare().build()), truths.stream().map(Estimate::value).toList());
  }

  /** A repair races with something that nearly always takes longer, and with a far rarer shock. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {"exp(1) ; uniform(0, 1e7)", "weibull(2, 1) ; det(4)", "exp(1) ; det(16)"})
  void aRaceThatIsSeldomLostIsFound(String repair, String battery) {
    Model model =
        SPN.parse(
            """
            place Grid = 1, Out, Dark
            transition outage: Grid -> Out @ exp(1e-3)
            transition restore: Out -> Grid @ %s
            transition drain: Out -> Dark @ %s
            transition shock: Out -> Dark @ exp(1e-12)
            transition restart: Dark -> Grid @ exp(0.1)
            measure m = mttf(#Dark == 0)
            """
                .formatted(repair, battery));
    double lost = battery.startsWith("uniform") ? 1e-7 : Math.exp(-16);

    Results results = SPN.solve(model, rare().precision(0.7).build());

    // The repair's mean of about 1 adds a thousandth to a cycle.
    assertThat(1001 / lost).isBetween(results.get("m").lower(), results.get("m").upper());
    assertThat(results.get("m").relativeError()).isLessThanOrEqualTo(0.7);
  }

  @Test
  void aDeadlineThatIsSeldomMissedIsFound() {
    Model model =
        SPN.parse(
            """
            place Up = 1, Job, Down, Dead
            transition fail: Up -> Down + 5*Job @ exp(1e-3)
            transition work: Job + Down -> Down @ exp(5)
            transition done: Down -> Up @ immediate unless Job
            transition late: Down + (#Job)*Job -> Dead @ det(6)
            measure m = mttf(#Dead == 0)
            """);

    assertHolds(SPN.solve(model, rare().build()), List.of(SPN.solve(model).get("m").value()));
  }

  @Test
  void theSlowWayIsFoundAmongMillionsOfMarkings() {
    int stores = 5;
    Model model =
        SPN.parse(
            IntStream.range(0, stores)
                    .mapToObj(i -> STORE.replace("$", "" + i))
                    .collect(Collectors.joining())
                + "measure m = steady(#Up0 * #Up1 * #Up2 * #Up3 * #Up4 == 0)");

    assertHolds(
        SPN.solve(model, rare().build()), List.of(1 - Math.pow(1 - STORE_UNAVAILABILITY, stores)));
  }

  @Test
  void aMethodThatMissesTheSlowWayIsFoundOutByTheSecond() {
    Model model =
        SPN.parse(
            """
            place Up = 2, Down, Spares = 12, Ordered
            transition fail: Up -> Down @ exp(1e-4) servers inf
            transition replace: Down + Spares -> Up + Ordered @ exp(0.01)
            transition deliver: Ordered -> Spares @ exp(#Spares == 0 ? 1e-13 : 0.002)
            measure m = steady(#Up == 0)
            """);

    Results results =
        SPN.solve(model, rare().pluginOption("method", "splitting").precision(0.5).build());

    assertThat(results.warnings())
        .anyMatch(text -> text.matches(".*splitting gives .*, but importance sampling gives .*"));
  }

  /** With these seeds, the second method begins far above the first. */
  @ParameterizedTest
  @ValueSource(longs = {76, 123})
  void aSecondEstimateThatIsHighByChanceIsSettledWithNoWarning(long seed) {
    Model model =
        SPN.read(Path.of(System.getProperty("examples"), "k-of-n.spn"))
            .with("n", 5)
            .with("lambda", 1e-4)
            .only("F");

    Results results =
        SPN.solve(model, Options.builder().solver("rare-event").precision(0.1).seed(seed).build());

    assertThat(results.warnings()).isEmpty();
    assertThat(results.get("F").value()).isCloseTo(1.995202976705754e-12, withinPercentage(10));
  }

  @Test
  void aClosedClassThatNoPathFindsIsRefused() {
    Model model =
        SPN.parse(
            ONE_STORE
                + "place Scrapped transition scrap: 2*Down -> 2*Scrapped @ exp(1e-30) when #Spares"
                + " == 0 measure m = steady(#Up == 0)");

    assertThatThrownBy(() -> SPN.solve(model, rare().build()))
        .hasMessageContaining("Scrapped=2")
        .hasMessageContaining("did not come back");
  }
}
